// Questions that a sliding window answers, in linear time (expected, for symbols wider than a byte).
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sennit/sequence.hpp"

namespace sennit {

namespace detail {
Interval longest_unique_substring(Sequence s);
std::optional<Interval> shortest_window(Sequence text, Sequence required);
}  // namespace detail

/// The longest substring in which no symbol repeats, as a view into s; of several, the leftmost.
template <std::convertible_to<Sequence> Range>
auto longest_unique_substring(const Range& s) {
  return detail::part_of(s, detail::longest_unique_substring(s));
}

/// The shortest substring that holds each symbol at least as often as `required` does, as a view into the
/// text; of several, the leftmost. Nothing if the text lacks some.
template <std::convertible_to<Sequence> Range>
auto shortest_window(const Range& text, Sequence required) {
  const std::optional<Interval> window = detail::shortest_window(text, required);
  return window ? std::optional(detail::part_of(text, *window)) : std::nullopt;
}

/// The starts of the substrings that are `pattern` in some order, rising. They may overlap. An empty pattern
/// is at every position.
std::vector<std::size_t> anagram_positions(Sequence text, Sequence pattern);

}  // namespace sennit
