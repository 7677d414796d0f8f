// What the parts of a motif search are asked.
#pragma once

#include <cstddef>

#include "approximate/core.hpp"

namespace sennit::detail::motif {

struct Query {
  std::size_t k = 0;
  /// Every window within k substitutions is a match.
  bool by_windows = false;
  bool all_ends = false;
  bool protein = false;
  std::size_t threads = 1;
  approximate::Tuning tuning = {};
  /// What a thread takes at a time: several of Core's chunks, so that a call's preparation is repaid.
  std::size_t slice_bytes = std::size_t{256} << 10;

  /// The most by which a match's length differs from its motif's.
  std::size_t most_gaps() const { return by_windows ? 0 : k; }
  bool wants_sites() const { return !by_windows && !all_ends; }
};

}  // namespace sennit::detail::motif
