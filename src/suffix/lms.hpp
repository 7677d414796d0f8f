// Finds the LMS positions of a text, 64 at a time.
//
// Suffix i is S-type if it is smaller than suffix i + 1, and L-type otherwise; the last one is L-type.
// An S-type position after an L-type one is LMS (leftmost S). The LMS substring at such a position runs
// to the next one, both included, or else to the end of the text.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "shared/bit_vector.hpp"
#include "simd/words.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::suffix {

/// 64 bytes that are 0 or 1 as bits, the first byte highest.
inline std::uint64_t pack_reversed(const std::uint8_t* flags) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < 64; i += 8)
    bits = bits << 8 | simd::load_word(flags + i) * 0x8040201008040201 >> 56;
  return bits;
}

inline std::uint64_t reverse_bits(std::uint64_t bits) {
  bits = (bits >> 1 & 0x5555555555555555) | (bits & 0x5555555555555555) << 1;
  bits = (bits >> 2 & 0x3333333333333333) | (bits & 0x3333333333333333) << 2;
  bits = (bits >> 4 & 0x0F0F0F0F0F0F0F0F) | (bits & 0x0F0F0F0F0F0F0F0F) << 4;
  return __builtin_bswap64(bits);
}

/// Writes the positions of the `count` set bits. Eight at a time, so that the loop's end is seldom
/// mispredicted; the surplus is overwritten.
template <class Entry>
void write_positions(const BitVector& marks, std::size_t count, Entry* to) {
  const Entry* const end = to + count;
  threads::CancelPoll poll;
  for (std::size_t w = 0; to != end; ++w, poll.advance(16)) {
    std::uint64_t bits = marks.word(w);
    if (end - to < 64) [[unlikely]] {
      for (; bits != 0; bits &= bits - 1) *to++ = 64 * w + std::countr_zero(bits);
      continue;
    }
    while (bits != 0) {
      Entry* const first = to;
#pragma GCC unroll 8
      for (std::size_t i = 0; i < 8; ++i, bits &= bits - 1) {
        first[i] = 64 * w + __builtin_ctzll(bits | std::uint64_t{1} << 63);
        to += bits != 0;
      }
    }
  }
}

struct LmsPositions {
  BitVector bits;
  std::size_t count = 0;
};

/// Plainly, from the right: i is S-type if text[i] < text[i + 1], or they are equal and i + 1 is S-type.
/// With later positions in lower bits, that is how an addition generates and propagates its carry.
template <class Symbol>
LmsPositions find_lms_positions(std::span<const Symbol> text) {
  LmsPositions lms{BitVector(text.size())};
  std::uint64_t later_types = 0;
  threads::CancelPoll poll;
  for (std::size_t w = lms.bits.word_count(); w-- > 0; poll.advance(16)) {
    const Symbol* block = text.data() + w * 64;
    std::uint8_t is_less[64] = {};
    std::uint8_t is_equal[64] = {};
    const auto compare = [&](std::size_t count) {
      for (std::size_t i = 0; i < count; ++i) {
        is_less[i] = block[i] < block[i + 1];
        is_equal[i] = block[i] == block[i + 1];
      }
    };
    // The constant count lets the compiler use vectors.
    const std::size_t left = text.size() - w * 64;
    if (left > 64) compare(64);
    if (left <= 64 && left > 0) compare(left - 1);

    const std::uint64_t less = pack_reversed(is_less);
    const std::uint64_t equal = pack_reversed(is_equal);
    const std::uint64_t carries = ((less | equal) + less + (later_types & 1)) ^ equal;
    const std::uint64_t types = reverse_bits(less | (equal & carries));
    if (w + 1 < lms.bits.word_count()) lms.bits.word(w + 1) = later_types & ~(later_types << 1 | types >> 63);
    later_types = types;
  }
  lms.bits.word(0) = later_types & ~(later_types << 1 | 1);
  for (std::size_t w = 0; w < lms.bits.word_count(); ++w) lms.count += std::popcount(lms.bits.word(w));
  return lms;
}

}  // namespace sennit::detail::suffix
