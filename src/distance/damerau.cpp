// Damerau's distance in linear memory. Lowrance and Wagner's table lets a swap have deletions and
// insertions between its two characters. With unit costs, a swap with both is never better than
// substitutions (Zhao and Sahni), so it is enough to remember one start per column and one for the row.
#include <limits>

#include "distance/edits.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::distance {
namespace {

using Position = std::ptrdiff_t;

constexpr Position kOutOfBand = std::numeric_limits<Position>::max() / 2;

/// Exact if at most `limit`. `a` is the longer.
template <class Char>
std::size_t banded_damerau(View<Char> a, View<Char> b, std::size_t limit) {
  const Position width = std::ssize(b);
  const Position gap = std::ssize(a) - width;
  // A swap is noticed one diagonal outside its path.
  const Position slack = (static_cast<Position>(limit) - gap) / 2 + 1;
  const Position stride = width + 2;
  Scratch<Position, 256> storage(4 * stride);
  std::fill_n(storage.data(), 4 * stride, kOutOfBand);
  Position* row = storage.data() + 1;
  Position* above = row + stride;
  Position* two_above = above + stride;
  Position* const column_swap = two_above + stride;  // The cost before a swap that spans rows, less its row.
  for (Position j = 0; j <= width; ++j) row[j] = j;

  threads::CancelPoll poll;
  for (Position i = 1; i <= std::ssize(a); ++i) {
    poll.advance(gap + 2 * slack);
    std::swap(two_above, above);
    std::swap(above, row);
    const Position first = std::max<Position>(1, i - gap - slack);
    const Position last = std::min(width, i + slack);
    Position left = row[first - 1] = first == 1 ? i : kOutOfBand;
    Position row_swap = kOutOfBand;
    for (Position j = first; j <= last; ++j) {
      if (a[i - 1] == b[j - 1]) {
        left = above[j - 1];
        column_swap[j] = above[j - 2] - i;
        row_swap = two_above[j - 1] - j;
      } else {
        Position best = std::min(above[j - 1], above[j]) + 1;
        if (j > 1 && a[i - 1] == b[j - 2]) best = std::min(best, column_swap[j] + i);
        if (i > 1 && a[i - 2] == b[j - 1]) best = std::min(best, row_swap + j);
        left = std::min(best, left + 1);
      }
      row[j] = left;
    }
  }
  return row[width];
}

}  // namespace

template <class Char>
std::size_t damerau_distance(View<Char> a, View<Char> b, std::size_t max) {
  if (a.size() < b.size()) std::swap(a, b);
  trim_common_ends(a, b);
  max = std::min(max, a.size());
  // osa is never less, and at most half as much again: it spends 3 where a swap with a gap spends 2.
  const std::size_t upper = edit_distance(Edits::osa, a, b, max + max / 2);
  if (upper <= 2 || upper > max + max / 2 || upper == a.size() - b.size()) return upper;
  return a.size() - b.size() > max ? max + 1 : banded_damerau(a, b, std::min(max, upper));
}

template std::size_t damerau_distance(View<char>, View<char>, std::size_t);
template std::size_t damerau_distance(View<char32_t>, View<char32_t>, std::size_t);

}  // namespace sennit::detail::distance
