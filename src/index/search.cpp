// Binary search for both ends of the range at once, among the suffixes that the key tree and the tags leave.
//
// The time goes in waiting for memory. One search alone fetches the suffixes of its next three steps
// together, needed or not. A batch goes in step instead, and asks for each round's reads in a loop of
// nothing else: a prefetch that misses the TLB stalls, so only close ones overlap.
#include "index/search.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>
#include <utility>

#include "index/tags.hpp"

namespace sennit::detail::indexing {
namespace {

std::size_t middle(Range range) {
  return (range.begin + range.end) / 2;
}

auto is_below(const Key& key) {
  return [&key](const Key& other) { return other < key; };
}

[[gnu::always_inline]] inline void prefetch_text(const Shard& shard, std::size_t position) {
  __builtin_prefetch(shard.text().data() + position);
  __builtin_prefetch(shard.text().data() + position + 31);
}

/// The suffixes between a key and the one before it.
struct Gap {
  Gap() = default;
  Gap(const Shard& shard, std::size_t k, std::size_t pattern_size, const Key& pattern)
      : ranks{k == 0 ? 0 : (k - 1) * kKeyGap + 1, std::min(k * kKeyGap, shard.suffixes().size())} {
    if (k == 0 || pattern_size < kLeastTagged || shard.header().tag_bits == 0) return;
    const Tagger tagger(shard.keys()[k - 1], shard.keys()[k], shard.header().tag_bits);
    has_tag = tagger.length() <= pattern_size;
    tag = tagger.tag(pattern);
  }

  /// One bit for each suffix, set if it has the pattern's tag.
  std::uint64_t find_tag(const Shard& shard) const {
    static_assert(kKeyGap == 64);
    const PackedArray entries = shard.suffixes();
    const unsigned shift = shard.position_bits();
    const std::uint32_t wanted = tag;
    std::uint8_t found[kKeyGap] = {};
    if (entries.bits() == 32 && ranks.begin + kKeyGap <= entries.size()) {
      // Whole words and a constant count let the compiler use vectors.
      const char* words = entries.data() + 4 * ranks.begin;
      for (std::size_t i = 0; i < kKeyGap; ++i)
        found[i] = simd::load_word<std::uint32_t>(words + 4 * i) >> shift == wanted;
    } else if (ranks.begin + kKeyGap <= entries.size()) {
      // Every eighth entry starts at the same bit of a byte, so the tag is shifted and not the entries.
      for (std::size_t lane = 0; lane < 8; ++lane) {
        const std::size_t bit = (ranks.begin + lane) * entries.bits() + shift;
        const std::uint32_t mask = ((1U << (entries.bits() - shift)) - 1) << bit % 8;
        const char* bytes = entries.data() + bit / 8;
#pragma GCC unroll 8
        for (std::size_t i = lane; i < lane + kKeyGap; i += 8, bytes += entries.bits())
          found[i] = (simd::load_word<std::uint16_t>(bytes) & mask) == wanted << bit % 8;
      }
    } else {
      const std::uint32_t mask = (1U << (entries.bits() - shift)) - 1;
      for (std::size_t i = 0, bit = ranks.begin * entries.bits() + shift; i < ranks.size();
           ++i, bit += entries.bits())
        found[i] = (simd::load_word<std::uint16_t>(entries.data() + bit / 8) >> bit % 8 & mask) == wanted;
    }
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < kKeyGap; i += 8)
      bits |= simd::load_word(found + i) * 0x0102040810204080 >> 56 << i;
    return bits & ((std::uint64_t{1} << ranks.size()) - 1);
  }

  Range ranks;
  bool has_tag = false;
  std::uint32_t tag = 0;
};

/// It searches over places. A place is a rank, or after filter() perhaps an index into a list of ranks.
class RangeSearch {
 public:
  /// `keys_below` counts the shard's keys that are below `key`, the pattern's. A RangeSearch is started once.
  void start(const Shard& shard, std::string_view pattern, const Key& key, std::size_t keys_below) {
    shard_ = &shard;
    pattern_ = pattern;
    const KeyTree& keys = shard.keys();
    if (pattern.empty()) return;
    if (keys.height() == 0) {
      first_gap_.ranks = last_gap_.ranks = {0, shard.suffixes().size()};
      return;
    }
    first_gap_ = last_gap_ = Gap(shard, keys_below, pattern.size(), key);
    const Key highest = key.filled_after(pattern.size());
    const auto may_match = [&highest](const Key& other) { return !(highest < other); };
    if (may_match(keys[keys_below]))
      last_gap_ = Gap(shard, std::max(keys_below, keys.count(may_match)), pattern.size(), key);
  }

