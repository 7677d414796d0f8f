// One sweep finds where the alignment ends, and one backward from there finds where it starts. Between the
// two it is global, and is found by Myers and Miller's (1988) form of Hirschberg's method: sweep from both
// corners to the middle row, see where a best path crosses it, and solve the two halves.
#include "alignment/traceback.hpp"

#include <algorithm>
#include <limits>

#include "alignment/sweep.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::alignment {
namespace {

/// Up to this many cells, the plain table is faster than setting up two sweeps.
constexpr std::size_t kPlainCells = 1024;

std::u32string reversed(Codes codes) {
  return {codes.rbegin(), codes.rend()};
}

/// A part of the table. A gap down its first or last column may go on outside, where its surcharge is paid.
struct Part {
  Codes a;
  Codes b;
  bool starts_in_gap = false;
  bool ends_in_gap = false;
};

/// Appends operations to an alignment, whose ends it moves along.
class Tracer {
 public:
  Tracer(const Scoring& scoring, ScoredAlignment& alignment) : scoring_(scoring), alignment_(alignment) {}

  void trace(const Part& part) {
    const auto [a, b, starts_in_gap, ends_in_gap] = part;
    if (a.empty()) return append(Edit::insert, b.size());
    if (b.empty()) return append(Edit::remove, a.size());
    if (b.size() == 1 || a.size() <= kPlainCells / b.size()) return trace_plainly(part);
    const std::size_t middle = b.size() / 2;
    const auto [column, in_gap] = find_crossing(part, middle);
    const std::size_t gap_rows = in_gap ? 1 : 0;
    trace({a.substr(0, column), b.substr(0, middle - gap_rows), starts_in_gap, in_gap});
    append(Edit::insert, 2 * gap_rows);
    trace({a.substr(column), b.substr(middle + gap_rows), in_gap, ends_in_gap});
  }

 private:
  struct Crossing {
    std::size_t column;
    bool in_gap;
  };

  /// How a cell's three scores came about.
  enum Choice : std::uint8_t { from_left = 1, from_above = 2, left_gap_goes_on = 4, upper_gap_goes_on = 8 };

  Crossing find_crossing(const Part& part, std::size_t middle) const {
    const auto start = [](bool in_gap) { return in_gap ? Start::corner_in_gap : Start::corner; };
    const Sweep upper = sweep(scoring_, part.a, part.b.substr(0, middle), start(part.starts_in_gap));
    const Sweep lower =
        sweep(scoring_, reversed(part.a), reversed(part.b.substr(middle)), start(part.ends_in_gap));
    Crossing crossing = {};
    Score best = std::numeric_limits<Score>::min();
    for (std::size_t column = 0, rest = part.a.size(); column <= part.a.size(); ++column, --rest) {
      const Score apart = upper.last_row[column] + lower.last_row[rest];
      const Score joined =
          upper.last_row_in_gap[column] + lower.last_row_in_gap[rest] + scoring_.gap_surcharge();
      if (std::max(apart, joined) <= best) continue;
      best = std::max(apart, joined);
      crossing = {column, joined > apart};
    }
    return crossing;
  }

  /// Fills choices_, row by row. Returns whether the best path ends in a gap that goes on outside.
  bool fill_table(const Part& part) {
    constexpr Score kNever = std::numeric_limits<Score>::min() / 2;
    const Score open = scoring_.gap_open();
    const Score extend = scoring_.gap_extend();
    const std::size_t columns = part.a.size();
    choices_.resize(columns * part.b.size());
    scores_.resize(columns + 1);
    upper_gaps_.assign(columns + 1, kNever);
    for (std::size_t column = 0; column <= columns; ++column) scores_[column] = -scoring_.gap_cost(column);
    for (std::size_t row = 0; row < part.b.size(); ++row) {
      Score diagonal = scores_[0];
      scores_[0] = (part.starts_in_gap ? scoring_.gap_surcharge() : 0) - scoring_.gap_cost(row + 1);
      Score left_gap = kNever;
      for (std::size_t column = 1; column <= columns; ++column) {
        Score& upper_gap = upper_gaps_[column];
        int choice = (left_gap - extend > scores_[column - 1] - open) * left_gap_goes_on |
                     (upper_gap - extend > scores_[column] - open) * upper_gap_goes_on;
        left_gap = std::max(left_gap - extend, scores_[column - 1] - open);
        upper_gap = std::max(upper_gap - extend, scores_[column] - open);
        const Score paired = diagonal + scoring_.substitution(part.a[column - 1], part.b[row]);
        choice |= (left_gap > paired) * from_left | (upper_gap > std::max(paired, left_gap)) * from_above;
        diagonal = scores_[column];
        scores_[column] = std::max({paired, left_gap, upper_gap});
        choices_[row * columns + column - 1] = static_cast<std::uint8_t>(choice);
      }
    }
    threads::poll_cancelled(2 * choices_.size());
    return part.ends_in_gap && upper_gaps_.back() + scoring_.gap_surcharge() > scores_.back();
  }

