// The queries, each a chain of steps that wait for memory. Where there are several chains they go in step:
// one loop asks for the blocks of all, and the next uses them.

/// The first step of a search.
SENNIT_INLINE indexing::Range rows_of_byte(const fm::Tables& tables, char byte) {
  const std::size_t symbol = tables.symbol_of[static_cast<std::uint8_t>(byte)];
  if (symbol == fm::Tables::kNoSymbol) return {};
  return {tables.first_rows[symbol], tables.first_rows[symbol + 1]};
}

inline indexing::Range find_rows(const fm::Tables& tables, std::string_view pattern) {
  if (pattern.empty()) return {};
  indexing::Range rows = rows_of_byte(tables, pattern[0]);
  threads::CancelPoll poll;
  for (std::size_t at = 1; at < pattern.size() && rows.size() != 0; ++at, poll.advance(fm::kStepCost)) {
    prefetch_block(tables, rows.begin);
    if (rows.size() > fm::kMiddle) prefetch_block(tables, rows.end);
    rows = follow_byte(tables, rows, tables.phase_after(at), pattern[at]);
  }
  return rows;
}

/// For up to kChains patterns.
inline void find_rows_together(const fm::Tables& tables, std::span<const std::string_view> patterns,
                               indexing::Range* rows) {
  std::uint8_t open[fm::kChains];
  std::size_t open_count = 0;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    rows[i] = patterns[i].empty() ? indexing::Range{} : rows_of_byte(tables, patterns[i][0]);
    open[open_count] = i;
    open_count += patterns[i].size() > 1 && rows[i].size() != 0;
  }
  for (std::size_t at = 1; open_count != 0; ++at) {
    threads::poll_cancelled(fm::kStepCost * open_count);
    for (const std::size_t i : std::span(open, open_count)) {
      prefetch_block(tables, rows[i].begin);
      prefetch_block(tables, rows[i].end);
    }
    for (const std::size_t i : std::span(open, std::exchange(open_count, 0))) {
      rows[i] = follow_byte(tables, rows[i], tables.phase_after(at), patterns[i][at]);
      prefetch_entry(tables, rows[i].begin);
      prefetch_entry(tables, rows[i].end);
      open[open_count] = i;
      open_count += static_cast<std::size_t>(patterns[i].size() > at + 1) & (rows[i].size() != 0);
    }
  }
}

inline constexpr std::size_t kUnmarked = SIZE_MAX;

/// The number of the mark of a row of phase 0.
SENNIT_INLINE std::size_t mark_of(const fm::Tables& tables, std::size_t row) {
  const std::size_t end = tables.buckets[row / fm::kMarkBucket + 1];
  tables.require(end <= tables.marks.size());
  for (std::size_t at = tables.buckets[row / fm::kMarkBucket]; at < end; at += kVectorBytes) {
    const Mask found = equal_mask(load(tables.marks.data() + at), splat(static_cast<std::uint8_t>(row))) &
                       first_lanes(end - at);
    if (found != 0) return at + __builtin_ctzll(found);
  }
  return kUnmarked;
}

