#include "alignment/oracle.hpp"

#include <algorithm>
#include <vector>

namespace sennit::test {
namespace {

class PlainScores {
 public:
  explicit PlainScores(const AlignerOptions& options)
      : open(options.gap_open.value_or(0)), extend(options.gap_extend.value_or(0)), options_(options) {}

  std::int64_t pair(char a, char b) const {
    if (!options_.matrix) return (a == b ? options_.match : options_.mismatch).value_or(0);
    const auto& [letters, scores] = *options_.matrix;
    return scores[letters.find(a) * letters.size() + letters.find(b)];
  }
  std::int64_t gap(std::size_t length) const {
    return length == 0 ? 0 : -open - static_cast<std::int64_t>(length - 1) * extend;
  }

  std::int64_t open;
  std::int64_t extend;

 private:
  const AlignerOptions& options_;
};

struct TableEnd {
  std::int64_t score = 0;
  std::size_t a_end = 0;
  std::size_t b_end = 0;
};

TableEnd best_in_table(const AlignerOptions& options, std::string_view a, std::string_view b) {
  constexpr std::int64_t kNever = INT64_MIN / 2;
  const PlainScores scores(options);
  const bool is_global = options.mode == AlignmentMode::global;
  const bool is_local = options.mode == AlignmentMode::local;
  std::vector<std::int64_t> h(b.size() + 1);
  std::vector<std::int64_t> deleting(b.size() + 1, kNever);
  for (std::size_t j = 0; j <= b.size() && is_global; ++j) h[j] = scores.gap(j);
  TableEnd best = {is_local || a.empty() || b.empty() ? 0 : kNever};
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::int64_t diagonal = std::exchange(h[0], is_global ? scores.gap(i) : 0);
    std::int64_t inserting = kNever;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      deleting[j] = std::max(deleting[j] - scores.extend, h[j] - scores.open);
      inserting = std::max(inserting - scores.extend, h[j - 1] - scores.open);
      const std::int64_t paired = std::max(diagonal + scores.pair(a[i - 1], b[j - 1]), is_local ? 0 : kNever);
      diagonal = std::exchange(h[j], std::max(paired, std::max(deleting[j], inserting)));
      if ((is_local || i == a.size() || j == b.size()) && h[j] > best.score) best = {h[j], i, j};
    }
  }
  return is_global ? TableEnd{h.back(), a.size(), b.size()} : best;
}

/// What is wrong with the operations, if anything.
std::string_view fault_in(const ScoredAlignment& found, const PlainScores& scores, std::string_view a,
                          std::string_view b) {
  std::size_t i = found.a_start;
  std::size_t j = found.b_start;
  std::int64_t sum = 0;
  const Operation* previous = nullptr;
  for (const Operation& operation : found.operations) {
    if (operation.length == 0 || (previous != nullptr && previous->edit == operation.edit)) return "runs";
    if (operation.a_start != i || operation.b_start != j) return "an operation's start";
    if (operation.edit == Edit::insert || operation.edit == Edit::remove) {
      sum += scores.gap(operation.length);
      (operation.edit == Edit::insert ? j : i) += operation.length;
    } else {
      for (std::size_t k = 0; k < operation.length; ++k, ++i, ++j) {
        if ((a.at(i) == b.at(j)) != (operation.edit == Edit::equal)) return "= or X";
        sum += scores.pair(a[i], b[j]);
      }
    }
    if (operation.a_end != i || operation.b_end != j) return "an operation's end";
    previous = &operation;
  }
  if (i != found.a_end || j != found.b_end) return "the operations' end";
  return sum == found.score ? "" : "the operations' score";
}

}  // namespace

testing::AssertionResult aligns_as_the_table(const Aligner& aligner, std::string_view a, std::string_view b) {
  const AlignerOptions& options = aligner.options();
  const TableEnd expected = best_in_table(options, a, b);
  const ScoredAlignment found = aligner.align(a, b);
  std::string_view fault = fault_in(found, PlainScores(options), a, b);
  if (found.a_end != expected.a_end || found.b_end != expected.b_end) fault = "the end";
  if (options.mode == AlignmentMode::global && found.a_start + found.b_start != 0) fault = "the start";
  if (options.mode == AlignmentMode::semiglobal && std::min(found.a_start, found.b_start) != 0)
    fault = "the start";
  if (found.score != expected.score) fault = "align's score";
  if (aligner.score(a, b) != expected.score) fault = "the score";
  if (fault.empty()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "wrong: " << fault << ", " << alignment_mode_name(options.mode)
                                     << ", " << a.substr(0, 80) << " against " << b.substr(0, 80);
}

testing::AssertionResult scores_many_as_the_table(const Aligner& aligner, std::string_view query,
                                                  std::span<const std::string> targets, std::size_t threads) {
  const std::vector<Sequence> sequences(targets.begin(), targets.end());
  const std::vector<std::int64_t> scores = aligner.score_many(query, sequences, threads);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const std::int64_t expected = best_in_table(aligner.options(), query, targets[i]).score;
    if (scores.at(i) == expected) continue;
    return testing::AssertionFailure() << alignment_mode_name(aligner.options().mode) << ": target " << i
                                       << " scores " << scores[i] << ", not " << expected;
  }
  return testing::AssertionSuccess();
}

std::string matrix_text(const SubstitutionMatrix& matrix, std::string_view separator,
                        std::string_view line_end) {
  std::string text;
  for (const char letter : matrix.letters) text.append(separator).push_back(letter);
  for (std::size_t i = 0, size = matrix.letters.size(); i < matrix.scores.size(); ++i) {
    if (i % size == 0) text.append(line_end).push_back(matrix.letters[i / size]);
    text.append(separator).append(std::to_string(matrix.scores[i]));
  }
  return text;
}

}  // namespace sennit::test
