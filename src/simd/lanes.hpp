// What all levels share. vector.hpp includes this once per level, after setting kVectorBytes.

template <class Lane>
struct VectorOf {
  typedef Lane Type __attribute__((vector_size(kVectorBytes)));
};

/// Has + - * & | ^ ~ << >> [] and comparisons lane by lane. A C-style cast reinterprets the bits.
template <class Lane>
using Vec = typename VectorOf<Lane>::Type;
using Bytes = Vec<std::uint8_t>;

template <class Lane>
inline constexpr std::size_t kLanes = kVectorBytes / sizeof(Lane);

/// One bit per lane, lane 0 lowest.
using Mask = std::uint64_t;

/// The mask of the first `count` lanes, for count <= 64.
SENNIT_INLINE constexpr Mask first_lanes(std::size_t count) {
  return count >= 64 ? ~Mask{0} : (Mask{1} << count) - 1;
}

/// 0, 1, 2 and so on.
template <class Lane = std::uint8_t>
SENNIT_INLINE Vec<Lane> lane_numbers() {
  Vec<Lane> numbers{};
  for (std::size_t i = 0; i < kLanes<Lane>; ++i) numbers[i] = static_cast<Lane>(i);
  return numbers;
}

template <class Lane = std::uint8_t>
SENNIT_INLINE Vec<Lane> load(const void* from) {
  Vec<Lane> vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
SENNIT_INLINE void store(void* to, Vector vector) {
  std::memcpy(to, &vector, sizeof vector);
}

template <class Lane>
SENNIT_INLINE Vec<Lane> splat(Lane value) {
  return Vec<Lane>{} + value;
}
