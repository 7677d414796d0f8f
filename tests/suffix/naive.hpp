// The definitions that the suffix structures are checked against, and texts that are hard for them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sennit::test {

inline std::vector<std::uint32_t> naive_suffix_array(std::string_view text) {
  std::vector<std::uint32_t> sa(text.size());
  std::iota(sa.begin(), sa.end(), 0);
  std::sort(sa.begin(), sa.end(),
            [&](std::size_t a, std::size_t b) { return text.substr(a) < text.substr(b); });
  return sa;
}

inline std::size_t naive_lcp(std::string_view text, std::size_t i, std::size_t j) {
  std::size_t length = 0;
  while (std::max(i, j) + length < text.size() && text[i + length] == text[j + length]) ++length;
  return length;
}

inline std::vector<std::size_t> naive_locate(std::string_view text, std::string_view pattern) {
  std::vector<std::size_t> starts;
  for (std::size_t at = text.find(pattern); at != std::string_view::npos; at = text.find(pattern, at + 1))
    starts.push_back(at);
  return starts;
}

/// The leftmost of the longest substrings that `accept` takes; it takes their prefixes too.
template <class Accept>
std::string_view naive_longest(std::string_view text, Accept accept) {
  std::string_view best = text.substr(0, 0);
  for (std::size_t start = 0; start < text.size(); ++start) {
    while (start + best.size() < text.size() && accept(text.substr(start, best.size() + 1)))
      best = text.substr(start, best.size() + 1);
  }
  return best;
}

inline bool same_view(std::string_view a, std::string_view b) {
  return a.data() == b.data() && a.size() == b.size();
}

/// The same order over a sparse alphabet that reaches the largest symbol.
inline std::vector<std::uint32_t> widen(std::string_view text, std::uint32_t factor = 0x01010101) {
  std::vector<std::uint32_t> symbols;
  for (const char byte : text) symbols.push_back(static_cast<std::uint8_t>(byte) * factor);
  return symbols;
}

inline std::string fibonacci_string(std::size_t size) {
  std::string text = "ab";
  for (std::size_t previous = 1; text.size() < size;)
    text += text.substr(0, std::exchange(previous, text.size()));
  return text.substr(0, size);
}

}  // namespace sennit::test
