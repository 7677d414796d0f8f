#include "approximate/seed_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "approximate/candidates.hpp"

namespace sennit::detail::approximate {
namespace {

/// Seeds lie within a pattern's first rows.
constexpr std::size_t kSeededRows = 192;
/// A seed stands for at most so many strings: four N.
constexpr std::uint32_t kMostSeedSpellings = 256;
/// An entry is 8 bytes. A list may have this many, or if that is more, so many for each pattern.
constexpr double kEntryAllowance = 1 << 26;
constexpr double kEntriesPerPattern = 64;
/// Entries are counted in 32 bits, with room for patterns that have more than their kind's estimate.
constexpr double kMostEntries = 1 << 30;

/// Cycles to file an entry, and to test one without and with indels.
constexpr double kFilingCost = 40;
constexpr double kEntryCost = 1;
constexpr double kIndelEntryCost = 14;
/// Cycles for the cache misses on the way from an entry to its pattern.
constexpr double kFetchingCost = 150;
/// The building is spread over this much text, a few bacteria.
constexpr double kExpectedBases = 1 << 24;

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr std::size_t kSeedLengths = kLongestSeed + 1 - kShortestSeed;

bool has_indels(const Query& query) {
  return !query.substitutions_only && query.k > 0;
}

bool serves(const Query& query, Seeding seeding) {
  if (seeding.count == 0 || seeding.count > std::min(query.k + 1, kMostSeeds)) return false;
  const std::size_t errors = seeding.errors(seeding.count - 1, query.k);
  return has_indels(query) ? errors <= 1 && kContextRows + query.k <= kContextBases : errors <= 2;
}

/// Anything above kMostSeedSpellings stands for too many.
std::uint32_t seed_spellings(const Pattern& pattern, std::size_t row, std::size_t length) {
  std::uint32_t count = 1;
  for (std::size_t i = 0; i < length; ++i) count *= pattern.choices(row + i);
  return count;
}

/// Cycles for each character to look into the table of one length; the larger ones miss the cache.
double table_cost(std::size_t length) {
  return 12 + 3 * std::max(0.0, static_cast<double>(length) - 8) + 4 * std::pow(4, length) / kExpectedBases;
}

/// Estimated cycles for each character of text, apart from the table's own.
double seeding_cost(const Pattern& pattern, const Query& query, Seeding seeding, double most_entries) {
  const std::optional<SeedRows> rows = place_seeds(pattern, seeding);
  if (!rows) return kNever;
  const auto length = static_cast<double>(seeding.length);
  const double neighbours[] = {1, 1 + (has_indels(query) ? 8.5 : 3) * length,
                               1 + 3 * length + 4.5 * length * (length - 1)};
  const double check = kFetchingCost + static_cast<double>(check_cost(pattern, query));
  const auto buckets = static_cast<double>(std::size_t{1} << 2 * seeding.length);
  double all_entries = 0;
  double cost = 0;
  for (std::size_t seed = 0; seed < seeding.count; ++seed) {
    const std::size_t errors = seeding.errors(seed, query.k);
    const double entries = seed_spellings(pattern, (*rows)[seed], seeding.length) * neighbours[errors];
    const std::size_t errors_left = query.k - std::min<std::size_t>(errors, 1);
    double passing =
        chance_of_few_misses(context_of(pattern, (*rows)[seed], seeding.length).bases, 0.75, errors_left);
    // Each error that may be an indel lets about four times as much pass.
    if (has_indels(query)) passing = std::min(1.0, passing * static_cast<double>(1 << 2 * errors_left));
    cost += entries / buckets * ((has_indels(query) ? kIndelEntryCost : kEntryCost) + passing * check);
    all_entries += entries;
  }
  return all_entries > most_entries ? kNever : cost + all_entries * kFilingCost / kExpectedBases;
}

/// Patterns of one length and ambiguity, which are planned together from a sample.
struct Kind {
  std::vector<std::size_t> ids;
  double cost_without = 0;
  /// For each length from the shortest, the best number of seeds and what all the patterns then cost.
  std::array<std::size_t, kSeedLengths> counts = {};
  std::array<double, kSeedLengths> costs = {};

  template <class Cost>
  double total(const Cost& cost) const {
    constexpr std::size_t kSample = 4;
    const std::size_t sample = std::min(kSample, ids.size());
    double sum = 0;
    // Even and odd places in turn, since the two strands of a motif alternate.
    for (std::size_t i = 0; i < sample; ++i)
      sum += cost(ids[std::min(((i * ids.size() / sample) & ~std::size_t{1}) + i % 2, ids.size() - 1)]);
    return sum * static_cast<double>(ids.size()) / static_cast<double>(sample);
  }

