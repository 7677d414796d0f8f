// Periods, palindromes, windows and hashes against their definitions, as bytes and as wider symbols.
#include <algorithm>
#include <cstdint>

#include "frame/fuzz.hpp"
#include "sennit/hashing.hpp"
#include "sennit/palindromes.hpp"
#include "sennit/periods.hpp"
#include "sennit/windows.hpp"

namespace sennit::fuzz::structure_target {
namespace {

using Sizes = std::vector<std::size_t>;

Interval place_of(Sequence part, Sequence whole) {
  const std::size_t start =
      (static_cast<const char*>(part.data()) - static_cast<const char*>(whole.data())) / whole.width();
  return {start, start + part.size()};
}

void check_periods(std::string_view text, Sequence s) {
  const std::size_t n = text.size();
  const std::string doubled = std::string(text).append(text);
  Sizes z(n), prefix(n), factor_starts;
  std::size_t period = n;
  for (std::size_t i = n; i-- > 0;) {
    while (i + z[i] < n && text[z[i]] == text[i + z[i]]) ++z[i];
    for (std::size_t k = 0; i > 0 && k < z[i]; ++k) prefix[i + k] = k + 1;
    if (i > 0 && i + z[i] == n) period = i;
  }
  std::size_t least = 0;
  for (std::size_t i = 0; i < n; ++i) {
    if (doubled.compare(i, n, doubled, least, n) < 0) least = i;
    if (i == 0 || text.substr(i) < text.substr(factor_starts.back())) factor_starts.push_back(i);
  }
  require(z_array(s) == z, "z_array");
  require(prefix_function(s) == prefix, "prefix_function");
  require(smallest_period(s) == period, "smallest_period");
  require(least_rotation(s) == least, "least_rotation");
  Sizes starts;
  for (const Sequence factor : lyndon_factors(s)) starts.push_back(place_of(factor, s).start);
  require(starts == factor_starts, "lyndon_factors");
}

void check_palindromes(std::string_view text, Sequence s, bool dna) {
  const auto pairs = [dna](char a, char b) {
    return dna ? std::string_view("AT TA CG GC").find(std::string{a, b}) != std::string_view::npos : a == b;
  };
  Sizes radii;
  std::uint64_t count = 0;
  for (std::size_t centre = 0; centre <= 2 * text.size(); ++centre) {
    std::size_t end = centre / 2;
    while (end < text.size() && end < centre && pairs(text[centre - end - 1], text[end])) ++end, ++count;
    radii.push_back(end == centre / 2 ? 0 : 2 * end - centre);
  }
  require(palindrome_radii(s, {dna}) == radii, "palindrome_radii");
  require(count_palindromes(s, {dna}) == count, "count_palindromes");
  require(longest_palindrome(s, {dna}).size() == std::ranges::max(radii), "longest_palindrome");
}

void check_windows(std::string_view text, Sequence s, Interval part) {
  const std::string_view pattern = text.substr(part.start, part.end - part.start);
  Interval unique = {0, 0};
  Interval shortest = {0, text.size() + 1};
  Sizes anagrams;
  for (std::size_t start = 0; start <= text.size(); ++start) {
    std::size_t end = start;
    while (end < text.size() && text.find(text[end], start) == end) ++end;
    if (end - start > unique.end - unique.start) unique = {start, end};
    std::string missing(pattern);
    for (end = start; end < text.size() && !missing.empty(); ++end) {
      if (const std::size_t at = missing.find(text[end]); at != missing.npos) missing.erase(at, 1);
    }
    if (missing.empty() && end - start < shortest.end - shortest.start) shortest = {start, end};
    if (missing.empty() && end - start == pattern.size()) anagrams.push_back(start);
  }
  require(place_of(longest_unique_substring(s), s) == unique, "longest_unique_substring");
  require(place_of(shortest_window(s, s.part(part)).value_or(s), s) == shortest, "shortest_window");
  require(anagram_positions(s, s.part(part)) == anagrams, "anagram_positions");
}

template <class T>
void check_as(std::string_view text, Interval part, bool dna) {
  // In a block of its own size, so that the sanitizer sees a read past its end. The code keeps the order.
  std::vector<T> s(text.size());
  std::ranges::transform(text, s.begin(), [dna](unsigned char c) {
    return dna || sizeof(T) == 1 ? T{c} : static_cast<T>((c - 128) * (T{1} << (8 * sizeof(T) - 8)));
  });
  check_periods(text, s);
  check_palindromes(text, s, dna);
  check_windows(text, s, part);

  const PrefixHash hashes(s, {.seed = part.start});
  const std::size_t common = std::ranges::mismatch(text, text.substr(part.start)).in1 - text.begin();
  require(hashes.common_prefix_length(0, part.start) == common, "common_prefix_length");
  RollingHash rolling({.seed = part.start});
  for (std::size_t i = 0; i < part.end; ++i) rolling.push(s[i]);
  for (std::size_t i = 0; i < part.start; ++i) rolling.pop();
  for (std::size_t i = part.end; i < s.size(); ++i) rolling.slide(s[i]);
  require(rolling.value() == hashes.hash(s.size() - rolling.size(), s.size()), "RollingHash");
}

void check(Bytes& bytes) {
  constexpr void (*kWidths[])(std::string_view, Interval, bool) = {
      check_as<std::uint8_t>, check_as<std::int16_t>, check_as<std::int32_t>, check_as<std::int64_t>};
  const auto check_at_width = kWidths[bytes.flag() ? 0 : bytes.below(4)];
  const bool dna = bytes.below(4) == 0;
  const Alphabet letters = dna ? Alphabet{"AT", "TA", "A", "T", "CG", "N"} : bytes.alphabet();
  const std::string text = bytes.text(600, letters) + letters[0];
  const std::size_t start = bytes.below(text.size());
  check_at_width(text, {start, std::min(text.size(), start + 1 + bytes.size(40))}, dna);
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::structure_target
