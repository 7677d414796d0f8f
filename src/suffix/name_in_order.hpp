// Turns LMS positions that are in order, with their ties marked, into the shorter text.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "suffix/lms.hpp"
#include "suffix/reduction.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::suffix {

/// The LMS positions whose substring is not unique, and the LMS position after each of them.
template <class Entry>
BitVector find_unsettled(const BitVector& lms, std::span<const Entry> sorted, const BitVector& equal) {
  BitVector kept(lms.word_count() * 64 - 1);
  equal.for_each([&](std::size_t i) {
    kept.set(sorted[i - 1]);
    kept.set(sorted[i]);
  });
  std::uint64_t carry = 0;
  for (std::size_t w = 0; w < kept.word_count(); ++w) {
    // A bit added just after a position ripples through the gap to the next LMS position.
    const std::uint64_t shared = kept.word(w);
    std::uint64_t sum = 0;
    carry = __builtin_add_overflow(~lms.word(w), shared << 1 | carry, &sum) | shared >> 63;
    kept.word(w) = shared | (sum & lms.word(w));
  }
  return kept;
}

/// The positions are at the start of `sa`. Bit i of `equal` says that entry i is tied with the one before.
template <class Entry>
Reduction<Entry> name_in_order(std::size_t text_size, const LmsPositions& lms, const BitVector& equal,
                               Entry* sa) {
  constexpr std::size_t kAhead = 24;
  const std::span<const Entry> sorted(sa, lms.count);
  BitVector kept = find_unsettled(lms.bits, sorted, equal);

  // No two LMS positions are adjacent, so half of each is a slot of its own.
  Entry* const names = sa + lms.count;
  BitVector settled(lms.count);
  BitVector ends(lms.count);
  std::size_t size = 0;
  std::size_t alphabet = 0;
  Entry unused = 0;
  threads::CancelPoll poll;
  for (std::size_t i = 0; i < lms.count; ++i, poll.advance(4)) {
    // Most kept positions are tied. The others' names all go to one slot, which stays in cache.
    const std::size_t later = std::min(i + kAhead, lms.count - 1);
    __builtin_prefetch(names + (sa[later] / 2 & -Entry(int{equal[later]} | int{equal[later + 1]})), 1);
    kept.prefetch(sa[later]);

    const Entry position = sa[i];
    const bool keep = kept[position];
    const bool closes_bucket = keep & !equal[i + 1];
    Entry* const slots[] = {&unused, names + position / 2};
    *slots[keep] = alphabet;
    sa[i - size] = position;
    settled.set(i, !keep);
    size += keep;
    ends.set(size, closes_bucket);
    alphabet += closes_bucket;
  }
  Entry* next = names;
  kept.for_each([&](std::size_t position) { *next++ = names[position / 2]; });
  std::copy_backward(names, next, sa + text_size);
  return {size, Buckets<Entry>(std::move(ends), alphabet), std::move(kept), std::move(settled)};
}

}  // namespace sennit::detail::suffix
