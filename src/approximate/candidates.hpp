// What lies between a list's filter and the verifier: a quick check of each place that the filter proposes,
// and a count of the work, so that a filter that does not pay can give up.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "approximate/verifier.hpp"

namespace sennit::detail::approximate {

/// The quick check takes time in k squared; past this, the verifier is as quick.
inline constexpr std::size_t kMostCheckedErrors = 7;

/// Estimated cycles to come upon a place and rule it out.
std::size_t check_cost(const Pattern& pattern, const Query& query);
/// The chance that at most `most` of `rows` miss, if each does with the chance `miss` < 1.
double chance_of_few_misses(std::size_t rows, double miss, std::size_t most);

/// Serves one search, for one filter and chunk at a time.
class Candidates {
 public:
  Candidates(std::span<const Pattern> patterns, const Query& query, const Chunk& chunk)
      : patterns_(patterns), query_(query), chunk_(chunk) {}

  /// The filter may spend `budget` cycles for each character.
  void restart(double budget);
  /// Pattern `id` may have a match in which some row r lies at character `start` + r. That may be r = 0 with
  /// the row deleted. `start` + its size is not negative.
  void propose(std::size_t id, std::ptrdiff_t start) {
    __builtin_prefetch(&patterns_[id]);
    waiting_[waiting_count_++] = {id, start};
    if (waiting_count_ == waiting_.size()) check_waiting();
  }
  /// Pattern `id` has a match, as far as the sketches tell, that ends at `end`.
  void keep(std::size_t id, std::size_t end) {
    if (end >= chunk_.first_end()) kept_.push_back({id, {end, end}});
  }
  void spend(std::size_t cycles) {
    spent_ += cycles;
    poll_.advance(cycles / 4);
  }
  /// For a filter that has come to character `at`.
  bool is_within_budget(std::size_t at) const {
    // A few true matches at a chunk's start must not use the budget up.
    constexpr std::size_t kHeadStart = 16384;
    return static_cast<double>(spent_) <= budget_ * static_cast<double>(at + kHeadStart);
  }
  /// Hands the verifier what has passed the check.
  void verify(Verifier& verifier);

 private:
  /// Places are checked in batches, so that the cache misses on their patterns overlap.
  static constexpr std::size_t kBatch = 32;

  struct Place {
    std::size_t id;
    std::ptrdiff_t start;
  };
  struct Kept {
    std::size_t id;
    EndRange ends;
  };

  void check_waiting();
  void check(Place place);

  std::span<const Pattern> patterns_;
  const Query& query_;
  const Chunk& chunk_;
  double budget_ = 0;
  std::size_t spent_ = 0;
  std::array<Place, kBatch> waiting_;
  std::size_t waiting_count_ = 0;
  std::vector<Kept> kept_;
  std::vector<EndRange> ranges_;
  threads::CancelPoll poll_;
};

/// An index of some patterns of a list, which serves them all in one pass over a chunk.
class ListFilter {
 public:
  virtual ~ListFilter() = default;
  /// Proposes a place for every match. Gives up, returning false, once it is over its budget.
  virtual bool find(const Chunk& chunk, Candidates& candidates) const = 0;
};

}  // namespace sennit::detail::approximate
