#include "approximate/piece_cuts.hpp"

#include <algorithm>
#include <cmath>

#include "shared/hash_table.hpp"

namespace sennit::detail::approximate {
namespace {

/// Each spelling of a piece with ambiguous codes is a pattern of the Matcher.
constexpr std::size_t kMostSpellings = 64;

constexpr std::size_t kGram = 4;
constexpr std::size_t kGramSlots = 1 << 16;
/// The sample has about four grams to a slot, so that a common one stands out.
constexpr std::size_t kSampledRows = 4 * kGramSlots;
/// A row weighs the bits by which its gram tells patterns apart, and at least this many: what they all share
/// may still be rare in the text.
constexpr double kLeastBits = 1;

/// The slot of the gram around a row. The pattern has at least kGram rows.
std::size_t gram_slot(const Pattern& pattern, std::size_t row) {
  const std::size_t start = std::min(row - std::min(row, kGram / 2), pattern.size() - kGram);
  return home_slot(simd::load_word<std::uint32_t>(&pattern.sketch()[start]) * kFibonacciMultiplier,
                   kGramSlots);
}

}  // namespace

PieceCutter::PieceCutter(std::span<const Pattern> patterns, std::span<const std::size_t> ids) {
  if (ids.size() < kLongList || patterns[ids.front()].on_bases()) return;
  std::size_t rows = 0;
  for (const std::size_t id : ids) rows += std::min(patterns[id].size(), kSampledRows / kLongList);
  const std::size_t stride = rows / kSampledRows + 1;
  gram_weights_.resize(kGramSlots);
  for (std::size_t i = 0; i < ids.size(); i += stride) {
    const Pattern& pattern = patterns[ids[i]];
    const std::size_t size = std::min(pattern.size(), kSampledRows / kLongList);
    for (std::size_t start = 0; start + kGram <= size; ++start)
      ++gram_weights_[gram_slot(pattern, start + kGram / 2)];
  }
  const double sampled = static_cast<double>(ids.size()) / static_cast<double>(stride);
  const double most_bits = std::log2(sampled);
  for (float& weight : gram_weights_)
    weight = std::max(kLeastBits, most_bits - (weight > 1 ? std::log2(weight) : 0));
}

std::span<const Piece> PieceCutter::cut(const Pattern& pattern, std::size_t k) {
  const bool by_grams = !gram_weights_.empty() && pattern.size() >= kGram;
  weights_.resize(pattern.size());
  double left = 0;
  for (std::size_t row = 0; row < pattern.size(); ++row)
    left += weights_[row] = by_grams ? gram_weights_[gram_slot(pattern, row)] : pattern.weight(row);
  pieces_.clear();
  for (std::size_t row = 0, wanted = k + 1; wanted > 0; --wanted) {
    const std::size_t start = row;
    const double to_leave = left - left / static_cast<double>(wanted);
    do {
      left -= weights_[row++];
    } while (row + wanted <= pattern.size() && left - weights_[row] / 2 >= to_leave);
    pieces_.push_back(trim(pattern, {start, row}));
  }
  return pieces_;
}

/// The weightiest stretch of `rows` that is short enough, and has few enough spellings.
Piece PieceCutter::trim(const Pattern& pattern, Piece rows) const {
  if (!pattern.on_bases() && rows.end - rows.start <= kLongestPiece) return rows;
  Piece best = {};
  double best_weight = -1;
  double weight = 0;
  std::size_t spellings = 1;
  for (Piece piece = {rows.start, rows.start}; piece.end < rows.end;) {
    weight += weights_[piece.end];
    spellings *= pattern.choices(piece.end++);
    while (spellings > kMostSpellings || piece.end - piece.start > kLongestPiece) {
      weight -= weights_[piece.start];
      spellings /= pattern.choices(piece.start++);
    }
    if (weight <= best_weight) continue;
    best = piece;
    best_weight = weight;
  }
  return best;
}

}  // namespace sennit::detail::approximate
