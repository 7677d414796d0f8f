// Borders and periods. The textbook loops mispredict a branch on most short matches, so short matches are
// settled with word operations and only long ones take the textbook's path.
#include "sennit/periods.hpp"

#include <algorithm>
#include <array>

#include "storage/large_vector.hpp"
#include "structure/view.hpp"

namespace sennit {
namespace {

using structure::View;
using structure::with_view;

/// The longest border at i, from the one before it: try each border of that in turn.
template <class T>
std::size_t extend_border(View<T> s, const std::size_t* border, std::size_t i, std::size_t length) {
  const T symbol = s[i];
  while (length > 0 && symbol != s[length]) length = border[length - 1];
  return symbol == s[length] ? length + 1 : 0;
}

template <class T>
void fill_borders(View<T> s, std::size_t* border) {
  for (std::size_t i = 1, length = 0; i < s.size(); ++i)
    border[i] = length = extend_border(s, border, i, length);
}

/// Keeps all borders below 64 as bits of a word, length k in bit 63 - k, and extends them at once.
void fill_borders_by_bits(View<std::uint8_t> s, std::size_t* border) {
  constexpr std::uint64_t kEmpty = std::uint64_t{1} << 63;
  std::array<std::uint64_t, 256> ends_with{};
  for (std::size_t length = 1; length < 64; ++length) ends_with[s[length - 1]] |= kEmpty >> length;

  for (std::size_t i = 1, length = 0; i < s.size();) {
    std::uint64_t alive = kEmpty;
    for (; length > 0; length = border[length - 1]) alive |= kEmpty >> length;
    for (; i < s.size() && (alive & 1) == 0; ++i) {
      alive = (alive >> 1 & ends_with[s[i]]) | kEmpty;
      border[i] = length = 63 - std::countr_zero(alive);
    }
    // Coming back only well below 63 pays for rebuilding the word.
    for (; i < s.size() && length >= 32; ++i) border[i] = length = extend_border(s, border, i, length);
  }
}

template <class T>
void fill_z(View<T> s, std::size_t* z) {
  const std::size_t size = s.size();
  const std::uint64_t head = size >= s.kPerWord ? s.word(0) : 0;
  // s[box_start, box_end) is the copy of a prefix that reaches furthest.
  for (std::size_t i = 1, box_start = 0, box_end = 0; i < size; ++i) {
    if (i + s.kPerWord <= size && s.word(i) != head) {
      z[i] = s.agreeing(s.word(i) ^ head);
      continue;
    }
    const std::size_t known = box_end - std::min(i, box_end);
    if (known != 0 && z[i - box_start] != known) {
      z[i] = std::min(z[i - box_start], known);
      continue;
    }
    z[i] = known + s.common_prefix(known, i + known, size - i - known);
    box_start = i;
    box_end = i + z[i];
  }
}

/// Tries each shift in turn, which needs no table. Returns 0 once that has compared too much.
template <class T>
std::size_t period_by_trial(View<T> s) {
  const std::size_t size = s.size();
  const std::uint64_t head = size >= s.kPerWord ? s.word(0) : 0;
  for (std::size_t shift = 1, wasted = 0; wasted <= 4 * size; ++shift) {
    while (shift + s.kPerWord <= size && s.word(shift) != head) ++shift;
    const std::size_t agreed = s.common_prefix(0, shift, size - shift);
    if (shift + agreed == size) return shift;
    wasted += agreed;
  }
  return 0;
}

/// Longest first.
std::vector<std::size_t> falling_borders(Sequence s) {
  std::vector<std::size_t> lengths;
  if (s.size() == 0) return lengths;
  const std::vector<std::size_t> border = prefix_function(s);
  for (std::size_t length = border.back(); length > 0; length = border[length - 1]) lengths.push_back(length);
  return lengths;
}

}  // namespace

std::vector<std::size_t> prefix_function(Sequence s) {
  auto border = storage::large_vector<std::size_t>(s.size());
  if (s.width() == 1 && s.size() >= 128) {
    fill_borders_by_bits(View<std::uint8_t>(s), border.data());
  } else {
    with_view(s, [&](auto view) { fill_borders(view, border.data()); });
  }
  return border;
}

std::vector<std::size_t> z_array(Sequence s) {
  auto z = storage::large_vector<std::size_t>(s.size());
  if (!z.empty()) z[0] = s.size();
  with_view(s, [&](auto view) { fill_z(view, z.data()); });
  return z;
}

std::vector<std::size_t> borders(Sequence s) {
  std::vector<std::size_t> lengths = falling_borders(s);
  std::ranges::reverse(lengths);
  return lengths;
}

std::vector<std::size_t> periods(Sequence s) {
  std::vector<std::size_t> lengths = falling_borders(s);
  for (std::size_t& length : lengths) length = s.size() - length;
  if (s.size() != 0) lengths.push_back(s.size());
  return lengths;
}

std::size_t smallest_period(Sequence s) {
  if (s.size() == 0) return 0;
  const std::size_t period = with_view(s, [](auto view) { return period_by_trial(view); });
  return period != 0 ? period : s.size() - prefix_function(s).back();
}

Interval detail::primitive_root(Sequence s) {
  const std::size_t period = smallest_period(s);
  return {0, period != 0 && s.size() % period == 0 ? period : s.size()};
}

}  // namespace sennit
