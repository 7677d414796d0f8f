// Targets of about one length are scored together, one in each lane. A local alignment tries 8-bit lanes
// first, and those that overflow try 16 bits. What does not fit those either, or would leave most lanes
// idle, is swept as a pair.
#include "alignment/many.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "alignment/lane_memory.hpp"
#include "alignment/sweep.hpp"
#include "sennit/error.hpp"
#include "shared/alphabet.hpp"
#include "threads/cancel.hpp"
#include "threads/parallel.hpp"

namespace sennit::detail::alignment {
namespace {

/// The class of a lane's columns before or after its target. It scores 0, and real classes are lower.
constexpr std::uint8_t kPadding = 0x80;
/// With more, AVX2 runs out of registers.
constexpr std::size_t kColumnsPerPass = 3;
/// H and E take two vectors a row. Beyond this they leave the second cache, and a pair's sweep is as fast.
constexpr std::size_t kMostQueryRows = 4096;
/// A thread's task: enough targets that few lanes are idle, and few enough characters to stay in cache.
constexpr std::size_t kTaskTargets = 512;
constexpr std::size_t kTaskCharacters = 1 << 20;

/// The query as the lanes read it. A target's character has a class: its code in the matrix, or else its
/// number among the query's letters, which is 0 for all others.
struct QueryTables {
  QueryTables(const Scoring& given_scoring, Codes query) : scoring(given_scoring) {
    if (query.empty() || query.size() > kMostQueryRows) return;
    if (scoring.lowest() < INT8_MIN || scoring.highest() > INT8_MAX) return;
    std::u32string distinct;
    for (const char32_t character : query) {
      const std::uint32_t number = alphabet.add(character);
      if (number > distinct.size()) distinct += character;
      rows.push_back(static_cast<std::uint8_t>(number - 1));
    }
    const std::size_t classes = scoring.letters() != 0 ? scoring.letters() : alphabet.size();
    if (classes > kPadding) return;
    letters = distinct.size();
    parts = (classes + 15) / 16;
    scores.resize(letters * parts * 16);
    for (std::size_t letter = 0; letter < letters; ++letter) {
      const char32_t own = scoring.letters() != 0 ? distinct[letter] : static_cast<char32_t>(letter + 1);
      for (char32_t other = 0; other < classes; ++other)
        scores[letter * parts * 16 + other] = static_cast<std::int8_t>(scoring.substitution(own, other));
    }
  }

  const Scoring& scoring;
  Alphabet alphabet;
  std::size_t letters = 0;          ///< The query's different characters; 0 if it does not suit the lanes.
  std::vector<std::uint8_t> rows;   ///< Each row's letter.
  std::size_t parts = 0;            ///< The classes, in tables of 16.
  std::vector<std::int8_t> scores;  ///< By letter and class.
};

/// Targets side by side. For a global alignment they start in the first column. Otherwise they end in the
/// last, and the padding before them repeats the zeros of column 0.
struct Group {
  const std::uint8_t* classes;  ///< One vector a column, with each class in the low byte of its lane.
  std::size_t columns;
  std::span<const std::size_t> lengths;  ///< Falling, and none is 0.
  Score bias;
};

}  // namespace
}  // namespace sennit::detail::alignment

#define SENNIT_KERNEL "alignment/many_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::alignment {
namespace {

struct Target {
  std::u32string codes;
  Score* score;
};

class GroupScorer {
 public:
  GroupScorer(const QueryTables& query, std::size_t lane_bytes)
      : query_(query),
        scoring_(query.scoring),
        is_local_(scoring_.mode() == AlignmentMode::local),
        lane_bytes_(lane_bytes),
        vector_bytes_(SENNIT_DISPATCH(kVectorBytes)),
        greatest_(lane_bytes == 1 ? UINT8_MAX : UINT16_MAX) {}

  /// Takes targets by falling length, and returns those that it could not score, in the same order.
  std::vector<Target> score(std::vector<Target> targets) {
    std::vector<Target> left;
    for (std::span<Target> rest = targets; !rest.empty();) {
      const std::span<Target> group = rest.first(std::min(rest.size(), vector_bytes_ / lane_bytes_));
      const bool together = suits_lanes(group);
      if (together) {
        score_together(group, left);
      } else {
        left.push_back(std::move(group[0]));
      }
      rest = rest.subspan(together ? group.size() : 1);
    }
    return left;
  }

 private:
  /// No value in the table of a target of this length is further below 0.
  Score bias(std::size_t length) const {
    if (is_local_) return std::max(scoring_.gap_open() + scoring_.gap_extend(), -scoring_.lowest());
    const std::size_t columns = scoring_.mode() == AlignmentMode::global ? length + kColumnsPerPass : 0;
    return scoring_.gap_cost(query_.rows.size()) + scoring_.gap_cost(columns) + scoring_.gap_cost(2) -
           scoring_.lowest();
  }

