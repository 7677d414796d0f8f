// Plain algorithm: hash the gram at every stride-th position; if the Bloom filter has it, verify each
// pattern in its bucket.
//
// Written that way, every test is a mispredicted branch that also stops the next cache miss from starting.
// So a chunk of text goes through one stage at a time, and each stage appends what passes to the next
// one's list without branching: sieve, probe the Bloom filter, list the buckets' entries, compare
// fingerprints, verify. Many virtual machines keep a load from passing a store whose address is still
// unknown, so a stage writes its answers to fixed places, and a loop of its own lists those that pass.

#include "matcher/sieve_kernel.hpp"

namespace costs = matcher::costs;
using matcher::Ends;
using matcher::GramHash;
using matcher::QgramShape;
using matcher::QgramTables;
using matcher::Scan;
using Words = Vec<std::uint32_t>;

constexpr std::size_t kChunkProbes = 2048;
constexpr std::size_t kMostPassed = std::max(kChunkProbes, kMostSieved);
constexpr std::size_t kShortText = 128;
constexpr std::size_t kMostPairs = 1024;

/// Its loads are scalar because gathers are no faster.
template <int kBits>
struct Bloom {
  const std::uint64_t* words;
  unsigned word_shift;
  unsigned bit_shift;

  SENNIT_INLINE explicit Bloom(const QgramTables& tables)
      : words(tables.bloom.data()),
        word_shift(64 - tables.shape.bloom_log),
        bit_shift(word_shift - 6 * kBits) {}

  /// Bit 0 is the answer.
  SENNIT_INLINE std::uint64_t test(std::uint64_t hash) const {
    const std::uint64_t& word = words[hash >> word_shift];
    std::uint64_t bits = hash >> bit_shift;
#if defined(SENNIT_KERNEL_AVX2) || defined(SENNIT_KERNEL_AVX512)
    if constexpr (kBits == 1) {  // GCC would not fuse the load, and a probe is only six instructions.
      asm("shrx %0, %1, %0" : "+r"(bits) : "m"(word));
      return bits;
    }
#endif
    std::uint64_t all = word >> (bits & 63);
    for (int i = 1; i < kBits; ++i) all &= word >> (bits >> 6 * i & 63);
    return all;
  }
};

/// Lists the probes whose byte has bit 0 set. Writes three at a time, past the end if need
/// be.
SENNIT_INLINE std::size_t list_passed(const std::uint8_t* results, std::size_t count, std::uint32_t* passed) {
  std::size_t size = 0;
  for (std::size_t probe = 0; probe < count; probe += 64) {
    Mask mask = 0;
    for (std::size_t i = 0; i < 64; i += kVectorBytes) {
      mask |= sign_mask((Bytes)(load<std::uint16_t>(results + probe + i) << 7)) << i;
    }
    mask &= first_lanes(count - probe);
    volatile std::uint32_t* next = passed + size;
    size += std::popcount(mask);
    do {
      for (int i = 0; i < 3; ++i, mask &= mask - 1)
        *next++ = static_cast<std::uint32_t>(probe + lowest_bit(mask));
    } while (mask != 0);
  }
  return size;
}

/// Probes `count` grams from `first` on, and lists the positions that pass.
template <bool kWide, int kBits, std::size_t kStride>
std::size_t probe_all(const QgramTables& tables, std::string_view text, std::size_t first, std::size_t count,
                      std::uint32_t* passed) {
  const GramHash hasher(tables.shape.gram_length);
  const Bloom<kBits> bloom(tables);
  const std::size_t stride = kStride != 0 ? kStride : tables.shape.stride;
  // A byte per probe spares the loop a running count. Volatile, or the compiler assembles the bytes in a
  // register, which costs more than the stores.
  std::uint8_t results[kChunkProbes + 64];
  volatile std::uint8_t* result = results;

  constexpr std::size_t kGroup = 8;
  std::size_t i = 0;
  std::size_t at = first;
  for (; i + kGroup <= count && at + (kGroup - 1) * stride + 8 <= text.size();
       i += kGroup, at += kGroup * stride) {
    const char* group = text.data() + at;
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kGroup; ++k) {
      if (k == 0 || (kStride == 0 && k % 2 == 0)) __builtin_prefetch(group + k * stride + 2048);
      result[i + k] = static_cast<std::uint8_t>(bloom.test(hasher.hash<kWide>(group + k * stride)));
    }
  }
  for (; i < count; ++i, at += stride)
    result[i] = static_cast<std::uint8_t>(bloom.test(hasher.hash_in<kWide>(text, at)));
  const std::size_t size = list_passed(results, count, passed);
  for (std::uint32_t& probe : std::span(passed, size))
    probe = static_cast<std::uint32_t>(first + probe * stride);
  return size;
}

