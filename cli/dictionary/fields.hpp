// Text as a field of printed TSV or CSV.
#pragma once

#include <string>
#include <string_view>

namespace sennit::cli {

/// In double quotes if it holds a tab or a line end, or starts with a quote.
std::string tsv_field(std::string_view text);

/// In double quotes if it holds a separator, a quote or a line end. Unless `raw`, a text that a
/// spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_field(std::string_view text, bool raw);

}  // namespace sennit::cli
