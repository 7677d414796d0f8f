// Numbers of up to 32 bits, packed without gaps, lowest bit first.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "simd/words.hpp"

namespace sennit::detail::indexing {

/// A view. Eight bytes must be readable from the start of each number.
class PackedArray {
 public:
  /// So many more 32-bit words after the numbers are enough for that.
  static constexpr std::size_t kSpareWords = 2;

  PackedArray() = default;
  PackedArray(const void* data, std::size_t size, unsigned bits)
      : data_(static_cast<const char*>(data)),
        size_(size),
        bits_(bits),
        mask_((std::uint64_t{1} << bits) - 1) {}

  static std::size_t bytes_for(std::size_t size, unsigned bits) { return (size * bits + 7) / 8; }

  const char* data() const { return data_; }
  std::string_view bytes() const { return {data_, bytes_for(size_, bits_)}; }
  std::size_t bits() const { return bits_; }
  std::size_t size() const { return size_; }
  std::size_t operator[](std::size_t i) const {
    return simd::load_word(data_ + i * bits_ / 8) >> i * bits_ % 8 & mask_;
  }
  /// Of rising numbers: the index of the last that is at most `value`, or else 0.
  std::size_t last_at_most(std::size_t value) const {
    std::size_t i = 0;
    for (std::size_t left = size_; left > 1; left -= left / 2)
      i += (*this)[i + left / 2] <= value ? left / 2 : 0;
    return i;
  }
  /// The 64 numbers from a multiple of 64 that hold number i, without a branch.
  [[gnu::always_inline]] void prefetch_block(std::size_t i) const {
    const char* block = data_ + i / 64 * 8 * bits_;
    for (std::size_t step = 0; step < 4; ++step) __builtin_prefetch(block + step * 2 * bits_);
    __builtin_prefetch(block + 8 * bits_);
  }

 private:
  const char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t bits_ = 0;
  std::uint64_t mask_ = 0;
};

/// Packs `numbers` over themselves and returns the bytes that they then take.
inline std::string_view pack_in_place(std::span<std::uint32_t> numbers, unsigned bits) {
  std::uint32_t* next = numbers.data();
  std::uint64_t held = 0;
  unsigned held_bits = 0;
  for (const std::uint64_t number : numbers) {
    held |= number << held_bits;
    held_bits += bits;
    *next = static_cast<std::uint32_t>(held);
    next += held_bits / 32;
    held >>= held_bits & 32;
    held_bits %= 32;
  }
  if (held_bits != 0) *next = static_cast<std::uint32_t>(held);
  return {reinterpret_cast<const char*>(numbers.data()), PackedArray::bytes_for(numbers.size(), bits)};
}

}  // namespace sennit::detail::indexing