/// Likewise for all of a short text, in one loop: each further loop would end in a mispredicted branch.
template <bool kWide, int kBits>
SENNIT_INLINE std::size_t probe_few(const QgramTables& tables, std::string_view text, std::size_t stride,
                                    std::uint32_t* passed) {
  const GramHash hasher(tables.shape.gram_length);
  const Bloom<kBits> bloom(tables);
  std::size_t size = 0;
  const auto probe = [&](std::size_t at, std::uint64_t hash) __attribute__((always_inline)) {
    if ((bloom.test(hash) & 1) != 0) [[unlikely]]
      passed[size++] = static_cast<std::uint32_t>(at);
  };
  std::size_t at = stride - 1;
  for (const std::size_t reach = kWide ? tables.shape.gram_length : 8; at + reach <= text.size();
       at += stride)
    probe(at, hasher.hash<kWide>(&text[at]));
  if (kWide || at >= text.size()) return size;
  // The last grams are cut from the text's last word.
  const std::size_t last = text.size() - std::min<std::size_t>(text.size(), 8);
  const std::uint64_t word = simd::load_word_partial(&text[last], text.size() - last);
  for (; at + tables.shape.gram_length <= text.size(); at += stride)
    probe(at, hasher.hash_word(word >> 8 * (at - last)));
  return size;
}

/// Likewise for the grams that the sieve left.
template <bool kWide, int kBits>
std::size_t probe_sieved(const QgramTables& tables, const char* text, std::size_t first,
                         std::span<const std::uint16_t> offsets, std::uint32_t* passed) {
  const GramHash hasher(tables.shape.gram_length);
  const Bloom<kBits> bloom(tables);
  if (tables.shape.bloom_log > 16) {
#pragma GCC unroll 4
    for (std::size_t offset : offsets)
      simd::touch(bloom.words + (hasher.hash<kWide>(text + first + offset) >> bloom.word_shift));
  }
  std::uint8_t results[kMostSieved + 64];
  volatile std::uint8_t* result = results;
  const std::size_t count = offsets.size();
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i)
    result[i] = static_cast<std::uint8_t>(bloom.test(hasher.hash<kWide>(text + first + offsets[i])));
  const std::size_t size = list_passed(results, count, passed);
  for (std::size_t i = 0; i < size; ++i) passed[i] = static_cast<std::uint32_t>(first + offsets[passed[i]]);
  return size;
}

/// Places in the text, each with an entry of the bucket that its gram hashed to.
struct Pairs {
  static constexpr std::size_t kRoom = kMostPairs + 2 * kLanes<std::uint32_t>;
  std::uint32_t positions[kRoom];
  std::uint32_t entries[kRoom];
  std::uint32_t differences[kRoom];  ///< Of the fingerprints.
};

void verify_pairs(const QgramTables& tables, Pairs& pairs, std::size_t count, Scan& scan) {
  const std::string_view text = scan.text;
  const QgramTables::Entry* entries = tables.entries.data();
  scan.budget -= static_cast<std::int64_t>(costs::kEntry * count);
  for (std::size_t i = 0; i < count; ++i) {
    const QgramTables::Entry entry = entries[pairs.entries[i]];
    const std::uint32_t start = pairs.positions[i] - entry.offset;
    pairs.entries[i] = entry.id;
    pairs.positions[i] = start;
    pairs.differences[i] = 1;
    if (std::size_t{start} + entry.length <= text.size()) [[likely]]  // Not if it wrapped around.
      pairs.differences[i] =
          QgramTables::fingerprint(Ends::in(text, start, entry.length)) ^ entry.fingerprint;
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; i += kLanes<std::uint32_t>) {
    const Mask same =
        equal_mask(load<std::uint32_t>(pairs.differences + i), Words{}) & first_lanes(count - i);
    compress(pairs.positions + kept, load<std::uint32_t>(pairs.positions + i), same);
    kept = compress(pairs.entries + kept, load<std::uint32_t>(pairs.entries + i), same) - pairs.entries;
  }
  for (std::size_t i = 0; i < kept; ++i) __builtin_prefetch(scan.patterns[pairs.entries[i]].data());
  for (std::size_t i = 0; i < kept && !scan.exhausted(); ++i)
    scan.verify(pairs.positions[i], pairs.entries[i]);
}

