#include "matcher/qgram.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "simd/prefetch.hpp"
#include "threads/cancel.hpp"

#define SENNIT_KERNEL "matcher/qgram_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::matcher {
namespace {

using Entry = QgramTables::Entry;

std::uint32_t log2_above(std::size_t count) {
  return std::bit_width(std::max<std::size_t>(count, 2) - 1);
}

std::uint64_t bloom_bits_of(std::uint64_t hash, const QgramShape& shape) {
  std::uint64_t bits = 0;
  for (std::uint32_t i = 1; i <= shape.bloom_bits; ++i)
    bits |= std::uint64_t{1} << (hash >> (64 - shape.bloom_log - 6 * i) & 63);
  return bits;
}

void put_runs_first(std::span<Entry> bucket, threads::CancelPoll& poll) {
  const auto order = [](const Entry& entry) {
    return (std::uint64_t{entry.span()} << 16 | entry.fingerprint) << 32 | entry.id;
  };
  std::ranges::sort(bucket, threads::polling(poll, std::less()), order);
  std::vector<Entry> others;
  auto runs_end = bucket.begin();
  for (auto from = bucket.begin(), to = from; from != bucket.end(); from = to) {
    to = std::find_if(from, bucket.end(), [&](const Entry& entry) { return entry.span() != from->span(); });
    if (to - from < std::ptrdiff_t{QgramTables::kShortestRun}) {
      others.insert(others.end(), from, to);
    } else {
      runs_end = runs_end == from ? to : std::copy(from, to, runs_end);
    }
  }
  std::ranges::copy(others, runs_end);
}

}  // namespace

QgramShape QgramShape::fit(std::size_t patterns, std::size_t gram_length, std::size_t stride) {
  constexpr std::uint32_t kFirstCacheLog = 11;   // 16 KB of words.
  constexpr std::uint32_t kSecondCacheLog = 15;  // 256 KB.
  const std::uint32_t grams_log = log2_above(patterns * stride);
  QgramShape shape = {static_cast<std::uint32_t>(gram_length),
                      static_cast<std::uint32_t>(stride),
                      0,
                      1,
                      0,
                      Sieve::none,
                      0,
                      0,
                      {}};
  // From 1,024 bits a gram while that fits the first cache, down to 16 when nothing fits.
  shape.bloom_log =
      std::max(std::min(grams_log + 4, kFirstCacheLog), std::min(grams_log + 1, kSecondCacheLog));
  if (grams_log > kSecondCacheLog + 2) {
    shape.bloom_log = std::max(grams_log - 2, kSecondCacheLog);
    shape.bloom_bits = 3;
  }
  shape.bucket_log = std::max(std::min(grams_log + 1, 18U), grams_log - 1);
  return shape;
}

