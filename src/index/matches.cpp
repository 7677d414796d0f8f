#include "index/matches.hpp"

#include <numeric>

#include "index/search.hpp"
#include "index/token_bytes.hpp"
#include "sennit/error.hpp"
#include "threads/parallel.hpp"

namespace sennit::detail::indexing {
namespace {

/// Where the empty pattern is in a shard, as positions of the original text.
Range all_positions(const Corpus& corpus, std::size_t s) {
  const Corpus& original = corpus.original();
  const std::size_t end = original.base(s) + original.shard(s).text_size();
  return {original.base(s), end + (original.has_boundary_after(s) ? 0 : corpus.unit())};
}

std::size_t count_in_shard(const Corpus& corpus, std::size_t s, std::string_view pattern, Range ranks) {
  if (!pattern.empty()) return ShardMatches(corpus, s, pattern, ranks).count();
  return is_nowhere(pattern) ? 0 : all_positions(corpus, s).size() / corpus.unit();
}

void locate_in_shard(const Corpus& corpus, std::size_t s, std::string_view pattern, Range ranks,
                     std::size_t limit, std::vector<Location>& places) {
  if (pattern.empty()) {
    const Range all = is_nowhere(pattern) ? Range{} : all_positions(corpus, s);
    for (std::size_t at = all.begin; at < all.end && places.size() < limit; at += corpus.unit())
      places.push_back(corpus.original().original_location(at));
    return;
  }
  const ShardMatches matches(corpus, s, pattern, ranks);
  if (matches.most() == 0) return;
  std::vector<std::size_t> positions;
  matches.append_to(positions, limit - places.size());
  if (places.empty()) places.reserve(positions.size());
  for (const std::size_t position : positions) places.push_back(corpus.original_location(position));
}

/// A result for each pattern, made by add(result, pattern, shard, ranks) for the shards in order, until
/// is_done(result). A task stays in one shard for all its patterns, which keeps that shard's keys in the
/// cache.
template <class Result, class IsDone, class Add>
std::vector<Result> search_all(const Corpus& corpus, Range shards, std::span<const std::string_view> patterns,
                               std::size_t threads, IsDone is_done, Add add) {
  constexpr std::size_t kLeastTask = 16 * kSearchBatch;
  constexpr std::size_t kMostTask = 256 * kSearchBatch;
  std::vector<Result> results(patterns.size());
  if (shards.size() == 0) return results;
  const std::vector<std::size_t> order = search_order(corpus.shard(shards.begin), patterns);
  const std::size_t task_size = threads == 1 && shards.size() > 1 ? kMostTask : kLeastTask;
  threads::parallel_for((patterns.size() + task_size - 1) / task_size, threads, [&](std::size_t task) {
    const std::span<const std::size_t> ids =
        std::span(order).subspan(task * task_size, std::min(task_size, order.size() - task * task_size));
    std::vector<Result> found(ids.size());
    for (std::size_t s = shards.begin; s < shards.end; ++s) {
      for (std::size_t at = 0; at < ids.size();) {
        Result* open[kSearchBatch];
        std::string_view batch[kSearchBatch];
        std::size_t count = 0;
        for (; at < ids.size() && count < kSearchBatch; ++at) {
          open[count] = &found[at];
          batch[count] = patterns[ids[at]];
          count += is_done(found[at]) ? 0 : 1;
        }
        for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(batch[i].data());
        Range ranks[kSearchBatch];
        corpus.shard(s).find(std::span(batch, count), ranks);
        for (std::size_t i = 0; i < count; ++i) add(*open[i], batch[i], s, ranks[i]);
        threads::poll_cancelled(64 * count);
      }
    }
    for (std::size_t at = 0; at < ids.size(); ++at) results[ids[at]] = std::move(found[at]);
  });
  return results;
}

}  // namespace

ShardMatches::ShardMatches(const Corpus& corpus, std::size_t s, std::string_view pattern, Range ranks)
    : shard_(corpus.shard(s)), base_(corpus.base(s)), length_(pattern.size()), ranks_(ranks) {
  if (ranks.size() != 0 && shard_.has_separator(pattern)) {
    doubtful_ = shard_.header().separator_in_pieces != 0;
    if (!doubtful_) ranks_ = {};
  }
  if (!corpus.may_cross_boundary(s, pattern)) return;
  const Range boundary = corpus.around_boundary(s, length_);
  std::string scratch;
  crossing_ = find_all_aligned(corpus.view(boundary, scratch), pattern, corpus.unit());
  for (std::size_t& position : crossing_) position += boundary.begin;
}

std::size_t ShardMatches::count() const {
  if (!doubtful_) return most();
  std::size_t count = 0;
  any([&](std::size_t) { return ++count == 0; });
  return count;
}

void ShardMatches::append_to(std::vector<std::size_t>& positions, std::size_t limit) const {
  const std::size_t old_size = positions.size();
  std::size_t too_late = SIZE_MAX;
  const auto keep_first = [&] {
    std::nth_element(positions.begin() + old_size, positions.begin() + limit, positions.end());
    too_late = positions[limit];
    positions.resize(limit);
  };
  any([&](std::size_t position) {
    if (position < too_late) positions.push_back(position);
    if (positions.size() / 2 > limit) keep_first();
    return false;
  });
  if (positions.size() > limit) keep_first();
  threads::CancelPoll poll;
  std::sort(positions.begin() + old_size, positions.end(), threads::polling(poll, std::less()));
}

Range chosen_shards(const Corpus& corpus, std::optional<std::size_t> shard) {
  if (!shard) return {0, corpus.shard_count()};
  if (*shard >= corpus.shard_count()) {
    throw ArgumentError("no shard " + std::to_string(*shard) + ": the index has " +
                        std::to_string(corpus.shard_count()));
  }
  return {*shard, *shard + 1};
}

std::size_t count_matches(const Corpus& corpus, Range shards, std::string_view pattern) {
  // From here on, searching the shards in step hides more waiting than a lone search's prefetches do.
  constexpr std::size_t kLeastInStep = 4;
  std::size_t count = 0;
  std::size_t s = shards.begin;
  while (shards.end - s >= kLeastInStep && corpus.kind().compressed == 0) {
    const Shard* batch[kSearchBatch];
    Range ranks[kSearchBatch];
    const std::size_t size = std::min(kSearchBatch, shards.end - s);
    for (std::size_t i = 0; i < size; ++i) batch[i] = &corpus.shard(s + i);
    find_ranks(std::span(batch, size), pattern, ranks);
    for (std::size_t i = 0; i < size; ++i) count += count_in_shard(corpus, s++, pattern, ranks[i]);
  }
  for (; s < shards.end; ++s) count += count_in_shard(corpus, s, pattern, corpus.shard(s).find(pattern));
  return count;
}

std::vector<std::size_t> count_matches(const Corpus& corpus, Range shards,
                                       std::span<const std::string_view> patterns, std::size_t threads) {
  return search_all<std::size_t>(
      corpus, shards, patterns, threads, [](std::size_t) { return false; },
      [&](std::size_t& count, std::string_view pattern, std::size_t s, Range ranks) {
        count += count_in_shard(corpus, s, pattern, ranks);
      });
}

std::vector<std::vector<Location>> locate_matches(const Corpus& corpus, Range shards,
                                                  std::span<const std::string_view> patterns,
                                                  std::size_t limit, std::size_t threads) {
  return search_all<std::vector<Location>>(
      corpus, shards, patterns, threads,
      [limit](const std::vector<Location>& places) { return places.size() >= limit; },
      [&](std::vector<Location>& places, std::string_view pattern, std::size_t s, Range ranks) {
        locate_in_shard(corpus, s, pattern, ranks, limit, places);
      });
}

std::size_t first_match(const Corpus& corpus, std::span<const std::size_t> shards, std::string_view pattern) {
  std::size_t first = SIZE_MAX;
  for (const std::size_t s : shards) {
    ShardMatches(corpus, s, pattern).any([&first](std::size_t position) {
      first = std::min(first, position);
      return false;
    });
    if (first != SIZE_MAX) return first;
  }
  throw FormatError("the index is damaged: its suffixes are out of order");
}

bool has_match_before(const Corpus& corpus, std::span<const std::size_t> shards, std::string_view pattern,
                      std::size_t position) {
  for (const std::size_t s : shards) {
    if (corpus.base(s) >= position) break;
    threads::poll_cancelled(256 + pattern.size());
    const ShardMatches matches(corpus, s, pattern);
    const bool are_all_before = corpus.base(s) + corpus.shard(s).text_size() <= position;
    if (are_all_before ? !matches.empty() : matches.any([=](std::size_t match) { return match < position; }))
      return true;
  }
  return false;
}

}  // namespace sennit::detail::indexing