/// Verifies the runs that open the entries [from, to), for the gram at `position`, and returns where they
/// end. A run needs one fingerprint of the text, and a binary search for it.
[[gnu::noinline]] std::uint32_t verify_runs(const QgramTables& tables, std::uint32_t from, std::uint32_t to,
                                            std::uint32_t position, Scan& scan) {
  using Entry = QgramTables::Entry;
  const std::int64_t budget = scan.budget;
  const Entry* run = tables.entries.data() + from;
  const Entry* const end = tables.entries.data() + to;
  while (end - run >= std::ptrdiff_t{QgramTables::kShortestRun} && !scan.exhausted() &&
         run[QgramTables::kShortestRun - 1].span() == run->span()) {
    const Entry* const run_end =
        std::partition_point(run + QgramTables::kShortestRun, end,
                             [&](const Entry& entry) { return entry.span() == run->span(); });
    scan.budget -= costs::kRun;
    if (const std::uint32_t start = position - run->offset;
        std::size_t{start} + run->length <= scan.text.size()) {
      const std::uint16_t wanted = QgramTables::fingerprint(Ends::in(scan.text, start, run->length));
      for (std::size_t count = run_end - run; count > 1; count -= count / 2)
        run += run[count / 2 - 1].fingerprint < wanted ? count / 2 : 0;
      for (; run != run_end && run->fingerprint == wanted && !scan.exhausted(); ++run)
        scan.verify(start, run->id);
    }
    run = run_end;
  }
  threads::poll_cancelled(budget - scan.budget);
  return static_cast<std::uint32_t>(run - tables.entries.data());
}

template <bool kWide>
void verify_probes(const QgramTables& tables, const std::uint32_t* probes, std::size_t count, Scan& scan) {
  const GramHash hasher(tables.shape.gram_length);
  const std::string_view text = scan.text;
  const std::uint32_t* starts = tables.bucket_starts.data();
  std::uint64_t ranges[kMostPassed];  // Of each bucket's entries: the start, and the end above it.
  scan.budget -= static_cast<std::int64_t>(costs::kBucket * count);
  scan.candidates += count;
  for (std::size_t i = 0; i < count; ++i) ranges[i] = tables.bucket(hasher.hash_in<kWide>(text, probes[i]));
  for (std::size_t i = 0; i < count; ++i) ranges[i] = simd::load_word(starts + ranges[i]);

  const Words iota = lane_numbers<std::uint32_t>();
  Pairs pairs;
  std::size_t size = 0;
  for (std::size_t i = 0; i < count; ++i) {
    auto entry = static_cast<std::uint32_t>(ranges[i]);
    const auto end = static_cast<std::uint32_t>(ranges[i] >> 32);
    __builtin_prefetch(tables.entries.data() + entry);
    if (end - entry >= QgramTables::kShortestRun) [[unlikely]]
      entry = verify_runs(tables, entry, end, probes[i], scan);
    do {  // Writes a vector of pairs, and keeps as many as the bucket has.
      store(pairs.positions + size, splat(probes[i]));
      store(pairs.entries + size, iota + entry);
      const std::uint32_t taken = std::min<std::uint32_t>(end - entry, kLanes<std::uint32_t>);
      size += taken;
      entry += taken;
      if (size >= kMostPairs) [[unlikely]] {
        verify_pairs(tables, pairs, std::exchange(size, 0), scan);
        if (scan.exhausted()) return;
        threads::check_cancelled();
      }
    } while (entry != end);
  }
  verify_pairs(tables, pairs, size, scan);
}

