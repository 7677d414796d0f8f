// Copies the ids of the entries whose signatures differ from their probe's in at most `most_flips` bits, and
// returns their end. May write a whole vector past it.
//
// Counting bits is slow in most vector sets; clearing the lowest one that many times is not.

inline std::uint32_t* filter_entries(std::span<const pass_join::PieceSearch::Probe> probes,
                                     const std::uint32_t* signatures, const std::uint32_t* ids,
                                     std::uint32_t* to) {
  // Unrelated signatures differ in about this many bits, so a laxer test is not worth its time.
  constexpr std::uint32_t kUselessFlips = 16;
  for (const auto [start, end, signature, most_flips] : probes) {
    if (most_flips >= kUselessFlips) {
      to = std::copy(ids + start, ids + end, to);
      continue;
    }
    // An empty bucket is tested too, which spares a branch that is hard to predict.
    std::size_t at = start;
    do {
      auto flips = load<std::uint32_t>(signatures + at) ^ signature;
      for (std::uint32_t cleared = 0; cleared < most_flips; ++cleared) flips &= flips - 1;
      if (const Mask near = equal_mask(flips, splat(std::uint32_t{0})); near != 0) [[unlikely]]
        to = compress(to, load<std::uint32_t>(ids + at), near & first_lanes(end - at));
      at += kLanes<std::uint32_t>;
    } while (at < end);
  }
  return to;
}
