// Sorted words, front coded: each keeps only what follows the prefix it shares with the one before,
// and every eighth, a block's head, is kept whole.
//
// The two lengths of a word fit one byte, its shape. Shapes lie apart from the text, so that decoding
// a block is a run of fixed-size copies, none of which waits for the one before.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/container.hpp"
#include "storage/container_writer.hpp"

namespace sennit::detail::dictionary {

class WordList {
 public:
  static constexpr std::size_t kBlockWords = 8;
  /// The limit on the words' bytes, with kWordOverhead for each. It keeps every offset in 32 bits.
  static constexpr std::size_t kMostBytes = INT32_MAX;
  static constexpr std::size_t kWordOverhead = 12;

  /// `words` are distinct and ascending.
  static void write(storage::ContainerWriter& writer, std::span<const std::string_view> words);
  /// Checks every word. `file` must outlive the list.
  explicit WordList(const storage::Container& file);

  std::size_t size() const { return shapes_.size(); }
  /// Whether word `id` is `word`, in time that depends on `word` alone.
  bool equals(std::size_t id, std::string_view word) const;
  /// The first id whose word is not below `prefix`, and the first past it whose word lacks the prefix.
  std::pair<std::size_t, std::size_t> prefix_range(std::string_view prefix) const;
  void prefetch(std::size_t id) const {
    __builtin_prefetch(&shapes_[id]);
    __builtin_prefetch(block_start(id / kBlockWords));
  }
  /// Every word, as views into `text`.
  std::vector<std::string_view> unpack(std::string& text) const;

 private:
  friend class WordCursor;
  /// In place of a shape: the lengths come before the suffix, seven bits to a byte.
  static constexpr std::uint8_t kLongShape = 0xFF;
  static constexpr std::size_t kCopyBytes = 16;

  struct Entry {
    std::size_t shared;
    std::string_view suffix;
  };

  static std::size_t read_length(const char*& at) {
    std::size_t length = 0;
    for (unsigned shift = 0; shift < 35; shift += 7) {
      const auto byte = static_cast<std::uint8_t>(*at++);
      length |= std::size_t{byte & 0x7FU} << shift;
      if (byte < 0x80) break;
    }
    return length;
  }

  /// The entry of `id`, whose bytes start at `at`.
  Entry entry(std::size_t id, const char* at) const {
    const std::size_t shape = shapes_[id];
    if (shape != kLongShape) [[likely]]
      return {shape >> 4, {at, shape & 15}};
    const std::size_t shared = read_length(at);
    const std::size_t size = read_length(at);
    return {shared, {at, size}};
  }

  const char* block_start(std::size_t block) const { return suffixes_.data() + blocks_[block]; }
  std::string_view head(std::size_t block) const {
    return entry(block * kBlockWords, block_start(block)).suffix;
  }
  void validate(const storage::Container& file) const;

  std::span<const std::uint8_t> shapes_;
  std::span<const std::uint32_t> blocks_;
  std::string_view suffixes_;
};

/// Decodes words into a buffer of its own.
class WordCursor {
 public:
  explicit WordCursor(const WordList& words) : words_(words), buffer_(4 * WordList::kCopyBytes, '\0') {}

  /// Moves to `id`, which may be the list's size, and returns its word.
  std::string_view seek(std::size_t id) {
    for (id_ = id - id % WordList::kBlockWords, at_ = words_.block_start(id / WordList::kBlockWords);
         id_ < id; ++id_)
      decode();
    if (!at_end()) decode();
    return word();
  }
  void next() {
    if (++id_ < words_.size()) decode();
  }
  /// Moves past every word that starts with the first `size` bytes of this one.
  void skip_prefix(std::size_t size);

  /// Whether the words that start with the first `size` bytes of this one reach `blocks` blocks further.
  bool shares_prefix_for(std::size_t size, std::size_t blocks) const {
    const std::size_t block = id_ / WordList::kBlockWords + blocks;
    return block < words_.blocks_.size() - 1 && words_.head(block).starts_with(word().substr(0, size));
  }

  bool at_end() const { return id_ >= words_.size(); }
  std::size_t id() const { return id_; }
  std::string_view word() const { return {buffer_.data(), size_}; }

 private:
  void decode() {
    const auto [shared, suffix] = words_.entry(id_, at_);
    at_ = suffix.data() + suffix.size();
    size_ = shared + suffix.size();
    if (words_.shapes_[id_] != WordList::kLongShape) [[likely]] {
      std::memcpy(&buffer_[shared], suffix.data(), WordList::kCopyBytes);
    } else {
      if (size_ > buffer_.size()) buffer_.resize(size_);
      suffix.copy(&buffer_[shared], suffix.size());
    }
  }

  const WordList& words_;
  std::string buffer_;
  std::size_t size_ = 0;
  std::size_t id_ = 0;
  const char* at_ = nullptr;
};

}  // namespace sennit::detail::dictionary
