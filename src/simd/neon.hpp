// portable.hpp's operations on ARM's 16-byte vectors.

SENNIT_INLINE Bytes load_partial(const void* from, std::size_t count) {
  Bytes vector{};
  if (count != 0) std::memcpy(&vector, from, count);
  return vector;
}

// NEON has no instruction for this: give each lane its bit's value, and add up each half.
SENNIT_INLINE Mask sign_mask(Bytes vector) {
  constexpr Bytes kBits = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  const auto bits = (uint8x16_t)((Bytes)((Vec<std::int8_t>)vector < 0) & kBits);
  return vaddv_u8(vget_low_u8(bits)) | Mask{vaddv_u8(vget_high_u8(bits))} << 8;
}

SENNIT_INLINE Mask equal_mask(Bytes a, Bytes b) {
  return sign_mask((Bytes)(a == b));
}

SENNIT_INLINE Mask equal_mask(Vec<std::uint32_t> a, Vec<std::uint32_t> b) {
  return vaddvq_u32((uint32x4_t)((Vec<std::uint32_t>)(a == b) & Vec<std::uint32_t>{1, 2, 4, 8}));
}

SENNIT_INLINE bool any(Bytes vector) {
  return vmaxvq_u32((uint32x4_t)vector) != 0;
}

SENNIT_INLINE Bytes repeat16(const void* from) {
  return load(from);
}

SENNIT_INLINE Bytes lookup16(Bytes table, Bytes indices) {
  return (Bytes)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

SENNIT_INLINE Vec<std::uint32_t> gather(const std::uint32_t* table, Vec<std::uint32_t> indices) {
  return Vec<std::uint32_t>{table[indices[0]], table[indices[1]], table[indices[2]], table[indices[3]]};
}

SENNIT_INLINE std::uint32_t* compress(std::uint32_t* to, Vec<std::uint32_t> vector, Mask mask) {
  for (std::size_t i = 0; i < kLanes<std::uint32_t>; ++i) {
    *to = vector[i];
    to += mask >> i & 1;
  }
  return to;
}
