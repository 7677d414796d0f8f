// The suffixes that start with one symbol lie side by side in the suffix array: its bucket.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "shared/bit_vector.hpp"

namespace sennit::detail::suffix {

/// Where each symbol's bucket starts and ends.
template <class Entry>
class Buckets {
 public:
  Buckets() = default;

  /// Counts a text whose symbols are below `alphabet`.
  template <class Symbol>
  Buckets(std::span<const Symbol> text, std::size_t alphabet) : sizes_(alphabet), alphabet_(alphabet) {
    std::size_t i = 0;
    if constexpr (sizeof(Symbol) == 1) {
      // Separate tables, so that equal neighbours do not wait for each other's store.
      constexpr std::size_t kTables = 4;
      if (text.size() >= kTables * 256) {
        Entry tables[kTables][256] = {};
        for (; i + kTables <= text.size(); i += kTables) {
          for (std::size_t t = 0; t < kTables; ++t) ++tables[t][text[i + t]];
        }
        for (const auto& table : tables) {
          for (std::size_t symbol = 0; symbol < alphabet; ++symbol) sizes_[symbol] += table[symbol];
        }
      }
    }
    for (; i < text.size(); ++i) ++sizes_[text[i]];
  }

  explicit Buckets(std::vector<Entry> sizes) : sizes_(std::move(sizes)), alphabet_(sizes_.size()) {}

  /// No bucket is empty, and `ends` has the bit just past each. That costs one bit per suffix, where the
  /// large alphabets of the recursion would cost nearly one entry.
  Buckets(BitVector ends, std::size_t alphabet) : ends_(std::move(ends)), alphabet_(alphabet) {}

  std::size_t alphabet() const { return alphabet_; }

  /// Calls visit(symbol, start, end) for each bucket in order.
  template <class Visit>
  void for_each(Visit visit) const {
    std::size_t symbol = 0;
    std::size_t start = 0;
    const auto close = [&](std::size_t end) { visit(symbol++, std::exchange(start, end), end); };
    for (const Entry size : sizes_) close(start + size);
    ends_.for_each(close);
  }

  void write_starts(Entry* to) const {
    for_each([to](std::size_t symbol, std::size_t start, std::size_t) { to[symbol] = start; });
  }
  void write_ends(Entry* to) const {
    for_each([to](std::size_t symbol, std::size_t, std::size_t end) { to[symbol] = end; });
  }

 private:
  std::vector<Entry> sizes_;
  BitVector ends_;
  std::size_t alphabet_ = 0;
};

}  // namespace sennit::detail::suffix
