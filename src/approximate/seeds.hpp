// The filter for long lists of DNA. Each seed of each pattern is filed under every string within its errors,
// its neighbourhood (Myers 1994), in a table that the text's bases index directly. So a place in the text
// costs one look-up for each length of seed, and the entries of its bucket, which vectors test against the
// bases beside it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "approximate/candidates.hpp"
#include "approximate/seed_plan.hpp"
#include "os/pages.hpp"

namespace sennit::detail::approximate {

/// Two bits for each byte of a sketch, be it a base's bit or its letter. Any other byte passes for A.
inline constexpr std::array<std::uint8_t, 256> kBaseNumbers = [] {
  std::array<std::uint8_t, 256> numbers{};
  for (std::uint8_t base = 1; base < 4; ++base) {
    for (std::size_t byte = 0; byte < 256; ++byte) {
      if (byte == 1U << base || kBases[byte] == 1U << base) numbers[byte] = base;
    }
  }
  return numbers;
}();

/// The seeds of one length. A bucket's number has their first base in its lowest bits.
struct SeedTable {
  /// A context has three planes of kContextRows bits, each starting next to the seed: the bases' low bits,
  /// their high bits, and which rows are plain bases. Then come two flags.
  static constexpr unsigned kHighShift = kContextRows;
  static constexpr unsigned kPlainShift = 2 * kContextRows;
  /// The entry is a neighbour, so it has used an error.
  static constexpr unsigned kErrorShift = 30;
  /// The context lies after the seed.
  static constexpr unsigned kAfterShift = 31;

  struct Origin {
    std::uint32_t id;
    std::uint32_t row;
  };

  std::size_t length;
  os::PageArray<std::uint32_t> starts;
  /// By entry. A whole vector may be read from any context.
  os::PageArray<std::uint32_t> contexts;
  os::PageArray<std::uint32_t> seeds;
  /// By seed.
  std::vector<Origin> origins;
};

class SeedFilter final : public ListFilter {
 public:
  /// Keeps a reference to `query`. Throws ArgumentError for a table of 2^32 entries.
  SeedFilter(std::span<const Pattern> patterns, std::span<const SeededPattern> seeded, const Query& query);

  bool find(const Chunk& chunk, Candidates& candidates) const override;

 private:
  const Query& query_;
  std::vector<SeedTable> tables_;
};

}  // namespace sennit::detail::approximate
