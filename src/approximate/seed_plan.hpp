// How the patterns of a list of DNA are cut into seeds.
//
// Take s stretches of a pattern that do not overlap, and share k + 1 - s errors out among them: in any match,
// one of them has no more than its share (Navarro and Baeza-Yates 2000). Fewer seeds are longer and so rarer,
// but have more neighbours to be filed.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "approximate/pattern.hpp"

namespace sennit::detail::approximate {

/// A table has 4 to the power of the length buckets: 16 MB of them at the longest.
inline constexpr std::size_t kShortestSeed = 4;
inline constexpr std::size_t kLongestSeed = 11;
inline constexpr std::size_t kMostSeeds = 16;
/// An entry has room for so many rows beside its seed. A search holds 16 bases of text to align them with.
inline constexpr std::size_t kContextRows = 10;
inline constexpr std::size_t kContextBases = 16;

struct Seeding {
  std::size_t length = 0;
  std::size_t count = 0;

  /// The errors that one of the seeds may have.
  std::size_t errors(std::size_t seed, std::size_t k) const { return (k + 1 - count + seed) / count; }
};

/// Where a pattern's seeds start, with as few ambiguous codes in them as can be. None if they do not fit.
using SeedRows = std::array<std::uint8_t, kMostSeeds>;
std::optional<SeedRows> place_seeds(const Pattern& pattern, Seeding seeding);

/// The side of a seed that has more plain bases within kContextRows, and their number.
struct Context {
  bool is_after;
  std::size_t bases;
};
Context context_of(const Pattern& pattern, std::size_t row, std::size_t length);

struct SeededPattern {
  std::size_t id;
  Seeding seeding;
  SeedRows rows;
};

/// Those of the patterns that are best served by seeds. cost_without(id) estimates a pattern's
/// cycles for each character of text otherwise.
std::vector<SeededPattern> plan_seeds(std::span<const Pattern> patterns, const Query& query,
                                      const std::function<double(std::size_t)>& cost_without);
/// Those that this seeding fits, whatever it costs.
std::vector<SeededPattern> force_seeds(std::span<const Pattern> patterns, const Query& query,
                                       Seeding seeding);

}  // namespace sennit::detail::approximate