template <bool kWide, int kBits>
void scan_for_required_byte(const QgramTables& tables, Scan& scan) {
  const std::string_view text = scan.text;
  std::uint16_t offsets[kMostSieved + kListedPast];
  std::uint32_t passed[kMostPassed + 4];
  for (std::size_t at = 0; at < text.size() && !scan.exhausted(); at += kMostSieved) {
    std::size_t left = sieve_by_required_byte(tables, text.substr(at), scan.uncached, offsets);
    scan.probing += static_cast<double>(left) * tables.probe_cost;
    // The grams in the last word of the text skip the Bloom filter, whose probes load whole words.
    std::size_t size = 0;
    for (; !kWide && left != 0 && at + offsets[left - 1] + 8 > text.size(); --left)
      passed[size++] = static_cast<std::uint32_t>(at + offsets[left - 1]);
    size += probe_sieved<kWide, kBits>(tables, text.data(), at, {offsets, left}, passed + size);
    if (size != 0) verify_probes<kWide>(tables, passed, size, scan);
  }
  scan.probing += static_cast<double>(text.size()) * costs::kRequiredByteSieve;
}

/// A constant stride saves a quarter of each probe, which matters where probes are many.
template <bool kWide, int kBits>
auto prober_for([[maybe_unused]] std::size_t stride) {
  if constexpr (!kWide && kBits == 1) {
    constexpr std::array kByStride = {probe_all<false, 1, 1>, probe_all<false, 1, 2>, probe_all<false, 1, 3>,
                                      probe_all<false, 1, 4>, probe_all<false, 1, 5>, probe_all<false, 1, 6>};
    if (stride <= kByStride.size()) return kByStride[stride - 1];
  }
  return probe_all<kWide, kBits, 0>;
}

template <bool kWide, int kBits>
void scan_with_shape(const QgramTables& tables, Scan& scan) {
  const std::string_view text = scan.text;
  const std::size_t stride = tables.shape.stride;
  std::uint32_t passed[kMostPassed + 4];
  std::size_t at = stride - 1;  // No anchor's last gram lies before this.
  if (text.size() < kShortText) {
    const std::size_t size = probe_few<kWide, kBits>(tables, text, stride, passed);
    if (size != 0) verify_probes<kWide>(tables, passed, size, scan);
    return;
  }

  // Without a shuffle instruction the sieve costs more than the probes that it saves.
  const bool by_leads = tables.shape.sieve == QgramShape::Sieve::leads;
  const std::size_t step = by_leads ? 64 : kSieveStep;
  for (bool pays = tables.shape.sieve != QgramShape::Sieve::none && kLevel != simd::Level::scalar,
            sparse = true;
       pays && at + step + kSieveReach <= text.size() && !scan.exhausted();) {
    const std::size_t span = std::min(kMostSieved, (text.size() - at - kSieveReach) / step * step);
    std::uint16_t offsets[kMostSieved + kListedPast];
    const std::size_t left = by_leads ? sieve_by_leads(tables, text.data() + at, span, sparse, offsets)
                                      : sieve_by_alphabet(tables, text.data() + at, span, offsets);
    verify_probes<kWide>(tables, passed,
                         probe_sieved<kWide, kBits>(tables, text.data(), at, {offsets, left}, passed), scan);
    scan.probing += static_cast<double>(span) * (by_leads ? costs::kLeadsSieve : costs::kAlphabetSieve) +
                    static_cast<double>(left) * tables.probe_cost;
    at += span;
    pays = 3 * left * stride < 2 * span;
    sparse = 10 * left < span;
  }

  for (; at + tables.shape.gram_length <= text.size() && !scan.exhausted(); at += kChunkProbes * stride) {
    const auto room = static_cast<std::uint32_t>(text.size() - tables.shape.gram_length - at);
    const std::size_t count =
        std::min<std::size_t>(kChunkProbes, room / static_cast<std::uint32_t>(stride) + 1);
    const std::size_t size = prober_for<kWide, kBits>(stride)(tables, text, at, count, passed);
    scan.probing += static_cast<double>(count) * tables.probe_cost;
    if (size != 0) verify_probes<kWide>(tables, passed, size, scan);
  }
}

auto qgram_scanner(const QgramShape& shape) {
  if (shape.required()) {
    if (shape.gram_length > 8)
      return shape.bloom_bits == 1 ? scan_for_required_byte<true, 1> : scan_for_required_byte<true, 3>;
    return shape.bloom_bits == 1 ? scan_for_required_byte<false, 1> : scan_for_required_byte<false, 3>;
  }
  if (shape.gram_length > 8)
    return shape.bloom_bits == 1 ? scan_with_shape<true, 1> : scan_with_shape<true, 3>;
  return shape.bloom_bits == 1 ? scan_with_shape<false, 1> : scan_with_shape<false, 3>;
}
