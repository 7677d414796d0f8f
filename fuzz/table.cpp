// CSV and TSV: rows written as a spreadsheet writes them come back, and any other text is read or refused.
#include "input/table.hpp"

#include <algorithm>

#include "frame/files.hpp"

namespace sennit::fuzz::table_target {
namespace {

using Row = std::vector<std::string>;

const Alphabet kFieldTokens = {"a", "\"", ",", ";", "\t", "|", "\n", " ", "é", "word"};
const Alphabet kFileTokens = {"a",  "\"", "\"\"", ",",    ";", "\t",  "|",
                              "\n", "\r", "\r\n", "sep=", "é", "\xFF"};
const Alphabet kLineEnds = {"\n", "\r\n", "\r"};

std::vector<Row> read_rows(std::string_view text, std::optional<char> delimiter, bool raw = false) {
  cli::InputOptions options;
  options.raw = raw;
  cli::TableReader table(as_file(text), options, delimiter);
  std::vector<Row> rows;
  for (Row row; table.next(row);) rows.push_back(row);
  return rows;
}

std::string written(const std::string& field, char delimiter, const std::string& line_end, bool quotes_all) {
  if (!quotes_all && field.find_first_of(std::string{delimiter, '"', '\n'}) == std::string::npos)
    return field;
  std::string text = "\"";
  for (const char letter : field)
    text += letter == '"' ? "\"\"" : letter == '\n' ? line_end : std::string{letter};
  return text + '"';
}

void check_round_trip(Bytes& bytes) {
  const char delimiter = bytes.pick(std::string_view(",;\t|"));
  const std::string& line_end = bytes.pick(kLineEnds);
  const bool quotes_all = bytes.flag();
  const bool names_delimiter = bytes.flag();
  const bool ends_last_line = bytes.flag();
  const Alphabet letters = bytes.alphabet(kFieldTokens);

  std::string text = names_delimiter ? std::string("sep=") + delimiter + line_end : "";
  std::vector<Row> rows;
  for (std::size_t left = bytes.size(20); left > 0; --left) {
    Row row(bytes.between(1, 4));
    for (std::string& field : row) {
      field = bytes.text(12, letters);
      text += written(field, delimiter, line_end, quotes_all) + delimiter;
    }
    text.pop_back();
    if (left > 1 || ends_last_line) text += line_end;
    const bool is_spaces = row.size() == 1 && row[0].find_first_not_of(" \t") == std::string::npos;
    if (!is_spaces && !std::ranges::all_of(row, &std::string::empty)) rows.push_back(row);
  }
  require(read_rows(text, names_delimiter ? std::nullopt : std::optional(delimiter)) == rows, text);
}

void check_any_text(Bytes& bytes) {
  const bool raw = bytes.flag();
  const std::string text = bytes.text(200, bytes.alphabet(kFileTokens));
  try {
    std::size_t letters = 0;
    for (const Row& row : read_rows(text, {}, raw)) {
      for (const std::string& field : row) letters += std::ranges::count(field, 'a');
    }
    // "sep=a" makes the letter a delimiter.
    require(text.starts_with("sep=a") || std::ranges::count(text, 'a') == std::ptrdiff_t(letters),
            "text was lost");
  } catch (const FormatError& error) {
    require(text.find_first_of("\"\xFF") != std::string::npos, error.what());
  }
}

void check(Bytes& bytes) {
  bytes.flag() ? check_round_trip(bytes) : check_any_text(bytes);
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::table_target
