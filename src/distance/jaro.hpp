// Jaro's similarity, with Winkler's bonus for a common prefix.
#pragma once

#include "distance/masks.hpp"

namespace sennit::distance {

/// Linear time. `masks` are a's, or null.
template <class Char>
double jaro_winkler_similarity(View<Char> a, View<Char> b, double prefix_weight, const Masks* masks);

}  // namespace sennit::distance
