// Plain algorithm: at each position, compare each pattern's anchor with the text.
//
// The patterns lie in eight buckets, one bit of a byte each. For each byte of the anchors, a 16-entry table
// gives the buckets that accept each nibble there, so one shuffle answers for a vector of positions. A
// bucket whose bit survives the AND over all anchor bytes is worth verifying.

using matcher::Scan;
using matcher::SmallSetTables;

template <std::size_t kWidth>
struct NibbleTables {
  static constexpr bool kHigh = SmallSetTables::uses_high_nibbles(kWidth);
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

template <std::size_t kWidth>
void scan_with_width(const SmallSetTables& tables, Scan& scan) {
  const NibbleTables<kWidth> nibbles(tables.masks);
  const char* text = scan.text.data();
  const std::size_t positions = scan.text.size() - kWidth + 1;
  if (kLeastPositions < kVectorBytes && positions < kVectorBytes) {
    verify_lanes(tables, nibbles.template buckets_at<true>(text, positions), 0, positions, scan);
    return;
  }

  Survivors survivors;
  std::size_t count = 0;
  const auto keep = [&](Bytes buckets, std::size_t at) __attribute__((always_inline)) {
    if (!any(buckets)) return;
    survivors.buckets[count] = buckets;
    survivors.starts[count++] = static_cast<std::uint32_t>(at);
  };

  constexpr std::size_t kStretch = 128;
  std::size_t at = 0;
  for (const bool uncached = scan.uncached; at + kStretch <= positions; at += kStretch) {
    if (uncached) simd::prefetch_in_streams(reinterpret_cast<std::uintptr_t>(text + at));
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kStretch; i += kVectorBytes) keep(nibbles.buckets_at(text + at + i), at + i);
    if (count + 2 * kStretch / kVectorBytes <= Survivors::kMost) continue;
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

using Scanner = void (*)(const SmallSetTables&, Scan&);

/// Null at the level that has no shuffle instruction.
template <bool kShuffles = kLevel != simd::Level::scalar>
Scanner scanner_for([[maybe_unused]] std::size_t width) {
  if constexpr (kShuffles) {
    constexpr Scanner kByWidth[] = {scan_with_width<1>, scan_with_width<2>, scan_with_width<3>,
                                    scan_with_width<4>, scan_with_width<5>, scan_with_width<6>,
                                    scan_with_width<7>, scan_with_width<8>};
    return kByWidth[width - 1];
  }
  return nullptr;
}

Scanner small_set_scanner(std::size_t width) {
  return scanner_for(width);
}