  [[gnu::always_inline]] void prefetch_gaps() const {
    shard_->suffixes().prefetch_block(first_gap_.ranks.begin);
    if (!in_one_gap()) shard_->suffixes().prefetch_block(last_gap_.ranks.begin);
  }

  /// Sets aside the suffixes whose tags differ from the pattern's.
  void filter() {
    first_ = first_gap_.ranks;
    last_ = last_gap_.ranks;
    if (in_one_gap()) {
      if (!first_gap_.has_tag) return;
      std::size_t count = 0;
      for (std::uint64_t tagged = first_gap_.find_tag(*shard_); tagged != 0; tagged &= tagged - 1)
        listed_[count++] = first_.begin + std::countr_zero(tagged);
      is_listed_ = true;
      first_ = last_ = {0, count};
      return;
    }
    // The keys between the gaps have the pattern's tag, and so have all suffixes from there to a match.
    if (first_gap_.has_tag)
      first_.begin = first_.end - std::countl_one(first_gap_.find_tag(*shard_) << (63 - first_.size()) << 1);
    if (last_gap_.has_tag) last_.end = last_.begin + std::countr_one(last_gap_.find_tag(*shard_));
    guess_first_ = first_gap_.has_tag && first_.size() != 0;
    guess_last_ = last_gap_.has_tag && last_.size() != 0;
    // Those keys prove matches only if they hold the whole pattern, and their padding is not what matched.
    if (pattern_.size() > Key::kBytes || pattern_.ends_with('\0')) first_ = last_ = {first_.begin, last_.end};
  }

  const Shard& shard() const { return *shard_; }
  /// The places left to probe for the first match, and for the first suffix after the matches.
  Range first() const { return first_; }
  Range last() const { return last_; }
  bool is_done() const { return (first_.size() | last_.size()) == 0; }
  /// A run of the pattern's tag often ends where the matches do, so its far end is tried first.
  bool has_guess() const { return (guess_first_ || guess_last_) && !is_done(); }
  std::size_t next_place() {
    if (std::exchange(guess_first_, false) && first_.size() != 0) return first_.begin;
    if (std::exchange(guess_last_, false) && last_.size() != 0) return last_.end - 1;
    return first_.size() != 0 ? middle(first_) : middle(last_);
  }
  std::size_t position(std::size_t place) const { return shard_->suffix(rank(place)); }
  Range result() const {
    return first_.begin < last_.begin ? Range{rank(first_.begin), rank(last_.begin - 1) + 1} : Range{};
  }

  /// Narrows both ranges by the suffix at `place`, which starts at `start`.
  void probe(std::size_t place, std::size_t start) {
    const std::size_t left = shard_->text().size() - start;
    int order = std::memcmp(shard_->text().data() + start, pattern_.data(), std::min(left, pattern_.size()));
    if (left < pattern_.size()) [[unlikely]]
      order -= order == 0;
    narrow(first_, place, order < 0);
    narrow(last_, place, order <= 0);
  }

 private:
  bool in_one_gap() const { return first_gap_.ranks.begin == last_gap_.ranks.begin; }
  std::size_t rank(std::size_t place) const { return is_listed_ ? listed_[place] : place; }

  /// By masks, since a branch would be a coin toss.
  static void narrow(Range& range, std::size_t place, bool is_above) {
    const std::size_t mask = -std::size_t{is_above};
    range.begin = std::min(std::max(range.begin, (place + 1) & mask), range.end);
    range.end = std::max(std::min(range.end, place | mask), range.begin);
  }

  const Shard* shard_ = nullptr;
  std::string_view pattern_;
  Gap first_gap_;
  Gap last_gap_;
  Range first_;
  Range last_;
  bool guess_first_ = false;
  bool guess_last_ = false;
  bool is_listed_ = false;
  std::uint32_t listed_[kKeyGap];
};

template <int kSteps>
[[gnu::always_inline]] inline void prefetch_steps(const Shard& shard, const RangeSearch& search,
                                                  Range range) {
  if constexpr (kSteps > 0) {
    if (range.size() == 0) return;
    prefetch_text(shard, search.position(middle(range)));
    prefetch_steps<kSteps - 1>(shard, search, {range.begin, middle(range)});
    prefetch_steps<kSteps - 1>(shard, search, {middle(range) + 1, range.end});
  }
}

/// Takes searches that have been started.
void finish_in_step(RangeSearch* searches, std::size_t count, Range* ranks) {
  for (std::size_t i = 0; i < count; ++i) searches[i].prefetch_gaps();

  struct Probe {
    RangeSearch* search;
    std::size_t place;
    std::size_t position;
  } probes[kSearchBatch];
  std::size_t open = 0;
  const auto schedule = [&](RangeSearch& search) {
    if (search.is_done()) return;
    const std::size_t place = search.next_place();
    probes[open++] = {&search, place, search.position(place)};
  };
  for (RangeSearch& search : std::span(searches, count)) {
    search.filter();
    schedule(search);
  }
  while (open != 0) {
    for (const Probe& probe : std::span(probes, open)) prefetch_text(probe.search->shard(), probe.position);
    for (const Probe probe : std::span(probes, std::exchange(open, 0))) {
      probe.search->probe(probe.place, probe.position);
      schedule(*probe.search);
    }
  }
  for (std::size_t i = 0; i < count; ++i) ranks[i] = searches[i].result();
}

}  // namespace

