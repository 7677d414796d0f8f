// The first 16 bytes of every so-manyth suffix, as numbers in a static B-tree. It takes a search to within
// a few suffixes without touching the suffix array or the text, where each probe would be two cache misses.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "simd/words.hpp"

namespace sennit::indexing {

__extension__ using Key = unsigned __int128;
inline constexpr Key kLastKey = ~Key{0};
inline constexpr std::uint32_t kKeyLayout = 1;

/// Keys order as their bytes do. Missing bytes are zeros.
inline Key key_of(std::string_view text) {
  const std::uint64_t high = simd::load_word_partial(text.data(), text.size());
  const std::uint64_t low = text.size() > 8 ? simd::load_word_partial(text.data() + 8, text.size() - 8) : 0;
  return Key{__builtin_bswap64(high)} << 64 | __builtin_bswap64(low);
}

/// A view of the levels, leaves first. A key above the leaves is the last key of a node below, and each
/// level ends with at least one kLastKey.
class KeyTree {
 public:
  static constexpr std::size_t kFanOut = 16;

  KeyTree() = default;
  KeyTree(const Key* keys, std::size_t key_count) : keys_(keys), key_count_(key_count) {
    for (std::size_t nodes = key_count / kFanOut + 1;; nodes = (nodes - 1) / kFanOut + 1) {
      levels_.push_back({stored_size_, nodes});
      stored_size_ += nodes * kFanOut;
      if (nodes == 1) break;
    }
  }

  /// All the levels over the keys of suffixes[0], suffixes[gap], and so on.
  static std::vector<Key> build(std::string_view text, std::span<const std::uint32_t> suffixes,
                                std::size_t gap) {
    const KeyTree shape(nullptr, (suffixes.size() + gap - 1) / gap);
    std::vector<Key> keys(shape.stored_size_, kLastKey);
    for (std::size_t i = 0; i < shape.key_count_; ++i) {
      __builtin_prefetch(&text[suffixes[std::min(i + 16, shape.key_count_ - 1) * gap]]);
      keys[i] = key_of(text.substr(suffixes[i * gap]));
    }
    for (std::size_t level = 1; level < shape.height(); ++level) {
      const Level& below = shape.levels_[level - 1];
      for (std::size_t node = 0; node < below.nodes; ++node)
        keys[shape.levels_[level].start + node] = keys[below.start + (node + 1) * kFanOut - 1];
    }
    return keys;
  }

  std::size_t key_count() const { return key_count_; }
  std::size_t stored_size() const { return stored_size_; }
  std::size_t height() const { return levels_.size(); }
  Key operator[](std::size_t i) const { return keys_[i]; }

  /// One step down: from a node of `level` to the first key in it that is not below `key`. That is a node
  /// of the level below, which is prefetched, or from level 0 the number of keys below `key`.
  std::size_t descend(std::size_t level, std::size_t node, Key key) const {
    const Key* keys = keys_ + levels_[level].start;
    std::size_t at = node * kFanOut;
    for (std::size_t half = kFanOut / 2; half != 0; half /= 2)
      at += half & -std::size_t{keys[at + half - 1] < key};
    // The limits matter only in a damaged file.
    if (level == 0) return std::min(at, key_count_);
    at = std::min(at, levels_[level - 1].nodes - 1);
    for (std::size_t i = 0; i < kFanOut; i += 64 / sizeof(Key))
      __builtin_prefetch(keys_ + levels_[level - 1].start + at * kFanOut + i);
    return at;
  }

  /// The number of keys below `key`.
  std::size_t rank(Key key) const {
    std::size_t at = 0;
    for (std::size_t level = height(); level-- > 0;) at = descend(level, at, key);
    return at;
  }

 private:
  struct Level {
    std::size_t start;
    std::size_t nodes;
  };

  const Key* keys_ = nullptr;
  std::size_t key_count_ = 0;
  std::size_t stored_size_ = 0;
  std::vector<Level> levels_;
};

}  // namespace sennit::indexing
