#include "matcher/plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "matcher/small_set.hpp"

namespace sennit::matcher {
namespace {

// Classes start only at these lengths. Past the last, a longer stride gains nothing.
constexpr auto kBandStarts = std::to_array<std::size_t>({1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48, 80});
constexpr double kUnusable = std::numeric_limits<double>::infinity();

// The chance that a byte of text goes on agreeing with a pattern, if the text resembles the patterns:
// about 0.08 for English, 0.25 for DNA. It is taken from pairs of bytes, which suits UTF-8 too.
double agreement_rate(const PatternSet& patterns) {
  constexpr std::size_t kSample = 4096;
  const std::string_view bytes = patterns.all_bytes();
  std::array<std::uint16_t, 4096> seen{};
  double pairs = 0;
  double collisions = 0;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += bytes.size() / kSample | 1) {
    collisions += seen[simd::load_word<std::uint16_t>(&bytes[at]) * 0x9E3779B1U >> 20]++;
    ++pairs;
  }
  // A few patterns prove little, so start from English.
  return std::min(0.5, std::sqrt((collisions + 6) / (pairs * (pairs - 1) / 2 + 1000)));
}

// What a random access to a table of this size adds, in cycles, when many are in flight.
double miss_cost(double bytes) {
  return bytes <= 0x1p14   ? 0
         : bytes <= 0x1p15 ? 0.1
         : bytes <= 0x1p18 ? 0.5
         : bytes <= 0x1p20 ? 2
         : bytes <= 0x1p23 ? 5
                           : 14;
}

LengthClass best_small_set(LengthClass plain, double agreement) {
  constexpr double kLookupCost = 0.025;
  const auto patterns = static_cast<double>(plain.patterns);
  const double buckets = std::min<double>(patterns, SmallSetTables::kBuckets);
  plain.algorithm = Algorithm::small_set;
  plain.cost = kUnusable;
  for (std::size_t width = 1; width <= std::min(plain.shortest, SmallSetTables::kWidest); ++width) {
    const bool both = SmallSetTables::uses_high_nibbles(width);
    const double accepted = 1 - std::pow(1 - std::max(agreement, both ? 0 : 0.1), patterns / buckets);
    const double candidates = buckets * std::pow(accepted, width);
    const double cost = 0.05 + kLookupCost * static_cast<double>(width) * (both ? 2.3 : 1) +
                        candidates * (50 + 2 * patterns / buckets);
    if (cost < plain.cost) {
      plain.cost = cost;
      plain.width = width;
    }
  }
  return plain;
}

double qgram_cost(const QgramShape& shape, double patterns, double chance_of_gram) {
  constexpr double kUsualText = 3e8;  // Bytes searched, over which the time to build is spread.
  const double grams = patterns * shape.stride;
  const double bloom_bytes = std::ldexp(8, static_cast<int>(shape.bloom_log));
  const double load = shape.bloom_bits * grams / (8 * bloom_bytes);
  const double false_passes = shape.bloom_bits == 1 ? load : 2 * load * load * load;
  const double equal_grams = grams * chance_of_gram;
  const double passes = equal_grams / (1 + equal_grams) + false_passes;
  const double pairs = equal_grams + passes * grams / std::ldexp(1, static_cast<int>(shape.bucket_log));
  const double probe =
      1.5 + (shape.gram_length > 8 ? 0.8 : 0) + (shape.bloom_bits > 1 ? 1.5 : 0) + miss_cost(bloom_bytes);
  const double table_miss = miss_cost(8 * grams);
  return 0.02 + (probe + passes * (14 + 2 * table_miss) + pairs * (10 + table_miss)) / shape.stride +
         60 * grams / kUsualText;
}

LengthClass best_qgram(LengthClass plain, double agreement) {
  plain.cost = kUnusable;
  double chance_of_gram = 1;
  for (std::size_t length = 1; length <= std::min(plain.shortest, GramHash::kLongest); ++length) {
    chance_of_gram *= agreement;
    const std::size_t longest_stride = std::min(plain.shortest - length + 1, QgramShape::kLongestStride);
    for (std::size_t stride = longest_stride; stride > 0; stride -= 1 + stride / 6) {
      const QgramShape shape = QgramShape::fit(plain.patterns, length, stride);
      // Real text repeats itself more than the model says, so a longer gram wins a near tie.
      const double cost = qgram_cost(shape, static_cast<double>(plain.patterns), chance_of_gram) *
                          (1 + 0.5 / static_cast<double>(length));
      if (cost < plain.cost) {
        plain.cost = cost;
        plain.shape = shape;
      }
    }
  }
  return plain;
}

LengthClass best_filter(const LengthClass& plain, double agreement, Algorithm allowed) {
  if (allowed == Algorithm::small_set) return best_small_set(plain, agreement);
  const LengthClass qgram = best_qgram(plain, agreement);
  if (allowed == Algorithm::qgram || plain.patterns > 128) return qgram;
  return std::ranges::min(qgram, best_small_set(plain, agreement), {}, &LengthClass::cost);
}

std::vector<LengthClass> bands_of(const PatternSet& patterns, std::span<const PatternId> ids) {
  std::array<std::size_t, kBandStarts.back() + 1> counts{};
  for (PatternId id : ids) ++counts[std::min(patterns[id].size(), kBandStarts.back())];
  std::vector<LengthClass> bands;
  bool starts_band = false;
  for (std::size_t length = 1; length < counts.size(); ++length) {
    starts_band |= std::ranges::binary_search(kBandStarts, length);
    if (counts[length] == 0) continue;
    if (std::exchange(starts_band, false)) bands.push_back({.shortest = length});
    bands.back().patterns += counts[length];
  }
  return bands;
}

}  // namespace

