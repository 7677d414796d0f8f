#include "distance/wavefront.hpp"

#include <limits>

namespace sennit::distance {
namespace {

using Index = std::ptrdiff_t;

constexpr Index kUnreached = std::numeric_limits<Index>::min() / 2;

template <class Char>
class Front {
 public:
  /// Follows only paths that could cost at most `max`, and has room to advance `steps` times.
  Front(View<Char> a, View<Char> b, std::size_t max, std::size_t steps)
      : a_(a), b_(b), max_(max), storage_(2 * steps + 5), rows_(storage_.data() + steps + 2) {
    rows_[-1] = rows_[1] = kUnreached;
    rows_[0] = common_prefix(a.data(), b.data(), std::min(a.size(), b.size()));
  }

  std::size_t cost() const { return cost_; }
  Index low() const { return low_; }
  Index high() const { return high_; }
  /// The last row that cost() reaches on each diagonal from low() to high().
  const Index* rows() const { return rows_; }
  bool is_done() const { return low_ <= goal() && goal() <= high_ && rows_[goal()] == std::ssize(a_); }

  void advance(Edits edits) {
    ++cost_;
    rows_[-cost_ - 1] = rows_[cost_ + 1] = kUnreached;
    rows_[-cost_] = rows_[cost_] = kUnreached;
    low_ = std::max({-cost_, -std::ssize(a_), goal() - (max_ - cost_)});
    high_ = std::min({cost_, std::ssize(b_), goal() + (max_ - cost_)});
    with_constant(edits, [this](auto constant) { this->template extend<constant()>(); });
  }

 private:
  Index goal() const { return std::ssize(b_) - std::ssize(a_); }

  template <Edits kEdits>
  void extend() {
    const Char* const a = a_.data();
    const Char* const b = b_.data();
    const Index a_size = std::ssize(a_);
    const Index b_size = std::ssize(b_);
    const Index high = high_;
    Index* const rows = rows_;
    // Without substitutions, a cost reaches only the diagonals of its own parity.
    constexpr Index kStep = kEdits == Edits::indel ? 2 : 1;
    Index diagonal = low_ + (kStep == 2 ? (low_ ^ cost_) & 1 : 0);
    for (Index left = rows[diagonal - 1]; diagonal <= high; diagonal += kStep) {
      const Index own = rows[diagonal];
      const Index right = rows[diagonal + 1];
      const Index end = std::min(a_size, b_size - diagonal);
      Index row = std::max(left, (kStep == 2 ? right : std::max(own, right)) + 1);
      if constexpr (kEdits == Edits::osa) {
        if (own >= 0 && own + 2 <= end && a[own] == b[own + diagonal + 1] && a[own + 1] == b[own + diagonal])
          row = std::max(row, own + 2);
      }
      row = std::min(row, end);
      rows[diagonal] = row + common_prefix(a + row, b + (row + diagonal), end - row);
      left = kStep == 2 ? right : own;
    }
  }

  View<Char> a_;
  View<Char> b_;
  Index max_;
  Scratch<Index, 256> storage_;
  Index* rows_;
  Index cost_ = 0;
  Index low_ = 0;
  Index high_ = 0;
};

}  // namespace

template <class Char>
Estimate wavefront_distance(Edits edits, View<Char> a, View<Char> b, std::size_t max, std::size_t budget) {
  // A limit rules out the diagonals far from the goal, which is half the work.
  const bool can_finish = max <= budget + budget / 2;
  const std::size_t steps = can_finish ? max : budget;
  const std::size_t gap = gap_between(a.size(), b.size());
  if (gap > steps) return {gap, false};

  Front<Char> front(a, b, max, steps);
  for (; !front.is_done(); front.advance(edits)) {
    const std::size_t cost = front.cost();
    if (cost == max) return {max + 1, true};
    // The first errors say little about the rest, and cost next to nothing.
    if (cost == steps || (!can_finish && cost % 8 == 0 && 3 * cost * cost > a.size())) {
      const Index furthest = *std::max_element(front.rows() + front.low(), front.rows() + front.high() + 1);
      const double pace = static_cast<double>(cost) / (std::max<Index>(furthest, 0) + 1);
      const auto guess = static_cast<std::size_t>(pace * a.size());
      if (cost == steps || guess > budget) return {std::max(guess, cost), false};
    }
  }
  return {front.cost(), true};
}

template <class Char>
void wavefront_path(Edits edits, View<Char> a, View<Char> b, std::size_t distance, std::vector<Run>& path) {
  // The front of cost c is kept around entry c * (c + 1).
  std::vector<Index> fronts(distance * distance, kUnreached);
  Front<Char> front(a, b, distance, distance);
  for (std::size_t cost = 0; cost < distance; ++cost, front.advance(edits)) {
    std::copy(front.rows() + front.low(), front.rows() + front.high() + 1,
              fronts.data() + cost * (cost + 1) + front.low());
  }

  const std::size_t start = path.size();
  Index i = std::ssize(a);
  Index j = std::ssize(b);
  for (Index cost = static_cast<Index>(distance) - 1;; --cost) {
    std::size_t equal = 0;
    for (; i > 0 && j > 0 && a[i - 1] == b[j - 1]; --i, --j) ++equal;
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
template void wavefront_path(Edits, View<char>, View<char>, std::size_t, std::vector<Run>&);
template void wavefront_path(Edits, View<char32_t>, View<char32_t>, std::size_t, std::vector<Run>&);

}  // namespace sennit::distance
