// What overlap, repeats and dedup share. Each first finds the windows of min_length symbols that have a copy.
// A passage with a copy lies within a run of such windows, and searches in the index find its ends.
// All offsets here count symbols: bytes of text, or tokens.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "index/shard.hpp"
#include "sennit/error.hpp"
#include "shared/bit_vector.hpp"

namespace sennit::detail::indexing {

inline Range in_bytes(Range symbols, std::size_t unit) {
  return {symbols.begin * unit, symbols.end * unit};
}

inline std::size_t checked_length(const PassageOptions& options) {
  if (options.min_length == 0) throw ArgumentError("the least length of a passage must be at least 1");
  // No text is so long, and its bytes can be counted.
  return std::min(options.min_length, SIZE_MAX / 16);
}

/// The symbols of the next run of marked windows that start in [from, limit). Empty if there is none.
inline Range next_run(const BitVector& windows, std::size_t length, std::size_t from, std::size_t limit) {
  const std::size_t begin = windows.find(true, from, limit);
  return {begin, begin == limit ? limit : windows.find(false, begin, limit) - 1 + length};
}

template <class Visit>
void for_each_run(const BitVector& windows, std::size_t length, std::size_t limit, Visit visit) {
  for (Range run = next_run(windows, length, 0, limit); run.size() != 0;
       run = next_run(windows, length, run.end + 1 - length, limit)) {
    visit(run);
  }
}

/// Calls visit(range) for each longest range within `all` that marked windows cover.
template <class Visit>
void for_each_covered(const BitVector& windows, std::size_t length, Range all, Visit visit) {
  for (Range run = next_run(windows, length, all.begin, all.end); run.size() != 0;) {
    Range covered = run;
    for (; run.size() != 0 && run.begin <= covered.end;
         run = next_run(windows, length, run.end + 1 - length, all.end))
      covered.end = std::min(run.end, all.end);
    visit(covered);
  }
}

/// The largest number up to `most` that passes `test`, which 0 does. Doubles and then halves its step,
/// so that no number much over the answer is tried.
template <class Test>
std::size_t gallop(std::size_t most, Test test) {
  std::size_t passed = 0;
  std::size_t step = 1;
  for (; step <= most - passed && test(passed + step); step *= 2) passed += step;
  while ((step /= 2) != 0) {
    if (step <= most - passed && test(passed + step)) passed += step;
  }
  return passed;
}

template <class IsEdge>
Range shrink_to_edges(Range range, IsEdge is_edge) {
  while (range.size() != 0 && !is_edge(range.begin)) ++range.begin;
  while (range.size() != 0 && !is_edge(range.end)) --range.end;
  return range;
}

/// The longest ranges within `run` that have a copy, in whole characters and at least `length` long.
/// Each window of the run has a copy, and so has each part of a range that has one.
template <class HasCopy, class IsEdge>
std::vector<Range> longest_passages(Range run, std::size_t length, HasCopy has_copy, IsEdge is_edge) {
  std::vector<Range> passages;
  const auto keep = [&](Range range) {
    range = shrink_to_edges(range, is_edge);
    if (range.size() < length || (!passages.empty() && range.end <= passages.back().end)) return;
    if (!passages.empty() && range.begin == passages.back().begin) passages.pop_back();
    passages.push_back(range);
  };
  if (has_copy(run)) {
    keep(run);
    return passages;
  }
  for (Range range = {run.begin, run.begin + length};;) {
    range.end += gallop(run.end - range.end,
                        [&](std::size_t more) { return has_copy({range.begin, range.end + more}); });
    keep(range);
    if (range.end == run.end) return passages;
    // The next one holds the symbol that stopped this one, and starts later.
    const std::size_t earliest = range.begin + 1;
    ++range.end;
    range.begin = range.end - length;
    range.begin -= gallop(range.begin - earliest,
                          [&](std::size_t more) { return has_copy({range.begin - more, range.end}); });
  }
}

}  // namespace sennit::detail::indexing
