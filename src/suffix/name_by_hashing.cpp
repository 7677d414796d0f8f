#include "suffix/name_by_hashing.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <utility>

#include "shared/hash_table.hpp"
#include "simd/words.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::suffix {
namespace {

// An LMS substring sorts after the longer ones that start with it, and their next byte is below 0xFF.
// So up to eight bytes, padded with 0xFF, are an exact key that also sorts rightly. No substring starts
// with 0xFF, which marks the hash of a longer one, and none is all zeros, which marks an empty slot.
constexpr std::uint64_t kLongMark = 0xFF;

template <class Entry>
class SubstringTable {
 public:
  /// The table takes the part of `sa` that the names leave free.
  SubstringTable(std::span<const std::uint8_t> text, const LmsPositions& lms, Entry* sa)
      : text_(text),
        lms_(lms.bits),
        names_(sa + text.size() - lms.count, lms.count),
        slots_(reinterpret_cast<Slot*>(sa)),
        most_slots_(
            std::min<std::size_t>((text.size() - lms.count) * sizeof(Entry) / sizeof(Slot), 1U << 31)),
        probes_left_(2 * text.size()),
        long_bytes_left_(text.size() / 4) {}

  /// Names each substring by the order in which the different ones appear.
  bool number_substrings() {
    write_positions(lms_, names_.size(), names_.data());
    for (std::size_t begin = 0; begin + 1 < names_.size(); begin += kBatch) {
      threads::poll_cancelled(4 * kBatch);
      if (!number_batch(begin, std::min(kBatch, names_.size() - 1 - begin))) return false;
      if (count_ > kNoiseSample && 4 * count_ > 3 * begin) return false;
    }
    return capacity_ != 0;
  }

  /// Replaces those numbers with ranks, and returns the buckets of the names.
  Buckets<Entry> rank_substrings() {
    const std::span<const Slot> sorted = sort_substrings();
    const std::size_t last = names_.back();
    const std::size_t last_rank =
        std::ranges::partition_point(sorted,
                                     [&](const Slot& slot) {
                                       const std::size_t shared =
                                           std::min(length_at(slot.position), text_.size() - last);
                                       return std::memcmp(&text_[slot.position], &text_[last], shared) < 0;
                                     }) -
        sorted.begin();

    // Ranks and sizes alternate, to share cache lines. They fit in the half of the table that the sort has
    // left.
    Entry* const ranks = reinterpret_cast<Entry*>(slots_ + count_);
    Entry* const sizes = ranks + 1;
    for (std::size_t i = 0; i <= count_; ++i) {
      const std::size_t number = i < count_ ? sorted[i].number : count_;
      ranks[2 * number] = i < count_ ? i + (i >= last_rank) : last_rank;
      sizes[2 * number] = 0;
    }
    names_.back() = count_;
    threads::cancellable_for(0, names_.size(), [&](std::size_t i) {
      __builtin_prefetch(ranks + 2 * names_[std::min(i + kAhead, names_.size() - 1)], 1);
      ++sizes[2 * names_[i]];
      names_[i] = ranks[2 * names_[i]];
    });

    BitVector ends(names_.size());
    for (std::size_t i = 0, end = 0; i <= count_; ++i) {
      end += i == last_rank ? 1 : sizes[2 * sorted[i - (i > last_rank)].number];
      ends.set(end);
    }
    return {std::move(ends), count_ + 1};
  }

 private:
  // Packed, because it overlays entries that may be aligned to four bytes only.
  struct [[gnu::may_alias, gnu::packed]] Slot {
    std::uint64_t key;
    Entry position;
    Entry number;
  };

  static constexpr std::size_t kBatch = 256;
  static constexpr std::size_t kAhead = 32;
  static constexpr std::size_t kFirstCapacity = std::size_t{1} << 16;
  static constexpr std::size_t kUncachedCapacity = std::size_t{1} << 20;
  /// If three in four are different after so many, the text is noise, and would only fill the table.
  static constexpr std::size_t kNoiseSample = std::size_t{1} << 15;

  std::size_t length_at(std::size_t position) const {
    return lms_.find(true, position + 1, text_.size()) + 1 - position;
  }

  std::uint64_t padded_prefix(std::size_t position, std::size_t length) const {
    const char* from = reinterpret_cast<const char*>(&text_[position]);
    return simd::load_word_partial(from, text_.size() - position) | ~std::uint64_t{0} << (8 * length - 1)
                                                                                      << 1;
  }

  std::uint64_t hash_long(std::size_t position, std::size_t length) const {
    std::uint64_t hash = length;
    const auto mix = [&](std::size_t at) {
      hash = (std::rotl(hash, 29) ^ simd::load_word(&text_[position + at])) * kFibonacciMultiplier;
    };
    for (std::size_t at = 0; at + 8 < length; at += 8) mix(at);
    mix(length - 8);
    return hash | kLongMark;
  }

  std::size_t home(std::uint64_t key) const {
    return home_slot((key ^ key >> 29) * kFibonacciMultiplier, capacity_);
  }

