// Rows of cells, printed in aligned columns.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frame/output.hpp"

namespace sennit::cli {

using Cells = std::vector<std::string>;

/// One cell for each byte, each character, or each number.
Cells byte_cells(std::string_view text);
Cells character_cells(std::u32string_view text);
Cells number_cells(const auto& numbers) {
  Cells cells;
  for (const auto number : numbers) cells.push_back(std::to_string(number));
  return cells;
}
/// 0 to count - 1.
Cells index_cells(std::size_t count);

class Grid {
 public:
  /// The label and the remark stand before and after the cells, aligned left. Cells are aligned right.
  void add(std::string label, Cells cells, std::string remark = {}) {
    rows_.push_back({std::move(label), std::move(cells), std::move(remark)});
  }

  /// All columns of cells have one width, so that a shift by some cells always looks the same.
  void print(Output& output) const;

 private:
  struct Row {
    std::string label;
    Cells cells;
    std::string remark;
  };

  std::vector<Row> rows_;
};

}  // namespace sennit::cli