  /// The cheapest seeding among a set of lengths; it has no seeds if doing without is cheaper.
  std::pair<double, Seeding> best(unsigned lengths) const {
    std::pair<double, Seeding> result = {cost_without, {}};
    for (std::size_t i = 0; i < kSeedLengths; ++i) {
      if ((lengths >> i & 1) != 0 && costs[i] < result.first)
        result = {costs[i], {kShortestSeed + i, counts[i]}};
    }
    return result;
  }
};

using Kinds = std::map<std::pair<std::size_t, std::size_t>, Kind>;

Kinds sort_into_kinds(std::span<const Pattern> patterns) {
  Kinds kinds;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    if (!patterns[id].looks_like_dna()) continue;
    const std::size_t rows = std::min(patterns[id].size(), kSeededRows);
    std::size_t choices = 0;
    for (std::size_t row = 0; row < rows; ++row) choices += patterns[id].choices(row);
    kinds[{rows, choices}].ids.push_back(id);
    threads::poll_cancelled(rows);
  }
  return kinds;
}

/// The set of lengths whose tables serve the list at the least cost.
unsigned choose_lengths(const Kinds& kinds) {
  unsigned best = 0;
  double least = kNever;
  for (unsigned lengths = 0; lengths < 1U << kSeedLengths; ++lengths) {
    double cost = 0;
    for (std::size_t i = 0; i < kSeedLengths; ++i)
      cost += (lengths >> i & 1) != 0 ? table_cost(kShortestSeed + i) : 0;
    for (const auto& [shape, kind] : kinds) cost += kind.best(lengths).first;
    if (cost >= least) continue;
    best = lengths;
    least = cost;
  }
  return best;
}

}  // namespace

std::optional<SeedRows> place_seeds(const Pattern& pattern, Seeding seeding) {
  const auto [length, count] = seeding;
  const std::size_t size = std::min(pattern.size(), kSeededRows);
  if (length * count > size) return {};
  SeedRows rows = {};
  for (std::size_t end = 1, plain = 0; end <= size; ++end) {
    plain = pattern.choices(end - 1) == 1 ? plain + 1 : 0;
    if (plain < length * count) continue;
    for (std::size_t seed = 0; seed < count; ++seed) rows[seed] = end - plain + seed * length;
    return rows;
  }

  // fewest[s][r] is the least number of spellings of s seeds within the first r rows.
  constexpr std::uint32_t kNoRoom = 1 << 30;
  std::uint32_t fewest[kMostSeeds + 1][kSeededRows + 1];
  for (std::size_t end = 0; end <= size; ++end) {
    const std::uint32_t spellings = end < length ? kNoRoom : seed_spellings(pattern, end - length, length);
    fewest[0][end] = 0;
    for (std::size_t seeds = 1; seeds <= count; ++seeds) {
      std::uint32_t least = end == 0 ? kNoRoom : fewest[seeds][end - 1];
      if (spellings <= kMostSeedSpellings)
        least = std::min(least, fewest[seeds - 1][end - length] + spellings);
      fewest[seeds][end] = least;
    }
  }
  if (fewest[count][size] == kNoRoom) return {};
  for (std::size_t seeds = count, end = size; seeds > 0; --seeds) {
    while (fewest[seeds][end] == fewest[seeds][end - 1]) --end;
    rows[seeds - 1] = end -= length;
  }
  return rows;
}

Context context_of(const Pattern& pattern, std::size_t row, std::size_t length) {
  const auto plain_bases = [&](std::size_t start, std::size_t end) {
    std::size_t count = 0;
    for (; start < end; ++start) count += pattern.choices(start) == 1 ? 1 : 0;
    return count;
  };
  const std::size_t before = plain_bases(row - std::min(row, kContextRows), row);
  const std::size_t after = plain_bases(row + length, std::min(row + length + kContextRows, pattern.size()));
  return {after > before, std::max(before, after)};
}

std::vector<SeededPattern> plan_seeds(std::span<const Pattern> patterns, const Query& query,
                                      const std::function<double(std::size_t)>& cost_without) {
  Kinds kinds = sort_into_kinds(patterns);
  double all_without = 0;
  for (auto& [shape, kind] : kinds) all_without += kind.cost_without = kind.total(cost_without);
  if (all_without <= table_cost(kShortestSeed)) return {};

  const auto size = static_cast<double>(patterns.size());
  const double most_entries =
      std::min(std::max(kEntryAllowance / size, kEntriesPerPattern), kMostEntries / size);
  for (auto& entry : kinds) {
    Kind& kind = entry.second;
    threads::check_cancelled();
    kind.costs.fill(kNever);
    for (std::size_t i = 0; i < kSeedLengths; ++i) {
      for (Seeding seeding = {kShortestSeed + i, 1}; seeding.count <= kMostSeeds; ++seeding.count) {
        if (!serves(query, seeding)) continue;
        const double cost = kind.total(
            [&](std::size_t id) { return seeding_cost(patterns[id], query, seeding, most_entries); });
        if (cost >= kind.costs[i]) continue;
        kind.costs[i] = cost;
        kind.counts[i] = seeding.count;
      }
    }
  }

  const unsigned lengths = choose_lengths(kinds);
  std::vector<SeededPattern> seeded;
  for (const auto& [shape, kind] : kinds) {
    const Seeding seeding = kind.best(lengths).second;
    if (seeding.count == 0) continue;
    for (const std::size_t id : kind.ids) {
      threads::poll_cancelled(16 * shape.first);
      if (const auto rows = place_seeds(patterns[id], seeding)) seeded.push_back({id, seeding, *rows});
    }
  }
  return seeded;
}

std::vector<SeededPattern> force_seeds(std::span<const Pattern> patterns, const Query& query,
                                       Seeding seeding) {
  std::vector<SeededPattern> seeded;
  for (std::size_t id = 0; serves(query, seeding) && id < patterns.size(); ++id) {
    if (const auto rows = place_seeds(patterns[id], seeding)) seeded.push_back({id, seeding, *rows});
  }
  return seeded;
}

}  // namespace sennit::detail::approximate
