// SA-IS (Nong, Zhang and Chan 2009): name the LMS substrings, sort the suffixes of the text of names by
// recursion, and induce the order of all suffixes from that of the LMS ones. The text of names is at most
// half as long, so the time is linear, and it lives inside the suffix array. Names come from hashing if that
// applies, else from a radix sort if there is room, and else from induced sorting.
#include "suffix/sais.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>

#include "os/pages.hpp"
#include "suffix/arrays.hpp"
#include "suffix/induce.hpp"
#include "suffix/lms.hpp"
#include "suffix/name_by_hashing.hpp"
#include "suffix/name_by_induction.hpp"
#include "suffix/name_by_sorting.hpp"
#include "suffix/name_in_order.hpp"
#include "suffix/packed_text.hpp"

namespace sennit::detail::suffix {
namespace {

/// One entry per symbol: in a part of the suffix array that is not in use, if that is large enough.
template <class Entry>
class Cursors {
 public:
  Cursors(std::size_t alphabet, std::span<Entry> spare)
      : own_(alphabet > spare.size() ? alphabet : 0), data_(own_.empty() ? spare.data() : own_.data()) {}

  Entry* data() { return data_; }

 private:
  os::PageArray<Entry> own_;
  Entry* data_;
};

/// One level of the recursion.
template <class Symbol, class Entry>
class SuffixSorter {
 public:
  SuffixSorter(std::span<const Symbol> text, const Buckets<Entry>& buckets, Entry* sa, std::span<Entry> spare,
               std::size_t threads)
      : text_(text), buckets_(buckets), sa_(sa), end_(sa + text.size()), spare_(spare), threads_(threads) {}

  void sort() {
    if (text_.empty()) return;
    LmsPositions lms = find_lms_positions(text_);
    if (lms.count != 0) sort_lms_suffixes(lms);

    Cursors<Entry> cursors(buckets_.alphabet(), spare_);
    place_lms_suffixes(lms, cursors.data());
    if constexpr (sizeof(Symbol) == 1 && sizeof(Entry) == 4) {
      // The scans read long runs in order.
      const bool is_mostly_runs = lms.count < text_.size() / 16;
      if (text_.size() >= kLeastPacked && !is_mostly_runs && induce_packed()) return;
    }
    induce(PlainText<Symbol>{text_.data(), text_.size()}, buckets_, cursors.data());
  }

 private:
  static constexpr std::size_t kAhead = 48;
  /// A binary search for the end of a bucket misses the cache for about as long as it takes to count so many.
  static constexpr std::size_t kStepsPerSearch = 1024;
  /// From this size on, two calls fill a bucket faster than a loop without branches does.
  static constexpr std::size_t kLargeBucket = 24;
  /// A shorter text is in cache as it is.
  static constexpr std::size_t kLeastPacked = std::size_t{1} << 22;

  /// The cursors point at the buckets' starts.
  template <class Text>
  void induce(Text text, const Buckets<Entry>& buckets, Entry* cursors) {
    Inducer<Scan::up, Text, Entry>(text, sa_, cursors).run([](Entry e) { return e; });
    buckets.write_ends(cursors);
    Inducer<Scan::down, Text, Entry>(text, sa_, cursors).run([](Entry e) { return e & ~kAfterS<Entry>; });
  }

  /// Does nothing, and returns false, unless the text has few symbols.
  bool induce_packed() {
    std::array<std::uint8_t, 256> ranks = {};
    std::vector<Entry> sizes;
    buckets_.for_each([&](std::size_t symbol, std::size_t start, std::size_t end) {
      if (start == end) return;
      ranks[symbol] = static_cast<std::uint8_t>(sizes.size());
      sizes.push_back(end - start);
    });
    if (sizes.size() > PackedText::kMostSymbols) return false;
    const PackedText packed(text_, ranks, sizes.size());
    const Buckets<Entry> buckets(std::move(sizes));
    Entry cursors[PackedText::kMostSymbols];
    buckets.write_starts(cursors);
    induce(packed.view(), buckets, cursors);
    return true;
  }

  Reduction<Entry> reduce(LmsPositions& lms) {
    if constexpr (sizeof(Symbol) == 1) {
      if (std::optional<Reduction<Entry>> reduction = name_by_hashing(text_, lms, sa_))
        return std::move(*reduction);
    }
    return name_in_order(text_.size(), lms, order_by_substrings(lms), sa_);
  }

  /// Leaves the LMS positions at the start of the array, and marks each that is tied with the one before.
  BitVector order_by_substrings(const LmsPositions& lms) {
    Cursors<Entry> cursors(buckets_.alphabet(), spare_);
    if (std::optional<BitVector> tied =
            PrefixSorter(text_, lms, buckets_.alphabet(), sa_).sort(cursors.data()))
      return std::move(*tied);
    sort_lms_substrings(text_, lms, buckets_, sa_, cursors.data());
    return find_equal_neighbours(text_, lms.bits, std::span<const Entry>(sa_, lms.count));
  }

