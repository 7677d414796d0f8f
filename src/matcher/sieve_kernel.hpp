// Plain algorithm: list the probe positions whose gram has only bytes that occur in the patterns.
//
// For words, hashes and numbers that rules out most of a text, at a fraction of a cycle a byte. One pass
// makes a bit per byte; shifts and ANDs leave the bits that start a long enough run; a table, or one
// compress instruction, turns bits into positions.

constexpr std::size_t kSieveStep = matcher::QgramShape::kSieveStep;
constexpr std::size_t kMostSieved = 84 * kSieveStep;
/// How far past its span `sieve` reads.
constexpr std::size_t kSieveReach = 16 + 64;

#if defined(SENNIT_KERNEL_AVX512)

/// Lists `base` plus the number of each of the kSieveStep bits that is set. May write kSieveStep entries.
SENNIT_INLINE std::uint16_t* list_bits(Mask bits, std::uint16_t base, std::uint16_t* next) {
  const Bytes lanes = lane_numbers();
  const auto packed = (Bytes)_mm512_mask_compress_epi8((__m512i)lanes, bits, (__m512i)lanes);
  const auto first =
      (__m256i)__builtin_shufflevector((Vec<std::uint64_t>)packed, (Vec<std::uint64_t>)packed, 0, 1, 2, 3);
  store(next, (Vec<std::uint16_t>)_mm512_cvtepu8_epi16(first) + base);
  const int count = std::popcount(bits);
  for (int i = 32; i < count; ++i) next[i] = base + packed[i];
  return next + count;
}

#else

/// For each 8-bit mask, the numbers of its bits.
struct BitLists {
  alignas(16) std::uint16_t of_mask[256][8];
};

constexpr BitLists kBitLists = [] {
  BitLists lists{};
  for (unsigned mask = 0; mask < 256; ++mask) {
    for (unsigned bit = 0, size = 0; bit < 8; ++bit) {
      if ((mask >> bit & 1) != 0) lists.of_mask[mask][size++] = bit;
    }
  }
  return lists;
}();

SENNIT_INLINE std::uint16_t* list_bits(Mask bits, std::uint16_t base, std::uint16_t* next) {
  using Eight = std::uint16_t __attribute__((vector_size(16)));
  Eight bases = Eight{} + base;
#pragma GCC unroll 6
  for (std::size_t bit = 0; bit < kSieveStep; bit += 8, bases += 8) {
    const auto eight = static_cast<std::uint8_t>(bits >> bit);
    store(next, simd::load_word<Eight>(kBitLists.of_mask[eight]) + bases);
    next += std::popcount(eight);
  }
  return next;
}

#endif

/// Lists offsets in [0, span), a multiple of kSieveStep, and returns how many. May write eight more.
std::size_t sieve(const matcher::QgramTables& tables, const char* text, std::size_t span,
                  std::uint16_t* offsets) {
  std::uint8_t in_alphabet[(kMostSieved + kSieveReach) / 8];
  const Bytes columns = repeat16(tables.alphabet.columns.data());
  const Bytes rows = repeat16(tables.alphabet.rows.data());
  for (std::size_t at = 0; at < span + 16; at += kVectorBytes) {
    __builtin_prefetch(text + at + 4096);
    const Bytes bytes = load(text + at);
    const Mask inside = ~equal_mask(lookup16(columns, bytes & 15) & lookup16(rows, bytes >> 4), Bytes{});
    std::memcpy(in_alphabet + at / 8, &inside, kVectorBytes / 8);
  }

  // Each shift at most doubles the length of run that a bit stands for.
  std::array<unsigned, 4> shifts{};
  for (unsigned run = 1; unsigned& shift : shifts)
    run += shift = std::min(run, tables.shape.gram_length - run);
  Mask probed = 0;
  for (std::size_t at = 0; at < kSieveStep; at += tables.shape.stride) probed |= Mask{1} << at;

  std::uint16_t* next = offsets;
  for (std::size_t at = 0; at < span; at += kSieveStep) {
    Mask starts = simd::load_word(in_alphabet + at / 8);
    for (unsigned shift : shifts) starts &= starts >> shift;
    next = list_bits(starts & probed, static_cast<std::uint16_t>(at), next);
  }
  return static_cast<std::size_t>(next - offsets);
}
