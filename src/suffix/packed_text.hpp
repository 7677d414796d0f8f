// A text with few different bytes, such as DNA, in one to four bits a symbol. The scans of induced sorting
// spend their time reading the text at random, which is several times faster once it fits in cache.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "os/pages.hpp"
#include "simd/words.hpp"

namespace sennit::detail::suffix {

class PackedText {
 public:
  static constexpr std::size_t kMostSymbols = 16;

  /// What a scan reads, as PlainText has it.
  struct View {
    static constexpr bool kHasLargeAlphabet = false;

    const void* address(std::size_t position) const { return bytes + position * bits / 8; }
    std::pair<std::uint32_t, std::uint32_t> before_and_at(std::size_t position) const {
      const std::uint32_t both = simd::load_word<std::uint16_t>(address(position)) >> position * bits % 8;
      return {both & mask, both >> bits & mask};
    }

    const std::uint8_t* bytes;  ///< They start with one more symbol, 0.
    std::size_t size;
    std::size_t bits;
    std::uint32_t mask;
  };

  /// Each byte becomes its rank, which is below `symbols`.
  PackedText(std::span<const std::uint8_t> text, const std::array<std::uint8_t, 256>& ranks,
             std::size_t symbols);

  View view() const { return {bytes_.data(), size_, bits_, (1U << bits_) - 1}; }

 private:
  std::size_t size_;
  std::size_t bits_;
  os::PageArray<std::uint8_t> bytes_;
};

}  // namespace sennit::detail::suffix
