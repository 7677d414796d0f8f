// The two scans of induced sorting.
//
// Plainly: going up the array, each suffix whose predecessor is L-type puts that predecessor at the head
// of its bucket; going down, the others put theirs at the tail. An entry's top bit says that its
// predecessor is S-type, so no table of types is needed.
//
// Whether an entry takes part is a coin toss for the branch predictor, and each that does reads the text
// at random. So a scan first collects a block's entries without branching, and then works through them
// with every read prefetched. A write into the block itself cuts the block short at that slot.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "simd/prefetch.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::suffix {

template <class Entry>
inline constexpr Entry kAfterS = Entry{1} << (8 * sizeof(Entry) - 1);

/// Whether an entry holds a suffix with an L-type predecessor. Zero is both an empty slot and suffix 0.
template <class Entry>
bool is_after_l(Entry entry) {
  return static_cast<std::make_signed_t<Entry>>(entry) > 0;
}

enum class Scan { up, down };

/// The entries in the widest vector.
inline constexpr std::size_t kCollectedTogether = 16;

/// Writes, in the scan's order, the predecessor of each entry that takes part in it, and returns their
/// number. `size` is a multiple of kCollectedTogether, and `to` has room for as many.
std::size_t collect_predecessors(Scan scan, const std::uint32_t* entries, std::size_t size,
                                 std::uint32_t* to);

/// What a scan reads.
template <class Symbol>
struct PlainText {
  static constexpr bool kHasLargeAlphabet = sizeof(Symbol) > 1;

  const void* address(std::size_t position) const { return symbols + position; }
  /// At position 0, the first of the two has no meaning.
  std::pair<Symbol, Symbol> before_and_at(std::size_t position) const {
    if (position == 0) [[unlikely]]
      return {0, symbols[0]};
    return {symbols[position - 1], symbols[position]};
  }

  const Symbol* symbols;
  std::size_t size;
};

template <Scan kScan, class Text, class Entry>
class Inducer {
 public:
  /// `cursors` holds each bucket's start for the scan up, and its end for the scan down.
  Inducer(Text text, Entry* sa, Entry* cursors) : text_(text), size_(text.size), sa_(sa), cursors_(cursors) {}

  /// Leaves settle(entry) in each slot that it has passed.
  template <class Settle>
  void run(Settle settle) {
    // The empty suffix, which has no slot, comes first of all.
    if (kUp) induce(size_ - 1);
    std::size_t block = kLeastBlock;
    threads::CancelPoll poll;
    for (std::size_t done = 0; done < size_;) {
      // Within a run of one symbol each write lands just ahead, and blocks would not get going.
      const bool plain = block < kLeastBlock || size_ - done < kLeastBlock;
      const std::size_t end = plain ? scan_plainly(done, std::min(done + kPlainSteps, size_))
                                    : scan_block(done, std::min(done + block, size_));
      Entry* const passed = sa_ + (kUp ? done : size_ - end);
      std::transform(passed, passed + (end - done), passed, settle);
      block = plain ? kLeastBlock : std::min(2 * (end - done), kMostBlock);
      poll.advance(end - done);
      done = end;
    }
  }

 private:
  static constexpr bool kUp = kScan == Scan::up;
  static constexpr std::size_t kLeastBlock = 64;
  static constexpr std::size_t kMostBlock = 4096;
  static constexpr std::size_t kPlainSteps = 256;
  static constexpr std::size_t kAhead = 64;
  static constexpr std::uintptr_t kBytesAhead = 128;

  /// Turns a step of the scan into its slot, and back.
  std::size_t slot(std::size_t step) const { return kUp ? step : size_ - 1 - step; }
  static bool induces(Entry entry) { return kUp ? is_after_l(entry) : entry >= kAfterS<Entry>; }
  static Entry predecessor(Entry entry) { return entry - (kUp ? 1 : kAfterS<Entry> + 1); }

  /// The next slot in the bucket of the suffix at `position`, and the entry for it.
  [[gnu::always_inline]] std::pair<Entry, Entry> claim_slot(Text text, Entry position) const {
    const auto [before, symbol] = text.before_and_at(position);
    Entry& cursor = cursors_[symbol];
    const Entry to = kUp ? cursor++ : --cursor;
    if (position == 0) [[unlikely]]
      return {to, 0};
    const bool after_s = kUp ? before < symbol : before <= symbol;
    return {to, position | Entry{after_s} * kAfterS<Entry>};
  }

  void induce(Entry position) const {
    const auto [to, entry] = claim_slot(text_, position);
    sa_[to] = entry;
  }

  std::size_t scan_plainly(std::size_t begin, std::size_t end) const {
    for (std::size_t step = begin; step < end; ++step) {
      if (const Entry entry = sa_[slot(step)]; induces(entry)) induce(predecessor(entry));
    }
    return end;
  }

  /// Returns the step that it reached.
  std::size_t scan_block(std::size_t begin, std::size_t end) const {
    Entry positions[kMostBlock + kAhead];
    std::size_t count = 0;
    std::size_t step = begin;
    if constexpr (sizeof(Entry) == 4) {
      const std::size_t size = (end - begin) / kCollectedTogether * kCollectedTogether;
      count = collect_predecessors(kScan, sa_ + (kUp ? begin : size_ - begin - size), size, positions);
      step += size;
    }
#pragma GCC unroll 4
    for (; step < end; ++step) {
      const Entry entry = sa_[slot(step)];
      positions[count] = predecessor(entry);
      count += induces(entry);
    }
    std::fill_n(positions + count, kAhead, 0);
    // A copy, which the compiler need not read again after each write.
    const Text text = text_;
    for (std::size_t i = 0; i < kAhead; ++i) __builtin_prefetch(text.address(positions[i]));

    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(text.address(positions[i + kAhead]));
      if constexpr (Text::kHasLargeAlphabet) {
        // Its cursors, and the slots they point to, are out of cache too.
        __builtin_prefetch(cursors_ + text.symbols[positions[i + kAhead / 2]], 1);
        __builtin_prefetch(sa_ + cursors_[text.symbols[positions[i + kAhead / 4]]], 1);
      }
      const auto [to, entry] = claim_slot(text, positions[i]);
      while (slot(to) < end) [[unlikely]]
        count -= induces(sa_[slot(--end)]);
      sa_[to] = entry;
      // There are more buckets than the processor's own prefetcher follows.
      if constexpr (!Text::kHasLargeAlphabet)
        simd::prefetch(reinterpret_cast<std::uintptr_t>(sa_ + to) + (kUp ? kBytesAhead : -kBytesAhead));
    }
    return end;
  }

  Text text_;
  std::size_t size_;
  Entry* sa_;
  Entry* cursors_;
};

}  // namespace sennit::detail::suffix
