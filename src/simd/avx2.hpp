// portable.hpp's operations on 32-byte vectors.

SENNIT_INLINE Bytes load_partial(const void* from, std::size_t count) {
  Bytes vector{};
  if (count != 0) std::memcpy(&vector, from, count);
  return vector;
}

SENNIT_INLINE Mask sign_mask(Bytes vector) {
  return static_cast<std::uint32_t>(_mm256_movemask_epi8((__m256i)vector));
}

SENNIT_INLINE Mask equal_mask(Bytes a, Bytes b) {
  return sign_mask((Bytes)(a == b));
}

SENNIT_INLINE Mask equal_mask(Vec<std::uint32_t> a, Vec<std::uint32_t> b) {
  return static_cast<std::uint32_t>(_mm256_movemask_ps((__m256)(a == b)));
}

SENNIT_INLINE bool any(Bytes vector) {
  return _mm256_testz_si256((__m256i)vector, (__m256i)vector) == 0;
}

SENNIT_INLINE Bytes repeat16(const void* from) {
  return (Bytes)_mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(from)));
}

SENNIT_INLINE Bytes lookup16(Bytes table, Bytes indices) {
  return (Bytes)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

// Eight loads: the gather instruction is microcoded on AMD, and on Intel since its Downfall fix.
SENNIT_INLINE Vec<std::uint32_t> gather(const std::uint32_t* table, Vec<std::uint32_t> indices) {
  return Vec<std::uint32_t>{table[indices[0]], table[indices[1]], table[indices[2]], table[indices[3]],
                            table[indices[4]], table[indices[5]], table[indices[6]], table[indices[7]]};
}

/// For each 8-bit mask, the numbers of its lanes, one per byte.
struct LaneLists {
  std::uint64_t of_mask[256];
};

inline constexpr LaneLists kLaneLists = [] {
  LaneLists lists{};
  for (unsigned mask = 0; mask < 256; ++mask) {
    for (unsigned lane = 8; lane-- > 0;) {
      if ((mask >> lane & 1) != 0) lists.of_mask[mask] = lists.of_mask[mask] << 8 | lane;
    }
  }
  return lists;
}();

SENNIT_INLINE std::uint32_t* compress(std::uint32_t* to, Vec<std::uint32_t> vector, Mask mask) {
  const __m128i lanes = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(&kLaneLists.of_mask[mask]));
  store(to, _mm256_permutevar8x32_epi32((__m256i)vector, _mm256_cvtepu8_epi32(lanes)));
  return to + __builtin_popcountll(mask);
}
