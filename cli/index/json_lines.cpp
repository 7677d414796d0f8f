#include "index/json_lines.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "frame/utf8.hpp"

namespace sennit::cli {
namespace {

constexpr std::size_t kMostJsonDepth = 1000;
constexpr std::string_view kEscapeLetters = "\"\\bfnrt/";
constexpr std::string_view kEscapedBytes = "\"\\\b\f\n\r\t/";

/// The length of the prefix that a JSON string holds as it is.
std::size_t plain_prefix(std::string_view text) {
  const auto is_special = [](unsigned char byte) { return byte < ' ' || byte == '"' || byte == '\\'; };
  return std::ranges::find_if(text, is_special) - text.begin();
}

/// The UTF-16 unit of a \uXXXX that opens `text`.
std::optional<std::int32_t> escaped_unit(std::string_view text) {
  if (text.size() < 6 || !text.starts_with("\\u")) return std::nullopt;
  std::uint16_t unit = 0;
  if (std::from_chars(text.data() + 2, text.data() + 6, unit, 16).ptr != text.data() + 6) return std::nullopt;
  return unit;
}

}  // namespace

bool JsonLinesReader::read_record() {
  while (!bytes_.ahead().empty()) {
    ++source_.line;
    bytes_.accept(kByteOrderMark);
    const bool is_blank = is_at_line_end();
    if (!is_blank) read_object();
    if (!is_at_line_end()) refuse("the end of the line");
    bytes_.accept("\r");
    bytes_.accept("\n");
    if (!is_blank) return true;
  }
  return false;
}

void JsonLinesReader::read_object() {
  if (!accept("{")) refuse("an object on each line");
  found_ = Found::nowhere;
  read_members(1, source_.field);
  if (found_ == Found::nowhere) fail(std::string("no field '").append(source_.field) + "'");
  if (!problem_.empty()) fail(problem_);
  if (found_ == Found::null_on_path) sink_.start(source_);
  if (found_ == Found::nested) release_held();
}

void JsonLinesReader::read_value(std::size_t depth, std::string_view path) {
  if (depth >= kMostJsonDepth) fail("JSON nested more than " + std::to_string(kMostJsonDepth) + " deep");
  if (accept("\"")) return read_string([](std::string_view) {});
  if (accept("{")) return read_members(depth + 1, path);
  if (!path.empty() && accept("null")) {
    found_ = std::max(found_, Found::null_on_path);
    return;
  }
  if (!accept("[")) return skip_literal();
  if (accept("]")) return;
  std::size_t position = 0;
  do {
    path.empty() ? read_value(depth + 1, path) : read_member(depth + 1, path, std::to_string(position++));
  } while (accept(","));
  if (!accept("]")) refuse("',' or ']'");
}

void JsonLinesReader::read_members(std::size_t depth, std::string_view path) {
  if (accept("}")) return;
  do {
    if (!accept("\"")) refuse("a key in double quotes");
    std::string key;
    read_string([&](std::string_view piece) { key += piece.substr(0, path.size() + 1 - key.size()); });
    if (!accept(":")) refuse("':'");
    read_member(depth, path, key);
  } while (accept(","));
  if (!accept("}")) refuse("',' or '}'");
}

void JsonLinesReader::read_member(std::size_t depth, std::string_view path, std::string_view key) {
  if (path.empty() || key != path) {
    const bool leads_on = path.size() > key.size() && path.starts_with(key) && path[key.size()] == '.';
    return read_value(depth, leads_on ? path.substr(key.size() + 1) : "");
  }
  if (depth == 1 && found_ != Found::top_level) {
    found_ = Found::top_level;
    problem_.clear();
    sink_.start(source_);
    return read_field(depth);
  }
  if (found_ < Found::nested) {
    found_ = Found::nested;
    held_.start(source_);
    return read_field(depth);
  }
  if (depth == 1 || found_ != Found::top_level) note_problem("is there twice");
  read_value(depth, "");
}

void JsonLinesReader::read_field(std::size_t depth) {
  next();
  value_span_.first = bytes_.position();
  if (accept("\"")) {
    field_sink().extend({});
    read_string([this](std::string_view piece) { field_sink().extend(piece); });
  } else if (accept("[")) {
    read_tokens(depth);
  } else if (!accept("null")) {
    note_problem("is not a string or an array of tokens");
    read_value(depth, "");
  }
  value_span_.second = bytes_.position();
}

/// From after the opening bracket.
void JsonLinesReader::read_tokens(std::size_t depth) {
  constexpr std::size_t kPiece = 4096;
  const auto hand_over = [this] {
    if (problem_.empty()) field_sink().extend_tokens(tokens_, 32);
    tokens_.clear();
  };
  if (next() != ']') {
    do {
      const std::optional<std::uint32_t> token = read_token(depth);
      if (!token) note_problem("is not a string or an array of tokens, which are from 0 to 4294967295");
      tokens_.push_back(token.value_or(0));
      if (tokens_.size() == kPiece) hand_over();
    } while (accept(","));
  }
  if (!accept("]")) refuse("',' or ']'");
  hand_over();
}

/// Passes any value.
std::optional<std::uint32_t> JsonLinesReader::read_token(std::size_t depth) {
  constexpr std::uint64_t kTooLarge = std::uint64_t{1} << 32;
  next();
  if (!is_at_digit()) {
    read_value(depth + 1, "");
    return std::nullopt;
  }
  std::uint64_t token = 0;
  if (!bytes_.accept("0")) {
    while (is_at_digit()) token = std::min(10 * token + (bytes_.take(1)[0] - '0'), kTooLarge);
  }
  if (skip_fraction_and_exponent() || token == kTooLarge) return std::nullopt;
  return static_cast<std::uint32_t>(token);
}

void JsonLinesReader::release_held() {
  sink_.start(source_);
  if (held_.is_text) sink_.extend(held_.text);
  if (held_.is_tokens) sink_.extend_tokens(held_.tokens, 32);
}

void JsonLinesReader::skip_literal() {
  for (const std::string_view word : {"true", "false", "null", "NaN", "Infinity", "-Infinity"}) {
    if (bytes_.accept(word)) return;
  }
  bytes_.accept("-");
  if (!bytes_.accept("0")) skip_digits("a value");
  skip_fraction_and_exponent();
}

/// Returns whether there was either.
bool JsonLinesReader::skip_fraction_and_exponent() {
  const bool has_fraction = bytes_.accept(".");
  if (has_fraction) skip_digits("a digit");
  if (!bytes_.accept("e") && !bytes_.accept("E")) return has_fraction;
  if (!bytes_.accept("+")) bytes_.accept("-");
  skip_digits("a digit");
  return true;
}

void JsonLinesReader::skip_digits(std::string_view expected) {
  if (!is_at_digit()) refuse(expected);
  while (is_at_digit()) bytes_.take(1);
}

/// From after the opening quote.
template <class Take>
void JsonLinesReader::read_string(Take take) {
  while (!bytes_.accept("\"")) {
    const std::size_t plain = plain_prefix(bytes_.ahead());
    take(plain != 0 ? bytes_.take(plain) : read_escape());
  }
}

std::string_view JsonLinesReader::read_escape() {
  const std::string_view text = bytes_.ahead(12);
  if (!text.starts_with('\\')) refuse("a closing quote, or an escape for a control character");
  if (const std::size_t letter = text.size() < 2 ? text.npos : kEscapeLetters.find(text[1]);
      letter != text.npos) {
    bytes_.take(2);
    return kEscapedBytes.substr(letter, 1);
  }
  const std::optional<std::int32_t> unit = escaped_unit(text);
  if (!unit) refuse("an escape such as \\n or \\u00e9");
  std::int32_t code_point = *unit;
  bytes_.take(6);
  if (code_point >= 0xD800 && code_point < 0xE000) {
    const std::int32_t low = escaped_unit(text.substr(6)).value_or(0);
    if (code_point >= 0xDC00 || low < 0xDC00 || low >= 0xE000) return kReplacementCharacter;
    code_point = 0x10000 + ((code_point - 0xD800) << 10) + (low - 0xDC00);
    bytes_.take(6);
  }
  const auto length = utf8proc_encode_char(code_point, reinterpret_cast<utf8proc_uint8_t*>(character_));
  return {character_, static_cast<std::size_t>(length)};
}

/// The first byte that is not a blank.
int JsonLinesReader::next() {
  while (bytes_.peek() == ' ' || bytes_.peek() == '\t') bytes_.take(1);
  return bytes_.peek();
}

void JsonLinesReader::note_problem(std::string_view problem) {
  if (problem_.empty()) problem_.append("the field '").append(source_.field).append("' ").append(problem);
}

void JsonLinesReader::refuse(std::string_view expected) const {
  fail("not JSON Lines: expected " + std::string(expected));
}

void JsonLinesReader::fail(const std::string& problem) const {
  throw FormatError(name_of(source_) + ": " + problem);
}

bool read_json_lines(ByteStream& bytes, std::string_view name, std::string_view field, DocumentSink& sink) {
  JsonLinesReader reader(bytes, name, field, sink);
  bool has_record = false;
  while (reader.read_record()) has_record = true;
  return has_record;
}

void write_json_escaped(Output& output, std::string_view text) {
  for (std::size_t plain = 0; (plain = plain_prefix(text)) < text.size(); text.remove_prefix(plain + 1)) {
    output << text.substr(0, plain) << '\\';
    const char byte = text[plain];
    if (const std::size_t letter = kEscapedBytes.find(byte); letter != std::string_view::npos) {
      output << kEscapeLetters[letter];
    } else {
      output << "u00" << "01"[byte / 16] << "0123456789abcdef"[byte % 16];
    }
  }
  output << text;
}

}  // namespace sennit::cli
