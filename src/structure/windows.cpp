// Sliding windows. A window that grows and shrinks by turns mispredicts its branches, so these slide one of
// fixed size wherever they can.
#include "sennit/windows.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "structure/view.hpp"

namespace sennit {
namespace {

using structure::View;

/// A number per symbol, 0 at first.
template <class T>
class SymbolTable {
 public:
  std::int64_t& operator[](T symbol) {
    if constexpr (sizeof(T) > 1) {
      if (symbol >= small_.size()) return large_[symbol];
    }
    return small_[symbol];
  }

 private:
  std::array<std::int64_t, 256> small_{};
  std::unordered_map<std::uint64_t, std::int64_t> large_;
};

/// How many more of each symbol a window needs to hold all that is required; negative if it has a surplus.
template <class T>
class Shortage {
 public:
  /// False if the text's type has no room for some required symbol.
  bool require(View<T> text, Sequence required) {
    return structure::with_view(required, [&](auto view) {
      for (std::size_t i = 0; i < view.size(); ++i) {
        const std::uint64_t number = view.number(i);
        const bool is_negative = required.is_signed() && number >> 63 != 0;
        if (!text.can_hold(number, is_negative)) return false;
        if (needed_[static_cast<T>(number)]++ == 0) kinds_.push_back(static_cast<T>(number));
      }
      return true;
    });
  }

  /// These return the change in the number of symbols missing.
  std::size_t enter(T symbol) { return needed_[symbol]-- > 0 ? -1 : 0; }
  std::size_t leave(T symbol) { return ++needed_[symbol] > 0 ? 1 : 0; }

  std::int64_t needed(T symbol) { return needed_[symbol]; }
  const std::vector<T>& kinds() const { return kinds_; }

 private:
  SymbolTable<T> needed_;
  std::vector<T> kinds_;
};

template <class T>
Interval longest_unique(View<T> s) {
  SymbolTable<T> seen_until;
  std::int64_t best_start = 0;
  std::int64_t best_length = 0;
  std::int64_t start = 0;
  const auto size = static_cast<std::int64_t>(s.size());
#pragma GCC unroll 4
  for (std::int64_t end = 1; end <= size; ++end) {
    start = std::max(start, std::exchange(seen_until[s[end - 1]], end));
    if (end - start > best_length) [[unlikely]] {
      best_start = start;
      best_length = end - start;
      if (sizeof(T) == 1 && best_length == 256) break;
    }
  }
  return {static_cast<std::size_t>(best_start), static_cast<std::size_t>(best_start + best_length)};
}

/// Once a window is known, slide one that is a symbol shorter, and shrink it whenever it holds everything.
template <class T>
std::optional<Interval> shortest(View<T> text, Sequence required) {
  Shortage<T> shortage;
  if (!shortage.require(text, required)) return std::nullopt;
  std::size_t missing = required.size();
  std::size_t start = 0;
  std::size_t end = 0;
  while (missing != 0 && end < text.size()) missing += shortage.enter(text[end++]);
  std::optional<Interval> best;
  while (missing == 0) {
    while (missing == 0) missing += shortage.leave(text[start++]);
    best = {start - 1, end};
    if (end - start < required.size()) break;  // None can be shorter.
    for (; missing != 0 && end < text.size(); ++start, ++end) {
      missing += shortage.enter(text[end]);
      missing += shortage.leave(text[start]);
    }
  }
  return best;
}

/// Calls is_anagram(entering, leaving) for each step of the window after its first place.
template <class T>
void slide(View<T> text, std::size_t size, std::vector<std::size_t>& starts, auto is_anagram) {
  std::array<std::size_t, 256> batch;
  for (std::size_t end = size; end < text.size();) {
    std::size_t found = 0;
    for (const std::size_t stop = std::min(end + batch.size(), text.size()); end < stop; ++end) {
      batch[found] = end - size + 1;
      found += is_anagram(text[end], text[end - size]) ? 1 : 0;
    }
    starts.insert(starts.end(), batch.begin(), batch.begin() + found);
  }
}

template <class T>
std::vector<std::size_t> anagrams(View<T> text, Sequence pattern) {
  const std::size_t size = pattern.size();
  std::vector<std::size_t> starts;
  Shortage<T> shortage;
  if (size > text.size() || !shortage.require(text, pattern)) return starts;
  std::size_t missing = size;
  for (std::size_t i = 0; i < size; ++i) missing += shortage.enter(text[i]);
  if (missing == 0) starts.push_back(0);

  const std::size_t bits = std::bit_width(size);
  if (shortage.kinds().size() * bits >= 64) {
    slide(text, size, starts, [&shortage, missing](T entering, T leaving) mutable {
      missing += shortage.enter(entering);
      return (missing += shortage.leave(leaving)) == 0;
    });
    return starts;
  }
  // The shortages fit side by side in one word, so a step is two additions.
  SymbolTable<T> weight;
  std::int64_t packed = 0;
  for (std::size_t shift = 0; const T symbol : shortage.kinds()) {
    weight[symbol] = std::int64_t{1} << shift;
    packed += shortage.needed(symbol) * weight[symbol];
    shift += bits;
  }
  slide(text, size, starts, [&weight, packed](T entering, T leaving) mutable {
    return (packed += weight[leaving] - weight[entering]) == 0;
  });
  return starts;
}

}  // namespace

Interval detail::longest_unique_substring(Sequence s) {
  return structure::with_view(s, [](auto view) { return longest_unique(view); });
}

std::optional<Interval> detail::shortest_window(Sequence text, Sequence required) {
  if (required.size() == 0) return Interval{0, 0};
  return structure::with_view(text, [&](auto view) { return shortest(view, required); });
}

std::vector<std::size_t> anagram_positions(Sequence text, Sequence pattern) {
  return structure::with_view(text, [&](auto view) { return anagrams(view, pattern); });
}

}  // namespace sennit
