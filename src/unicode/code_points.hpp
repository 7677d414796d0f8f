// A whole string as code points.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "unicode/utf8.hpp"

namespace sennit::detail::unicode {

/// Replaces the content of `characters`, whose memory a caller can thus reuse.
inline void decode_into(std::string_view text, std::u32string& characters) {
  characters.resize(text.size());
  char32_t* to = characters.data();
  for (std::size_t at = 0; at < text.size();) {
    const Character character = decode(text, at);
    *to++ = character.value;
    at += character.length;
  }
  characters.resize(to - characters.data());
}

}  // namespace sennit::detail::unicode
