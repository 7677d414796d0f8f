// Looks a block of text up in a table of seeds.
//
// Plainly: at each place, read the bucket of the bases that start there, and propose each entry whose context
// is within the errors left of the text beside them. The steps run one after another over the whole block,
// so that their cache misses overlap, and buckets are poured into one queue, so that vectors are full.

using approximate::kContextBases;
using approximate::kContextRows;
using approximate::SeedTable;
using SeedWords = Vec<std::uint32_t>;

/// Entries that wait for their test.
struct SeedQueue {
  static constexpr std::size_t kFull = 512;

  std::uint32_t contexts[kFull + 2 * kLanes<std::uint32_t>];
  /// The text on the context's side: a plane of kContextBases low bits, then one of high bits.
  std::uint32_t texts[kFull + 2 * kLanes<std::uint32_t>];
  std::uint32_t entries[kFull + 2 * kLanes<std::uint32_t>];
  std::uint32_t places[kFull + 2 * kLanes<std::uint32_t>];
};

/// Counting bits is slow in most vector sets; clearing the lowest one k times is not.
SENNIT_INLINE Mask within_mismatches(SeedWords contexts, SeedWords texts, std::size_t k) {
  constexpr std::uint32_t kRows = (1 << kContextRows) - 1;
  const SeedWords differ =
      (contexts ^ texts) | ((contexts >> SeedTable::kHighShift) ^ (texts >> kContextBases));
  SeedWords errors = (differ & (contexts >> SeedTable::kPlainShift) & kRows) |
                     (contexts & (std::uint32_t{1} << SeedTable::kErrorShift));
  for (std::size_t cleared = 0; cleared < k; ++cleared) errors &= errors - 1;
  return equal_mask(errors, SeedWords{});
}

/// Myers's step in each lane, for the least distance of the context to a prefix of the text.
SENNIT_INLINE Mask within_edits(SeedWords contexts, SeedWords texts, std::size_t k) {
  const SeedWords high = contexts >> SeedTable::kHighShift;
  const SeedWords plain = contexts >> SeedTable::kPlainShift;
  MyersColumn<SeedWords> column = {~SeedWords{}};
  // The distance less k + 1, whose sign bit is set once it is within k.
  SeedWords excess =
      ((contexts >> SeedTable::kErrorShift) & 1) + static_cast<std::uint32_t>(kContextRows - k - 1);
  SeedWords passed = {};
  for (std::size_t step = 0; step < kContextRows + k; ++step, texts >>= 1) {
    const SeedWords differ = (contexts ^ -(texts & 1)) | (high ^ -((texts >> kContextBases) & 1));
    Horizontal<SeedWords> across = {};
    column.step(~(differ & plain), across);
    excess += 1 - (((across.not_hp >> (kContextRows - 1)) & 1) + ((across.hn >> (kContextRows - 1)) & 1));
    passed |= excess;
  }
  return equal_mask(passed >> 31, splat(std::uint32_t{1}));
}

