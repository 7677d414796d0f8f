// One strip of the table. Plainly, each column goes through the strip's blocks of 64 rows from the top,
// with masks.cpp's step and a carry from block to block. Here each block has a lane and runs one column
// behind the block above it, so all step at once. The even blocks are in one vector and the odd ones in
// another: two chains overlap, and only the odd blocks' carries have to change lanes.

using Words = Vec<std::uint64_t>;
constexpr std::size_t kWordLanes = kLanes<std::uint64_t>;
constexpr std::size_t kStripBlocks = 2 * kWordLanes;

struct Carries {
  Words rises;
  Words falls;
  Words swaps;
};

template <distance::Edits kEdits>
struct Blocks {
  Words up;
  Words down;
  Words same;
  Words last_matches;

  SENNIT_INLINE Carries step(Words matches, const Carries& in) {
    if constexpr (kEdits == distance::Edits::indel) {
      const Words matched = up & matches;
      const Words sum = up + matched + in.falls;
      const Words falls = (matched | (up & ~sum)) >> 63;
      up = sum | (up & ~matches);
      return {falls ^ 1, falls, Words{}};
    } else {
      Words free = matches | in.falls;
      Words swaps = {};
      if constexpr (kEdits == distance::Edits::osa) {
        swaps = ~same & matches;
        free |= (swaps << 1 | in.swaps) & last_matches;
        last_matches = matches;
      }
      same = (((free & up) + up) ^ up) | (free | down);
      const Words rises = down | ~(same | up);
      const Words falls = same & up;
      const Words rises_above = (rises + rises) | in.rises;
      up = ((falls + falls) | in.falls) | ~(same | rises_above);
      down = same & rises_above;
      return {rises >> 63, falls >> 63, swaps >> 63};
    }
  }

  /// Puts the lanes outside `started` back to the strip's left edge.
  SENNIT_INLINE void hold(Words started, Words first_up) {
    up = (up & started) | (first_up & ~started);
    down &= started;
    last_matches &= started;
  }
};

template <std::size_t... kLane>
SENNIT_INLINE Words matches_of(const std::uint64_t* masks, const std::uint32_t* column,
                               std::index_sequence<kLane...>) {
  return Words{masks[std::size_t{*(column - 2 * kLane)} + 2 * kLane]...};
}

template <std::size_t... kLane>
SENNIT_INLINE Words rotate_lanes(Words words, std::index_sequence<kLane...>) {
  return Words{words[(kLane + kWordLanes - 1) % kWordLanes]...};
}

template <distance::Edits kEdits>
struct StripState {
  Blocks<kEdits> even;
  Blocks<kEdits> odd;
  Carries from_even;
  Words from_odd;  ///< Packed as in Strip::carries, and already in the lanes that take them.

  /// Takes the first block's carry, and returns the last block's.
  SENNIT_INLINE std::uint8_t step(const std::uint64_t* masks, const std::uint32_t* column,
                                  std::uint8_t carry) {
    constexpr auto kEachLane = std::make_index_sequence<kWordLanes>();
    const Words in = (from_odd & ~Words{~std::uint64_t{0}}) | Words{carry};
    const Carries out = odd.step(matches_of(masks + 1, column - 1, kEachLane), from_even);
    const Words falls = kEdits == distance::Edits::osa ? in >> 1 & 1 : in >> 1;
    from_even = even.step(matches_of(masks, column, kEachLane), {in & 1, falls, in >> 2});
    from_odd = rotate_lanes(out.rises | (out.falls + out.falls) | out.swaps << 2, kEachLane);
    return static_cast<std::uint8_t>(from_odd[0]);
  }
};

template <distance::Edits kEdits>
void compute_strip(const distance::Strip strip) {
  // A padding row neither rises nor falls, so it hands kRises on. For indel, any row without matches does.
  const std::size_t padding = kEdits == distance::Edits::indel ? 0 : strip.padding;
  Words even_up = {};
  Words odd_up = {};
  Words even_block = {};
  for (std::size_t lane = 0; lane < kWordLanes; ++lane) {
    even_up[lane] = ~first_lanes(padding - std::min(padding, 128 * lane));
    odd_up[lane] = ~first_lanes(padding - std::min(padding, 128 * lane + 64));
    even_block[lane] = 2 * lane;
  }

  StripState<kEdits> state = {};
  state.even.up = even_up;
  constexpr std::size_t kLag = kStripBlocks - 1;
  for (std::size_t j = 0; j < kLag; ++j) {
    state.step(strip.masks, strip.columns + j, strip.carries[j]);
    state.even.hold((Words)(even_block <= j), even_up);
    state.odd.hold((Words)(even_block < j), odd_up);
  }
  for (std::size_t j = 0; j < strip.width; ++j)
    strip.carries[j] = state.step(strip.masks, strip.columns + j + kLag, strip.carries[j + kLag]);
}
