// The inner loops of lcp_array. They work on bytes, so one copy serves every alphabet.

/// The first offset from `known` on at which the bytes at `a` and at `b` differ, or `limit`.
SENNIT_INLINE std::size_t match_length(const char* a, const char* b, std::size_t known, std::size_t limit) {
  for (; known + kVectorBytes <= limit; known += kVectorBytes) {
    const Mask different = equal_mask(load(a + known), load(b + known)) ^ first_lanes(kVectorBytes);
    if (different != 0) return known + std::countr_zero(different);
  }
  while (known < limit && a[known] == b[known]) ++known;
  return known;
}

/// Replaces samples[i], the suffix that sorts just before suffix i * kSampleGap, by the length they share.
template <class Symbol, class Entry>
void measure_samples(std::span<const Symbol> text, std::span<Entry> samples) {
  constexpr std::size_t kAhead = 16;
  const auto bytes_at = [&](std::size_t at) { return reinterpret_cast<const char*>(text.data() + at); };
  std::size_t length = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (i + kAhead < samples.size()) __builtin_prefetch(bytes_at(samples[i + kAhead]));
    const std::size_t position = i * suffix::kSampleGap;
    const std::size_t limit = text.size() - std::max<std::size_t>(position, samples[i]);
    const std::size_t known = std::min(limit, length - std::min(length, suffix::kSampleGap));
    length = match_length(bytes_at(position), bytes_at(samples[i]), known * sizeof(Symbol),
                          limit * sizeof(Symbol)) /
             sizeof(Symbol);
    samples[i] = length;
  }
}

/// Writes lcp[begin, end), for begin > 0. Returns whether the pairs that it compared were in order.
template <class Symbol, class Entry>
bool measure_neighbours(std::span<const Symbol> text, const Entry* sa, const Entry* samples, Entry* lcp,
                        std::size_t begin, std::size_t end) {
  constexpr std::size_t kBlock = 1024;
  constexpr std::size_t kAhead = 16;
  constexpr std::size_t kGap = suffix::kSampleGap;
  const auto bytes_at = [&](std::size_t at) { return reinterpret_cast<const char*>(text.data() + at); };
  for (; begin < end; begin += kBlock) {
    // The samples on both sides bound each length, and within a long repeat the bounds meet.
    std::size_t open[kBlock + kAhead];
    std::size_t count = 0;
    for (std::size_t i = begin; i < std::min(begin + kBlock, end); ++i) {
      __builtin_prefetch(samples + sa[std::min(i + 2 * kAhead, end - 1)] / kGap);
      const Entry* sample = samples + sa[i] / kGap;
      const Entry past = sa[i] % kGap;
      lcp[i] = std::max(sample[0], past) - past;
      open[count] = i;
      count += sample[0] != sample[1] + kGap;
    }
    std::fill_n(open + count, kAhead, begin);

    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t ahead = open[k + kAhead];
      for (const std::size_t start : {sa[ahead - 1], sa[ahead]}) {
        const char* from = bytes_at(std::min<std::size_t>(start + lcp[ahead], text.size()));
        __builtin_prefetch(from);
        __builtin_prefetch(from + kVectorBytes - 1);
      }
      const std::size_t i = open[k];
      const std::size_t a = sa[i - 1];
      const std::size_t b = sa[i];
      const std::size_t limit = text.size() - std::max(a, b);
      const std::size_t length =
          match_length(bytes_at(a), bytes_at(b), lcp[i] * sizeof(Symbol), limit * sizeof(Symbol)) /
          sizeof(Symbol);
      lcp[i] = length;
      if (length < limit ? text[a + length] > text[b + length] : a <= b || length > limit) return false;
    }
  }
  return true;
}