Range find_ranks(const Shard& shard, std::string_view pattern) {
  constexpr int kSteps = 3;
  const Key key = Key::of(pattern);
  RangeSearch search;
  search.start(shard, pattern, key, shard.keys().count(is_below(key)));
  search.prefetch_gaps();
  search.filter();
  const auto probe = [&](std::size_t place) { search.probe(place, search.position(place)); };
  while (search.has_guess()) probe(search.next_place());
  while (!search.is_done()) {
    const bool apart = search.last().begin >= search.first().end;
    prefetch_steps<kSteps>(shard, search, search.first());
    if (apart) prefetch_steps<kSteps>(shard, search, search.last());
    for (int i = 0; i < kSteps; ++i) {
      if (search.first().size() != 0) probe(middle(search.first()));
      if (apart && search.last().size() != 0) probe(middle(search.last()));
    }
  }
  return search.result();
}

// A counting sort, by the node that each pattern reaches on its way down the key tree.
std::vector<std::size_t> search_order(const Shard& shard, std::span<const std::string_view> patterns) {
  std::vector<std::size_t> order(patterns.size());
  if (patterns.size() <= kSearchBatch) {
    std::iota(order.begin(), order.end(), 0);
    return order;
  }
  const KeyTree& tree = shard.keys();
  std::size_t lowest = tree.height();
  while (lowest > 2 && tree.node_count(lowest - 2) <= patterns.size() / 4) --lowest;
  std::vector<std::size_t> nodes(patterns.size());
  for (std::size_t first = 0; first < patterns.size(); first += kSearchBatch) {
    const std::size_t count = std::min(kSearchBatch, patterns.size() - first);
    Key keys[kSearchBatch];
    for (std::size_t i = 0; i < count; ++i) keys[i] = Key::of(patterns[first + i]);
    for (std::size_t level = tree.height(); level-- > lowest;) {
      for (std::size_t i = 0; i < count; ++i)
        nodes[first + i] = tree.descend(level, nodes[first + i], is_below(keys[i]));
    }
  }
  std::vector<std::size_t> starts(lowest == 0 ? 2 : tree.node_count(lowest - 1) + 1);
  for (const std::size_t node : nodes) ++starts[node + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::size_t i = 0; i < patterns.size(); ++i) order[starts[nodes[i]]++] = i;
  return order;
}

void find_ranks(const Shard& shard, std::span<const std::string_view> patterns, Range* ranks) {
  constexpr std::size_t kUncachedLevels = 2;
  const std::size_t count = patterns.size();
  Key keys[kSearchBatch];
  std::size_t nodes[kSearchBatch] = {};
  for (std::size_t i = 0; i < count; ++i) keys[i] = Key::of(patterns[i]);
  for (std::size_t level = shard.keys().height(); level-- > 0;) {
    for (std::size_t i = 0; i < count && level < kUncachedLevels; ++i) shard.keys().prefetch(level, nodes[i]);
    for (std::size_t i = 0; i < count; ++i)
      nodes[i] = shard.keys().descend(level, nodes[i], is_below(keys[i]));
  }
  RangeSearch searches[kSearchBatch];
  for (std::size_t i = 0; i < count; ++i) searches[i].start(shard, patterns[i], keys[i], nodes[i]);
  finish_in_step(searches, count, ranks);
}

void find_ranks(std::span<const Shard* const> shards, std::string_view pattern, Range* ranks) {
  const std::size_t count = shards.size();
  const Key key = Key::of(pattern);
  std::size_t nodes[kSearchBatch] = {};
  std::size_t height = 0;
  for (const Shard* shard : shards) height = std::max(height, shard->keys().height());
  for (std::size_t level = height; level-- > 0;) {
    for (std::size_t i = 0; i < count; ++i) {
      if (level < shards[i]->keys().height()) shards[i]->keys().prefetch(level, nodes[i]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (level < shards[i]->keys().height())
        nodes[i] = shards[i]->keys().descend(level, nodes[i], is_below(key));
    }
  }
  RangeSearch searches[kSearchBatch];
  for (std::size_t i = 0; i < count; ++i) searches[i].start(*shards[i], pattern, key, nodes[i]);
  finish_in_step(searches, count, ranks);
}

}  // namespace sennit::detail::indexing
