// Pieces of documents being gathered into one text, with separators between them, and then sorted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "index/format.hpp"
#include "index/key_tree.hpp"
#include "index/packed_array.hpp"
#include "os/pages.hpp"

namespace sennit::detail::indexing {

/// The memory for a byte of text or tokens: itself, its suffix array, and the most that sorting adds.
inline constexpr std::size_t kMemoryPerByte = 7;
/// Past this, positions leave no room for tags, and short documents take the file over its size.
inline constexpr std::size_t kMostText = (std::size_t{1} << 30) - 1;

/// The sections "keys" and "suffixes".
struct SuffixTables {
  std::vector<Key> keys;
  PackedArray suffixes;
  std::vector<std::uint32_t> storage;
};

class DraftText {
 public:
  /// `unit` is as in Kind, and `continues` as in ShardHeader.
  DraftText(std::size_t capacity, std::size_t unit, bool continues);

  std::size_t capacity() const { return bytes_.size(); }
  std::size_t size() const { return size_; }
  std::size_t pieces() const { return starts_.size(); }
  std::string_view text() const { return {bytes_.data(), size_}; }

  /// The caller sees to it that there is room.
  void start_piece();
  void append(std::string_view bytes) { size_ += bytes.copy(bytes_.data() + size_, bytes.size()); }
  /// For writing in place, and then saying how long the text has become.
  char* end() { return bytes_.data() + size_; }
  void resize(std::size_t size) { size_ = size; }

  /// Ends the filling. The rest may then be called.
  void finish();
  const ShardHeader& header() const { return header_; }
  const PackedArray& starts() const { return packed_starts_; }
  /// Returns the section "chars", and puts the totals in the header.
  std::vector<std::uint32_t> count_characters(std::size_t gap);
  /// Sets the header's tag_bits, with regard to the bytes that the file will have for other tables.
  SuffixTables sort(std::size_t table_bytes);
  /// For a sort that works in place.
  std::span<char> bytes() { return {bytes_.data(), size_}; }

 private:
  void choose_separator();
  std::vector<std::uint32_t> sorted_positions() const;
  std::size_t drop_separators(std::span<std::uint32_t> suffixes) const;
  bool is_separator(std::size_t position) const;

  os::PageArray<char> bytes_;
  std::size_t unit_;
  std::size_t size_ = 0;
  /// Packed by finish.
  std::vector<std::uint32_t> starts_;
  PackedArray packed_starts_;
  ShardHeader header_ = {};
};

}  // namespace sennit::detail::indexing
