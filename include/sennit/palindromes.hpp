// Palindromes and reversal, in linear time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/sequence.hpp"
#include "sennit/unit.hpp"

namespace sennit {

struct PalindromeOptions {
  /// A palindrome equals its reverse complement, as GAATTC does. In either case, A pairs with T or U and C
  /// with G; any other symbol pairs with nothing. Such a palindrome has even length.
  bool reverse_complement = false;
  /// With code_points, a sequence of bytes is UTF-8 and its characters are the symbols. Intervals and views
  /// still count bytes.
  Unit unit = Unit::bytes;
};

/// The empty sequence is one.
bool is_palindrome(Sequence s, const PalindromeOptions& options = {});

/// Manacher's radii: for each of the 2n + 1 centres, the length r of the longest palindrome around it. Centre
/// 2i lies before symbol i and centre 2i + 1 on it, so that of centre c spans [(c - r) / 2, (c + r) / 2).
std::vector<std::size_t> palindrome_radii(Sequence s, const PalindromeOptions& options = {});

/// The number of intervals that hold a palindrome that is not empty: 6 for aaa.
/// Throws ArgumentError rather than pass 2^64, which takes over 6 billion symbols.
std::uint64_t count_palindromes(Sequence s, const PalindromeOptions& options = {});

/// The longest palindrome around each centre, if it has at least max(min_length, 1) symbols, by centre.
std::vector<Interval> maximal_palindromes(Sequence s, std::size_t min_length,
                                          const PalindromeOptions& options = {});

namespace detail {
Interval longest_palindrome(Sequence s, const PalindromeOptions& options);
}  // namespace detail

/// A view into s; of several, the leftmost.
template <std::convertible_to<Sequence> Range>
auto longest_palindrome(const Range& s, const PalindromeOptions& options = {}) {
  return detail::part_of(s, detail::longest_palindrome(s, options));
}

/// The bytes, or the characters of a UTF-8 text, in reverse order.
std::string reverse(std::string_view text, Unit unit = Unit::bytes);

/// Other symbols in reverse order.
template <std::convertible_to<Sequence> Range>
  requires(!std::convertible_to<Range, std::string_view>)
auto reverse(const Range& s) {
  const auto view = detail::view_of(s);
  return std::vector(view.rbegin(), view.rend());
}

}  // namespace sennit
