// Counting UTF-8 characters, where each bad byte is one.
#pragma once

#include <cstddef>
#include <string_view>

#include "simd/words.hpp"
#include "unicode/utf8.hpp"

namespace sennit::detail::indexing {

/// The characters of `text` that start in [begin, end).
inline std::size_t count_characters(std::string_view text, std::size_t begin, std::size_t end) {
  while (begin < end && !unicode::is_character_edge(text, begin)) ++begin;
  std::size_t count = 0;
  while (begin < end) {
    const bool ascii = begin + 8 <= end && (simd::load_word(&text[begin]) & 0x8080808080808080) == 0;
    count += ascii ? 8 : 1;
    begin += ascii ? 8 : unicode::decode(text, begin).length;
  }
  return count;
}

/// Where the last bytes of `text` start, if they could be the start of a character; or else its size.
inline std::size_t open_character_start(std::string_view text) {
  if (text.empty()) return 0;
  std::size_t start = text.size() - 1;
  while (start > 0 && text.size() - start < unicode::kMaxCharacterBytes - 1 &&
         unicode::is_continuation(text[start]))
    --start;
  return static_cast<std::uint8_t>(text[start]) < 0xC0 ? text.size() : start;
}

}  // namespace sennit::detail::indexing
