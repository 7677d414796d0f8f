#include "dictionary/counted_words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "sennit/unicode.hpp"

namespace sennit::cli {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
#ifdef __cpp_lib_to_chars
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool is_read = error == std::errc() && end == text.data() + text.size();
#else  // Apple's library has no from_chars for a double.
  if (text.empty() || text.starts_with('+') || text.find_first_not_of("0123456789+-.eE") != kNone)
    return std::nullopt;
  const std::string terminated(text);
  char* end = nullptr;
  number = std::strtod(terminated.c_str(), &end);
  const bool is_read = *end == '\0';
#endif
  return is_read && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

/// Also true of "1,234" and "1 234", so that they are refused and not taken for part of a word.
bool looks_like_number(std::string_view text) {
  return text.find_first_of("0123456789") != kNone &&
         (text.find_first_not_of("0123456789+-.,' \u00A0\u202F") == kNone || parse_number(text));
}

/// Not what a program or a spreadsheet leaves in place of a number, so that no word is lost as a header.
bool looks_like_heading(std::string_view text) {
  constexpr std::string_view kNoNumber[] = {"",         "-",   "nan", "inf",  "-inf",
                                            "infinity", "n/a", "na",  "null", "none"};
  const bool is_error_cell = text.starts_with('#') && text.find_last_of("!?/") != kNone;
  const std::string lower = fold(text, {.ignore_case = true});
  return !is_error_cell && std::ranges::find(kNoNumber, lower) == std::end(kNoNumber);
}

double read_count(std::string_view text, const Records& records, std::size_t row) {
  if (const auto number = parse_number(text)) return *number;
  throw FormatError(records.where(row) + ": '" + std::string(text) +
                    "' is not a count; write it like 1234 or 0.5, without separators between thousands");
}

/// The content of a field, if it is quoted as in CSV.
std::optional<std::string> unquoted(std::string_view field) {
  if (field.size() < 2 || field.front() != '"' || field.back() != '"') return std::nullopt;
  std::string text;
  for (std::size_t at = 1; at + 1 < field.size(); ++at) {
    if (field[at] == '"') {
      ++at;
      if (field[at] != '"' || at + 1 == field.size()) return std::nullopt;
    }
    text += field[at];
  }
  return std::string(trimmed(text));
}

struct Fields {
  std::string word;
  std::string count;  ///< Empty if the line has one field.
};

/// How a line holds its count.
struct Form {
  char separator = '\t';
  bool count_first = false;
};

Fields split(std::string_view line, Form form) {
  while (line.ends_with(form.separator)) line.remove_suffix(1);
  const bool ends_quoted = line.size() > 1 && line.ends_with('"');
  const std::size_t cut =
      form.count_first ? line.find(form.separator)
                       : line.rfind(form.separator, ends_quoted ? line.rfind('"', line.size() - 2) : kNone);
  const auto content = [form](std::string_view field) {
    field = trimmed(field);
    return (form.separator == ' ' ? std::nullopt : unquoted(field)).value_or(std::string(field));
  };
  if (cut == kNone) return {content(line), ""};
  Fields fields = {content(line.substr(0, cut)), content(line.substr(cut + 1))};
  if (form.count_first) std::swap(fields.word, fields.count);
  return fields;
}

/// How well a form fits a list.
struct Fit {
  Form form;
  std::size_t counted = 0;  ///< Lines with a count.
  std::size_t first_counted = 0;
  std::size_t uncounted = 0;  ///< The other lines, but for the header and the title above it.
  std::size_t first_uncounted = 0;
  std::optional<std::size_t> header = {};
};

Fit survey(const Records& lines, Form form) {
  Fit fit = {.form = form};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string& line = lines.row(i)[0];
    if (line.find_first_not_of(form.separator) == kNone) continue;
    const std::string count = line.find(form.separator) == kNone ? "" : split(line, form).count;
    if (looks_like_number(count)) {
      if (fit.counted++ == 0) fit.first_counted = i;
    } else if (fit.counted == 0 && i <= kMostTitleRows && !fit.header && form.separator != ' ' &&
               looks_like_heading(count)) {
      fit.header = i;
      fit.uncounted = 0;
    } else if (fit.uncounted++ == 0) {
      fit.first_uncounted = i;
    }
  }
  return fit;
}

