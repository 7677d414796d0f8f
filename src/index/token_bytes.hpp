// Tokens as bytes. Each takes `unit` bytes, the highest first, so that they order as their bytes do and all
// that searches bytes serves for them too. A byte of text is a symbol with a unit of 1.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/sequence.hpp"
#include "simd/words.hpp"

namespace sennit::detail::indexing {

inline std::uint32_t load_symbol(const char* at, std::size_t unit) {
  if (unit == 1) return static_cast<std::uint8_t>(*at);
  return unit == 2 ? __builtin_bswap16(simd::load_word<std::uint16_t>(at))
                   : __builtin_bswap32(simd::load_word<std::uint32_t>(at));
}

inline void store_symbol(char* at, std::size_t unit, std::uint32_t symbol) {
  for (std::size_t i = unit; i-- > 0; symbol >>= 8) at[i] = static_cast<char>(symbol & 0xFF);
}

/// The position of the first id that is negative or too large for `unit` bytes, or else ids.size().
std::size_t first_misfit(Sequence ids, std::size_t unit);
/// Throws ArgumentError, which names that id.
void require_fit(Sequence ids, std::size_t unit);

/// These replace the content of their last argument.
void encode_tokens(Sequence ids, std::size_t unit, std::string& bytes);
void decode_tokens(std::string_view bytes, std::size_t unit, std::vector<std::uint32_t>& ids);

/// As text.find, among the offsets that are multiples of `unit`.
std::size_t find_aligned(std::string_view text, std::string_view pattern, std::size_t unit);
/// All such offsets of a pattern that is not empty.
std::vector<std::size_t> find_all_aligned(std::string_view text, std::string_view pattern, std::size_t unit);

}  // namespace sennit::detail::indexing
