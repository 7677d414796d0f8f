// The plain loops that the structure suite measures Sennit against. S is a string view of any width.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <vector>

namespace sennit::bench::textbook {

using Sizes = std::vector<std::size_t>;

template <class S>
auto symbol(S s, std::size_t i) {
  return static_cast<std::make_unsigned_t<typename S::value_type>>(s[i]);
}

template <class S>
using Counts = std::conditional_t<sizeof(typename S::value_type) == 1, std::array<std::int64_t, 256>,
                                  std::unordered_map<std::uint32_t, std::int64_t>>;

Sizes prefix_function(auto s) {
  Sizes border(s.size());
  for (std::size_t i = 1, length = 0; i < s.size(); ++i) {
    while (length > 0 && s[i] != s[length]) length = border[length - 1];
    if (s[i] == s[length]) ++length;
    border[i] = length;
  }
  return border;
}

Sizes z_array(auto s) {
  Sizes z(s.size());
  z[0] = s.size();
  for (std::size_t i = 1, left = 0, right = 0; i < s.size(); ++i) {
    std::size_t length = i < right ? std::min(z[i - left], right - i) : 0;
    while (i + length < s.size() && s[length] == s[i + length]) ++length;
    z[i] = length;
    if (i + length > right) left = i, right = i + length;
  }
  return z;
}

std::size_t least_rotation(auto s) {
  const std::size_t n = s.size();
  std::size_t i = 0, j = 1;
  for (std::size_t k = 0; i < n && j < n && k < n;) {
    const auto a = symbol(s, i + k < n ? i + k : i + k - n);
    const auto b = symbol(s, j + k < n ? j + k : j + k - n);
    if (a == b) {
      ++k;
      continue;
    }
    (a > b ? i : j) += k + 1;
    if (i == j) ++j;
    k = 0;
  }
  return std::min(i, j);
}

template <class S>
std::vector<S> lyndon_factors(S s) {
  std::vector<S> factors;
  for (std::size_t i = 0; i < s.size();) {
    std::size_t j = i + 1, k = i;
    for (; j < s.size() && symbol(s, k) <= symbol(s, j); ++j) k = s[k] == s[j] ? k + 1 : i;
    for (; i <= k; i += j - k) factors.emplace_back(s.data() + i, j - k);
  }
  return factors;
}

/// Manacher's algorithm; calls visit(start, length) for each even centre, then each odd one.
void palindromes(auto s, auto visit) {
  Sizes arm(s.size());
  for (std::size_t odd = 0; odd < 2; ++odd) {
    for (std::size_t i = 0, centre = 0, right = 0; i < s.size(); ++i) {
      std::size_t k = i + odd < right ? std::min(arm[2 * centre - i], right - i - odd) : 0;
      while (k < i && i + odd + k < s.size() && s[i - k - 1] == s[i + odd + k]) ++k;
      arm[i] = k;
      if (i + odd + k > right) centre = i, right = i + odd + k;
      visit(i - k, 2 * k + odd);
    }
  }
}

Sizes palindrome_radii(auto s) {
  Sizes radii(2 * s.size() + 1);
  palindromes(s, [&](std::size_t start, std::size_t length) { radii[2 * start + length] = length; });
  return radii;
}

std::uint64_t count_palindromes(auto s) {
  std::uint64_t count = 0;
  palindromes(s, [&](std::size_t /*start*/, std::size_t length) { count += (length + 1) / 2; });
  return count;
}

template <class S>
S longest_palindrome(S s) {
  S best;
  palindromes(s, [&](std::size_t start, std::size_t length) {
    if (length > best.size()) best = s.substr(start, length);
  });
  return best;
}

template <class S>
S longest_unique_substring(S s) {
  Counts<S> seen_until{};
  S best;
  for (std::size_t start = 0, i = 0; i < s.size(); ++i) {
    std::int64_t& seen = seen_until[symbol(s, i)];
    start = std::max<std::size_t>(start, seen);
    seen = i + 1;
    if (i + 1 - start > best.size()) best = s.substr(start, i + 1 - start);
  }
  return best;
}

/// The text holds all that is required.
template <class S>
S shortest_window(S s, S required) {
  Counts<S> needed{};
  for (std::size_t i = 0; i < required.size(); ++i) ++needed[symbol(required, i)];
  S best = s;
  for (std::size_t start = 0, end = 0, missing = required.size(); end < s.size();) {
    if (needed[symbol(s, end++)]-- > 0) --missing;
    while (missing == 0) {
      if (end - start < best.size()) best = s.substr(start, end - start);
      if (++needed[symbol(s, start++)] > 0) ++missing;
    }
  }
  return best;
}

template <class S>
Sizes anagram_positions(S s, S pattern) {
  Counts<S> needed{};
  for (std::size_t i = 0; i < pattern.size(); ++i) ++needed[symbol(pattern, i)];
  Sizes starts;
  for (std::size_t i = 0, missing = pattern.size(); i < s.size(); ++i) {
    if (needed[symbol(s, i)]-- > 0) --missing;
    if (i >= pattern.size() && ++needed[symbol(s, i - pattern.size())] > 0) ++missing;
    if (missing == 0) starts.push_back(i + 1 - pattern.size());
  }
  return starts;
}

inline constexpr std::uint64_t kModulus = (std::uint64_t{1} << 61) - 1;

inline std::uint64_t add(std::uint64_t a, std::uint64_t b) {
  return a + b >= kModulus ? a + b - kModulus : a + b;
}

inline std::uint64_t multiply(std::uint64_t a, std::uint64_t b) {
  const __uint128_t product = __uint128_t{a} * b;
  return add(product & kModulus, product >> 61);
}

class PrefixHash {
 public:
  PrefixHash(auto s, std::uint64_t base) : prefixes_(s.size() + 1), powers_(s.size() + 1, 1) {
    std::uint64_t hash = 0, power = 1;
    for (std::size_t i = 0; i < s.size(); ++i) {
      prefixes_[i + 1] = hash = add(multiply(hash, base), symbol(s, i) + 1);
      powers_[i + 1] = power = multiply(power, base);
    }
  }

  std::uint64_t hash(std::size_t start, std::size_t end) const {
    return add(prefixes_[end], kModulus - multiply(prefixes_[start], powers_[end - start]));
  }

 private:
  std::vector<std::uint64_t> prefixes_;
  std::vector<std::uint64_t> powers_;
};

/// The sum of the hashes of all windows of `size` symbols.
std::uint64_t rolling_hash(auto s, std::size_t size, std::uint64_t base) {
  std::uint64_t hash = 0, weight = 1;
  for (std::size_t i = 0; i < size; ++i) {
    hash = add(multiply(hash, base), symbol(s, i) + 1);
    weight = multiply(weight, base);
  }
  std::uint64_t sum = hash;
  for (std::size_t i = size; i < s.size(); ++i) {
    hash = add(multiply(hash, base), symbol(s, i) + 1);
    sum += hash = add(hash, kModulus - multiply(symbol(s, i - size) + 1, weight));
  }
  return sum;
}

}  // namespace sennit::bench::textbook
