// Gotoh's recurrence (see sweep_kernel.hpp) with one target in each lane, as in Rognes's SWIPE (2011). Here
// the rows are the query's characters, and the columns the targets'.
//
// Lanes are unsigned, and hold scores plus a bias. For each column, vector look-ups give the scores of each
// of the query's letters against all targets. Several columns go down the rows together, so that H and E are
// loaded and stored once for all of them. F does not see E, which shortens the chain from column to column.

template <class Vector>
SENNIT_INLINE Vector higher_of(Vector a, Vector b) {
  return a > b ? a : b;
}

/// Writes the scores of each of the query's letters against one column, `stride` lanes apart.
template <class Lane>
SENNIT_INLINE void look_up_scores(const alignment::QueryTables& query, Bytes classes, Lane* to,
                                  std::size_t stride) {
  const std::size_t parts = query.parts;
  Bytes indices[alignment::kPadding / 16];
  for (std::size_t part = 0; part < parts; ++part) {
    const Bytes index = classes - splat(static_cast<std::uint8_t>(16 * part));
    indices[part] = index | (Bytes)(index > 15);
  }
  const std::int8_t* table = query.scores.data();
  for (std::size_t left = query.letters; left > 0; --left, to += stride, table += 16 * parts) {
    Bytes found = lookup16(repeat16(table), indices[0]);
#pragma GCC unroll 1
    for (std::size_t part = 1; part < parts; ++part)
      found |= lookup16(repeat16(table + 16 * part), indices[part]);
    // Extends the sign of a wider lane's low byte.
    store(to, ((Vec<Lane>)found ^ 0x80) - 0x80);
  }
}

/// Writes a biased score for each lane. A local one is too low, but still near the lane's greatest value, if
/// the lane overflowed.
template <class Lane, bool kLocal>
void score_group(const alignment::QueryTables& query, const alignment::Group& group, std::uint16_t* scores) {
  using Vector = Vec<Lane>;
  constexpr std::size_t kWidth = kLanes<Lane>;
  constexpr std::size_t kColumns = alignment::kColumnsPerPass;
  const alignment::Scoring& scoring = query.scoring;
  const bool is_global = scoring.mode() == AlignmentMode::global;
  const std::size_t rows = query.rows.size();
  const std::uint8_t* const letters = query.rows.data();
  const Vector open = splat(static_cast<Lane>(scoring.gap_open()));
  const Vector extend = splat(static_cast<Lane>(scoring.gap_extend()));
  const Vector zero = splat(static_cast<Lane>(group.bias));

  const alignment::LaneMemory<Lane> memory((2 * rows + kColumns * query.letters) * kWidth);
  Lane* const cells = memory.data();
  Lane* const profile = cells + 2 * rows * kWidth;
  for (std::size_t row = 0; row < rows; ++row) {
    const Vector h = zero - splat(static_cast<Lane>(is_global ? scoring.gap_cost(row + 1) : 0));
    store(cells + 2 * row * kWidth, h);
    store(cells + (2 * row + 1) * kWidth, h - open);
  }

  Vector best{};
  std::size_t unfinished = group.lengths.size();
  for (std::size_t first = 0; first < group.columns; first += kColumns) {
    threads::poll_cancelled(kColumns * rows);
    const std::uint8_t* const classes = group.classes + first * kVectorBytes;
    for (std::size_t c = 0; c < kColumns; ++c)
      look_up_scores(query, load(classes + c * kVectorBytes), profile + c * kWidth, kColumns * kWidth);
    // above[c] is H in the row above and the column before c.
    Vector above[kColumns + 1];
    Vector f[kColumns];
    // Apart from `best`, which lives across calls and so is kept in memory.
    Vector pass_best{};
#pragma GCC unroll 8
    for (std::size_t c = 0; c <= kColumns; ++c) {
      above[c] = zero - splat(static_cast<Lane>(!kLocal && is_global ? scoring.gap_cost(first + c) : 0));
      if (c != 0) f[c - 1] = above[c] - open;
    }

    for (std::size_t row = 0; row < rows; ++row) {
      const Lane* const substitutions = profile + letters[row] * kColumns * kWidth;
      Lane* const at = cells + 2 * row * kWidth;
      Vector h = load<Lane>(at);
      Vector e = load<Lane>(at + kWidth);
#pragma GCC unroll 8
      for (std::size_t c = 0; c < kColumns; ++c) {
        Vector cell = above[c] + load<Lane>(substitutions + c * kWidth);
        above[c] = h;
        if constexpr (kLocal) {
          cell = higher_of(cell, zero);
          pass_best = higher_of(pass_best, cell);
        }
        cell = higher_of(cell, f[c]);
        h = higher_of(cell, e);
        const Vector opened = cell - open;
        e = higher_of(e - extend, opened);
        f[c] = higher_of(f[c] - extend, opened);
      }
      store(at, h);
      store(at + kWidth, e);
    }

    best = higher_of(best, pass_best);
    if constexpr (!kLocal) {
      Lane last_row[kColumns][kWidth];
      above[kColumns] = load<Lane>(cells + 2 * (rows - 1) * kWidth);
#pragma GCC unroll 8
      for (std::size_t c = 0; c < kColumns; ++c) {
        store(last_row[c], above[c + 1]);
        const auto is_target = (Vector)((load<Lane>(classes + c * kVectorBytes) & alignment::kPadding) == 0);
        best = higher_of(best, above[c + 1] & is_target);
      }
      for (; is_global && unfinished > 0 && group.lengths[unfinished - 1] <= first + kColumns; --unfinished)
        scores[unfinished - 1] = last_row[group.lengths[unfinished - 1] - first - 1][unfinished - 1];
    }
  }

  if (is_global) return;
  for (std::size_t row = 0; row < rows && !kLocal; ++row)
    best = higher_of(best, load<Lane>(cells + 2 * row * kWidth));
  Lane lanes[kWidth];
  store(lanes, best);
  std::copy_n(lanes, kWidth, scores);
}