  /// Leaves them at the end of the array.
  void sort_lms_suffixes(LmsPositions& lms) {
    Reduction<Entry> reduction = reduce(lms);
    const std::size_t size = reduction.size;
    Entry* const names = end_ - size;
    Entry* const sorted = sa_ + lms.count - size;
    const std::span<Entry> between(sorted + size, names);
    const std::span<Entry> spare = between.size() > spare_.size() ? between : spare_;
    if (reduction.buckets.alphabet() <= 256) {
      // As bytes, the names take less cache and can be hashed.
      auto* const bytes = reinterpret_cast<std::uint8_t*>(names);
      for (std::size_t i = 0; i < size; ++i) bytes[i] = static_cast<std::uint8_t>(names[i]);
      SuffixSorter<std::uint8_t, Entry>({bytes, size}, reduction.buckets, sorted, spare, threads_).sort();
    } else {
      SuffixSorter<Entry, Entry>({names, size}, reduction.buckets, sorted, spare, threads_).sort();
    }

    Entry* const positions = names;
    write_positions(reduction.kept, size, positions);
    for_slices(size, threads_, [=](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (i + kAhead < end) __builtin_prefetch(positions + sorted[i + kAhead]);
        sorted[i] = positions[sorted[i]];
      }
    });

    Entry* const merged = end_ - lms.count;
    if (size == lms.count) {
      std::copy_n(sorted, size, merged);
      lms.bits = std::move(reduction.kept);
      return;
    }
    for (std::size_t rank = 0, settled = 0; rank < lms.count; ++rank) {
      const bool is_settled = reduction.settled[rank];
      const std::size_t sources[] = {lms.count - size + rank - settled, settled};
      merged[rank] = sa_[sources[is_settled]];
      settled += is_settled;
    }
  }

  /// The LMS suffixes lie sorted at the end of the array.
  void count_by_symbol(const LmsPositions& lms, Entry* counts) const {
    if (buckets_.alphabet() > lms.count / kStepsPerSearch) {
      std::fill_n(counts, buckets_.alphabet(), 0);
      lms.bits.for_each([&](std::size_t position) { ++counts[text_[position]]; });
      return;
    }
    Entry* next = end_ - lms.count;
    for (std::size_t symbol = 0; symbol < buckets_.alphabet(); ++symbol) {
      counts[symbol] = std::partition_point(next, end_, [&](Entry at) { return text_[at] == symbol; }) - next;
      next += counts[symbol];
    }
  }

  /// Moves the sorted LMS suffixes to the ends of their buckets, empties the other slots, and points the
  /// cursors at the buckets' starts. Counting them by symbol saves a random read of the text for each.
  void place_lms_suffixes(const LmsPositions& lms, Entry* cursors) {
    const Entry* next = end_ - lms.count;
    count_by_symbol(lms, cursors);
    buckets_.for_each([&](std::size_t symbol, std::size_t start, std::size_t end) {
      const std::size_t first = end - std::exchange(cursors[symbol], start);
      if (end - start >= kLargeBucket) {
        std::memmove(sa_ + first, next, (end - first) * sizeof(Entry));
        std::fill(sa_ + start, sa_ + first, 0);
        next += end - first;
        return;
      }
      for (std::size_t slot = start; slot < end; ++slot) {
        const Entry take = slot >= first;
        // Once all are placed, `next` is past the array.
        sa_[slot] = *std::min<const Entry*>(next, end_ - 1) & -take;
        next += take;
      }
    });
  }

  std::span<const Symbol> text_;
  const Buckets<Entry>& buckets_;
  Entry* sa_;
  Entry* end_;
  std::span<Entry> spare_;
  std::size_t threads_;
};

}  // namespace

template <class Symbol, class Entry>
void sort_suffixes(std::span<const Symbol> text, std::size_t alphabet, Entry* sa, std::size_t threads) {
  SuffixSorter<Symbol, Entry>(text, Buckets<Entry>(text, alphabet), sa, {}, threads).sort();
}

template void sort_suffixes(std::span<const std::uint8_t>, std::size_t, std::uint32_t*, std::size_t);
template void sort_suffixes(std::span<const std::uint8_t>, std::size_t, std::uint64_t*, std::size_t);
template void sort_suffixes(std::span<const std::uint32_t>, std::size_t, std::uint32_t*, std::size_t);
template void sort_suffixes(std::span<const std::uint32_t>, std::size_t, std::uint64_t*, std::size_t);

}  // namespace sennit::detail::suffix
