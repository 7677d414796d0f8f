// The probe filter. Plainly: a start is a candidate if the text has the pattern's byte at each probe's
// offset from it. One load per probe tests a whole vector of starts; the differences are ORed, so a zero
// lane is a candidate, and one branch on the least lane of four vectors skips them all.

/// Bit i of `mask` stands for the start `base` + i.
struct Candidates {
  std::size_t base;
  Mask mask;
};

inline constexpr std::size_t kBlock = 4 * kVectorBytes;
inline constexpr std::size_t kLargestBatch = 64;
/// The last block, and the vectors after it, may add to a batch that is nearly full.
inline constexpr std::size_t kBatchRoom = kLargestBatch + 8;

template <std::size_t kProbes>
class Prober {
 public:
  SENNIT_INLINE explicit Prober(const search::Scan& scan) {
    for (std::size_t i = 0; i < kProbes; ++i) {
      text_[i] = scan.text.data() + scan.probes[i];
      wanted_[i] = splat<std::uint8_t>(scan.pattern[scan.probes[i]]);
    }
  }

  SENNIT_INLINE Bytes differences(std::size_t at) const {
    Bytes all = load(text_[0] + at) ^ wanted_[0];
#pragma GCC unroll 8
    for (std::size_t i = 1; i < kProbes; ++i) all |= load(text_[i] + at) ^ wanted_[i];
    return all;
  }

  /// The first probe's byte for a start, as a number: the prefetched address may lie past the text.
  SENNIT_INLINE std::uintptr_t address(std::size_t at) const {
    return reinterpret_cast<std::uintptr_t>(text_[0]) + at;
  }

 private:
  const char* text_[kProbes];
  Bytes wanted_[kProbes];
};

SENNIT_INLINE Bytes least(Bytes a, Bytes b) {
  return a < b ? a : b;
}

SENNIT_INLINE Mask zero_mask(Bytes vector) {
  return equal_mask(vector, Bytes{});
}

SENNIT_INLINE bool has_zero(Bytes vector) {
  if constexpr (kVectorBytes == 16) return any((Bytes)(vector == 0));  // These levels make masks slowly.
  return zero_mask(vector) != 0;
}

SENNIT_INLINE void append(Candidates*& out, std::size_t base, Mask mask) {
  *out = {base, mask};
  out += mask != 0 ? 1 : 0;
}

/// Appends the candidates from scan.at on, until `end` or until `out` reaches `enough`. Returns the first
/// start not looked at. The text has room for a vector of starts.
template <std::size_t kProbes>
std::size_t collect(const search::Scan& scan, std::size_t end, Candidates*& batch_end,
                    const Candidates* enough) {
  const Prober<kProbes> prober(scan);
  const bool dense = scan.dense;
  const std::ptrdiff_t ahead = scan.ahead;
  Candidates* out = batch_end;
  std::size_t at = scan.at;
  // A load across two cache lines costs double. Spare the first probe that.
  if (const std::size_t head = -prober.address(at) % kVectorBytes; head != 0 && end - at >= 4 * kBlock) {
    append(out, at, zero_mask(prober.differences(at)) & first_lanes(head));
    at += head;
  }
  for (; at + kBlock <= end; at += kBlock) {
    for (std::size_t part = 0; part < kBlock; part += 128) {
      if (ahead == 0) {
        simd::prefetch(prober.address(at + part + 1024));
        simd::prefetch(prober.address(at + part + 1024 + 64));
      } else {
        simd::prefetch_in_streams(prober.address(at + part), ahead);
      }
    }
    const Bytes block[] = {prober.differences(at), prober.differences(at + kVectorBytes),
                           prober.differences(at + 2 * kVectorBytes),
                           prober.differences(at + 3 * kVectorBytes)};
    if (!dense && !has_zero(least(least(block[0], block[1]), least(block[2], block[3])))) [[likely]]
      continue;
#pragma GCC unroll 4
    for (std::size_t word = 0; word < kBlock; word += 64) {
      Mask mask = 0;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 64; i += kVectorBytes)
        mask |= zero_mask(block[(word + i) / kVectorBytes]) << i;
      append(out, at + word, mask);
    }
    if (out >= enough) {
      batch_end = out;
      return at + kBlock;
    }
  }
  // At the end of the text, step back to load a whole vector.
  for (const std::size_t last = scan.starts() - kVectorBytes; at < end; at += kVectorBytes) {
    const std::size_t from = std::min(at, last);
    append(out, at, zero_mask(prober.differences(from)) >> (at - from) & first_lanes(end - at));
  }
  batch_end = out;
  return end;
}

inline constexpr std::array kCollect = {collect<1>, collect<2>, collect<3>, collect<4>,
                                        collect<5>, collect<6>, collect<7>, collect<8>};
static_assert(kCollect.size() == search::Probes::kMost);
