// What each step of each engine costs, in CPU cycles. The planner adds these up to compare plans, and a scan
// charges them to its budget. Texts differ, so they are right only to within a factor of two.
//
// Measured on an AMD Zen 3 with AVX2. `bench/matcher_costs` prints what they are on another machine.
#pragma once

#include <algorithm>
#include <cstddef>

namespace sennit::detail::matcher::costs {

/// Teddy, per byte of text: the loop, and each table lookup in it.
inline constexpr double kTeddyLoop = 0.04;
inline constexpr double kTeddyLookup = 0.025;
/// A position that passes Teddy's tables, with its mispredicted branches; and each anchor compared there.
inline constexpr int kTeddyCandidate = 40;
inline constexpr int kTeddyAnchor = 2;

/// Hashing a gram and testing it in a Bloom filter that fits the first cache.
inline constexpr double kProbe = 2.5;
/// More for a gram of over eight bytes, and for a filter with three bits a gram.
inline constexpr double kWideProbe = 1.5;
inline constexpr double kThreeBitProbe = 2;
/// Per byte of text, the passes that rule grams out before they are probed.
inline constexpr double kAlphabetSieve = 0.55;
inline constexpr double kLeadsSieve = 0.4;
inline constexpr double kRequiredByteSieve = 0.35;
/// Opening the bucket of a gram that passed, and comparing the fingerprint of one of its entries.
inline constexpr int kBucket = 18;
inline constexpr int kEntry = 11;
/// Two binary searches, in place of comparing a run of entries.
inline constexpr int kRun = 100;

/// Comparing a whole pattern and recording the hit.
inline constexpr int kVerify = 35;

/// Per byte of text: Aho-Corasick with full rows that fit the second cache, with more, and with a double
/// array.
inline constexpr int kRows = 5;
inline constexpr int kManyRows = 10;
inline constexpr int kDoubleArray = 40;
/// The failureless automaton: for each byte of text, and for each step of a walk.
inline constexpr int kFailurelessStart = 2;
inline constexpr int kFailurelessStep = 8;

/// Building an automaton, per byte of the keys and per cell of its rows.
inline constexpr int kBuildAutomaton = 100;
inline constexpr int kBuildRowCell = 3;
/// Planning from a sample and building the filters. The first keys each add shapes of filter to try.
constexpr std::size_t planning(std::size_t keys) {
  return 6'000'000 + 200'000 * std::min<std::size_t>(keys, 128) + 800 * keys;
}

/// What a random access to a table of this size adds, while many are in flight.
constexpr double cache_miss(std::size_t table_bytes) {
  constexpr std::size_t kKB = 1024;
  if (table_bytes <= 32 * kKB) return 0;
  if (table_bytes <= 256 * kKB) return 0.5;
  if (table_bytes <= 1024 * kKB) return 2;
  return table_bytes <= 8192 * kKB ? 6 : 20;
}

}  // namespace sennit::detail::matcher::costs