  void trace_plainly(const Part& part) {
    bool in_upper_gap = fill_table(part);
    bool in_left_gap = false;
    std::size_t column = part.a.size();
    std::size_t row = part.b.size();
    backward_.clear();
    while (column != 0 && row != 0) {
      const std::uint8_t choice = choices_[(row - 1) * part.a.size() + column - 1];
      if (in_upper_gap || (!in_left_gap && (choice & from_above) != 0)) {
        backward_.push_back(Edit::insert);
        in_upper_gap = (choice & upper_gap_goes_on) != 0;
        --row;
      } else if (in_left_gap || (choice & from_left) != 0) {
        backward_.push_back(Edit::remove);
        in_left_gap = (choice & left_gap_goes_on) != 0;
        --column;
      } else {
        backward_.push_back(part.a[--column] == part.b[--row] ? Edit::equal : Edit::substitute);
      }
    }
    append(Edit::remove, column);
    append(Edit::insert, row);
    for (std::size_t i = backward_.size(); i-- > 0;) append(backward_[i], 1);
  }

  void append(Edit edit, std::size_t length) {
    if (length == 0) return;
    std::vector<Operation>& operations = alignment_.operations;
    if (operations.empty() || operations.back().edit != edit)
      operations.push_back({edit, 0, alignment_.a_end, 0, alignment_.b_end, 0});
    operations.back().length += length;
    operations.back().a_end = alignment_.a_end += edit == Edit::insert ? 0 : length;
    operations.back().b_end = alignment_.b_end += edit == Edit::remove ? 0 : length;
  }

  const Scoring& scoring_;
  ScoredAlignment& alignment_;
  std::vector<std::uint8_t> choices_;
  std::vector<Score> scores_;
  std::vector<Score> upper_gaps_;
  std::vector<Edit> backward_;
};

/// The lengths, as a column and a row, of the best alignment that ends where `a` and `b` do.
Cell lengths_back_from_end(const Scoring& scoring, Codes a, Codes b) {
  if (scoring.mode() == AlignmentMode::global) return {0, a.size(), b.size()};
  if (scoring.mode() == AlignmentMode::semiglobal)
    return best_on_edges(sweep(scoring, reversed(a), reversed(b), Start::corner), 0);
  // No other local alignment of these prefixes is as good, for it would have ended first.
  return sweep(scoring, reversed(a), reversed(b), Start::anywhere, BestRow::find).best;
}

Score score_of(const Scoring& scoring, Codes a, Codes b, const std::vector<Operation>& operations) {
  Score score = 0;
  for (const Operation& operation : operations) {
    if (operation.edit == Edit::insert || operation.edit == Edit::remove) {
      score -= scoring.gap_cost(operation.length);
      continue;
    }
    for (std::size_t i = 0; i < operation.length; ++i)
      score += scoring.substitution(a[operation.a_start + i], b[operation.b_start + i]);
  }
  return score;
}

}  // namespace

ScoredAlignment trace_alignment(const Scoring& scoring, Codes a, Codes b) {
  if (scoring.mode() != AlignmentMode::global) {
    const Cell end = best_end(scoring, a, b, BestRow::find);
    a = a.substr(0, end.column);
    b = b.substr(0, end.row);
  }
  const Cell lengths = lengths_back_from_end(scoring, a, b);
  ScoredAlignment alignment;
  alignment.a_start = alignment.a_end = a.size() - lengths.column;
  alignment.b_start = alignment.b_end = b.size() - lengths.row;
  Tracer(scoring, alignment).trace({a.substr(alignment.a_start), b.substr(alignment.b_start)});
  alignment.score = score_of(scoring, a, b, alignment.operations);
  return alignment;
}

}  // namespace sennit::detail::alignment
