// What a classic search algorithm does, step by step. The steps are recorded from the code that Finder runs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/finder.hpp"

namespace sennit {

/// Something that an algorithm works out from the pattern before it searches.
struct TraceTable {
  enum class Kind {
    number,     ///< One value.
    by_offset,  ///< One value per byte of the pattern.
    by_byte,    ///< One value per byte of `bytes`, then the value for all other bytes.
  };

  /// For people to read; the wording may change.
  std::string name;
  Kind kind;
  std::string bytes;
  std::vector<std::uint64_t> values;
};

/// The pattern's byte at `offset` was compared with the text byte that it lay against.
struct TraceComparison {
  std::size_t offset;
  bool equal;

  friend bool operator==(const TraceComparison&, const TraceComparison&) = default;
};

/// What happened while the pattern lay at `start` in the text.
struct TraceStep {
  std::size_t start;
  /// In order. Where the code compares a word at once, these are the bytes up to the first that differs.
  std::vector<TraceComparison> comparisons;
  /// The hash of the text's window, for rabin_karp.
  std::optional<std::uint64_t> hash;
  bool is_match;
};

struct SearchTrace {
  std::vector<TraceTable> tables;
  /// A start that the algorithm passes without looking at the text has no step.
  std::vector<TraceStep> steps;
};

/// A trace can grow with text * pattern, so that product may be at most this.
inline constexpr std::size_t kMaxTraceCells = 1'000'000;

/// Throws ArgumentError for an empty pattern, past kMaxTraceCells, or unless options.algorithm is naive, kmp,
/// z, rabin_karp, boyer_moore, horspool, sunday or two_way.
SearchTrace trace_search(std::string_view text, std::string_view pattern, const FinderOptions& options);

}  // namespace sennit
