// The best local score of a strip in 8-bit lanes, which have no room for the skew of sweep_kernel.hpp.
// This is Farrar's method as he gave it: the scores that fit are low, so the F that one lane hands to the
// next soon fades, and a second loop applies it for as long as it matters. It uses sweep_kernel.hpp's
// helpers.

/// Returns false if a score overflows.
inline bool sweep_strip_in_bytes(const alignment::Strip& strip, alignment::ByteSweep& swept) {
  constexpr std::make_index_sequence<kVectorBytes> kEachLane;
  // Nearly every F has faded after so many rows. Testing for that sooner would be mispredicted.
  constexpr std::size_t kUntestedSteps = 4;
  const std::size_t rows_per_lane = (strip.b.size() + kVectorBytes - 1) / kVectorBytes;
  const std::size_t size = rows_per_lane * kVectorBytes;
  alignment::StripProfiles<std::uint8_t> profiles(strip, kVectorBytes, 0);
  const alignment::LaneMemory<std::uint8_t> memory(2 * size);
  std::uint8_t* const h = memory.data();
  std::uint8_t* const e = h + size;
  std::fill_n(h, 2 * size, swept.zero);
  std::uint8_t* const top = swept.last_row.data();
  std::uint8_t* const gaps = swept.gaps_below.data();
  const Bytes zero = splat(swept.zero);
  const Bytes open = splat(static_cast<std::uint8_t>(strip.scoring.gap_open()));
  const Bytes extend = splat(static_cast<std::uint8_t>(strip.scoring.gap_extend()));
  const Bytes limit = splat(static_cast<std::uint8_t>(UINT8_MAX - strip.scoring.highest()));
  Bytes best = splat(swept.best);
  std::uint8_t corner = swept.zero;
  threads::CancelPoll poll;

  for (std::size_t column = 1; column <= strip.a.size(); ++column, poll.advance(rows_per_lane + 8)) {
    const std::uint8_t* const profile = profiles.of(strip.a[column - 1]);
    Bytes diagonal = shifted_in(corner, load(e - kVectorBytes), kEachLane);
    Bytes f = zero;
    // Apart from `best`, which lives across a call and so is kept in memory.
    Bytes column_best = zero;
#pragma GCC unroll 4
    for (std::size_t at = 0; at < size; at += kVectorBytes) {
      const Bytes along = load(e + at);
      const Bytes cell = greater_of(greater_of(diagonal + load(profile + at), zero), along);
      column_best = greater_of(column_best, cell);
      diagonal = load(h + at);
      store(h + at, greater_of(cell, f));
      const Bytes opened = cell - open;
      store(e + at, greater_of(along - extend, opened));
      f = greater_of(f - extend, opened);
    }
    best = greater_of(best, column_best);
    if (any(greater_of(best, limit) ^ limit)) return false;

    Bytes leaving = f;
    f = shifted_in(gaps[column], f, kEachLane);
    std::size_t at = 0;
    if (rows_per_lane > kUntestedSteps) {
      for (; at < kUntestedSteps * kVectorBytes; at += kVectorBytes) {
        store(h + at, greater_of(load(h + at), f));
        f = greater_of(f, zero) - extend;
      }
    }
    while (true) {
      const Bytes cell = load(h + at);
      // An F up to this changes nothing here, and a gap from this cell does as well below.
      const Bytes harmless = greater_of(cell - open + extend, zero);
      f = greater_of(f, zero);
      if (!any(greater_of(f, harmless) ^ harmless)) break;
      store(h + at, greater_of(cell, f));
      f -= extend;
      at += kVectorBytes;
      if (at != size) continue;
      at = 0;
      leaving = greater_of(leaving, f);
      f = shifted_in(std::uint8_t{0}, f, kEachLane);
    }
    corner = std::exchange(top[column], h[size - 1]);
    gaps[column] = leaving[kVectorBytes - 1];
  }
  swept.best = prefix_maximum(best, kEachLane)[kVectorBytes - 1];
  return true;
}
