#include "approximate/motif/edge_aligner.hpp"

#include <algorithm>

namespace sennit::detail::motif {

std::span<const Fit> EdgeAligner::all(std::string_view motif, std::string_view sequence, Edge edge) {
  // The `count`th letter from the edge.
  const auto letter = [edge](std::string_view text, std::size_t count) {
    return text[edge == Edge::start ? count - 1 : text.size() - count];
  };
  // In each row, cell i is the distance to row + i - band_ letters. One more cell closes the band.
  const std::size_t width = 2 * band_ + 1;
  const std::size_t too_far = k_ + 1;
  fits_.clear();
  cells_.assign(width + 1, too_far);
  for (std::size_t length = 0; length <= std::min(band_, sequence.size()); ++length)
    cells_[band_ + length] = length;

  for (std::size_t row = 1; row <= motif.size(); ++row) {
    poll_.advance(width);
    std::size_t left = too_far;
    std::size_t least = too_far;
    for (std::size_t i = band_ - std::min(band_, row); i < width; ++i) {
      const std::size_t length = row + i - band_;
      const bool is_inside = length <= sequence.size();
      std::size_t cell = is_inside ? std::min(left, cells_[i + 1]) + 1 : too_far;
      if (is_inside && length > 0)
        cell = std::min(cell,
                        cells_[i] + (codes_.accepts(letter(motif, row), letter(sequence, length)) ? 0 : 1));
      cells_[i] = left = cell;
      least = std::min(least, cell);
    }
    if (least > k_) return {};
  }
  for (std::size_t i = 0; i < width; ++i) {
    if (cells_[i] <= k_) fits_.push_back({motif.size() + i - band_, cells_[i]});
  }
  return fits_;
}

std::optional<Fit> EdgeAligner::best(std::string_view motif, std::string_view sequence, Edge edge) {
  std::optional<Fit> closest;
  for (const Fit fit : all(motif, sequence, edge)) {
    if (!closest || fit.distance <= closest->distance) closest = fit;
  }
  return closest;
}

}  // namespace sennit::detail::motif
