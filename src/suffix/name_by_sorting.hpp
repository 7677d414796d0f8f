// Orders the LMS suffixes by their first symbols directly, where hashing does not apply: a counting sort by
// the first symbol, and then for each bucket a most-significant-digit radix sort of the next ones, packed in
// a word. That reads the text at random once for each LMS suffix, where two induction scans read it for every
// suffix.
//
// A tie ends once the shared symbols show that the LMS substrings are equal. Sorting further than that is
// sound, and two keys deep it costs no further read and leaves fewer suffixes to the recursion.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "simd/words.hpp"
#include "suffix/lms.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::suffix {

template <class Symbol, class Entry>
class PrefixSorter {
 public:
  /// The keys take the part of `sa` that the positions leave free.
  PrefixSorter(std::span<const Symbol> text, const LmsPositions& lms, std::size_t alphabet, Entry* sa)
      : text_(text),
        lms_(lms),
        alphabet_(alphabet),
        symbol_bits_(std::bit_width(alphabet)),
        key_symbols_(sizeof(Symbol) == 1 ? 7 : 64 / symbol_bits_),
        sa_(sa),
        items_(reinterpret_cast<Item*>(sa + lms.count)),
        most_items_((text.size() - lms.count) * sizeof(Entry) / (2 * sizeof(Item) + sizeof(SecondKey))),
        second_keys_(reinterpret_cast<SecondKey*>(items_ + 2 * most_items_)) {}

  /// Leaves the LMS positions in order at the start of `sa`. Bit i of the result says that entry i is tied
  /// with the one before. Gives up, at the cost of a count, if a bucket is too large for the free space.
  std::optional<BitVector> sort(Entry* cursors) {
    if (!sort_by_first_symbol(cursors)) return std::nullopt;
    tied_ = BitVector(lms_.count);
    for (std::size_t symbol = 0; symbol < alphabet_; ++symbol) {
      const std::size_t size = cursors[symbol] - first_;
      if (size > 1) sort_bucket(symbol, size);
      first_ += size;
    }
    return std::move(tied_);
  }

 private:
  // Packed, because it overlays entries that may be aligned to four bytes only.
  struct [[gnu::may_alias, gnu::packed]] Item {
    std::uint64_t key;
    Entry index;  ///< In the bucket, before it is sorted.
  };
  /// The key after an item's first, read at the same time, since going back to the text misses the cache.
  struct [[gnu::may_alias, gnu::packed]] SecondKey {
    std::uint64_t key;
  };

  /// A fall, and later a rise, show that there is another LMS position between them.
  enum class Shown { nothing, fall, next_lms };

  /// The symbols in which some items are known to agree.
  struct Depth {
    std::size_t symbols;
    Symbol last;
    Shown shown;
  };

  static constexpr std::size_t kAhead = 32;
  /// Up to so many items, comparing all pairs beats a pass of the radix sort.
  static constexpr std::size_t kFewItems = 16;
  /// The counts of a digit, and a line for each of its values, then stay near the first cache.
  static constexpr int kMostDigitBits = 10;

  bool sort_by_first_symbol(Entry* cursors) {
    std::fill_n(cursors, alphabet_, 0);
    lms_.bits.for_each([&](std::size_t position) { ++cursors[text_[position]]; });
    for (std::size_t symbol = 0, start = 0; symbol < alphabet_; ++symbol) {
      if (cursors[symbol] > most_items_) return false;
      start += std::exchange(cursors[symbol], start);
    }
    Entry* const positions = sa_ + lms_.count;
    const std::size_t last = lms_.count - 1;
    write_positions(lms_.bits, lms_.count, positions);
    threads::cancellable_for(0, lms_.count, [&](std::size_t i) {
      if constexpr (sizeof(Symbol) > 1) {
        __builtin_prefetch(cursors + text_[positions[std::min(i + kAhead, last)]], 1);
        __builtin_prefetch(sa_ + cursors[text_[positions[std::min(i + kAhead / 2, last)]]], 1);
      }
      sa_[cursors[text_[positions[i]]]++] = positions[i];
    });
    return true;
  }

  void sort_bucket(std::size_t symbol, std::size_t size) {
    Entry* const positions = sa_ + first_;
    const std::size_t last = lms_.count - 1 - first_;
    for (std::size_t i = 0; i < size; ++i, poll_.advance(8)) {
      for (prefetched_ = std::max(prefetched_, first_); prefetched_ <= first_ + std::min(i + kAhead, last);
           ++prefetched_) {
        __builtin_prefetch(text_.data() + sa_[prefetched_] + 1);
        __builtin_prefetch(text_.data() +
                           std::min<std::size_t>(sa_[prefetched_] + 2 * key_symbols_, text_.size()));
      }
      const std::size_t position = positions[i] + 1;
      items_[i] = {key_at(position), static_cast<Entry>(i)};
      second_keys_[i].key = key_at(std::min(position + key_symbols_, text_.size()));
    }
    sort_items(items_, size, {1, static_cast<Symbol>(symbol), Shown::nothing});
    for (std::size_t i = 0; i < size; ++i) items_[i].index = positions[items_[i].index];
    for (std::size_t i = 0; i < size; ++i) positions[i] = items_[i].index;
  }

  /// The next key_symbols_ symbols, the first highest. A suffix that ends sooner has a lower key of its own.
  std::uint64_t key_at(std::size_t position) const {
    const std::size_t count = std::min(key_symbols_, text_.size() - position);
    const Symbol* const from = text_.data() + position;
    if constexpr (sizeof(Symbol) == 1) {
      const std::uint64_t word =
          simd::load_word_partial(reinterpret_cast<const char*>(from), text_.size() - position);
      return (__builtin_bswap64(word) & ~std::uint64_t{0xFF}) | count;
    } else {
      std::uint64_t key = 0;
      for (std::size_t i = 0; i < count; ++i) key = key << symbol_bits_ | (std::uint64_t{from[i]} + 1);
      for (std::size_t i = count; i < key_symbols_; ++i) key <<= symbol_bits_;
      return key;
    }
  }

