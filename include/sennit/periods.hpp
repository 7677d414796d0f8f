// How a sequence overlaps and repeats itself. Everything takes linear time.
#pragma once

#include <cstddef>
#include <vector>

#include "sennit/sequence.hpp"

namespace sennit {

/// Entry i is the length of the longest border of the first i + 1 symbols: 0 0 1 2 3 0 for ABABAC.
std::vector<std::size_t> prefix_function(Sequence s);
/// Entry i is the length of the longest prefix of s that also starts at i. Entry 0 is the length of s.
std::vector<std::size_t> z_array(Sequence s);

/// The lengths of the borders, rising. A border is a prefix that is also a suffix, neither empty nor all of
/// s.
std::vector<std::size_t> borders(Sequence s);
/// Each p from 1 to the length of s such that s[i] == s[i + p] wherever both exist, rising.
std::vector<std::size_t> periods(Sequence s);
/// 3 for abcab; 0 if s is empty.
std::size_t smallest_period(Sequence s);

/// Where the least rotation of s starts; of several, the first. Constant space.
std::size_t least_rotation(Sequence s);

namespace detail {
Interval primitive_root(Sequence s);
std::vector<std::size_t> lyndon_factor_ends(Sequence s);
}  // namespace detail

/// The shortest prefix that s is a whole number of copies of, as a view into s.
template <std::convertible_to<Sequence> Range>
auto primitive_root(const Range& s) {
  return detail::part_of(s, detail::primitive_root(s));
}

/// The one way to cut s into Lyndon words (each less than all its proper suffixes) that never rise, as views
/// into s: b, an, an, a for banana.
template <std::convertible_to<Sequence> Range>
auto lyndon_factors(const Range& s) {
  const std::vector<std::size_t> ends = detail::lyndon_factor_ends(s);
  std::vector<decltype(detail::part_of(s, {}))> factors;
  factors.reserve(ends.size());
  const auto whole = detail::part_of(s, {0, Sequence(s).size()});
  for (std::size_t start = 0; const std::size_t end : ends) {
    factors.push_back(detail::part_of(whole, {start, end}));
    start = end;
  }
  return factors;
}

}  // namespace sennit
