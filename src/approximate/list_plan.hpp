// Shares the patterns of a list out among the filters.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "approximate/candidates.hpp"
#include "approximate/scan.hpp"
#include "approximate/seed_plan.hpp"

namespace sennit::detail::approximate {

enum class Engine { automatic, pieces, scan, spans, seeds };

/// Choices that change no answer.
struct Tuning {
  /// A forced filter never gives way to the scan. Pieces take the patterns that it cannot.
  Engine engine = Engine::automatic;
  /// 0 for the default.
  std::size_t chunk_bytes = 0;
  /// For forced seeds.
  Seeding seeding = {};

  /// For a pattern that will be searched in this text alone.
  static Tuning for_one_text(std::string_view text);
};

/// The patterns that one filter serves.
struct Share {
  Engine engine;
  std::vector<std::size_t> ids;
  /// What scanning for them would cost, in cycles for each character.
  double budget = 0;
  /// Null for the scan, unless its patterns have pieces for short texts.
  std::unique_ptr<const ListFilter> filter;
};

/// At most one share for each engine. Filters keep a reference to `query`.
std::vector<Share> plan_list(std::span<const Pattern> patterns, std::span<const ScanPlan> scans,
                             const Query& query, const Tuning& tuning);

}  // namespace sennit::detail::approximate
