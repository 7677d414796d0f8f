#include "distance/wavefront.hpp"

#include <cmath>
#include <optional>

#include "distance/front.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::distance {
namespace {

/// A front from each corner. They meet when their costs add up to the distance, which takes half the cells
/// that one front needs to go all the way.
template <class Char>
class Fronts {
 public:
  Fronts(View<Char> a, View<Char> b, std::size_t max, std::size_t steps)
      : forward_(a, b, max, (steps + 1) / 2),
        backward_(a, b, max, steps / 2),
        rows_(std::ssize(a)),
        goal_(std::ssize(b) - rows_) {}

  std::size_t cost() const { return forward_.cost() + backward_.cost(); }
  /// How many rows the two have covered, each on its best diagonal.
  Index progress() const { return forward_.furthest() + backward_.furthest(); }

  void advance(Edits edits) {
    poll_.advance(cost());
    forward_.cost() == backward_.cost() ? forward_.advance(edits) : backward_.advance(edits);
  }

  std::optional<Crossing> meeting() const {
    if (progress() < rows_) return std::nullopt;
    const Index high = std::min(forward_.high(), goal_ - backward_.low());
    for (Index diagonal = std::max(forward_.low(), goal_ - backward_.high()); diagonal <= high; ++diagonal) {
      const Index row = forward_.rows()[diagonal];
      if (row + backward_.rows()[goal_ - diagonal] >= rows_)
        return Crossing{static_cast<std::size_t>(row), static_cast<std::size_t>(row + diagonal),
                        forward_.cost()};
    }
    return std::nullopt;
  }

 private:
  Front<Char, false> forward_;
  Front<Char, true> backward_;
  Index rows_;
  Index goal_;
  threads::CancelPoll poll_;
};

}  // namespace

std::size_t wavefront_budget(std::size_t length) {
  return static_cast<std::size_t>(std::sqrt(16.0 * length)) + length / 150;
}

template <class Char>
Estimate wavefront_distance(Edits edits, View<Char> a, View<Char> b, std::size_t max, std::size_t budget) {
  const bool can_finish = max <= budget;
  const std::size_t steps = std::min(max, budget);
  const std::size_t gap = gap_between(a.size(), b.size());
  if (gap > steps) return {gap, false};

  Fronts<Char> fronts(a, b, max, steps);
  for (; !fronts.meeting(); fronts.advance(edits)) {
    const std::size_t cost = fronts.cost();
    if (cost == max) return {max + 1, true};
    // The first errors say little about the rest, and cost next to nothing.
    if (cost == steps || (!can_finish && cost % 8 == 0 && cost * cost > a.size())) {
      const double pace = static_cast<double>(cost) / (fronts.progress() + 1);
      const auto guess = static_cast<std::size_t>(pace * a.size());
      if (cost == steps || guess > budget) return {std::max(guess, cost), false};
    }
  }
  return {fronts.cost(), true};
}

template <class Char>
Crossing wavefront_middle(Edits edits, View<Char> a, View<Char> b, std::size_t distance) {
  for (Fronts<Char> fronts(a, b, distance, distance);; fronts.advance(edits)) {
    if (const std::optional<Crossing> crossing = fronts.meeting()) return *crossing;
  }
}

template <class Char>
void wavefront_path(Edits edits, View<Char> a, View<Char> b, std::size_t distance, std::vector<Run>& path) {
  // The front of cost c is kept around entry c * (c + 1).
  constexpr std::size_t kOnStack = 32 * 32;
  Scratch<Index, kOnStack> storage(distance * distance);
  Index* const fronts = storage.data();
  std::fill_n(fronts, distance * distance, kUnreached);
  Front<Char, false> front(a, b, distance, distance);
  for (std::size_t cost = 0; cost < distance; ++cost, front.advance(edits)) {
    std::copy(front.rows() + front.low(), front.rows() + front.high() + 1,
              fronts + cost * (cost + 1) + front.low());
  }

  const std::size_t start = path.size();
  Index i = std::ssize(a);
  Index j = std::ssize(b);
  for (Index cost = static_cast<Index>(distance) - 1;; --cost) {
    const std::size_t equal = common_suffix(a.data() + i, b.data() + j, std::min(i, j));
    i -= equal;
    j -= equal;
    path.push_back({Edit::equal, equal});
    if (cost < 0) break;
    const auto reaches = [&](Index row, Index column) {
      const Index diagonal = column - row;
      return row >= 0 && column >= 0 && -cost <= diagonal && diagonal <= cost &&
             fronts[cost * (cost + 1) + diagonal] >= row;
    };
    const Edit edit = edits != Edits::indel && reaches(i - 1, j - 1) ? Edit::substitute
                      : reaches(i, j - 1)                            ? Edit::insert
                                                                     : Edit::remove;
    path.push_back({edit, 1});
    i -= edit != Edit::insert;
    j -= edit != Edit::remove;
  }
  std::reverse(path.data() + start, path.data() + path.size());
}

template Estimate wavefront_distance(Edits, View<char>, View<char>, std::size_t, std::size_t);
template Estimate wavefront_distance(Edits, View<char32_t>, View<char32_t>, std::size_t, std::size_t);
template Crossing wavefront_middle(Edits, View<char>, View<char>, std::size_t);
template Crossing wavefront_middle(Edits, View<char32_t>, View<char32_t>, std::size_t);
template void wavefront_path(Edits, View<char>, View<char>, std::size_t, std::vector<Run>&);
template void wavefront_path(Edits, View<char32_t>, View<char32_t>, std::size_t, std::vector<Run>&);

}  // namespace sennit::detail::distance
