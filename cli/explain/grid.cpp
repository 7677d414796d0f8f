#include "explain/grid.hpp"

#include <algorithm>

#include "explain/visible.hpp"
#include "sennit/sequence.hpp"

namespace sennit::cli {

Cells byte_cells(std::string_view text) {
  Cells cells;
  for (const char byte : text) cells.push_back(visible_with_spaces({&byte, 1}));
  return cells;
}

Cells character_cells(std::u32string_view text) {
  Cells cells;
  for (const char32_t character : text) cells.push_back(visible_with_spaces(encode_utf8({&character, 1})));
  return cells;
}

Cells index_cells(std::size_t count) {
  Cells cells;
  for (std::size_t i = 0; i < count; ++i) cells.push_back(std::to_string(i));
  return cells;
}

void Grid::print(Output& output) const {
  std::size_t label_width = 0;
  std::size_t cell_width = 0;
  std::size_t count = 0;
  for (const Row& row : rows_) {
    label_width = std::max(label_width, columns_of(row.label));
    for (const std::string& cell : row.cells) cell_width = std::max(cell_width, columns_of(cell));
    count = std::max(count, row.cells.size());
  }
  for (const Row& row : rows_) {
    std::string line = row.label;
    line.append(label_width + 1 - columns_of(row.label), ' ');
    for (const std::string& cell : row.cells)
      line.append(cell_width + 1 - columns_of(cell), ' ').append(cell);
    line.append((count - row.cells.size()) * (cell_width + 1) + 2, ' ').append(row.remark);
    line.erase(line.find_last_not_of(' ') + 1);
    output << line << '\n';
  }
}

}  // namespace sennit::cli
