// Rank and access on the BWT. The rank of a symbol is its count before the superblock, plus its count from
// there to the middle of the block, plus or minus its count between the middle and the position. In a level,
// the escapes between the middle and a position give the position in the next level.
//
// Positions in a block are signed, from its middle. A count never exceeds the distance that it covers, so
// they stay within half a block even in a damaged file.

namespace fm = indexing::fm;

/// The lowest bit of each digit of a word, by the logarithm of the width.
inline constexpr std::uint64_t kDigitOnes[] = {~std::uint64_t{0}, 0x5555555555555555, 0x1111111111111111,
                                               0x0101010101010101};

/// Finds one digit among those of a level, a word at a time.
class DigitCounter {
 public:
  SENNIT_INLINE DigitCounter(const fm::Tables& tables, const fm::BlockEntry& entry, unsigned level,
                             unsigned digit)
      : tables_(tables),
        middle_(8 * (std::size_t{entry.offset} + entry.middles[level])),
        log_width_(entry.log_width(level)),
        wanted_(kDigitOnes[log_width_] * digit),
        low_bits_(~(kDigitOnes[log_width_] << ((1U << log_width_) - 1))) {}

  /// In [begin, end).
  SENNIT_INLINE std::ptrdiff_t between(std::ptrdiff_t begin, std::ptrdiff_t end) const {
    const std::size_t from = middle_ + (static_cast<std::size_t>(begin) << log_width_);
    const std::size_t to = middle_ + (static_cast<std::size_t>(end) << log_width_);
    tables_.require(from <= to && to <= 8 * tables_.blocks.size());
    const char* word = tables_.blocks.data() + from / 8;
    std::size_t bits = to - from / 8 * 8;
    std::uint64_t found = matches(word) & ~std::uint64_t{0} << from % 8;
    std::ptrdiff_t count = 0;
    for (; bits >= 64; bits -= 64, found = matches(word += 8)) count += __builtin_popcountll(found);
    return count + __builtin_popcountll(found & ((std::uint64_t{1} << bits) - 1));
  }

  /// Negative before the middle.
  SENNIT_INLINE std::ptrdiff_t from_middle(std::ptrdiff_t at) const {
    const std::ptrdiff_t sign = at >> 63;
    return (between(at & sign, at & ~sign) ^ sign) - sign;
  }

 private:
  /// The top bit of each digit that is the wanted one. The sum carries into it if a lower bit differs.
  SENNIT_INLINE std::uint64_t matches(const char* word) const {
    const std::uint64_t difference = simd::load_word(word) ^ wanted_;
    return ~(((difference & low_bits_) + low_bits_) | difference | low_bits_);
  }

  const fm::Tables& tables_;
  std::size_t middle_;  ///< In bits.
  unsigned log_width_;
  std::uint64_t wanted_;
  std::uint64_t low_bits_;
};

SENNIT_INLINE std::ptrdiff_t from_block_middle(std::size_t position) {
  return static_cast<std::ptrdiff_t>(position % fm::kBlock) - static_cast<std::ptrdiff_t>(fm::kMiddle);
}

/// Where the symbols of a position's superblock start in `ranks` and `presence`.
SENNIT_INLINE std::size_t superblock_start(const fm::Tables& tables, std::size_t position) {
  return position / (fm::kBlock * fm::kBlocksPerSuperblock) * tables.bytes.size();
}

SENNIT_INLINE const fm::BlockEntry& entry_at(const fm::Tables& tables, std::size_t position) {
  const fm::BlockEntry& entry = tables.entries[position / fm::kBlock];
  tables.require(entry.offset + 3 * entry.symbols() <= tables.blocks.size());
  return entry;
}

/// A symbol's place among those of a block; entry.symbols() or more if it is not there.
SENNIT_INLINE std::size_t place_in_block(const fm::Tables& tables, const fm::BlockEntry& entry,
                                         std::uint8_t symbol) {
  for (std::size_t place = 0;; place += kVectorBytes) {
    const Mask found = equal_mask(load(tables.blocks.data() + entry.offset + place), splat(symbol));
    if (found != 0) return place + __builtin_ctzll(found);
    if (place + kVectorBytes >= entry.symbols()) return entry.symbols();
  }
}

/// The rank of the symbol at `place` at the middle of the block of `position`.
SENNIT_INLINE std::size_t rank_at_middle(const fm::Tables& tables, const fm::BlockEntry& entry,
                                         std::size_t position, std::size_t symbol, std::size_t place) {
  const char* const ranks = tables.blocks.data() + entry.offset + entry.symbols();
  return std::size_t{tables.ranks[superblock_start(tables, position) + symbol]} +
         simd::load_word<std::uint16_t>(ranks + 2 * place);
}