/// Replaces each of up to kChains rows with the length of its prefix, by walking on to a marked row.
inline void lengths_of_rows(const fm::Tables& tables, std::span<std::uint32_t> rows) {
  struct Arrival {
    std::uint32_t chain;
    std::uint32_t steps;
    std::size_t mark;
  } arrivals[fm::kChains];
  std::size_t arrived = 0;
  std::uint8_t open[fm::kChains];
  std::size_t open_count = rows.size();
  for (std::size_t i = 0; i < rows.size(); ++i) open[i] = i;
  for (std::uint32_t steps = 0; open_count != 0; ++steps) {
    tables.require(steps < fm::kLocateGap);
    const std::size_t phase = tables.phase_after(steps);
    for (const std::size_t i : std::span(open, open_count)) {
      prefetch_block(tables, rows[i]);
      if (phase != 0) continue;
      tables.require(rows[i] / fm::kMarkBucket + 1 < tables.buckets.size());
      simd::prefetch(reinterpret_cast<std::uintptr_t>(tables.marks.data()) +
                     tables.buckets[rows[i] / fm::kMarkBucket]);
    }
    for (const std::uint8_t i : std::span(open, std::exchange(open_count, 0))) {
      const std::size_t mark = phase == 0 ? mark_of(tables, rows[i]) : kUnmarked;
      if (mark != kUnmarked || rows[i] == tables.header.last_row) {
        arrivals[arrived++] = {i, steps, mark};
        continue;
      }
      follow_row(tables, rows[i], phase);
      prefetch_entry(tables, rows[i]);
      simd::prefetch(reinterpret_cast<std::uintptr_t>(tables.buckets.data()) +
                     rows[i] / fm::kMarkBucket * sizeof(std::uint32_t));
      open[open_count++] = i;
    }
  }
  for (const Arrival& arrival : std::span(arrivals, arrived)) {
    const std::size_t length =
        arrival.mark == kUnmarked ? tables.header.size : tables.lengths[arrival.mark] * fm::kLocateGap;
    tables.require(arrival.steps <= length && length <= tables.header.size);
    rows[arrival.chain] = length - arrival.steps;
  }
}

/// Decodes `size` bytes from a multiple of kReadGap, with a chain for each gap: up to kChains.
inline void decode_gaps(const fm::Tables& tables, std::size_t begin, std::size_t size, char* to) {
  std::uint32_t rows[fm::kChains];
  for (std::size_t i = 0; i * fm::kReadGap < size; ++i) {
    rows[i] = tables.rows[begin / fm::kReadGap + i];
    tables.require(rows[i] <= tables.header.size);
  }
  for (std::size_t step = 0; step < std::min(size, fm::kReadGap); ++step) {
    const std::size_t chains = (size - step + fm::kReadGap - 1) / fm::kReadGap;
    for (std::size_t i = 0; i < chains; ++i) prefetch_block(tables, rows[i]);
    for (std::size_t i = 0; i < chains; ++i) {
      to[i * fm::kReadGap + step] = follow_row(tables, rows[i], tables.phase_after(step));
      prefetch_entry(tables, rows[i]);
    }
  }
}

/// Appends each token that follows some prefix of `rows`, given its first `phase` bytes.
inline void list_followers(const fm::Tables& tables, indexing::Range rows, std::size_t phase,
                           fm::Follower token, std::vector<fm::Follower>& followers) {
  if (phase == tables.header.unit) return followers.push_back({token.bytes, rows.size()});
  threads::poll_cancelled(fm::kStepCost * tables.bytes.size());
  // Few rows lie in few blocks, and only their symbols need be tried.
  constexpr std::size_t kMostListedBlocks = 8;
  const std::size_t first = tables.position(rows.begin) / fm::kBlock;
  const std::size_t last = tables.position(rows.end) / fm::kBlock;
  std::array<bool, 256> is_possible = {};
  if (last - first >= kMostListedBlocks) {
    is_possible.fill(true);
  } else {
    for (std::size_t block = first; block <= last; ++block) {
      const fm::BlockEntry& entry = entry_at(tables, block * fm::kBlock);
      for (const char symbol : tables.blocks.substr(entry.offset, entry.symbols()))
        is_possible[static_cast<std::uint8_t>(symbol)] = true;
    }
  }
  std::size_t unclaimed = rows.size();
  for (std::size_t symbol = 0; symbol < tables.bytes.size(); ++symbol) {
    if (!is_possible[symbol]) continue;
    token.bytes[phase] = tables.bytes[symbol];
    const indexing::Range next = follow_byte(tables, rows, phase, token.bytes[phase]);
    // Checked, or a damaged file could have 2^32 tokens follow.
    tables.require(next.size() <= unclaimed);
    unclaimed -= next.size();
    if (next.size() != 0) list_followers(tables, next, phase + 1, token, followers);
  }
}
