#include "approximate/seeds.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "sennit/error.hpp"
#include "shared/myers.hpp"

namespace sennit::detail::approximate {
/// The places whose buckets are fetched together; their lines must stay in the cache until they are read.
inline constexpr std::size_t kSeedBlock = 256;
}  // namespace sennit::detail::approximate

#define SENNIT_KERNEL "approximate/seed_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::approximate {
namespace {

constexpr std::uint32_t kHasError = std::uint32_t{1} << SeedTable::kErrorShift;

unsigned bases_at(const Pattern& pattern, std::size_t row) {
  return pattern.on_bases() ? pattern.symbols()[row] : 1U << kBaseNumbers[pattern.wanted(row)];
}

std::uint32_t pack_context(const Pattern& pattern, std::size_t row, std::size_t length, bool is_after) {
  const std::size_t rows = std::min(kContextRows, is_after ? pattern.size() - row - length : row);
  std::uint32_t context = std::uint32_t{is_after} << SeedTable::kAfterShift;
  for (std::size_t i = 0; i < rows; ++i) {
    const unsigned set = bases_at(pattern, is_after ? row + length + i : row - 1 - i);
    if ((set & (set - 1)) != 0) continue;
    const std::uint32_t base = std::countr_zero(set);
    context |= ((base & 1) | (base >> 1) << SeedTable::kHighShift | 1U << SeedTable::kPlainShift) << i;
  }
  return context;
}

/// Lists the buckets of one seed, with kHasError on those that are not its own spellings.
class Neighbourhood {
 public:
  Neighbourhood(std::size_t length, bool has_indels) : length_(length), has_indels_(has_indels) {}

  /// An indel moves one end of a seed, which must not be the end that its context is aligned from. So a seed
  /// whose context lies after it is varied in reverse.
  std::span<const std::uint32_t> of(const Pattern& pattern, std::size_t row, std::size_t errors,
                                    bool is_after) {
    const bool in_reverse = has_indels_ && is_after;
    for (std::size_t i = 0; i < length_; ++i)
      sets_[i] = bases_at(pattern, row + (in_reverse ? length_ - 1 - i : i));
    spell();
    for (std::size_t i = 0, spellings = buckets_.size(); errors > 0 && i < spellings; ++i) {
      add_substitutions(buckets_[i], 0, errors);
      if (has_indels_) add_indels(buckets_[i]);
    }
    if (in_reverse) {
      for (std::uint32_t& bucket : buckets_) bucket = (bucket & kHasError) | reversed(bucket);
    }
    return buckets_;
  }

 private:
  static std::uint32_t base_at(std::uint32_t bucket, std::size_t i) { return bucket >> 2 * i & 3; }

  std::uint32_t reversed(std::uint32_t bucket) const {
    bucket = __builtin_bswap32(bucket);
    bucket = (bucket & 0x0F0F0F0F) << 4 | (bucket >> 4 & 0x0F0F0F0F);
    bucket = (bucket & 0x33333333) << 2 | (bucket >> 2 & 0x33333333);
    return bucket >> (32 - 2 * length_);
  }

  void spell() {
    std::uint32_t lowest = 0;
    for (std::size_t i = 0; i < length_; ++i) lowest |= lowest_[i] = std::countr_zero(sets_[i]) << 2 * i;
    buckets_.assign(1, lowest);
    for (std::size_t i = 0; i < length_; ++i) {
      const std::size_t count = buckets_.size();
      for (unsigned others = sets_[i] & (sets_[i] - 1); others != 0; others &= others - 1) {
        for (std::size_t j = 0; j < count; ++j)
          buckets_.push_back((buckets_[j] ^ lowest_[i]) | std::countr_zero(others) << 2 * i);
      }
    }
  }

  /// Of the spellings that differ only in the base that is replaced, the lowest stands for all.
  void add_substitutions(std::uint32_t bucket, std::size_t from, std::size_t errors) {
    for (std::size_t i = from; i < length_; ++i) {
      if ((bucket & 3U << 2 * i) != lowest_[i]) continue;
      for (unsigned others = ~sets_[i] & 15; others != 0; others &= others - 1) {
        const std::uint32_t changed = (bucket ^ lowest_[i]) | std::countr_zero(others) << 2 * i | kHasError;
        buckets_.push_back(changed);
        if (errors > 1) add_substitutions(changed, i + 1, errors - 1);
      }
    }
  }

