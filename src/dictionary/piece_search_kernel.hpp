// Copies the ids of the entries whose signatures differ from `signature` in at most `most_flips` bits,
// and returns their end. May write a whole vector past it.
//
// Counting bits is slow in most vector sets; clearing the lowest one that many times is not.

inline std::uint32_t* filter_entries(const std::uint32_t* signatures, const std::uint32_t* ids,
                                     std::size_t count, std::uint32_t signature, std::uint32_t most_flips,
                                     std::uint32_t* to) {
  for (std::size_t at = 0; at < count; at += kLanes<std::uint32_t>) {
    auto flips = load<std::uint32_t>(signatures + at) ^ signature;
    for (std::uint32_t cleared = 0; cleared < most_flips; ++cleared) flips &= flips - 1;
    const Mask near = equal_mask(flips, splat(std::uint32_t{0})) & first_lanes(count - at);
    if (near != 0) to = compress(to, load<std::uint32_t>(ids + at), near);
  }
  return to;
}
