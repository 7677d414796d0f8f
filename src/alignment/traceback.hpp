// The operations of a best alignment, in linear memory.
#pragma once

#include "alignment/scoring.hpp"

namespace sennit::detail::alignment {

/// Its offsets count codes.
ScoredAlignment trace_alignment(const Scoring& scoring, Codes a, Codes b);

}  // namespace sennit::detail::alignment
