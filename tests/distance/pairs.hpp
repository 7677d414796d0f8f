// Random strings, and copies of them with errors.
#pragma once

#include <string>

#include "support/strings.hpp"

namespace sennit::test {

/// Up to 256 characters are bytes. More are spread over all 32 bits.
inline char32_t random_character(Random& random, std::size_t alphabet) {
  const auto index = static_cast<char32_t>(random.below(alphabet));
  return alphabet <= 256 ? index : index * 0x9E3779B1;
}

inline std::u32string random_text(Random& random, std::size_t length, std::size_t alphabet) {
  std::u32string text(length, 0);
  for (char32_t& character : text) character = random_character(random, alphabet);
  return text;
}

inline std::u32string with_errors(Random& random, std::u32string text, std::size_t errors,
                                  std::size_t alphabet) {
  while (errors-- > 0) {
    const std::size_t at = random.below(text.size() + 1);
    const std::size_t kind = at + 1 >= text.size() ? 0 : random.below(4);
    if (kind == 0) text.insert(at, 1, random_character(random, alphabet));
    if (kind == 1) text.erase(at, 1);
    if (kind == 2) text[at] = random_character(random, alphabet);
    if (kind == 3) std::swap(text[at], text[at + 1]);
  }
  return text;
}

inline std::string narrow(const std::u32string& text) {
  return {text.begin(), text.end()};
}

}  // namespace sennit::test