/// The ranks of the symbol at `place` at two positions of one block, which are equal unless kIsRange.
template <bool kIsRange>
SENNIT_INLINE indexing::Range ranks_in_block(const fm::Tables& tables, const fm::BlockEntry& entry,
                                             std::size_t begin, std::size_t end, std::size_t symbol,
                                             std::size_t place) {
  const std::size_t rank = rank_at_middle(tables, entry, begin, symbol, place);
  std::ptrdiff_t at = from_block_middle(begin);
  auto count = static_cast<std::ptrdiff_t>(end - begin);
  for (unsigned level = 0; level < entry.levels(); ++level) {
    const std::size_t escape = fm::escape_digit(entry.log_width(level));
    const DigitCounter counter(tables, entry, level, std::min(place, escape));
    if constexpr (kIsRange) count = counter.between(at, at + count);
    at = counter.from_middle(at);
    if (place < escape) break;
    place -= escape;
  }
  return {rank + at, rank + at + count};
}

/// How often `symbol` occurs before `position`.
inline std::size_t rank_of_symbol(const fm::Tables& tables, std::size_t position, std::size_t symbol) {
  const fm::BlockEntry* entry = &entry_at(tables, position);
  std::size_t place = place_in_block(tables, *entry, symbol);
  if (place >= entry->symbols()) {
    // The rank is the same at the start of the next block that has the symbol.
    const std::size_t slot = superblock_start(tables, position) + symbol;
    const std::size_t block = position / fm::kBlock;
    const std::uint64_t later = tables.presence[slot] >> block % fm::kBlocksPerSuperblock;
    if (later == 0) return tables.ranks[slot + tables.bytes.size()];
    position = (block + __builtin_ctzll(later)) * fm::kBlock;
    tables.require(position <= tables.header.size);
    entry = &entry_at(tables, position);
    place = place_in_block(tables, *entry, symbol);
    tables.require(place < entry->symbols());
  }
  return ranks_in_block<false>(tables, *entry, position, position, symbol, place).begin;
}

/// One step of a search: of the prefixes of `rows`, those that go on with `byte`, made longer by it.
SENNIT_INLINE indexing::Range follow_byte(const fm::Tables& tables, indexing::Range rows, std::size_t phase,
                                          char byte) {
  const std::size_t symbol = tables.symbol_of[static_cast<std::uint8_t>(byte)];
  if (symbol == fm::Tables::kNoSymbol) return {};
  const std::size_t begin = tables.position(rows.begin);
  const std::size_t end = tables.position(rows.end);
  if (begin / fm::kBlock == end / fm::kBlock) {
    const fm::BlockEntry& entry = entry_at(tables, begin);
    const std::size_t place = place_in_block(tables, entry, symbol);
    if (place >= entry.symbols()) return {};
    rows = ranks_in_block<true>(tables, entry, begin, end, symbol, place);
  } else {
    rows = {rank_of_symbol(tables, begin, symbol), rank_of_symbol(tables, end, symbol)};
  }
  const std::size_t shift = tables.shift(phase, symbol);
  rows = {rows.begin + shift, rows.end + shift};
  tables.require(rows.begin <= rows.end && rows.end <= tables.header.size + 1);
  return rows;
}

/// Moves `row` on to the prefix that is one byte longer, and returns that byte.
SENNIT_INLINE char follow_row(const fm::Tables& tables, std::uint32_t& row, std::size_t phase) {
  const std::size_t position = tables.position(row);
  const fm::BlockEntry& entry = entry_at(tables, position);
  std::ptrdiff_t at = from_block_middle(position);
  std::size_t place = 0;
  for (unsigned level = 0; level < entry.levels(); ++level) {
    const unsigned log_width = entry.log_width(level);
    const std::size_t bit =
        8 * (std::size_t{entry.offset} + entry.middles[level]) + (static_cast<std::size_t>(at) << log_width);
    tables.require(bit / 8 < tables.blocks.size());
    const unsigned escape = fm::escape_digit(log_width);
    const unsigned digit = static_cast<std::uint8_t>(tables.blocks[bit / 8]) >> bit % 8 & escape;
    at = DigitCounter(tables, entry, level, digit).from_middle(at);
    place += digit;
    if (digit != escape) break;
  }
  tables.require(place < entry.symbols());
  const auto symbol = static_cast<std::uint8_t>(tables.blocks[entry.offset + place]);
  tables.require(symbol < tables.bytes.size());
  const std::size_t next =
      rank_at_middle(tables, entry, position, symbol, place) + at + tables.shift(phase, symbol);
  tables.require(next <= tables.header.size);
  row = next;
  return tables.bytes[symbol];
}

SENNIT_INLINE void prefetch_entry(const fm::Tables& tables, std::size_t row) {
  __builtin_prefetch(&tables.entries[tables.position(row) / fm::kBlock]);
}

/// The lines that a step from `row` most likely reads.
SENNIT_INLINE void prefetch_block(const fm::Tables& tables, std::size_t row) {
  const std::size_t position = tables.position(row);
  const fm::BlockEntry& entry = tables.entries[position / fm::kBlock];
  const std::uintptr_t block = reinterpret_cast<std::uintptr_t>(tables.blocks.data()) + entry.offset;
  const std::ptrdiff_t reach = from_block_middle(position) * (1 << entry.log_width(0)) / 8;
  simd::prefetch(block);
  simd::prefetch(block + entry.middles[0]);
  simd::prefetch(block + entry.middles[0] + reach / 2);
  simd::prefetch(block + entry.middles[0] + reach);
  simd::prefetch(block + entry.middles[1]);
}
