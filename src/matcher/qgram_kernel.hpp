// Plain algorithm: hash the gram at every stride-th position; if the Bloom filter has it, verify each
// pattern in its bucket.
//
// Written that way, every test is a mispredicted branch that also stops the next cache miss from starting.
// So a chunk of text goes through one stage at a time, and each stage appends what passes to the next
// one's list without branching: probe the Bloom filter, list the buckets' entries, compare fingerprints,
// verify.

using matcher::Ends;
using matcher::GramHash;
using matcher::QgramTables;
using matcher::Scan;
using Words = Vec<std::uint32_t>;

constexpr std::size_t kChunkProbes = 2048;
constexpr std::size_t kMostPairs = 1024;

/// Sets bit 0 of passed[i] to whether the Bloom filter has the gram at first + i * stride.
/// The loads are scalar because gathers are no faster; the byte stores spare the loop a running mask.
template <bool kWide, int kBits, std::size_t kStride>
void probe_bloom(const QgramTables& tables, std::string_view text, std::size_t first, std::size_t count,
                 std::uint8_t* __restrict passed) {
  const GramHash hasher(tables.shape.gram_length);
  const std::size_t stride = kStride != 0 ? kStride : tables.shape.stride;
  const std::uint64_t* bloom = tables.bloom.data();
  const unsigned word_shift = 64 - tables.shape.bloom_log;
  const unsigned bit_shift = word_shift - 6 * kBits;
  const auto test = [=](std::uint64_t hash) __attribute__((always_inline)) {
    const std::uint64_t word = bloom[hash >> word_shift];
    const std::uint64_t bits = hash >> bit_shift;
    std::uint64_t all = word >> (bits & 63);
    for (int i = 1; i < kBits; ++i) all &= word >> (bits >> 6 * i & 63);
    return static_cast<std::uint8_t>(all);
  };

  constexpr std::size_t kGroup = 8;
  std::size_t i = 0;
  std::size_t at = first;
  for (const std::size_t reach = (kGroup - 1) * stride + 8; i + kGroup <= count && at + reach <= text.size();
       i += kGroup) {
    const char* group = text.data() + at;
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kGroup; ++k) {
      if (k == 0 || (kStride == 0 && k % 2 == 0)) __builtin_prefetch(group + k * stride + 2048);
      // Volatile, or the compiler assembles the eight bytes in a register, which costs more than the stores.
      *static_cast<volatile std::uint8_t*>(passed + i + k) = test(hasher.hash<kWide>(group + k * stride));
    }
    at += kGroup * stride;
  }
  for (; i < count; ++i, at += stride) passed[i] = test(hasher.hash_in<kWide>(text, at));
}

/// Lists the numbers of the probes that passed. Writes four at a time, past the end if need be.
SENNIT_INLINE std::size_t list_passed(const std::uint8_t* passed, std::size_t count, std::uint32_t* list) {
  std::size_t size = 0;
  for (std::size_t first = 0; first < count; first += 64) {
    Mask mask = 0;
    for (std::size_t i = 0; i < 64; i += kVectorBytes) {
      mask |= sign_mask((Bytes)(load<std::uint16_t>(passed + first + i) << 7)) << i;
    }
    mask &= first_lanes(count - first);
    std::uint32_t* next = list + size;
    size += std::popcount(mask);
    do {
      for (int i = 0; i < 4; ++i, mask &= mask - 1) {
        *static_cast<volatile std::uint32_t*>(next++) =
            static_cast<std::uint32_t>(first + std::countr_zero(mask));
      }
    } while (mask != 0);
  }
  return size;
}

/// Places in the text, each with an entry of the bucket that its gram hashed to.
struct Pairs {
  std::uint32_t positions[kMostPairs + kLanes<std::uint32_t>];
  std::uint32_t entries[kMostPairs + kLanes<std::uint32_t>];
};