QgramFilter::QgramFilter(const PatternSet& patterns, std::span<const PatternId> ids, const QgramShape& shape,
                         const AnchorChooser& chooser)
    : tables_{.shape = shape, .alphabet = {}, .bloom = {}, .bucket_starts = {}, .entries = {}} {
  const GramHash hasher(shape.gram_length);
  threads::CancelPoll poll;
  std::vector<std::uint8_t> anchors(ids.size());
  std::array<bool, 256> used{};
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const std::string_view pattern = patterns[ids[i]];
    anchors[i] = static_cast<std::uint8_t>(chooser.offset_in(pattern, shape.stride, shape.rule()));
    poll.advance(pattern.size());
    for (char byte : pattern.substr(anchors[i], shape.sieved_bytes() + shape.stride - 1))
      used[static_cast<std::uint8_t>(byte)] = true;
  }
  tables_.alphabet = ByteSet::of(used);

  // Hands the grams over in batches, so that the loops that miss the cache are short and their misses
  // overlap.
  struct Gram {
    std::uint64_t hash;
    std::uint32_t place;
    Entry entry;
  };
  const auto in_batches = [&](auto&& take) {
    std::vector<Gram> batch;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const std::string_view pattern = patterns[ids[i]];
      const auto length = static_cast<std::uint8_t>(std::min<std::size_t>(pattern.size(), 255));
      const std::uint16_t fingerprint = QgramTables::fingerprint(Ends::at(pattern.data(), length));
      for (std::size_t offset = anchors[i]; offset < anchors[i] + shape.stride; ++offset) {
        const std::uint64_t hash = hasher(&pattern[offset]);
        batch.push_back({hash,
                         static_cast<std::uint32_t>(tables_.bucket(hash) + 1),
                         {ids[i], static_cast<std::uint8_t>(offset), length, fingerprint}});
      }
      if (batch.size() < 512 && i + 1 < ids.size()) continue;
      take(batch);
      poll.advance(8 * batch.size());
      batch.clear();
    }
  };

  // A counting sort by bucket. Counts lie one place up, so that filling turns them into the starts.
  os::PageArray<std::uint64_t> bloom(std::size_t{1} << shape.bloom_log);
  os::PageArray<std::uint32_t> starts((std::size_t{1} << shape.bucket_log) + 1);
  in_batches([&](std::span<const Gram> grams) {
    for (const Gram& gram : grams)
      bloom[gram.hash >> (64 - shape.bloom_log)] |= bloom_bits_of(gram.hash, shape);
    for (const Gram& gram : grams) ++starts[gram.place];
  });
  std::uint32_t total = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> crowded;
  for (std::uint32_t& start : starts) {
    if (start >= QgramTables::kShortestRun) crowded.emplace_back(total, start);
    total += std::exchange(start, total);
  }
  os::PageArray<Entry> entries(total);
  in_batches([&](std::span<Gram> grams) {
    for (Gram& gram : grams) gram.place = starts[gram.place]++;
    for (const Gram& gram : grams) __builtin_prefetch(&entries[gram.place], 1);
    for (const Gram& gram : grams) entries[gram.place] = gram.entry;
  });
  for (const auto& [start, size] : crowded) put_runs_first({&entries[start], size}, poll);
  tables_.bloom = Table(std::move(bloom));
  tables_.bucket_starts = Table(std::move(starts));
  tables_.entries = Table(std::move(entries));
  scan_ = SENNIT_DISPATCH(qgram_scanner)(shape);
}

QgramFilter::QgramFilter(TableReader& reader, const PatternSet& patterns)
    : tables_{reader.value<QgramShape>(),    reader.value<ByteSet>(), reader.table<std::uint64_t>(),
              reader.table<std::uint32_t>(), reader.table<Entry>(),   0} {
  const auto& [shape, alphabet, bloom, starts, entries, probe_cost] = tables_;
  const auto within = [](std::uint32_t value, std::size_t most) { return value >= 1 && value <= most; };
  require_consistent(
      within(shape.gram_length, GramHash::kLongest) && within(shape.stride, QgramShape::kLongestStride) &&
      within(shape.bloom_log, 32) && within(shape.bucket_log, 31) &&
      (shape.bloom_bits == 1 || shape.bloom_bits == 3) &&
      (shape.sieve == QgramShape::Sieve::none ||
       (shape.sieve == QgramShape::Sieve::alphabet && QgramShape::kSieveStep % shape.stride == 0) ||
       (shape.required() && shape.stride == 1 && shape.required_offset < shape.gram_length)));
  require_consistent(bloom.size() == std::size_t{1} << shape.bloom_log &&
                     starts.size() == (std::size_t{1} << shape.bucket_log) + 1 &&
                     starts.back() == entries.size());
  // Without early exits, so that the loops are vectorised.
  std::uint32_t faults = 0;
  for (std::size_t i = 1; i < starts.size(); ++i)
    faults |= static_cast<std::uint32_t>(starts[i] < starts[i - 1]);
  const auto ids = static_cast<PatternId>(patterns.size());
  for (const Entry& entry : entries)
    faults |= static_cast<std::uint32_t>(entry.id >= ids) | static_cast<std::uint32_t>(entry.length == 0);
  require_consistent(faults == 0);
  tables_.probe_cost = shape.probe_cost();
  scan_ = SENNIT_DISPATCH(qgram_scanner)(shape);
}

void QgramFilter::save(TableWriter& writer) const {
  writer.add_value(tables_.shape);
  writer.add_value(tables_.alphabet);
  writer.add_table(tables_.bloom);
  writer.add_table(tables_.bucket_starts);
  writer.add_table(tables_.entries);
}

std::size_t QgramFilter::memory_usage() const {
  return sizeof *this + tables_.bloom.size_bytes() + tables_.bucket_starts.size_bytes() +
         tables_.entries.size_bytes();
}

void QgramFilter::scan(Scan& scan) const {
  scan_(tables_, scan);
}

}  // namespace sennit::detail::matcher
