// Test inputs: seeded random strings, and every tiny string.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace sennit::test {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  /// Both ends included.
  std::size_t between(std::size_t low, std::size_t high) { return low + below(high - low + 1); }

  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(std::size(items))];
  }

  /// An empty alphabet stands for all 256 bytes.
  std::string string(std::size_t length, std::string_view alphabet = {}) {
    std::string result(length, '\0');
    for (char& c : result) c = alphabet.empty() ? static_cast<char>(engine_()) : pick(alphabet);
    return result;
  }

 private:
  std::mt19937_64 engine_;
};

/// Every string over `alphabet` of at most `max_length` bytes, shortest first, the empty one included.
inline std::vector<std::string> all_strings(std::string_view alphabet, std::size_t max_length) {
  std::vector<std::string> strings(1);
  for (std::size_t i = 0; i < strings.size() && strings[i].size() < max_length; ++i) {
    for (char c : alphabet) strings.push_back(strings[i] + c);
  }
  return strings;
}

inline std::string repeat(std::string_view unit, std::size_t times) {
  std::string result;
  while (times-- > 0) result += unit;
  return result;
}

}  // namespace sennit::test
