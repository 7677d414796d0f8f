// A pattern in two forms: its symbols, which decide a match, and its sketch, which the filters use.
//
// A sketch has one byte for each character, so that one error is one byte. Characters that match have
// sketches that match; the reverse need not hold.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "approximate/bases.hpp"
#include "approximate/rules.hpp"
#include "simd/words.hpp"

namespace sennit::detail::approximate {

/// What to look for, apart from the patterns.
struct Query {
  std::size_t k = 0;
  bool all_ends = false;
  bool substitutions_only = false;
  /// Patterns and text are IUPAC codes.
  bool on_bases = false;
  Rules rules;
};

constexpr char sketch_of(char32_t code_point) {
  return static_cast<char>(code_point < 0x80 ? code_point : 0x80 | code_point % 0x80);
}

class Pattern {
 public:
  Pattern(std::string_view text, const Query& query);

  std::size_t size() const { return size_; }
  /// Bytes, code points, or sets of bases.
  std::u32string_view symbols() const { return {rows_.get() + mask_words(), size_}; }
  bool on_bases() const { return on_bases_; }
  bool accepts(std::size_t row, char32_t symbol) const {
    return on_bases_ ? kBases[symbol] != 0 && (kBases[symbol] & ~symbols()[row]) == 0
                     : symbols()[row] == symbol;
  }

  /// Unless on_bases().
  std::string_view sketch() const { return {wanted_bytes(), size_}; }
  /// A byte of a text's sketch fits a row if (byte & cared(row)) == wanted(row).
  std::uint8_t cared(std::size_t row) const { return static_cast<std::uint8_t>(cared_bytes()[row]); }
  std::uint8_t wanted(std::size_t row) const { return static_cast<std::uint8_t>(wanted_bytes()[row]); }
  /// Eight rows at once, from `row` <= size(): a byte is zero if it fits, or lies past the pattern.
  std::uint64_t misfits(std::size_t row, const char* sketch) const {
    return (simd::load_word(sketch) & simd::load_word(cared_bytes() + row)) ^
           simd::load_word(wanted_bytes() + row);
  }

  /// Fetches what misfits reads first.
  void prefetch() const {
    __builtin_prefetch(wanted_bytes());
    __builtin_prefetch(cared_bytes() + std::min<std::size_t>(size_, 32));
  }

  /// Whether the text is likely to have four letters.
  bool looks_like_dna() const { return looks_like_dna_; }
  /// How many different bytes fit the row.
  unsigned choices(std::size_t row) const { return on_bases_ ? kSetSizes[symbols()[row]] : 1; }
  /// What a row tells about a text: 1 for one letter, and down to 0 for N.
  double weight(std::size_t row) const { return kWeights[choices(row)]; }

 private:
  static constexpr std::uint8_t kSetSizes[] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
  /// The logarithm to base 4 of 4 / choices.
  static constexpr double kWeights[] = {0, 1, 0.5, 0.2, 0};

  std::size_t padded_size() const { return size_ + sizeof(std::uint64_t); }
  std::size_t mask_words() const { return (padded_size() + 1) / 2; }
  const char* wanted_bytes() const { return reinterpret_cast<const char*>(rows_.get()); }
  const char* cared_bytes() const { return wanted_bytes() + padded_size(); }

  /// The wanted bytes, the cared bytes and the symbols. One block is one cache miss in a long list.
  std::unique_ptr<char32_t[]> rows_;
  std::uint32_t size_ = 0;
  bool on_bases_;
  bool looks_like_dna_;
};

}  // namespace sennit::detail::approximate
