// Encodes the BWT block by block, and keeps the tables that rank queries start from. See layout.hpp.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "index/fm/layout.hpp"

namespace sennit::detail::indexing::fm {

class BlockEncoder {
 public:
  /// Symbols are the numbers below `alphabet`.
  explicit BlockEncoder(std::size_t alphabet) : counts_(alphabet) {}

  /// The bytes of the next block, valid until the next call.
  std::string_view encode(std::span<const std::uint8_t, kBlock> symbols);
  /// Ends the last superblock.
  void finish();

  const std::vector<BlockEntry>& entries() const { return entries_; }
  /// For each superblock and then the end, and each symbol: its rank there.
  const std::vector<std::uint32_t>& ranks() const { return ranks_; }
  /// For each superblock and symbol: a bit for each block that holds it.
  const std::vector<std::uint64_t>& presence() const { return presence_; }

 private:
  std::vector<std::uint32_t> counts_;
  std::vector<BlockEntry> entries_;
  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint64_t> presence_;
  std::uint32_t offset_ = 0;
  /// The symbols and their ranks, and each level at its widest.
  std::array<std::uint8_t, 3 * 256 + kMostLevels*(kBlock + 2)> bytes_ = {};
};

}  // namespace sennit::detail::indexing::fm
