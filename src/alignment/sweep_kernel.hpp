// Gotoh's recurrence for one strip of rows, a column at a time.
//
// Plainly: H = max(H up and left + substitution, E, F), where E and F are the best scores that end in a gap
// along the row and down the column; each is the greater of itself less gap_extend and H less gap_open.
//
// The rows are striped as in Farrar (2007): a lane holds consecutive rows, one in each vector. Scores are
// skewed, by adding gap_extend * (row + column), so that extending a gap is free and F is a running maximum.
// What F carries from one lane into the next ones is then a prefix maximum over lanes, as in the scan of
// Daily's parasail, and is applied when the next column reads H. E does not see F, which loses nothing: two
// gaps that touch cost the same in the other order.
//
// Lanes hold scores less a base, which follows the cell above the strip. Neighbouring cells differ by a
// bounded amount, so a strip that is low enough never overflows, however long the sequences are.

using alignment::Score;

template <class Vector>
SENNIT_INLINE Vector greater_of(Vector a, Vector b) {
  return a > b ? a : b;
}

/// Lane i is lane kFrom[i] of `a` followed by `b`.
template <std::size_t... kFrom, class Vector>
SENNIT_INLINE Vector shuffled(Vector a, Vector b) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, kFrom...);
#else
  return __builtin_shuffle(a, b, Vector{kFrom...});
#endif
}

/// `first`, and then all lanes but the last.
template <class Lane, std::size_t... kLane>
SENNIT_INLINE Vec<Lane> shifted_in(Lane first, Vec<Lane> vector, std::index_sequence<kLane...>) {
  return shuffled<(kLane + sizeof...(kLane) - 1)...>(splat(first), vector);
}

/// Sklansky's scan: in each block of 2 * kHalf lanes, the upper half takes in the last of the lower half.
template <std::size_t kHalf = 1, class Vector, std::size_t... kLane>
SENNIT_INLINE Vector prefix_maximum(Vector vector, std::index_sequence<kLane...> lanes) {
  if constexpr (kHalf == sizeof...(kLane)) {
    return vector;
  } else {
    const Vector lower =
        shuffled<((kLane & kHalf) != 0 ? kLane / kHalf * kHalf - 1 : kLane)...>(vector, vector);
    return prefix_maximum<2 * kHalf>(greater_of(vector, lower), lanes);
  }
}

template <class Lane, bool kLocal>
class StripSweeper {
 public:
  StripSweeper(const alignment::Strip& strip, alignment::Sweep& swept)
      : strip_(strip),
        swept_(swept),
        extend_(static_cast<Lane>(strip.scoring.gap_extend())),
        surcharge_(static_cast<Lane>(strip.scoring.gap_surcharge())),
        rows_per_lane_((strip.b.size() + kWidth - 1) / kWidth),
        size_(rows_per_lane_ * kWidth),
        profiles_(strip, kWidth, 2 * extend_),
        memory_(2 * size_),
        base_(swept.last_row[0]) {}

