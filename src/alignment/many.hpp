// One query against many targets.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "alignment/scoring.hpp"

namespace sennit::detail::alignment {

std::vector<Score> score_targets(const Scoring& scoring, Codes query, std::span<const Sequence> targets,
                                 std::size_t threads);

}  // namespace sennit::detail::alignment
