// Where to cut a pattern so that its pieces are about equally unlikely to occur.
//
// An ambiguous base counts for less than a plain one. So, in a long list, does a character amid what many of
// its patterns share: a piece within "@example.com" would make them all candidates at every address.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "approximate/pattern.hpp"

namespace sennit::detail::approximate {

/// From this many patterns on, a list's own counts tell what is common, and patterns share their pieces.
inline constexpr std::size_t kLongList = 256;
/// A longer piece would be no rarer.
inline constexpr std::size_t kLongestPiece = 32;

/// The rows [start, end) of a pattern.
struct Piece {
  std::size_t start;
  std::size_t end;
};

class PieceCutter {
 public:
  /// Knows no list.
  PieceCutter() = default;
  PieceCutter(std::span<const Pattern> patterns, std::span<const std::size_t> ids);

  /// k + 1 pieces that do not overlap. Valid until the next call.
  std::span<const Piece> cut(const Pattern& pattern, std::size_t k);

 private:
  Piece trim(const Pattern& pattern, Piece rows) const;

  std::vector<float> gram_weights_;
  std::vector<float> weights_;
  std::vector<Piece> pieces_;
};

}  // namespace sennit::detail::approximate
