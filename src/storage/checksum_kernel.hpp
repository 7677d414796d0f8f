// Per word: state = rotl((state + word + 1) * odd, 13); sum = 5 * sum + state. A flipped top bit passes
// through the product alone, so a later flip could cancel it in the state; the sum remembers both rows.

inline void mix_rows(storage::Checksum::Lanes& lanes, const char* rows, std::size_t count) {
  constexpr std::size_t kRowBytes = storage::Checksum::kRowBytes;
  constexpr std::size_t kVectors = kRowBytes / kVectorBytes;
  // The hardware prefetcher starts afresh on each 4 KB page of a mapped file.
  constexpr std::size_t kRowsAhead = 24;

  Vec<std::uint32_t> states[kVectors];
  Vec<std::uint32_t> sums[kVectors];
  std::memcpy(states, lanes.states.data(), kRowBytes);
  std::memcpy(sums, lanes.sums.data(), kRowBytes);
  for (; count > 0; --count, rows += kRowBytes) {
    if (count > kRowsAhead) {
      __builtin_prefetch(rows + kRowsAhead * kRowBytes);
      __builtin_prefetch(rows + kRowsAhead * kRowBytes + 64);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kVectors; ++i) {
      const auto product = (states[i] + (load<std::uint32_t>(rows + i * kVectorBytes) + 1)) * 0x9E3779B1;
      states[i] = product << 13 | product >> 19;
      sums[i] += (sums[i] << 2) + states[i];
    }
  }
  std::memcpy(lanes.states.data(), states, kRowBytes);
  std::memcpy(lanes.sums.data(), sums, kRowBytes);
}
