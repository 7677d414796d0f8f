// A fixed set of strings, for millions of look-ups that each miss the cache.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <string_view>

namespace sennit::cli {

/// Open addressing, 12 bytes a string. Work goes in batches, so that the misses of a batch overlap.
class StringSet {
 public:
  static constexpr std::size_t kBatch = 64;
  static constexpr std::size_t kAbsent = SIZE_MAX;

  /// `strings` must outlive the set. Throws ArgumentError for 2^31 strings or more.
  explicit StringSet(std::span<const std::string_view> strings);

  /// The first position of `key` among the strings, or kAbsent.
  std::size_t find(std::string_view key) const;
  /// Sets ids[i] to find(keys[i]), for at most kBatch keys.
  void find(std::span<const std::string_view> keys, std::span<std::size_t> ids) const;

 private:
  struct Slot {
    std::uint32_t tag;  ///< Hash bits; 0 marks a free slot.
    std::uint32_t id;
  };
  struct Probe {
    std::size_t slot;
    std::uint32_t tag;
  };

  /// Hashes `key` and prefetches its first slot.
  Probe start(std::string_view key) const;
  /// The first slot from the probe's on that is free or has its tag.
  std::size_t next_candidate(Probe probe) const;
  /// The slot that holds `key`, or the free one where it would go.
  std::size_t locate(std::string_view key, Probe probe) const;

  std::span<const std::string_view> strings_;
  std::uint64_t seed_;
  std::size_t capacity_;
  std::unique_ptr<Slot[], decltype(&std::free)> slots_;
};

}  // namespace sennit::cli
