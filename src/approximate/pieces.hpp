// The pigeonhole filter (Wu and Manber 1992). Cut a pattern into k + 1, and k errors leave one piece whole; a
// Matcher finds the pieces of all patterns in one pass.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "approximate/candidates.hpp"
#include "approximate/key_groups.hpp"
#include "approximate/piece_cuts.hpp"

namespace sennit::detail::approximate {

/// Estimates the cycles for each character of text that a pattern spends on pieces that occur by chance.
class PieceCosts {
 public:
  PieceCosts(const Query& query, std::size_t list_size) : query_(query), list_size_(list_size) {}

  double of(const Pattern& pattern);

 private:
  double estimate(const Pattern& pattern);

  const Query& query_;
  std::size_t list_size_;
  PieceCutter cutter_;
  /// Without ambiguous codes, by length and alphabet; 0 until known.
  std::vector<double> known_;
};

class PieceFilter final : public ListFilter {
 public:
  /// Estimated cycles for each character of text, however many the pieces.
  static constexpr double kPassCost = 0.25;

  /// Covers patterns[id] for each of `ids`. Keeps a reference to `query`.
  PieceFilter(std::span<const Pattern> patterns, std::span<const std::size_t> ids, const Query& query);

  bool find(const Chunk& chunk, Candidates& candidates) const override;

 private:
  const Query& query_;
  /// A member is a pattern's id in the high half, and its piece's first row in the low.
  KeyGroups keys_;
};

}  // namespace sennit::detail::approximate
