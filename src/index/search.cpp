// Binary search for both ends of the range at once, from the bounds that the key tree gives.
//
// The time goes in waiting for memory. One search alone fetches the suffixes of its next three steps
// together, needed or not. A batch goes in step instead, so each read has a whole round to arrive.
#include "index/search.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace sennit::indexing {
namespace {

std::size_t middle(Range range) {
  return (range.begin + range.end) / 2;
}

class Search {
 public:
  Search() = default;

  /// `keys_below` is the rank of key_of(pattern) in the shard's key tree, if it has one.
  Search(const Shard& shard, std::string_view pattern, Key key, std::size_t keys_below) : pattern_(pattern) {
    if (pattern.empty()) return;
    const std::size_t size = shard.suffixes().size();
    first_ = last_ = {0, size};
    const KeyTree& keys = shard.keys();
    if (keys.height() == 0) return;

    const Key highest = key | (pattern.size() < sizeof(Key) ? kLastKey >> 8 * pattern.size() : 0);
    std::size_t keys_up_to = keys_below;
    if (highest == kLastKey) {
      keys_up_to = keys.key_count();
    } else if (keys[keys_below] <= highest) {
      keys_up_to = std::max(keys_below, keys.rank(highest + 1));
    }
    const auto gap_before = [&](std::size_t k) {
      return Range{k == 0 ? 0 : (k - 1) * shard.key_gap() + 1, std::min(k * shard.key_gap(), size)};
    };
    first_ = gap_before(keys_below);
    last_ = gap_before(keys_up_to);
    // A key proves a match if it holds the whole pattern, unless its padding could be what matched.
    if (pattern.size() > sizeof(Key) || pattern.ends_with('\0')) first_ = last_ = {first_.begin, last_.end};
  }

  /// The ranks that could still be the first match, and the first after the matches, less the highest.
  Range first() const { return first_; }
  Range last() const { return last_; }
  bool is_done() const { return (first_.size() | last_.size()) == 0; }
  std::size_t next_probe() const { return first_.size() != 0 ? middle(first_) : middle(last_); }
  Range result() const { return {first_.begin, std::max(first_.begin, last_.begin)}; }

  void prefetch(const Shard& shard, std::size_t position) const {
    const char* start = shard.text().data() + std::min(position, shard.text().size());
    __builtin_prefetch(start);
    __builtin_prefetch(start + 23);
  }

  /// Narrows both ranges by the suffix of `rank`, which starts at `position`.
  void probe(const Shard& shard, std::size_t rank, std::size_t position) {
    const std::size_t left = shard.text().size() - position;
    int order = std::memcmp(shard.text().data() + position, pattern_.data(), std::min(left, pattern_.size()));
    if (left < pattern_.size() && order == 0) [[unlikely]]
      order = -1;
    narrow(first_, rank, order < 0);
    narrow(last_, rank, order <= 0);
  }

 private:
  /// By masks, since a branch would be a coin toss.
  static void narrow(Range& range, std::size_t rank, bool is_above) {
    const std::size_t mask = -std::size_t{is_above};
    range.begin = std::min(std::max(range.begin, (rank + 1) & mask), range.end);
    range.end = std::max(std::min(range.end, rank | mask), range.begin);
  }

  std::string_view pattern_;
  Range first_;
  Range last_;
};

template <int kSteps>
void prefetch_steps(const Shard& shard, const Search& search, Range range) {
  if constexpr (kSteps > 0) {
    if (range.size() == 0) return;
    search.prefetch(shard, shard.suffixes()[middle(range)]);
    prefetch_steps<kSteps - 1>(shard, search, {range.begin, middle(range)});
    prefetch_steps<kSteps - 1>(shard, search, {middle(range) + 1, range.end});
  }
}

}  // namespace

Range find_ranks(const Shard& shard, std::string_view pattern) {
  constexpr int kSteps = 3;
  const Key key = key_of(pattern);
  Search search(shard, pattern, key, shard.keys().rank(key));
  const auto step = [&](Range range) {
    if (range.size() != 0) search.probe(shard, middle(range), shard.suffix(middle(range)));
  };
  while (!search.is_done()) {
    const bool apart = search.last().begin >= search.first().end;
    prefetch_steps<kSteps>(shard, search, search.first());
    if (apart) prefetch_steps<kSteps>(shard, search, search.last());
    for (int i = 0; i < kSteps; ++i) {
      step(search.first());
      if (apart) step(search.last());
    }
  }
  return search.result();
}

void find_ranks(const Shard& shard, std::span<const std::string_view> patterns, Range* ranks) {
  const std::size_t count = patterns.size();
  Key keys[kSearchBatch];
  std::size_t nodes[kSearchBatch] = {};
  for (std::size_t i = 0; i < count; ++i) keys[i] = key_of(patterns[i]);
  for (std::size_t level = shard.keys().height(); level-- > 0;) {
    for (std::size_t i = 0; i < count; ++i) nodes[i] = shard.keys().descend(level, nodes[i], keys[i]);
  }

  Search searches[kSearchBatch];
  struct Probe {
    Search* search;
    std::size_t rank;
    std::size_t position;
  } probes[kSearchBatch];
  std::size_t open = 0;
  const auto schedule = [&](Search& search) {
    const std::size_t rank = search.next_probe();
    shard.suffixes().prefetch(rank);
    probes[open] = {&search, rank, 0};
    open += !search.is_done();
  };
  for (std::size_t i = 0; i < count; ++i)
    schedule(searches[i] = Search(shard, patterns[i], keys[i], nodes[i]));
  while (open != 0) {
    const std::span<Probe> round(probes, std::exchange(open, 0));
    for (Probe& probe : round) {
      probe.position = shard.suffix(probe.rank);
      probe.search->prefetch(shard, probe.position);
    }
    for (const Probe probe : round) {
      probe.search->probe(shard, probe.rank, probe.position);
      schedule(*probe.search);
    }
  }
  for (std::size_t i = 0; i < count; ++i) ranks[i] = searches[i].result();
}

}  // namespace sennit::indexing
