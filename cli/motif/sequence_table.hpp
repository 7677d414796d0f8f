// Tables of named motifs or primer pairs, as people keep them: CSV, TSV or columns between spaces, with or
// without a header, titles and further columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/input.hpp"

namespace sennit::cli {

enum class TableOf { motifs, protein_motifs, primer_pairs };

struct NamedSequences {
  /// On one line. A row without a name goes by its sequences.
  std::string name;
  /// A motif, or a forward and a reverse primer, without spaces and marks of 5' and 3'.
  std::vector<std::string> sequences;
};

/// Whether a list of motifs is more than one bare motif to a line.
bool is_sequence_table(std::string_view text, TableOf kind);

/// `text` is that of the file at `path`. Lines that start with `#` are skipped. Throws FormatError, which
/// names the line, for a row that lacks a sequence, and if it is not clear which columns are meant.
std::vector<NamedSequences> parse_sequence_table(std::string_view text, const std::string& path,
                                                 const InputOptions& options, TableOf kind);

}  // namespace sennit::cli
