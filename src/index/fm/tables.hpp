// The sections of an FM-index, as mapped. Their sizes are checked here, and their contents where they are
// used.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "index/fm/layout.hpp"
#include "index/packed_array.hpp"
#include "storage/container.hpp"

namespace sennit::detail::indexing::fm {

struct Tables {
  static constexpr std::uint16_t kNoSymbol = 256;

  Tables(storage::Container container, Role role);

  /// Throws FormatError unless `condition` holds.
  void require(bool condition) const {
    if (!condition) [[unlikely]]
      fail();
  }
  [[noreturn]] void fail() const;

  /// Where a row's symbol is in the BWT.
  std::size_t position(std::size_t row) const { return row - (row > header.last_row); }

  /// What to add to a symbol's rank at a row of some phase, for the row that it leads to.
  std::size_t shift(std::size_t phase, std::size_t symbol) const {
    return shifts[phase * bytes.size() + symbol];
  }
  /// The phase of the rows that are `steps` bytes on from those of phase 0.
  std::size_t phase_after(std::size_t steps) const { return steps & (header.unit - 1); }

  storage::Container file;
  Header header;
  /// The byte of each symbol, and the reverse.
  std::string_view bytes;
  std::array<std::uint16_t, 256> symbol_of;
  /// For each symbol and then the end: the first row whose prefix ends with it as the first byte of a token.
  std::vector<std::uint32_t> first_rows;
  std::vector<std::size_t> shifts;  ///< Modulo 2^64.
  std::string_view blocks;          ///< Without the padding, as are the marks.
  std::span<const BlockEntry> entries;
  std::span<const std::uint32_t> ranks;
  std::span<const std::uint64_t> presence;
  std::span<const std::uint32_t> buckets;
  std::string_view marks;
  PackedArray lengths;
  PackedArray rows;
  std::string_view head;
  std::string_view tail;

 private:
  void read_symbols(Role role);
  void read_marks();
  PackedArray packed(storage::Tag tag, std::size_t count, std::size_t most) const;
};

}  // namespace sennit::detail::indexing::fm
