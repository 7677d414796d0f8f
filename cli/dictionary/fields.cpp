#include "dictionary/fields.hpp"

namespace sennit::cli {
namespace {

bool holds_any(std::string_view text, std::string_view letters) {
  return text.find_first_of(letters) != std::string_view::npos;
}

std::string in_quotes(std::string_view text) {
  std::string field = "\"";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

bool is_formula(std::string_view text) {
  if (!holds_any(text.substr(0, 1), "=+-@\t\r")) return false;
  const bool is_signed_number = holds_any(text.substr(0, 1), "+-") &&
                                text.find_first_not_of("0123456789.,", 1) == std::string_view::npos;
  return !is_signed_number;
}

}  // namespace

std::string tsv_field(std::string_view text) {
  return holds_any(text, "\t\r\n") || text.starts_with('"') ? in_quotes(text) : std::string(text);
}

std::string csv_field(std::string_view text, bool raw) {
  const std::string field = std::string(!raw && is_formula(text) ? "'" : "").append(text);
  // Other separators too, since a spreadsheet in another locale splits at them.
  return holds_any(field, ",;\t\"\r\n") ? in_quotes(field) : field;
}

}  // namespace sennit::cli
