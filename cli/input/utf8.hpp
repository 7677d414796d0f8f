// What the command needs to know about the UTF-8 in a text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace sennit::cli {

inline constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// The length of the longest prefix that is ASCII, or well-formed UTF-8.
std::size_t ascii_prefix(std::string_view text);
std::size_t valid_utf8_prefix(std::string_view text);

inline bool is_ascii(std::string_view text) {
  return ascii_prefix(text) == text.size();
}
inline bool is_utf8(std::string_view text) {
  return valid_utf8_prefix(text) == text.size();
}

/// The NFC and NFD spellings. A text that is not UTF-8 is returned as it is.
std::string composed(std::string_view text);
std::string decomposed(std::string_view text);

}  // namespace sennit::cli
