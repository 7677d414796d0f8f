// Plainly: each character of the query pairs with the first unpaired equal one of the choice within reach;
// then the paired characters of both are compared in order. Here a lane holds one choice's positions as bits,
// so "first" is the lowest bit, and no step branches.

/// For each of `count` choices, a whole number of vectors, writes pairs | out of order << 8 | prefix << 16.
void tally_jaro(std::span<const std::uint32_t> query, const std::uint32_t* positions,
                const std::uint32_t* lengths, std::size_t count, std::uint32_t* tallies) {
  using Words = Vec<std::uint32_t>;
  const Words least_length = splat<std::uint32_t>(std::max<std::size_t>(query.size(), 2));
  for (std::size_t first = 0; first < count; first += kLanes<std::uint32_t>) {
    const Words length = load<std::uint32_t>(lengths + first);
    const Words reach = (length > least_length ? length : least_length) / 2 - 1;
    Words window = (splat<std::uint32_t>(2) << reach) - 1;
    Words paired = {};
    Words equal[distance::JaroLanes::kMaxQueryLength];
    Words has_pair[distance::JaroLanes::kMaxQueryLength];
    // A true comparison is -1 in its lane, so subtracting it counts.
    for (std::uint32_t j = 0; j < query.size(); ++j) {
      equal[j] = load<std::uint32_t>(positions + query[j] * count + first);
      const Words candidates = equal[j] & window & ~paired;
      paired |= candidates & -candidates;
      has_pair[j] = (Words)(candidates != 0);
      window = (window << 1) - (Words)(reach > j);
    }

    Words pairs = {};
    Words in_order = {};
    for (std::size_t j = 0; j < query.size(); ++j) {
      const Words next = paired & -paired & has_pair[j];
      paired ^= next;
      pairs -= has_pair[j];
      in_order -= (Words)((equal[j] & next) != 0);
    }

    Words prefix = {};
    Words is_prefix = splat<std::uint32_t>(1);
    for (std::uint32_t j = 0; j < std::min<std::size_t>(query.size(), 4); ++j) {
      is_prefix &= equal[j] >> j;
      prefix += is_prefix;
    }
    store(tallies + first, pairs | (pairs - in_order) << 8 | prefix << 16);
  }
}
