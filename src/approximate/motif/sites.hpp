// Chooses sites among all the ends within k, for searches that cannot leave it to Core because they see a
// sequence in parts.
#pragma once

#include <cstddef>
#include <vector>

#include "sennit/approximate.hpp"

namespace sennit::detail::motif {

using Matches = std::vector<ApproximateMatch>;

/// By end, start and id.
void order_matches(Matches& matches);

/// Keeps the last end of each local minimum of each motif's distance, in no set order. If `period` is not 0,
/// the ends lie on a circle of that length, and a distance that is the same all round it is one minimum.
void keep_local_minima(Matches& ends, std::size_t period = 0);

}  // namespace sennit::detail::motif
