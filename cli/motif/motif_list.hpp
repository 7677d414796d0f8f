// Lists of motifs: one to a line, a table of names and motifs, or FASTA.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/list.hpp"

namespace sennit::cli {

struct MotifList {
  void add(std::string_view motif, std::string_view name, ListRow row = {});
  void add_file(const std::string& path, const InputOptions& options, bool protein);

  std::vector<std::string> codes;
  std::vector<std::string> names;
  std::vector<ListRow> rows;
};

}  // namespace sennit::cli
