#include "explain/visible.hpp"

#include <utf8proc.h>

#include <cstdio>

#include "sennit/sequence.hpp"

namespace sennit::cli {
namespace {

constexpr char32_t kBadByte = 0x110000;

bool can_be_seen(char32_t character) {
  const auto code = static_cast<utf8proc_int32_t>(character);
  const utf8proc_category_t category = utf8proc_category(code);
  // Letters, marks, numbers, punctuation and symbols.
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_SO && utf8proc_charwidth(code) > 0;
}

std::string escaped(char32_t character) {
  if (character == '\\') return "\\\\";
  if (character == '\n') return "\\n";
  if (character == '\t') return "\\t";
  if (character == '\r') return "\\r";
  char digits[16];
  const unsigned value = character;
  if (value < 0x80 || value >= kBadByte) {
    std::snprintf(digits, sizeof digits, "\\x%02X", value & 0xFF);
  } else {
    std::snprintf(digits, sizeof digits, value <= 0xFFFF ? "\\u%04X" : "\\U%08X", value);
  }
  return digits;
}

std::string written(std::string_view text, std::string_view space) {
  std::string result;
  for (const char32_t character : decode_utf8(text)) {
    if (character == ' ') {
      result += space;
    } else {
      const bool is_plain = character != '\\' && character < kBadByte && can_be_seen(character);
      result += is_plain ? encode_utf8({&character, 1}) : escaped(character);
    }
  }
  return result;
}

}  // namespace

std::string visible(std::string_view text) {
  return written(text, " ");
}

std::string visible_with_spaces(std::string_view text) {
  return written(text, "␣");
}

std::size_t columns_of(std::string_view text) {
  std::size_t columns = 0;
  for (const char32_t character : decode_utf8(text))
    columns += utf8proc_charwidth(static_cast<utf8proc_int32_t>(character));
  return columns;
}

}  // namespace sennit::cli