/// Of forms that fit equally, the one whose separator is rarer in words and numbers wins.
Fit best_fit(const Records& lines, std::optional<char> delimiter) {
  Fit best;
  for (const char separator : delimiter ? std::string(1, *delimiter) : "\t;,| ") {
    for (const bool count_first : {false, true}) {
      if (best.counted == lines.size()) return best;
      if (const Fit fit = survey(lines, {separator, count_first}); fit.counted > best.counted) best = fit;
    }
  }
  return best;
}

/// A number in front may as well be a row's number, or a house's, so it is never taken unasked.
bool seems_counted(const Records& lines, const Fit& fit) {
  if (fit.counted == 0) return false;
  const bool is_clear =
      fit.form.separator == '\t' || fit.uncounted == 0 || (fit.header && fit.counted > fit.uncounted);
  if (is_clear && !fit.form.count_first) return true;
  if (fit.counted < fit.uncounted) return false;
  const std::string problem = fit.form.count_first
                                  ? lines.where(fit.first_counted) + ": the number in front may be a count"
                                  : lines.where(fit.first_uncounted) + ": no count, though line " +
                                        std::to_string(lines.line_number(fit.first_counted)) +
                                        " seems to end in one";
  throw FormatError(problem + "; give --counts or --no-counts, or --column for a table");
}

/// Throws if all lines have as many separators, and more than a phrase like "Smith, John" would.
void refuse_table(const Records& lines) {
  for (const char separator : std::string_view("\t;,|")) {
    const auto count = [&](std::size_t i) { return std::ranges::count(lines.row(i)[0], separator); };
    bool is_table = lines.size() >= 2 && count(0) >= (separator == '\t' ? 1 : 2);
    for (std::size_t i = 1; is_table && i < lines.size(); ++i) is_table = count(i) == count(0);
    if (is_table)
      throw FormatError(lines.where(0) +
                        ": this seems to be a table; give --column, or --no-counts for whole lines");
  }
}

}  // namespace

void append_listed_words(Records lines, std::optional<bool> has_counts, std::optional<char> delimiter,
                         std::vector<CountedWord>& words) {
  if (const std::optional<char> named = lines.take_separator_line(); !delimiter) delimiter = named;
  const Fit fit = has_counts == false ? Fit() : best_fit(lines, delimiter);
  if (has_counts == true && fit.counted == 0 && lines.size() != 0)
    throw FormatError(lines.where(0) + ": no line has a count");
  const bool is_counted = has_counts.has_value() ? *has_counts : seems_counted(lines, fit);
  if (!has_counts && !is_counted) refuse_table(lines);
  const char separator = fit.form.separator;
  for (std::size_t i = is_counted && fit.header ? *fit.header + 1 : 0; i < lines.size(); ++i) {
    const std::string& line = lines.row(i)[0];
    auto [word, count] = is_counted ? split(line, fit.form) : Fields();
    if (!is_counted || (separator == ' ' && !looks_like_number(count))) {
      words.push_back({line, 0});
    } else if (separator != ' ' && word.find(separator) != kNone && line.find('"') == kNone) {
      throw FormatError(lines.where(i) + ": more fields than a word and a count; put the word in double " +
                        "quotes, or use --column and --count-column, or --no-counts");
    } else if (separator != '\t' && count.empty() && line.starts_with('"') &&
               std::ranges::count(line, '"') % 2 == 1) {
      throw FormatError(lines.where(i) +
                        ": a quoted word goes on in the next line; use --column and --count-column");
    } else if (!word.empty()) {
      words.push_back({std::move(word), count.empty() ? 0 : read_count(count, lines, i)});
    }
  }
}

void append_table_words(const Records& table, const std::string& word_column,
                        const std::optional<std::string>& count_column, std::vector<CountedWord>& words) {
  const std::size_t word_at = table.column(word_column);
  const std::size_t count_at = count_column ? table.column(*count_column) : 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const auto row = table.row(i);
    const bool has_count = count_column && !row[count_at].empty();
    if (!row[word_at].empty())
      words.push_back({row[word_at], has_count ? read_count(row[count_at], table, i) : 0});
  }
}

}  // namespace sennit::cli
