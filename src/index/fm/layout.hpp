// The sections of an FM-index (Ferragina and Manzini, 2000), defined in docs/compressed-index.md.
//
// It indexes the reversed text, so that searching and reading run forwards. Row r stands for a prefix of the
// text, the rows are in the order of their prefixes read backwards, and the Burrows-Wheeler transform (BWT)
// lists the symbol that follows each prefix. One rank query leads from a row to that of the next prefix.
//
// Each block of the BWT has a code of its own, which brings the size near the text's higher-order entropy
// (fixed-block boosting: Kärkkäinen and Puglisi, 2011). The code is a wavelet tree of at most three nodes
// in a chain, so that a rank query reads a few neighbouring cache lines. Each node, or level, has digits of
// 1, 2, 4 or 8 bits. Its highest digit is an escape to the next level, unless it is the last.
//
// Tokens are indexed byte by byte. The rows are then grouped by phase, the prefix's length modulo the bytes
// of a token. A search starts from the rows of phase 0, and so no match starts within a token.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "storage/container_format.hpp"

namespace sennit::detail::indexing::fm {

/// Symbols in a block. On English, twice as many would save 3% of the index and double each scan.
inline constexpr std::size_t kBlock = 1024;
/// Ranks are stored for the middle of a block and counted outwards, which halves the scan.
inline constexpr std::size_t kMiddle = kBlock / 2;
/// So many that a word has a bit for each block, and ranks within a superblock fit 16 bits.
inline constexpr std::size_t kBlocksPerSuperblock = 64;
inline constexpr std::size_t kMostLevels = 3;
/// Zeros after the blocks and the marks, so that the widest vector can be loaded from any of their bytes.
inline constexpr std::size_t kVectorPadding = 64;

/// The row of every prefix whose length is a multiple of this is marked, and knows that length.
inline constexpr std::size_t kLocateGap = 32;
/// Every prefix whose length is a multiple of this knows its row.
inline constexpr std::size_t kReadGap = 64;
/// Marked rows are listed by their low byte, in buckets of this many rows.
inline constexpr std::size_t kMarkBucket = 256;
/// So much of each end of the text is also stored plainly. Every query reads the ends of a shard whose
/// document continues in another, and decoding them would cost more than the search.
inline constexpr std::size_t kPlainEnd = 256;

/// A shard that folds has a second index, of the original text, which is only read and so has no marks.
enum class Role { searched, original };

/// The section of one index of a shard, for a name of up to six letters.
inline storage::Tag tag_of(Role role, std::string_view name) {
  char tag[9] = {'f', role == Role::searched ? 'm' : 'o'};
  name.copy(tag + 2, 6);
  return tag;
}

struct Header {
  std::uint64_t size;
  std::uint64_t unit;  ///< The bytes of a token, or 1.
  /// The row of the whole text. Nothing follows it, so the BWT leaves it out.
  std::uint64_t last_row;
};

/// A block holds its distinct symbols, commonest first; the rank of each at the middle, in 16 bits; and
/// its levels.
struct BlockEntry {
  std::uint32_t offset;
  /// For each level, the bytes from `offset` to the first digit of the block's second half.
  std::uint16_t middles[kMostLevels];
  std::uint8_t last_symbol;  ///< The number of distinct symbols, less one.
  /// Two bits for the number of levels, then two for the logarithm of each level's width.
  std::uint8_t shape;

  std::size_t symbols() const { return std::size_t{last_symbol} + 1; }
  unsigned levels() const { return shape & 3U; }
  unsigned log_width(unsigned level) const { return shape >> (2 + 2 * level) & 3U; }
};

/// The highest digit of a level.
constexpr unsigned escape_digit(unsigned log_width) {
  return (1U << (1U << log_width)) - 1;
}

/// Position `size` has a block too.
constexpr std::size_t block_count(std::size_t size) {
  return size / kBlock + 1;
}
constexpr std::size_t superblock_count(std::size_t size) {
  return size / (kBlock * kBlocksPerSuperblock) + 1;
}
/// Only rows of phase 0 are marked.
constexpr std::size_t bucket_count(const Header& header) {
  return header.size / header.unit / kMarkBucket + 1;
}

}  // namespace sennit::detail::indexing::fm