  /// Keeps the table a quarter full at most while space allows, since each collision is a missed branch.
  /// Beyond the caches a larger table costs more than that, and it may be half full.
  bool make_room(std::size_t more) {
    const std::size_t factor = capacity_ < kUncachedCapacity ? 4 : 2;
    if (factor * (count_ + more + 1) <= capacity_) return true;
    const std::size_t wanted = std::min(std::max(factor * capacity_, kFirstCapacity), most_slots_ - count_);
    if (wanted >= capacity_ + capacity_ / 2) {
      Slot* const old = slots_ + wanted;
      std::memmove(old, slots_, compact() * sizeof(Slot));
      capacity_ = wanted;
      std::memset(slots_, 0, capacity_ * sizeof(Slot));
      for (const Slot& slot : std::span(old, count_)) {
        const auto is_free = [this](std::size_t at) { return slots_[at].key == 0 || --probes_left_ < 0; };
        slots_[linear_probe(home(slot.key), capacity_, is_free)] = slot;
        if (probes_left_ < 0) return false;
      }
    }
    return 2 * (count_ + more + 1) <= capacity_;
  }

  /// Moves the used slots to the front and returns their number.
  std::size_t compact() {
    for (std::size_t at = 0, used = 0; used < count_; ++at) {
      const Slot slot = slots_[at];
      slots_[used] = slot;
      used += slot.key != 0;
    }
    return count_;
  }

  bool number_batch(std::size_t begin, std::size_t size) {
    if (!make_room(size)) return false;
    Entry* const names = &names_[begin];
    std::uint64_t keys[kBatch];
    std::uint32_t homes[kBatch];
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t length = names[i + 1] + 1 - names[i];
      keys[i] = length <= 8 ? padded_prefix(names[i], length) : hash_long(names[i], length);
      homes[i] = home(keys[i]);
      __builtin_prefetch(slots_ + homes[i]);
    }
    for (std::size_t i = 0; i < size; ++i) {
      const Slot& slot = slots_[homes[i]];
      if (slot.key == keys[i] && (keys[i] & kLongMark) != kLongMark) [[likely]] {
        names[i] = slot.number;
      } else {
        names[i] = find_or_add(keys[i], homes[i], names[i], names[i + 1] + 1 - names[i]);
        if (probes_left_ < 0 || long_bytes_left_ < 0) return false;
      }
    }
    return true;
  }

  Entry find_or_add(std::uint64_t key, std::size_t first, Entry position, std::size_t length) {
    const std::size_t at = linear_probe(first, capacity_, [&](std::size_t i) {
      const Slot& slot = slots_[i];
      if (slot.key == 0) return true;
      if (slot.key == key &&
          (length <= 8 || (std::memcmp(&text_[slot.position], &text_[position], length) == 0 &&
                           lms_[slot.position + length - 1])))
        return true;
      probes_left_ -= slot.key == key ? length + 1 : 1;
      return false;
    });
    if (slots_[at].key != 0) return slots_[at].number;
    if (length > 8) long_bytes_left_ -= length;
    slots_[at] = {key, position, static_cast<Entry>(count_)};
    return count_++;
  }

  /// A radix sort by the first eight bytes, then comparisons among the long ones that agree in them.
  std::span<const Slot> sort_substrings() {
    const std::span<Slot> slots(slots_, compact());
    std::array<std::array<std::size_t, 256>, 8> starts = {};
    for (Slot& slot : slots) {
      const bool is_long = (slot.key & kLongMark) == kLongMark;
      slot.key = __builtin_bswap64(is_long ? simd::load_word(&text_[slot.position]) : slot.key);
      for (std::size_t digit = 0; digit < 8; ++digit) ++starts[digit][slot.key >> 8 * digit & 0xFF];
    }
    Slot* from = slots_;
    Slot* to = slots_ + count_;
    for (std::size_t digit = 0; digit < 8; ++digit, std::swap(from, to)) {
      std::exclusive_scan(starts[digit].begin(), starts[digit].end(), starts[digit].begin(), std::size_t{0});
      for (std::size_t i = 0; i < count_; ++i) to[starts[digit][from[i].key >> 8 * digit & 0xFF]++] = from[i];
    }

    for (std::size_t begin = 0, end = 0; begin < count_; begin = end) {
      while (end < count_ && slots[end].key == slots[begin].key) ++end;
      if (end - begin == 1) continue;
      for (std::size_t i = begin; i < end; ++i) slots[i].key = length_at(slots[i].position);
      std::sort(slots_ + begin, slots_ + end, [this](const Slot& a, const Slot& b) {
        const int order = std::memcmp(&text_[a.position], &text_[b.position], a.key < b.key ? a.key : b.key);
        return order != 0 ? order < 0 : a.key > b.key;
      });
    }
    return slots;
  }

  std::span<const std::uint8_t> text_;
  const BitVector& lms_;
  std::span<Entry> names_;
  Slot* slots_;
  std::size_t most_slots_;
  std::size_t capacity_ = 0;
  std::size_t count_ = 0;
  std::ptrdiff_t probes_left_;
  std::ptrdiff_t long_bytes_left_;
};

}  // namespace

template <class Entry>
std::optional<Reduction<Entry>> name_by_hashing(std::span<const std::uint8_t> text, LmsPositions& lms,
                                                Entry* sa) {
  SubstringTable<Entry> table(text, lms, sa);
  if (!table.number_substrings()) return std::nullopt;
  Buckets<Entry> buckets = table.rank_substrings();
  return Reduction<Entry>{lms.count, std::move(buckets), std::move(lms.bits), {}};
}

template std::optional<Reduction<std::uint32_t>> name_by_hashing(std::span<const std::uint8_t>, LmsPositions&,
                                                                 std::uint32_t*);
template std::optional<Reduction<std::uint64_t>> name_by_hashing(std::span<const std::uint8_t>, LmsPositions&,
                                                                 std::uint64_t*);

}  // namespace sennit::detail::suffix
