// Splits a list into classes of length and gives each its filter, so that one short pattern does not force
// a short stride on all the others. The plan ignores the SIMD level, so that saved files do too.
#pragma once

#include <memory>
#include <vector>

#include "matcher/filter.hpp"
#include "matcher/qgram.hpp"

namespace sennit::matcher {

struct LengthClass {
  std::size_t shortest = 0;  ///< It holds the patterns from this length up to the next class's.
  std::size_t patterns = 0;
  Algorithm algorithm = Algorithm::qgram;
  std::size_t width = 0;  ///< For small_set.
  QgramShape shape{};     ///< For qgram.
  double cost = 0;        ///< Estimated CPU cycles per byte of a text that resembles the patterns.
};

/// The cheapest split, shortest class first. `allowed` is automatic, small_set or qgram.
std::vector<LengthClass> plan_classes(const PatternSet& patterns, std::span<const PatternId> ids,
                                      Algorithm allowed);

std::vector<std::unique_ptr<Filter>> build_filters(const PatternSet& patterns, std::span<const PatternId> ids,
                                                   std::span<const LengthClass> classes);

}  // namespace sennit::matcher
