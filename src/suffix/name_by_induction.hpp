// Orders LMS substrings the classic way: induced sorting from unsorted LMS positions sorts them by their
// substrings, and a comparison finds the equal neighbours. It works for every text.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "suffix/buckets.hpp"
#include "suffix/induce.hpp"
#include "suffix/lms.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::suffix {

/// Leaves the LMS positions at the start of `sa`, ordered by their substrings.
template <class Symbol, class Entry>
void sort_lms_substrings(std::span<const Symbol> text, const LmsPositions& lms, const Buckets<Entry>& buckets,
                         Entry* sa, Entry* cursors) {
  std::fill_n(sa, text.size(), 0);
  buckets.write_ends(cursors);
  lms.bits.for_each([&](std::size_t position) { sa[--cursors[text[position]]] = position; });

  // Emptying the slots that the scan up has used leaves only LMS positions unflagged in the end.
  buckets.write_starts(cursors);
  Inducer<Scan::up, PlainText<Symbol>, Entry>({text.data(), text.size()}, sa, cursors).run([](Entry e) {
    return is_after_l(e) ? 0 : e;
  });
  buckets.write_ends(cursors);
  Inducer<Scan::down, PlainText<Symbol>, Entry>({text.data(), text.size()}, sa, cursors).run([](Entry e) {
    return e;
  });

  for (std::size_t slot = 0, count = 0; count < lms.count; ++slot) {
    const Entry entry = sa[slot];
    sa[count] = entry;
    count += is_after_l(entry);
  }
}

/// Sets bit i if the substrings at sorted[i - 1] and sorted[i] are equal.
template <class Symbol, class Entry>
BitVector find_equal_neighbours(std::span<const Symbol> text, const BitVector& lms,
                                std::span<const Entry> sorted) {
  constexpr std::size_t kAhead = 24;
  BitVector equal(sorted.size());
  const Symbol* previous = text.data();
  std::size_t previous_length = 0;
  threads::CancelPoll poll;
  for (std::size_t i = 0; i < sorted.size(); ++i, poll.advance(4)) {
    const std::size_t ahead = sorted[std::min(i + kAhead, sorted.size() - 1)];
    __builtin_prefetch(text.data() + ahead);
    __builtin_prefetch(text.data() + ahead + 2);
    lms.prefetch(ahead);

    const std::size_t end = lms.find(true, sorted[i] + 1, text.size());
    const Symbol* substring = text.data() + sorted[i];
    // The last substring equals no other.
    const std::size_t length = end == text.size() ? 0 : end + 1 - sorted[i];
    if (length != 0 && previous_length != 0) {
      // There are at least three symbols, which mostly decide without a further branch.
      const bool alike = ((length ^ previous_length) | (substring[0] ^ previous[0]) |
                          (substring[1] ^ previous[1]) | (substring[2] ^ previous[2])) == 0;
      const std::size_t last = std::min(length, previous_length) - 1;
      bool same = alike & (substring[last] == previous[last]);
      if (same & (length > 4)) same = std::equal(substring + 3, substring + last, previous + 3);
      equal.set(i, same);
    }
    previous = substring;
    previous_length = length;
  }
  return equal;
}

}  // namespace sennit::detail::suffix