  /// Adds the symbols of a key that several items share, so that none of them ends in it.
  Depth past_key(Depth depth, std::uint64_t key) const {
    bool has_fallen = depth.shown != Shown::nothing;
    bool has_risen = depth.shown == Shown::next_lms;
    for (std::size_t i = key_symbols_; i-- > 0;) {
      const auto symbol = static_cast<Symbol>(
          sizeof(Symbol) == 1 ? key >> 8 * (i + 1)
                              : (key >> symbol_bits_ * i & ((std::uint64_t{1} << symbol_bits_) - 1)) - 1);
      has_risen |= has_fallen & (depth.last < symbol);
      has_fallen |= depth.last > symbol;
      depth.last = symbol;
    }
    return {depth.symbols + key_symbols_, depth.last, static_cast<Shown>(int{has_fallen} + int{has_risen})};
  }

  void load_keys(std::span<Item> items, std::size_t depth) const {
    const Entry* const positions = sa_ + first_;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (i + kAhead < items.size())
        __builtin_prefetch(text_.data() + positions[items[i + kAhead].index] + depth);
      items[i].key = key_at(positions[items[i].index] + depth);
    }
  }

  /// The keys hold the symbols from `depth` on.
  void sort_items(Item* items, std::size_t size, Depth depth) {
    while (size > 1) {
      poll_.advance(size);
      std::uint64_t differing = 0;
      for (std::size_t i = 1; i < size; ++i) differing |= items[i].key ^ items[0].key;
      if (differing == 0) {
        const bool is_first_key = depth.symbols == 1;
        depth = past_key(depth, items[0].key);
        if (depth.shown == Shown::next_lms && !is_first_key) {
          for (std::size_t i = 1; i < size; ++i) tied_.set(first_ + (items - items_) + i);
          return;
        }
        if (is_first_key) {
          for (std::size_t i = 0; i < size; ++i) items[i].key = second_keys_[items[i].index].key;
        } else {
          load_keys({items, size}, depth.symbols);
        }
        continue;
      }
      // The loop goes on with the largest part, so that the recursion stays shallow.
      const std::span<Item> largest = size <= kFewItems ? split_by_key(items, size, depth)
                                                        : split_by_digit(items, size, depth, differing);
      items = largest.data();
      size = largest.size();
    }
  }

  /// Sorts the smaller of the two, and leaves the other in `largest`.
  void sort_smaller(std::span<Item> part, std::span<Item>& largest, Depth depth) {
    if (part.size() > largest.size()) std::swap(part, largest);
    if (part.size() > 1) sort_items(part.data(), part.size(), depth);
  }

  std::span<Item> split_by_key(Item* items, std::size_t size, Depth depth) {
    Item copy[kFewItems];
    std::uint8_t taken[kFewItems] = {};
    std::uint32_t ties = 0;
    for (std::size_t i = 0; i < size; ++i) copy[i] = items[i];
    for (std::size_t i = 0; i < size; ++i) {
      std::size_t rank = 0;
      for (std::size_t j = 0; j < size; ++j) rank += copy[j].key < copy[i].key;
      ties |= std::uint32_t{taken[rank] != 0} << rank;
      items[rank + taken[rank]++] = copy[i];
    }
    std::span<Item> largest;
    for (; ties != 0; ties &= ties - 1) {
      const int rank = std::countr_zero(ties);
      sort_smaller({items + rank, taken[rank]}, largest, depth);
    }
    return largest;
  }

  [[gnu::noinline]] std::span<Item> split_by_digit(Item* items, std::size_t size, Depth depth,
                                                   std::uint64_t differing) {
    const int bits = std::min<int>(std::bit_width(size), kMostDigitBits);
    const int shift = std::max<int>(std::bit_width(differing), bits) - bits;
    const std::size_t mask = (std::size_t{1} << bits) - 1;
    Entry ends[1 << kMostDigitBits];
    std::fill_n(ends, mask + 1, 0);
    Item* const copy = items_ + most_items_;
    for (std::size_t i = 0; i < size; ++i) {
      copy[i] = items[i];
      ++ends[items[i].key >> shift & mask];
    }
    std::uint16_t crowded[1 << kMostDigitBits];
    std::size_t crowded_count = 0;
    for (std::size_t digit = 0, start = 0; digit <= mask; ++digit) {
      crowded[crowded_count] = static_cast<std::uint16_t>(digit);
      crowded_count += ends[digit] > 1;
      start += std::exchange(ends[digit], start);
    }
    for (std::size_t i = 0; i < size; ++i) items[ends[copy[i].key >> shift & mask]++] = copy[i];
    std::span<Item> largest;
    for (const std::size_t digit : std::span(crowded, crowded_count))
      sort_smaller({items + (digit == 0 ? 0 : ends[digit - 1]), items + ends[digit]}, largest, depth);
    return largest;
  }

  std::span<const Symbol> text_;
  const LmsPositions& lms_;
  std::size_t alphabet_;
  std::size_t symbol_bits_;
  std::size_t key_symbols_;
  Entry* sa_;
  Item* items_;
  std::size_t most_items_;
  SecondKey* second_keys_;
  std::size_t prefetched_ = 0;
  std::size_t first_ = 0;  ///< The rank of items_[0].
  BitVector tied_;
  threads::CancelPoll poll_;
};

}  // namespace sennit::detail::suffix