void verify_pairs(const QgramTables& tables, Pairs& pairs, std::size_t count, Scan& scan) {
  const std::string_view text = scan.text;
  const QgramTables::Entry* entries = tables.entries.data();
  scan.budget -= static_cast<std::int64_t>(6 * count);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const QgramTables::Entry entry = entries[pairs.entries[i]];
    const std::uint32_t start = pairs.positions[i] - entry.offset;
    if (std::size_t{start} + entry.length > text.size()) [[unlikely]]
      continue;  // Also if it wrapped around.
    pairs.positions[kept] = start;
    pairs.entries[kept] = entry.id;
    kept += static_cast<std::size_t>(QgramTables::fingerprint(Ends::in(text, start, entry.length)) ==
                                     entry.fingerprint);
  }
  for (std::size_t i = 0; i < kept; ++i) __builtin_prefetch(scan.patterns[pairs.entries[i]].data());
  for (std::size_t i = 0; i < kept && !scan.exhausted(); ++i)
    scan.verify(pairs.positions[i], pairs.entries[i]);
}

template <bool kWide>
void verify_probes(const QgramTables& tables, std::size_t first, std::uint32_t* probes, std::size_t count,
                   Scan& scan) {
  const GramHash hasher(tables.shape.gram_length);
  const std::string_view text = scan.text;
  const std::size_t stride = tables.shape.stride;
  const std::uint32_t* starts = tables.bucket_starts.data();
  std::uint32_t buckets[kChunkProbes];
  scan.budget -= static_cast<std::int64_t>(8 * count);
  for (std::size_t i = 0; i < count; ++i) {
    probes[i] = static_cast<std::uint32_t>(first + probes[i] * stride);
    buckets[i] = static_cast<std::uint32_t>(tables.bucket(hasher.hash_in<kWide>(text, probes[i])));
    __builtin_prefetch(starts + buckets[i]);
  }

  Words iota{};
  for (std::uint32_t i = 0; i < kLanes<std::uint32_t>; ++i) iota[i] = i;
  Pairs pairs;
  std::size_t size = 0;
  for (std::size_t i = 0; i < count; ++i) {
    std::uint32_t entry = starts[buckets[i]];
    const std::uint32_t end = starts[buckets[i] + 1];
    __builtin_prefetch(tables.entries.data() + entry);
    do {  // Writes a vector of pairs, and keeps as many as the bucket has.
      store(pairs.positions + size, splat(probes[i]));
      store(pairs.entries + size, iota + entry);
      const std::uint32_t taken = std::min<std::uint32_t>(end - entry, kLanes<std::uint32_t>);
      size += taken;
      entry += taken;
      if (size >= kMostPairs) [[unlikely]] {
        verify_pairs(tables, pairs, std::exchange(size, 0), scan);
        if (scan.exhausted()) return;
      }
    } while (entry != end);
  }
  verify_pairs(tables, pairs, size, scan);
}

auto choose_probe(const matcher::QgramShape& shape) {
  if (shape.gram_length > 8) return shape.bloom_bits == 1 ? probe_bloom<true, 1, 0> : probe_bloom<true, 3, 0>;
  if (shape.bloom_bits != 1) return probe_bloom<false, 3, 0>;
  if (shape.stride == 1) return probe_bloom<false, 1, 1>;
  if (shape.stride == 2) return probe_bloom<false, 1, 2>;
  if (shape.stride == 3) return probe_bloom<false, 1, 3>;
  return shape.stride == 4 ? probe_bloom<false, 1, 4> : probe_bloom<false, 1, 0>;
}

void scan_qgrams(const QgramTables& tables, Scan& scan) {
  const matcher::QgramShape& shape = tables.shape;
  if (scan.text.size() < shape.gram_length) return;
  // Starting at the last gram of an anchor at offset 0 loses nothing.
  const std::size_t positions = scan.text.size() - shape.gram_length + 1;
  const auto probe = choose_probe(shape);
  std::uint8_t passed[kChunkProbes + 64];
  std::uint32_t probes[kChunkProbes + 4];
  for (std::size_t first = shape.stride - 1; first < positions && !scan.exhausted();
       first += kChunkProbes * shape.stride) {
    const std::size_t count = std::min<std::size_t>(
        kChunkProbes, static_cast<std::uint32_t>(positions - first - 1) / shape.stride + 1);
    probe(tables, scan.text, first, count, passed);
    const std::size_t survivors = list_passed(passed, count, probes);
    if (survivors == 0) continue;
    (shape.gram_length > 8 ? verify_probes<true> : verify_probes<false>)(tables, first, probes, survivors,
                                                                         scan);
  }
}
