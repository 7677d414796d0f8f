// The occurrences of a pattern in a corpus: the suffixes that start with it, less those that run over a
// separator, plus those that cross a shard boundary. Patterns are as as_indexed gives them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "index/corpus.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::indexing {

/// The matches of a pattern that is not empty, among those that start in one shard.
class ShardMatches {
 public:
  /// `ranks` is what the shard finds for the pattern.
  ShardMatches(const Corpus& corpus, std::size_t s, std::string_view pattern, Range ranks);
  ShardMatches(const Corpus& corpus, std::size_t s, std::string_view pattern)
      : ShardMatches(corpus, s, pattern, corpus.shard(s).find(pattern)) {}

  std::size_t count() const;
  bool empty() const {
    return doubtful_ ? !any([](std::size_t) { return true; }) : most() == 0;
  }
  /// At least count(), and found without looking at any match.
  std::size_t most() const { return ranks_.size() + crossing_.size(); }
  /// Those that end in a later shard.
  std::size_t crossing_count() const { return crossing_.size(); }

  /// Whether `test` holds for some position. Copies of one text sort in the order of what follows them,
  /// which is often that of their positions or its reverse, so the ranks are taken from both ends.
  template <class Test>
  bool any(Test test) const {
    threads::CancelPoll poll;
    std::uint32_t starts[Shard::kMostStarts];
    bool from_front = true;
    // A compressed shard locates a few dozen matches in little more time than one.
    std::size_t step = shard_.kind().compressed != 0 ? 32 : 1;
    for (Range left = ranks_; left.size() != 0; from_front = !from_front) {
      const std::size_t count = std::min(step, left.size());
      const std::size_t first =
          from_front ? std::exchange(left.begin, left.begin + count) : left.end -= count;
      shard_.starts({first, first + count}, length_, starts);
      for (const std::size_t start : std::span(starts, count)) {
        if ((!doubtful_ || shard_.is_in_one_piece(start, length_)) && test(base_ + start)) return true;
      }
      poll.advance(4 * count);
      if (!from_front) step = std::min(4 * step, Shard::kMostStarts);
    }
    return std::ranges::any_of(crossing_, test);
  }

  /// Appends the first positions, until there are `limit`.
  void append_to(std::vector<std::size_t>& positions, std::size_t limit) const;

 private:
  const Shard& shard_;
  std::size_t base_;
  std::size_t length_;
  Range ranks_;
  /// The pattern holds the separator's value and so do the documents, so each match needs a check.
  bool doubtful_ = false;
  std::vector<std::size_t> crossing_;
};

/// All shards, or the one chosen. Throws ArgumentError if there is no such one.
Range chosen_shards(const Corpus& corpus, std::optional<std::size_t> shard);

/// These take the matches that start in a range of shards.
std::size_t count_matches(const Corpus& corpus, Range shards, std::string_view pattern);
std::vector<std::size_t> count_matches(const Corpus& corpus, Range shards,
                                       std::span<const std::string_view> patterns, std::size_t threads = 1);
/// The first `limit` places of each pattern, in order, as the caller counts them.
std::vector<std::vector<Location>> locate_matches(const Corpus& corpus, Range shards,
                                                  std::span<const std::string_view> patterns,
                                                  std::size_t limit, std::size_t threads);

/// For a pattern that is not empty, and that starts in no shard but `shards`, which rise.
/// The position of its first match, which must exist.
std::size_t first_match(const Corpus& corpus, std::span<const std::size_t> shards, std::string_view pattern);
/// Whether a match starts before `position`.
bool has_match_before(const Corpus& corpus, std::span<const std::size_t> shards, std::string_view pattern,
                      std::size_t position);

}  // namespace sennit::detail::indexing
