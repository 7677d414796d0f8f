// Picks out the entries that take part in a scan of induced sorting, a vector at a time.

template <std::size_t... kLane>
SENNIT_INLINE Vec<std::uint32_t> in_reverse(Vec<std::uint32_t> entries, std::index_sequence<kLane...>) {
  return Vec<std::uint32_t>{entries[sizeof...(kLane) - 1 - kLane]...};
}

inline std::uint32_t* collect_upward(const std::uint32_t* entries, std::size_t size, std::uint32_t* to) {
  for (std::size_t at = 0; at < size; at += kLanes<std::uint32_t>) {
    const Vec<std::uint32_t> found = load<std::uint32_t>(entries + at);
    const auto is_left_out = (Vec<std::uint32_t>)((Vec<std::int32_t>)found <= 0);
    to = compress(to, found - 1, equal_mask(is_left_out, Vec<std::uint32_t>{}));
  }
  return to;
}

inline std::uint32_t* collect_downward(const std::uint32_t* entries, std::size_t size, std::uint32_t* to) {
  constexpr std::size_t kWidth = kLanes<std::uint32_t>;
  const Vec<std::uint32_t> flag = splat(suffix::kAfterS<std::uint32_t>);
  for (std::size_t at = size; at != 0; at -= kWidth) {
    const Vec<std::uint32_t> found =
        in_reverse(load<std::uint32_t>(entries + at - kWidth), std::make_index_sequence<kWidth>());
    to = compress(to, found - flag - 1, equal_mask(found & flag, flag));
  }
  return to;
}
