#include "approximate/core.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "approximate/batches.hpp"
#include "sennit/error.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::approximate {
namespace {

/// A chunk and its stripes stay in the second-level cache.
constexpr std::size_t kChunkBytes = std::size_t{64} << 10;
/// Offsets in a chunk have 32 bits.
constexpr std::size_t kLongestPattern = std::size_t{1} << 26;
/// So do those in the filters' tables.
constexpr std::size_t kLargestList = (std::size_t{1} << 31) - 1;
/// In a shorter chunk, setting the scan up for a pattern takes longer than running it.
constexpr std::size_t kShortChunk = 2048;

/// A filter that did not pay rests for some chunks, twice as many each time in a row.
class Backoff {
 public:
  /// Counts a chunk of the rest.
  bool is_resting() { return std::exchange(rest_, rest_ - std::min<std::size_t>(rest_, 1)) > 0; }
  void note(bool has_paid) {
    if (!has_paid) rest_ = next_rest_;
    next_rest_ = has_paid ? 1 : std::min(2 * next_rest_, kLongestRest);
  }

 private:
  static constexpr std::size_t kLongestRest = 32;

  std::size_t rest_ = 0;
  std::size_t next_rest_ = 1;
};

void check_sizes(std::span<const std::string_view> patterns) {
  std::size_t total = 0;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    if (patterns[id].size() > kLongestPattern)
      throw ArgumentError(describe("pattern", id, patterns[id]) + " is longer than 64 MiB");
    total += patterns[id].size();
    if (total > kLargestList) throw ArgumentError("a list with errors must take less than 2 GiB in all");
  }
}

/// Moves the matches to the original text and orders them.
void settle(std::vector<ApproximateMatch>& matches, const Subject& subject) {
  if (!subject.runs_in_step()) {
    for (ApproximateMatch& match : matches) {
      match.start = subject.original_start(match.start);
      match.end = subject.original_end(match.end);
    }
  }
  const auto order = [](const ApproximateMatch& match) {
    return std::tuple(match.end, match.start, match.id, match.distance);
  };
  if (!std::ranges::is_sorted(matches, {}, order)) std::ranges::sort(matches, {}, order);
  if (subject.runs_in_step()) return;
  // Matches that differed only inside what one character folds to have become one.
  const auto place = [](const ApproximateMatch& match) {
    return std::tuple(match.end, match.start, match.id);
  };
  const auto same_place = [&](const auto& a, const auto& b) { return place(a) == place(b); };
  matches.erase(std::unique(matches.begin(), matches.end(), same_place), matches.end());
}

}  // namespace

Core::Core(std::span<const std::string_view> patterns, const Query& query, const Tuning& tuning)
    : query_(query) {
  check_sizes(patterns);
  patterns_.reserve(patterns.size());
  plans_.reserve(patterns.size());
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    threads::poll_cancelled(16 * patterns[id].size());
    const Pattern& pattern = query.rules.folds()
                                 ? patterns_.emplace_back(query.rules.folded(patterns[id]), query)
                                 : patterns_.emplace_back(patterns[id], query);
    if (pattern.size() <= query.k) {
      throw ArgumentError(describe("pattern", id, patterns[id]) + " has length " +
                          std::to_string(pattern.size()) + ", and k (" + std::to_string(query.k) +
                          ") must be less than that");
    }
    reach_ = std::max(reach_, pattern.size() + query.k);
    most_rows_ = std::max(most_rows_, plans_.emplace_back(pattern, query).rows());
  }
  chunk_bytes_ = tuning.chunk_bytes != 0 ? tuning.chunk_bytes : std::max(kChunkBytes, 8 * reach_);
  shares_ = plan_list(patterns_, plans_, query_, tuning);
}

Engine Core::engine(std::size_t id) const {
  const auto holds = [&](const Share& share) { return std::ranges::find(share.ids, id) != share.ids.end(); };
  return std::ranges::find_if(shares_, holds)->engine;
}

void Core::scan(std::string_view text, const MatchVisitor& visit) const {
  const Subject subject(text, query_.rules);
  Chunk chunk(subject, query_, reach_);
  Scanner scanner(query_, chunk);
  Candidates candidates(patterns_, query_, chunk);
  Verifier verifier(query_, chunk);
  threads::CancelPoll poll;
  std::array<Backoff, static_cast<std::size_t>(Engine::seeds) + 1> backoffs;

  const auto passes_filter = [&](const Share& share) {
    Backoff& backoff = backoffs[static_cast<std::size_t>(share.engine)];
    if (!share.filter || (share.engine == Engine::scan && chunk.size() >= kShortChunk) ||
        backoff.is_resting())
      return false;
    candidates.restart(share.budget);
    const bool has_paid = share.filter->find(chunk, candidates);
    backoff.note(has_paid);
    return has_paid;
  };
  while (chunk.advance(chunk_bytes_)) {
    poll.advance(chunk.size());
    scanner.start_chunk(most_rows_);
    verifier.start_chunk();
    for (const Share& share : shares_) {
      if (passes_filter(share)) {
        candidates.verify(verifier);
        continue;
      }
      for (const std::size_t id : share.ids) {
        poll.advance(64 + chunk.size() / 4);
        verifier.verify(patterns_[id], id, scanner.scan(patterns_[id], plans_[id]));
      }
    }
    settle(verifier.matches(), subject);
    if (!verifier.matches().empty() && !visit(verifier.matches())) return;
  }
}

std::vector<ApproximateMatch> Core::find_all(std::string_view text) const {
  return all_matches<ApproximateMatch>(*this, text);
}

}  // namespace sennit::detail::approximate