  /// An indel at the last base looks like a substitution, and one within a run like one at its other end.
  void add_indels(std::uint32_t bucket) {
    const std::uint32_t all = (std::uint32_t{1} << 2 * length_) - 1;
    for (std::size_t i = 0; i + 1 < length_; ++i) {
      const std::uint32_t kept = (bucket & ((std::uint32_t{1} << 2 * i) - 1)) | kHasError;
      const std::uint32_t rest = bucket >> 2 * i;
      const bool starts_run = i == 0 || base_at(bucket, i) != base_at(bucket, i - 1);
      for (std::uint32_t base = 0; base < 4; ++base) {
        if (starts_run) buckets_.push_back(kept | rest >> 2 << 2 * i | base << (2 * length_ - 2));
        if (i > 0 && base != base_at(bucket, i))
          buckets_.push_back(kept | ((rest << 2 | base) << 2 * i & all));
      }
    }
  }

  std::size_t length_;
  bool has_indels_;
  std::array<unsigned, kLongestSeed> sets_ = {};
  /// The lowest base of each set, in its place.
  std::array<std::uint32_t, kLongestSeed> lowest_ = {};
  std::vector<std::uint32_t> buckets_;
};

/// A counting sort, which lists the neighbourhoods twice so as not to hold them.
SeedTable make_seed_table(std::span<const Pattern> patterns, std::span<const SeededPattern> seeded,
                          std::size_t length, const Query& query) {
  constexpr std::size_t kWidestVectorLanes = 16;
  SeedTable table = {length, os::PageArray<std::uint32_t>((std::size_t{1} << 2 * length) + 1), {}, {}, {}};
  Neighbourhood neighbourhood(length, !query.substitutions_only && query.k > 0);
  threads::CancelPoll poll;
  const auto for_each_seed = [&](const auto& take) {
    for (const auto& [id, seeding, rows] : seeded) {
      for (std::size_t seed = 0; seeding.length == length && seed < seeding.count; ++seed) {
        const bool is_after = context_of(patterns[id], rows[seed], length).is_after;
        const auto buckets =
            neighbourhood.of(patterns[id], rows[seed], seeding.errors(seed, query.k), is_after);
        poll.advance(16 * buckets.size());
        take(SeedTable::Origin{static_cast<std::uint32_t>(id), rows[seed]}, is_after, buckets);
      }
    }
  };

  std::size_t entries = 0;
  for_each_seed([&](SeedTable::Origin, bool, std::span<const std::uint32_t> buckets) {
    for (const std::uint32_t bucket : buckets) ++table.starts[bucket & ~kHasError];
    entries += buckets.size();
    if (entries > UINT32_MAX - kWidestVectorLanes) throw ArgumentError("the list is too long to index");
  });
  std::uint32_t sum = 0;
  for (std::uint32_t& start : table.starts) start = sum += start;

  table.contexts = os::PageArray<std::uint32_t>(entries + kWidestVectorLanes);
  table.seeds = os::PageArray<std::uint32_t>(entries);
  for_each_seed([&](SeedTable::Origin origin, bool is_after, std::span<const std::uint32_t> buckets) {
    const std::uint32_t context = pack_context(patterns[origin.id], origin.row, length, is_after);
    const auto seed = static_cast<std::uint32_t>(table.origins.size());
    table.origins.push_back(origin);
    for (const std::uint32_t bucket : buckets) {
      const std::uint32_t entry = --table.starts[bucket & ~kHasError];
      table.contexts[entry] = context | (bucket & kHasError);
      table.seeds[entry] = seed;
    }
  });
  return table;
}

}  // namespace

SeedFilter::SeedFilter(std::span<const Pattern> patterns, std::span<const SeededPattern> seeded,
                       const Query& query)
    : query_(query) {
  for (std::size_t length = kShortestSeed; length <= kLongestSeed; ++length) {
    if (std::ranges::any_of(seeded, [&](const SeededPattern& one) { return one.seeding.length == length; }))
      tables_.push_back(make_seed_table(patterns, seeded, length, query));
  }
}

bool SeedFilter::find(const Chunk& chunk, Candidates& candidates) const {
  constexpr std::size_t kMargins = kLongestSeed + 2 * kContextBases;
  // A seed that has lost a base reaches one place outside the match, and so perhaps outside the chunk.
  for (std::ptrdiff_t first = -1; first < std::ssize(chunk); first += kSeedBlock) {
    const std::size_t count = std::min(kSeedBlock, chunk.size() - first);
    char spare[kSeedBlock + kMargins];
    const char* const text = chunk.padded(first - std::ptrdiff_t{kContextBases}, count + kMargins, spare);
    std::uint8_t bases[kSeedBlock + kMargins];
    for (std::size_t i = 0; i < count + kMargins; ++i)
      bases[i] = kBaseNumbers[static_cast<std::uint8_t>(text[i])];
    for (const SeedTable& table : tables_)
      SENNIT_DISPATCH(find_seeds)(table, query_, bases, first, count, candidates);
    candidates.spend(8 * count * tables_.size());
    if (!candidates.is_within_budget(first + count)) return false;
  }
  return true;
}

}  // namespace sennit::detail::approximate