void test_seeds(SeedQueue& queue, std::size_t size, const SeedTable& table, const approximate::Query& query,
                std::ptrdiff_t first, approximate::Candidates& candidates) {
  const std::size_t k = query.k;
  const bool has_indels = !query.substitutions_only && k > 0;
  store(queue.contexts + size, SeedWords{});
  store(queue.texts + size, SeedWords{});
  std::uint32_t passed[SeedQueue::kFull + 2 * kLanes<std::uint32_t>];
  std::size_t count = 0;
  for (std::size_t at = 0; at < size; at += kLanes<std::uint32_t>) {
    const auto contexts = load<std::uint32_t>(queue.contexts + at);
    const auto texts = load<std::uint32_t>(queue.texts + at);
    Mask near = has_indels ? within_edits(contexts, texts, k) : within_mismatches(contexts, texts, k);
    for (near &= first_lanes(size - at); near != 0; near &= near - 1) {
      passed[count] = static_cast<std::uint32_t>(at) + __builtin_ctzll(near);
      __builtin_prefetch(&table.seeds[queue.entries[passed[count++]]]);
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const auto [id, row] = table.origins[table.seeds[queue.entries[passed[i]]]];
    candidates.propose(id, first + queue.places[passed[i]] - row);
  }
  candidates.spend(has_indels ? 16 * size : size);
}

/// For the `count` <= kSeedBlock seeds that start from character `first`. `bases` has the numbers of their
/// bases, after and before kContextBases more.
void find_seeds(const SeedTable& table, const approximate::Query& query, const std::uint8_t* bases,
                std::ptrdiff_t first, std::size_t count, approximate::Candidates& candidates) {
  using approximate::kSeedBlock;
  static constexpr std::uint32_t kPlanes[] = {0, 1, 1 << kContextBases, 1 << kContextBases | 1};
  const std::size_t length = table.length;
  const std::uint32_t* const starts = table.starts.data();
  const std::uint32_t* const contexts = table.contexts.data();

  std::uint32_t before = 0;
  std::uint32_t bucket = 0;
  std::uint32_t after = 0;
  const auto top = static_cast<unsigned>(2 * length - 2);
  for (std::size_t i = 0; i + 1 < length; ++i)
    bucket |= std::uint32_t{bases[kContextBases + i]} << (2 * i + 2);
  for (std::size_t i = 0; i + 1 < kContextBases; ++i) {
    before = before << 1 | kPlanes[bases[i]];
    after |= kPlanes[bases[kContextBases + length + i]] << (i + 1);
  }
  std::uint32_t befores[kSeedBlock];
  std::uint32_t buckets[kSeedBlock];
  std::uint32_t afters[kSeedBlock];
  for (std::size_t place = 0; place < count; ++place) {
    const std::uint8_t* const last = bases + place + kContextBases - 1;
    befores[place] = before = (before << 1 & ~kPlanes[3]) | kPlanes[last[0]];
    buckets[place] = bucket = bucket >> 2 | std::uint32_t{last[length]} << top;
    afters[place] = after = (after & ~kPlanes[3]) >> 1 | kPlanes[last[length + kContextBases]]
                                                             << (kContextBases - 1);
    __builtin_prefetch(starts + bucket);
  }

  std::uint32_t filled[kSeedBlock];
  std::size_t filled_count = 0;
  for (std::uint32_t place = 0; place < count; ++place) {
    filled[filled_count] = place;
    filled_count += starts[buckets[place]] != starts[buckets[place] + 1] ? 1 : 0;
  }
  for (std::size_t i = 0; i < filled_count; ++i) {
    __builtin_prefetch(contexts + starts[buckets[filled[i]]]);
    __builtin_prefetch(contexts + starts[buckets[filled[i]] + 1] + kLanes<std::uint32_t> - 2);
  }

  SeedQueue queue;
  std::size_t size = 0;
  const SeedWords lanes = lane_numbers<std::uint32_t>();
  for (std::size_t i = 0; i < filled_count; ++i) {
    const std::uint32_t place = filled[i];
    const std::size_t end = starts[buckets[place] + 1];
    for (std::size_t entry = starts[buckets[place]]; entry < end; entry += kLanes<std::uint32_t>) {
      const auto some = load<std::uint32_t>(contexts + entry);
      const SeedWords is_after = -(some >> SeedTable::kAfterShift);
      store(queue.contexts + size, some);
      store(queue.texts + size, (is_after & afters[place]) | (~is_after & befores[place]));
      store(queue.entries + size, lanes + static_cast<std::uint32_t>(entry));
      store(queue.places + size, splat(place));
      size += end - entry < kLanes<std::uint32_t> ? end - entry : kLanes<std::uint32_t>;
      if (size < SeedQueue::kFull) continue;
      test_seeds(queue, size, table, query, first, candidates);
      size = 0;
    }
  }
  test_seeds(queue, size, table, query, first, candidates);
}
