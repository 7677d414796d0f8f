// A filter finds the occurrences of some of the patterns by testing cheap conditions first. That is fast
// on most text but quadratic on some, so it counts its work and gives up when its budget is spent.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "matcher/costs.hpp"
#include "matcher/pattern_set.hpp"
#include "matcher/statistics.hpp"
#include "sennit/algorithm.hpp"
#include "simd/words.hpp"

namespace sennit::detail::matcher {

/// An occurrence in a window of text.
struct Hit {
  std::uint32_t start;
  std::uint32_t end;
  PatternId id;
};

/// A pattern's first and last eight bytes: all of it, if it has no more than sixteen.
struct Ends {
  std::uint64_t head;
  std::uint64_t tail;

  /// Reads max(length, 8) bytes, and does not branch on the length.
  static Ends at(const char* start, std::size_t length) {
    const std::size_t word = length < 8 ? length : 8;
    const std::uint64_t mask = ~std::uint64_t{0} >> (64 - 8 * word);
    return {simd::load_word(start) & mask, simd::load_word(start + length - word) & mask};
  }

  static Ends in(std::string_view text, std::size_t start, std::size_t length) {
    if (start + 8 <= text.size()) [[likely]]
      return at(&text[start], length);
    const std::uint64_t word = simd::load_word_partial(&text[start], length);
    return {word, word};
  }
};

/// One pass of the filters over a window of text.
struct Scan {
  std::string_view text;
  const PatternSet& patterns;
  std::vector<Hit>& hits;  ///< In no particular order.
  std::int64_t budget;     ///< The cycles left for candidates.
  std::size_t most_hits;
  bool uncached;       ///< The window is part of a text too long for the caches, so fetching far ahead pays.
  double probing = 0;  ///< The cycles spent on the search for candidates, which is linear.
  std::size_t candidates = 0;  ///< Positions that passed a filter's first test.

  bool exhausted() const { return budget < 0 || hits.size() > most_hits; }

  /// Records a hit if the pattern occurs at `start`, which may lie anywhere.
  [[gnu::always_inline]] void verify(std::size_t start, PatternId id) {
    const std::string_view pattern = patterns[id];
    budget -= costs::kVerify;
    if (start > text.size() || pattern.size() > text.size() - start) return;
    const Ends found = Ends::in(text, start, pattern.size());
    const Ends wanted = Ends::at(pattern.data(), pattern.size());
    if (((found.head ^ wanted.head) | (found.tail ^ wanted.tail)) != 0) return;
    if (pattern.size() > 16) {
      budget -= static_cast<std::int64_t>(10 + pattern.size() / 16);
      if (std::memcmp(&text[start], pattern.data(), pattern.size()) != 0) return;
    }
    hits.push_back(
        {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(start + pattern.size()), id});
  }
};

class Filter {
 public:
  Filter() = default;
  Filter(const Filter&) = delete;
  Filter& operator=(const Filter&) = delete;
  virtual ~Filter() = default;

  /// Adds every occurrence that lies wholly in the window, unless the scan is exhausted first.
  virtual void scan(Scan& scan) const = 0;
  /// True only if a scan would find nothing. Only a filter that can tell in a few nanoseconds tries.
  virtual bool rules_out(std::string_view /*text*/) const { return false; }

  virtual Algorithm algorithm() const = 0;
  virtual Engine engine() const { return Engine::forced; }
  virtual std::size_t memory_usage() const = 0;
  virtual void save(TableWriter& writer) const = 0;
};

}  // namespace sennit::detail::matcher
