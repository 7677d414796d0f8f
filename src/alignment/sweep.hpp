// One pass over the table of Gotoh's recurrence, which keeps only its edges.
// The columns are the characters of `a`, and the rows those of `b`.
#pragma once

#include <cstddef>
#include <vector>

#include "alignment/scoring.hpp"

namespace sennit::detail::alignment {

/// Where an alignment may start.
enum class Start {
  corner,
  corner_in_gap,  ///< A gap down column 0 goes on from an earlier one, and pays no surcharge.
  edges,          ///< Anywhere in row 0 or column 0.
  anywhere,
};

struct Cell {
  Score score = 0;
  std::size_t column = 0;
  std::size_t row = 0;
};

struct Sweep {
  /// The best score of an alignment that ends in each cell.
  std::vector<Score> last_row;
  std::vector<Score> last_column;
  /// As last_row, with the surcharge paid for a gap that goes on downward. Not for Start::anywhere.
  std::vector<Score> last_row_in_gap;
  /// For Start::anywhere, the best cell; of several, the first by column and then by row.
  Cell best;
};

/// Finding the row of the best cell takes time, which a score alone does not need.
enum class BestRow : bool { skip, find };

Sweep sweep(const Scoring& scoring, Codes a, Codes b, Start start, BestRow best_row = BestRow::skip);

/// The best cell of the last row and column, from their entry `first` on; of several, as Sweep::best.
Cell best_on_edges(const Sweep& swept, std::size_t first);

/// Where the best alignment of the scoring's mode ends.
Cell best_end(const Scoring& scoring, Codes a, Codes b, BestRow best_row);
Score best_score(const Scoring& scoring, Codes a, Codes b);

}  // namespace sennit::detail::alignment
