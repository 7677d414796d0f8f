// Plain algorithm: at each position, compare each pattern's anchor with the text.
//
// The patterns lie in eight buckets, one bit of a byte each. For each byte of the anchors, a 16-entry table
// gives the buckets that accept each nibble there, so one shuffle answers for a vector of positions. A
// bucket whose bit survives the AND over all anchor bytes is worth verifying.

using matcher::Scan;
using matcher::SmallSetTables;

template <std::size_t kWidth, bool kHigh>
struct NibbleTables {
  Bytes low[kWidth];
  Bytes high[kWidth];

  SENNIT_INLINE explicit NibbleTables(const SmallSetTables::Masks& masks) {
    for (std::size_t i = 0; i < kWidth; ++i) {
      low[i] = repeat16(masks.low[i].data());
      high[i] = repeat16(masks.high[i].data());
    }
  }

  /// With kFew, reads the bytes of only `few` positions.
  template <bool kFew = false>
  SENNIT_INLINE Bytes buckets_at(const char* text, std::size_t few = 0) const {
    Bytes buckets = ~Bytes{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kWidth; ++i) {
      const Bytes bytes = kFew ? load_partial(text + i, few) : load(text + i);
      buckets &= lookup16(low[i], bytes & 15);
      if constexpr (kHigh) buckets &= lookup16(high[i], bytes >> 4);
    }
    return buckets;
  }
};

/// The vectors in which some bucket survived. Verifying them later keeps the tables in registers.
struct Survivors {
  static constexpr std::size_t kMost = 128;
  Bytes buckets[kMost];
  std::uint32_t starts[kMost];
};

/// Verifies the buckets that survived at the first `positions` from `start`.
SENNIT_INLINE void verify_lanes(const SmallSetTables& tables, const Bytes& buckets, std::size_t start,
                                std::size_t positions, Scan& scan) {
  const auto* of_lane = reinterpret_cast<const std::uint8_t*>(&buckets);
  Mask lanes = ~equal_mask(buckets, Bytes{}) & first_lanes(positions);
  for (; lanes != 0 && !scan.exhausted(); lanes &= lanes - 1)
    tables.verify(start + std::countr_zero(lanes), of_lane[std::countr_zero(lanes)], scan);
}

[[maybe_unused]] void verify_survivors(const SmallSetTables& tables, const Survivors& survivors,
                                       std::size_t count, Scan& scan) {
  for (std::size_t i = 0; i < count; ++i)
    verify_lanes(tables, survivors.buckets[i], survivors.starts[i], kVectorBytes, scan);
}

/// The fewest positions that a text must have. Only the widest vectors have a quick partial load.
inline constexpr std::size_t kLeastPositions = kVectorBytes == 64 ? 1 : kVectorBytes;

template <std::size_t kWidth, bool kHigh>
void scan_with_width(const SmallSetTables& tables, Scan& scan) {
  const NibbleTables<kWidth, kHigh> nibbles(tables.masks);
  const char* text = scan.text.data();
  const std::size_t positions = scan.text.size() - kWidth + 1;
  if (kLeastPositions < kVectorBytes && positions < kVectorBytes) {
    verify_lanes(tables, nibbles.template buckets_at<true>(text, positions), 0, positions, scan);
    return;
  }

  Survivors survivors;
  std::size_t count = 0;
  const auto keep = [&](Bytes buckets, std::size_t at) __attribute__((always_inline)) {
    survivors.buckets[count] = buckets;
    survivors.starts[count] = static_cast<std::uint32_t>(at);
    count += static_cast<std::size_t>(any(buckets));
  };

  constexpr std::size_t kStretch = 128;
  constexpr std::size_t kVectors = kStretch / kVectorBytes;
  std::size_t at = 0;
  for (const bool uncached = scan.uncached; at + kStretch <= positions; at += kStretch) {
    if (uncached) simd::prefetch_in_streams(reinterpret_cast<std::uintptr_t>(text + at));
    Bytes buckets[kVectors];
    Bytes some{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kVectors; ++i)
      some |= buckets[i] = nibbles.buckets_at(text + at + i * kVectorBytes);
    if (!any(some)) continue;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kVectors; ++i) keep(buckets[i], at + i * kVectorBytes);
    if (count + 2 * kVectors <= Survivors::kMost) continue;
    verify_survivors(tables, survivors, std::exchange(count, 0), scan);
    if (scan.exhausted()) return;
  }
  if (scan.uncached) simd::prefetch_in_streams(reinterpret_cast<std::uintptr_t>(text + at));
  for (; at + kVectorBytes <= positions; at += kVectorBytes) keep(nibbles.buckets_at(text + at), at);

  // The last vector ends with the text, and drops the lanes already seen.
  const Bytes lanes = lane_numbers();
  const std::size_t last = positions - kVectorBytes;
  keep(nibbles.buckets_at(text + last) & (Bytes)(lanes >= static_cast<std::uint8_t>(at - last)), last);
  if (count != 0) verify_survivors(tables, survivors, count, scan);
}

/// Whether a bucket survives anywhere in a text of at least kLeastPositions. For a short one, where loading
/// the tables anew for each vector costs less than setting up a scan.
bool has_survivor(const SmallSetTables::Masks& masks, std::string_view text) {
  const std::size_t positions = text.size() - masks.shape.width + 1;
  const std::size_t lanes = kLeastPositions < kVectorBytes ? std::min(positions, kVectorBytes) : kVectorBytes;
  Bytes some{};
  for (std::size_t at = 0; at < positions; at += kVectorBytes) {
    const char* const start = text.data() + std::min(at, positions - lanes);
    Bytes buckets = ~Bytes{};
    for (std::size_t i = 0; i < masks.shape.width; ++i) {
      const Bytes bytes = lanes < kVectorBytes ? load_partial(start + i, lanes) : load(start + i);
      buckets &= lookup16(repeat16(masks.low[i].data()), bytes & 15) &
                 lookup16(repeat16(masks.high[i].data()), bytes >> 4);
    }
    some |= buckets;
  }
  return (~equal_mask(some, Bytes{}) & first_lanes(lanes)) != 0;
}

using Scanner = void (*)(const SmallSetTables&, Scan&);

template <bool kHigh, std::size_t... kIndices>
Scanner scanner_of_width(std::size_t width, std::index_sequence<kIndices...> /*widths*/) {
  constexpr Scanner kByWidth[] = {scan_with_width<kIndices + 1, kHigh>...};
  return kByWidth[width - 1];
}

/// Null at the level that has no shuffle instruction.
template <class Shape>
Scanner scanner_for([[maybe_unused]] const Shape& shape) {
  if constexpr (kLevel != simd::Level::scalar) {
    return shape.high_nibbles != 0
               ? scanner_of_width<true>(shape.width,
                                        std::make_index_sequence<Shape::kWidestWithHighNibbles>())
               : scanner_of_width<false>(shape.width, std::make_index_sequence<Shape::kWidest>());
  }
  return nullptr;
}

Scanner small_set_scanner(const matcher::SmallSetShape& shape) {
  return scanner_for(shape);
}
