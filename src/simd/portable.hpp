// The operations that each instruction set supplies, in plain C++ for any vector width. This is the
// scalar level, and the definition that the other levels are tested against.

/// The first `count` bytes (at most kVectorBytes), then zeros. Reads nothing past them.
inline Bytes load_partial(const void* from, std::size_t count) {
  Bytes vector{};
  if (count != 0) std::memcpy(&vector, from, count);
  return vector;
}

/// The top bit of each byte.
inline Mask sign_mask(Bytes vector) {
  // The product moves the eight top bits of a word into its highest byte.
  const auto words = ((Vec<std::uint64_t>)vector & 0x8080808080808080);
  Mask mask = 0;
  for (std::size_t i = 0; i < kLanes<std::uint64_t>; ++i)
    mask |= (words[i] * 0x0002040810204081 >> 56) << 8 * i;
  return mask;
}

inline Mask equal_mask(Bytes a, Bytes b) {
  return sign_mask((Bytes)(a == b));
}

inline Mask equal_mask(Vec<std::uint32_t> a, Vec<std::uint32_t> b) {
  Mask mask = 0;
  for (std::size_t i = 0; i < kLanes<std::uint32_t>; ++i) mask |= Mask{a[i] == b[i]} << i;
  return mask;
}

/// Whether any bit is set.
inline bool any(Bytes vector) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < kLanes<std::uint64_t>; ++i) bits |= ((Vec<std::uint64_t>)vector)[i];
  return bits != 0;
}

/// The 16 bytes at `from`, in each 16-byte part of the vector.
inline Bytes repeat16(const void* from) {
  Bytes vector;
  for (std::size_t i = 0; i < kVectorBytes; i += 16)
    std::memcpy(reinterpret_cast<char*>(&vector) + i, from, 16);
  return vector;
}

/// Looks each index up in its own 16-byte part of `table`. An index is below 16, or at least 128 for zero.
inline Bytes lookup16(Bytes table, Bytes indices) {
  Bytes result{};
  for (std::size_t i = 0; i < kVectorBytes; ++i)
    result[i] = indices[i] < 16 ? table[i / 16 * 16 + indices[i]] : 0;
  return result;
}

/// table[index] for each lane. Indices are below 2^31.
inline Vec<std::uint32_t> gather(const std::uint32_t* table, Vec<std::uint32_t> indices) {
  Vec<std::uint32_t> result{};
  for (std::size_t i = 0; i < kLanes<std::uint32_t>; ++i) result[i] = table[indices[i]];
  return result;
}

/// Writes the lanes in `mask` side by side and returns their end. May write a whole vector.
inline std::uint32_t* compress(std::uint32_t* to, Vec<std::uint32_t> vector, Mask mask) {
  for (std::size_t i = 0; i < kLanes<std::uint32_t>; ++i) {
    *to = vector[i];
    to += mask >> i & 1;
  }
  return to;
}
