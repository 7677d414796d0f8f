// portable.hpp's operations on 64-byte vectors. The masked forms with a full mask stand in for plain
// intrinsics whose undefined operand GCC 12 warns about.

SENNIT_INLINE Bytes load_partial(const void* from, std::size_t count) {
  return (Bytes)_mm512_maskz_loadu_epi8(_bzhi_u64(~Mask{0}, static_cast<unsigned>(count)), from);
}

SENNIT_INLINE Mask sign_mask(Bytes vector) {
  return _mm512_movepi8_mask((__m512i)vector);
}

SENNIT_INLINE Mask equal_mask(Bytes a, Bytes b) {
  return _mm512_cmpeq_epi8_mask((__m512i)a, (__m512i)b);
}

SENNIT_INLINE Mask equal_mask(Vec<std::uint32_t> a, Vec<std::uint32_t> b) {
  return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}

SENNIT_INLINE bool any(Bytes vector) {
  return _mm512_test_epi32_mask((__m512i)vector, (__m512i)vector) != 0;
}

SENNIT_INLINE Bytes repeat16(const void* from) {
  return (Bytes)_mm512_maskz_broadcast_i32x4(0xFFFF, _mm_loadu_si128(static_cast<const __m128i*>(from)));
}

SENNIT_INLINE Bytes lookup16(Bytes table, Bytes indices) {
  return (Bytes)_mm512_shuffle_epi8((__m512i)table, (__m512i)indices);
}

SENNIT_INLINE Vec<std::uint32_t> gather(const std::uint32_t* table, Vec<std::uint32_t> indices) {
  return (Vec<std::uint32_t>)_mm512_mask_i32gather_epi32(_mm512_setzero_si512(), 0xFFFF, (__m512i)indices,
                                                         table, 4);
}

// Merges into the source and then stores: on AMD the zeroing form waits on its destination, and the
// form that writes to memory is microcoded.
SENNIT_INLINE std::uint32_t* compress(std::uint32_t* to, Vec<std::uint32_t> vector, Mask mask) {
  store(to, _mm512_mask_compress_epi32((__m512i)vector, static_cast<__mmask16>(mask), (__m512i)vector));
  return to + __builtin_popcountll(mask);
}