  bool suits_lanes(std::span<const Target> group) const {
    const std::size_t longest = group[0].codes.size();
    // A local score is checked afterwards, and needs only some room to grow.
    const Score most = is_local_
                           ? greatest_ / 2
                           : static_cast<Score>(std::min(longest, query_.rows.size())) * scoring_.highest();
    if (bias(longest) + most > greatest_) return false;
    std::size_t characters = 0;
    for (const Target& target : group) characters += target.codes.size();
    // With a third of its lanes in use, a vector does about as well as in the sweep of a pair.
    return 3 * characters * lane_bytes_ >= longest * vector_bytes_;
  }

  void score_together(std::span<Target> targets, std::vector<Target>& overflowed) {
    const std::size_t longest = targets[0].codes.size();
    const std::size_t columns = (longest + kColumnsPerPass - 1) / kColumnsPerPass * kColumnsPerPass;
    const std::size_t stride = vector_bytes_;
    classes_.assign(columns * stride, kPadding);
    lengths_.clear();
    for (const Target& target : targets) {
      const std::size_t first = scoring_.mode() == AlignmentMode::global ? 0 : columns - target.codes.size();
      std::uint8_t* const lane = &classes_[first * stride + lengths_.size() * lane_bytes_];
      const Codes codes = target.codes;
      if (scoring_.letters() != 0) {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < codes.size(); ++i) lane[i * stride] = static_cast<std::uint8_t>(codes[i]);
      } else {
        for (std::size_t i = 0; i < codes.size(); ++i)
          lane[i * stride] = static_cast<std::uint8_t>(query_.alphabet.code(codes[i]));
      }
      lengths_.push_back(codes.size());
    }

    const Group group = {classes_.data(), columns, lengths_, bias(longest)};
    const auto kernel = !is_local_         ? SENNIT_DISPATCH(score_group<std::uint16_t, false>)
                        : lane_bytes_ == 1 ? SENNIT_DISPATCH(score_group<std::uint8_t, true>)
                                           : SENNIT_DISPATCH(score_group<std::uint16_t, true>);
    std::uint16_t scores[64];
    kernel(query_, group, scores);
    for (std::size_t lane = 0; lane < targets.size(); ++lane) {
      *targets[lane].score = scores[lane] - group.bias;
      if (is_local_ && scores[lane] + scoring_.highest() > greatest_)
        overflowed.push_back(std::move(targets[lane]));
    }
  }

  const QueryTables& query_;
  const Scoring& scoring_;
  bool is_local_;
  std::size_t lane_bytes_;
  std::size_t vector_bytes_;
  Score greatest_;
  std::vector<std::uint8_t> classes_;
  std::vector<std::size_t> lengths_;
};

/// A target's size and position.
using Sized = std::pair<std::size_t, std::size_t>;

void score_task(const QueryTables& tables, Codes query, std::span<const Sequence> given,
                std::span<const Sized> task, Score* scores) {
  const Scoring& scoring = tables.scoring;
  std::vector<Target> targets;
  for (const auto& [size, position] : task) {
    if (size == 0) {
      scores[position] = scoring.mode() == AlignmentMode::global ? -scoring.gap_cost(query.size()) : 0;
    } else {
      targets.push_back({scoring.encode(given[position], "a target"), scores + position});
    }
  }
  // Sizes in bytes do not order UTF-8.
  const auto is_longer = [](const Target& a, const Target& b) { return a.codes.size() > b.codes.size(); };
  if (!std::ranges::is_sorted(targets, is_longer)) std::ranges::sort(targets, is_longer);
  if (tables.letters != 0) {
    if (scoring.mode() == AlignmentMode::local) targets = GroupScorer(tables, 1).score(std::move(targets));
    targets = GroupScorer(tables, 2).score(std::move(targets));
  }
  for (const Target& target : targets) *target.score = best_score(scoring, query, target.codes);
}

}  // namespace

std::vector<Score> score_targets(const Scoring& scoring, Codes query, std::span<const Sequence> targets,
                                 std::size_t threads) {
  std::vector<Sized> order(targets.size());
  for (std::size_t i = 0; i < targets.size(); ++i) order[i] = {targets[i].size(), i};
  threads::CancelPoll poll;
  std::ranges::sort(order,
                    threads::polling(poll, [](const Sized& a, const Sized& b) { return a.first > b.first; }));
  std::vector<std::span<const Sized>> tasks;
  for (std::span<const Sized> rest = order; !rest.empty(); rest = rest.subspan(tasks.back().size())) {
    const std::size_t fitting = std::bit_ceil(kTaskCharacters / (rest[0].first + 1));
    tasks.push_back(rest.first(std::min({rest.size(), kTaskTargets, fitting})));
  }

  const QueryTables tables(scoring, query);
  std::vector<Score> scores(targets.size());
  try {
    threads::parallel_for(tasks.size(), threads, [&](std::size_t i) {
      score_task(tables, query, targets, tasks[i], scores.data());
    });
  } catch (const ArgumentError&) {
    // Names the first bad target, whichever was met first.
    for (std::size_t i = 0; i < targets.size(); ++i) {
      threads::poll_cancelled(targets[i].size() + 64);
      scoring.encode(targets[i], "target " + std::to_string(i));
    }
    throw;
  }
  return scores;
}

}  // namespace sennit::detail::alignment
