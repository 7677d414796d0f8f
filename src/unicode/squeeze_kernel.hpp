// Plain algorithm: copy each byte, but leave out ASCII punctuation, write a space for ASCII white space, and
// leave that out too if the last byte written is a space.
//
// Classify 64 bytes into bit masks. One addition carries each space across the punctuation after it, which
// finds the spaces that follow a space. Then pack the kept bytes eight at a time, with a table of shuffles.

/// Writes the bytes of `vector` whose bits are set in `kept`, and returns their end.
SENNIT_INLINE char* pack(Bytes vector, std::uint64_t kept, char* out) {
  using Pair = std::uint64_t __attribute__((vector_size(16)));
  Pair pairs[kVectorBytes / 16];
  std::memcpy(pairs, &vector, sizeof vector);
#pragma GCC unroll 4
  for (const Pair pair : pairs) {
    const auto low = static_cast<std::uint8_t>(kept);
    const auto high = static_cast<std::uint8_t>(kept >> 8);
    const Pair lanes = Pair{kKeptLanes[low], kKeptLanes[high]} | Pair{0, 8 * kOnes};
#if defined(SENNIT_KERNEL_AVX2) || defined(SENNIT_KERNEL_AVX512)
    const auto packed = (Pair)_mm_shuffle_epi8((__m128i)pair, (__m128i)lanes);
#else
    const auto packed = simd::load_word<Pair>(std::array{lookup16(repeat16(&pair), repeat16(&lanes))}.data());
#endif
    std::memcpy(out, &packed, 8);
    out += kKeptCounts[low];
    std::memcpy(out, reinterpret_cast<const char*>(&packed) + 8, 8);
    out += kKeptCounts[high];
    kept >>= 16;
  }
  return out;
}

template <bool kSpacing, bool kPunctuation>
void squeeze_blocks(const FoldTable& table, Squeeze& job) {
  constexpr std::size_t kVectors = 64 / kVectorBytes;
  static constexpr std::uint8_t kRows[16] = {1, 2, 4, 8, 16, 32, 64, 128};
  // A byte is white space if it is the entry for its low nibble.
  std::uint8_t spaces[16] = {' ', 0, 0, 0, 0, 0, 0, 0, 0, '\t', '\n', '\v', '\f', '\r'};
  if (job.line_end == LineEnd::lf || job.line_end == LineEnd::lf_or_crlf) spaces[std::uint8_t{'\n'}] = 0;
  if (job.line_end == LineEnd::lf_or_crlf) spaces[std::uint8_t{'\r'}] = 0;
  const Bytes space_table = repeat16(spaces);
  const Bytes mark_table = repeat16(table.ascii_punctuation().data());
  const Bytes row_table = repeat16(kRows);

  const std::string_view text = job.text;
  const std::string_view upcoming = job.upcoming;
  const std::size_t from = job.from;
  char* const start = job.out;
  char* out = start + job.size;
  unicode::SqueezedBlock* block = job.next_block;
  std::uint64_t after_space = job.size > 0 && out[-1] == ' ' ? 1 : 0;
  bool after_high = true;
  for (std::size_t at = from; at < text.size(); at += 64) {
    __builtin_prefetch(upcoming.data() + std::min(at - from, upcoming.size()), 0, 2);
    Bytes vectors[kVectors];
    Bytes all{};
    std::uint64_t white = 0;
    std::uint64_t marks = 0;
    for (std::size_t i = 0; i < kVectors; ++i) {
      const Bytes bytes = vectors[i] = load(text.data() + at + i * kVectorBytes);
      if constexpr (kSpacing) {
        const auto is_white = (Bytes)(lookup16(space_table, bytes & 15) == bytes);
        vectors[i] = (bytes & ~is_white) | (is_white & ' ');
        white |= sign_mask(is_white) << i * kVectorBytes;
      }
      if constexpr (kPunctuation) {
        marks |= equal_mask(lookup16(mark_table, bytes & 15) & lookup16(row_table, bytes >> 4), Bytes{})
                 << i * kVectorBytes;
        all |= bytes;
      }
    }
    if constexpr (kPunctuation) {
      marks = ~marks;
      const bool has_high = sign_mask(all) != 0;
      if (std::exchange(after_high, has_high) || has_high) marks = without_kept_marks(table, job, at, marks);
    }
    const std::size_t excess = at + 64 - std::min(text.size(), at + 64);
    const std::uint64_t carried = marks + (white << 1 | after_space);
    after_space = kSpacing ? static_cast<std::uint64_t>(carried < marks) | white >> 63 : 0;
    const std::uint64_t kept = ~((marks | (white & carried)) << excess >> excess);
    if (kept == ~std::uint64_t{0}) {
      for (const Bytes vector : vectors) store(std::exchange(out, out + kVectorBytes), vector);
    } else {
      *block++ = {static_cast<std::size_t>(out - start), at, kept};
      for (std::size_t i = 0; i < kVectors; ++i) out = pack(vectors[i], kept >> i * kVectorBytes, out);
    }
    out -= excess;
  }
  job.size = out - start;
  job.next_block = block;
}

void squeeze_range(const FoldTable& table, Squeeze& job) {
  if (!table.options().ignore_punctuation) return squeeze_blocks<true, false>(table, job);
  table.options().ignore_spacing ? squeeze_blocks<true, true>(table, job)
                                 : squeeze_blocks<false, true>(table, job);
}