std::vector<LengthClass> plan_classes(const PatternSet& patterns, std::span<const PatternId> ids,
                                      Algorithm allowed) {
  const double agreement = agreement_rate(patterns);
  const std::vector<LengthClass> bands = bands_of(patterns, ids);

  // The cheapest plan for the bands from each one on: its first class, where the next starts, its cost.
  struct Plan {
    LengthClass first;
    std::size_t rest = 0;
    double cost = 0;
  };
  std::vector<Plan> plans(bands.size() + 1);
  for (std::size_t from = bands.size(); from-- > 0;) {
    LengthClass merged = {.shortest = bands[from].shortest};
    for (std::size_t rest = from + 1; rest <= bands.size(); ++rest) {
      merged.patterns += bands[rest - 1].patterns;
      const LengthClass first = best_filter(merged, agreement, allowed);
      const double cost = first.cost + plans[rest].cost;
      if (rest == from + 1 || cost < plans[from].cost) plans[from] = {first, rest, cost};
    }
  }

  std::vector<LengthClass> classes;
  for (std::size_t from = 0; from < bands.size(); from = plans[from].rest)
    classes.push_back(plans[from].first);
  return classes;
}

std::vector<std::unique_ptr<Filter>> build_filters(const PatternSet& patterns, std::span<const PatternId> ids,
                                                   std::span<const LengthClass> classes) {
  std::vector<std::unique_ptr<Filter>> filters;
  std::vector<PatternId> members;
  for (std::size_t i = 0; i < classes.size(); ++i) {
    const std::size_t too_long = i + 1 < classes.size() ? classes[i + 1].shortest : SIZE_MAX;
    members.clear();
    std::ranges::copy_if(ids, std::back_inserter(members), [&](PatternId id) {
      return patterns[id].size() >= classes[i].shortest && patterns[id].size() < too_long;
    });
    if (classes[i].algorithm == Algorithm::small_set) {
      filters.push_back(std::make_unique<SmallSet>(patterns, members, classes[i].width));
    } else {
      filters.push_back(std::make_unique<QgramFilter>(patterns, members, classes[i].shape));
    }
  }
  return filters;
}

}  // namespace sennit::matcher