  void run() {
    constexpr std::make_index_sequence<kWidth> kEachLane;
    const std::size_t size = size_;
    const std::size_t rows = strip_.b.size();
    Lane* const h = memory_.data();
    Lane* const e = h + size;
    Score* const top = swept_.last_row.data();
    Score* const top_in_gap = swept_.last_row_in_gap.data();
    Score* const side = swept_.last_column.data() + strip_.first_row;
    for (std::size_t lane = 0, row = 1; lane < kWidth; ++lane) {
      for (std::size_t at = lane; at < size; at += kWidth, ++row) {
        h[at] = relative(side[std::min(row, rows)]);
        e[at] = static_cast<Lane>(h[at] - surcharge_);
      }
    }
    const std::size_t bottom_lane = (rows - 1) / rows_per_lane_;
    const Lane* const bottom = h + (rows - 1) % rows_per_lane_ * kWidth + bottom_lane;
    const Vector surcharge = splat(surcharge_);
    const Vector extend = splat(extend_);
    const Vector first_zeros =
        lane_numbers<Lane>() * splat(static_cast<Lane>(rows_per_lane_ * extend_)) + extend;
    Vector carried = -surcharge;
    Score corner = std::exchange(top[0], side[rows]);
    threads::CancelPoll poll;

    for (std::size_t column = 1; column <= strip_.a.size(); ++column, poll.advance(rows_per_lane_ + 8)) {
      const Lane* const profile = profiles_.of(strip_.a[column - 1]);
      if (std::abs(top[column] - base_) > alignment::kMostDrift) [[unlikely]] {
        const Vector drift = splat(relative(top[column]));
        for (std::size_t at = 0; at < 2 * size; at += kWidth) store(h + at, load<Lane>(h + at) - drift);
        carried -= drift;
        base_ = top[column];
      }
      // A skewed 0, but no further below the strip's scores than it takes to have no effect.
      const Score least =
          std::max(skew(column), top[column] - surcharge_ - static_cast<Score>(size) * extend_);
      const Vector zeros = kLocal ? first_zeros + splat(relative(least)) : Vector{};
      Vector zero = zeros;
      Vector best{};
      Vector diagonal =
          shifted_in(relative(corner), greater_of(load<Lane>(h + size - kWidth), carried), kEachLane);
      Vector f = splat(std::numeric_limits<Lane>::min());
#pragma GCC unroll 2
      for (std::size_t at = 0; at < size; at += kWidth) {
        const Vector along = load<Lane>(e + at);
        Vector cell = greater_of(diagonal + load<Lane>(profile + at), along);
        if constexpr (kLocal) {
          cell = greater_of(cell, zero);
          best = greater_of(best, cell - zero);
          zero += extend;
        }
        diagonal = greater_of(load<Lane>(h + at), carried);
        const Vector opened = cell - surcharge;
        store(e + at, greater_of(along, opened));
        store(h + at, greater_of(cell, f));
        f = greater_of(f, opened);
      }
      carried = prefix_maximum(shifted_in(relative(top_in_gap[column]), f, kEachLane), kEachLane);
      Lane carried_lanes[kWidth];
      store(carried_lanes, carried);
      corner = std::exchange(top[column], base_ + std::max(*bottom, carried_lanes[bottom_lane]));
      top_in_gap[column] = base_ + greater_of(carried, f)[kWidth - 1];
      if constexpr (kLocal) {
        const Lane highest = prefix_maximum(best, kEachLane)[kWidth - 1];
        const Score score = highest + least - skew(column);
        if (score + (column < swept_.best.column) > swept_.best.score) {
          swept_.best = {score, column, 0};
          if (strip_.best_row == alignment::BestRow::find)
            swept_.best.row = first_row_with(zeros + splat(highest));
        }
      }
    }

    for (std::size_t lane = 0, row = 1; lane < kWidth; ++lane) {
      for (std::size_t at = lane; at < size && row <= rows; at += kWidth, ++row)
        side[row] = base_ + std::max<Lane>(h[at], Lane{carried[lane]});
    }
  }

 private:
  using Vector = Vec<Lane>;
  static constexpr std::size_t kWidth = kLanes<Lane>;

  Lane relative(Score score) const { return static_cast<Lane>(score - base_); }
  /// That of the cell above the strip.
  Score skew(std::size_t column) const { return static_cast<Score>(strip_.first_row + column) * extend_; }

  /// The first row that has a given score, which `wanted` holds as skewed for the first row of each lane.
  SENNIT_INLINE std::size_t first_row_with(Vector wanted) const {
    const Lane* const h = memory_.data();
    std::size_t first = size_;
    for (std::size_t step = 0; step < rows_per_lane_; ++step, wanted += splat(extend_)) {
      const Mask found = sign_mask((Bytes)(load<Lane>(h + step * kWidth) == wanted));
      if (found != 0) first = std::min(first, std::countr_zero(found) / sizeof(Lane) * rows_per_lane_ + step);
    }
    return strip_.first_row + first + 1;
  }

  const alignment::Strip& strip_;
  alignment::Sweep& swept_;
  Lane extend_;
  Lane surcharge_;
  std::size_t rows_per_lane_;
  std::size_t size_;  ///< The rows, padded to whole vectors.
  alignment::StripProfiles<Lane> profiles_;
  alignment::LaneMemory<Lane> memory_;
  Score base_;
};

/// Moves the skewed last row of `swept` from above the strip to its bottom, and the strip's part of the last
/// column from column 0 to the end.
template <class Lane, bool kLocal>
void sweep_strip(const alignment::Strip& strip, alignment::Sweep& swept) {
  StripSweeper<Lane, kLocal>(strip, swept).run();
}
