#include "alignment/scoring.hpp"

#include <algorithm>

#include "sennit/error.hpp"
#include "simd/words.hpp"

namespace sennit::detail::alignment {
namespace {

bool is_printable(char32_t character) {
  return character > ' ' && character <= '~';
}

void check_range(int value, int least, const char* name) {
  if (value >= least && value <= kMaxAlignmentScore) return;
  throw ArgumentError(std::string(name) + " must be from " + std::to_string(least) + " to " +
                      std::to_string(kMaxAlignmentScore) + ", not " + std::to_string(value));
}

std::u32string characters_of(Sequence sequence, Unit unit) {
  const auto* const bytes = static_cast<const std::uint8_t*>(sequence.data());
  const std::size_t width = sequence.width();
  if (width == 1 && !sequence.is_signed() && unit == Unit::code_points)
    return decode_utf8({static_cast<const char*>(sequence.data()), sequence.size()});
  std::u32string characters(sequence.size(), 0);
  if (width == 1 && !sequence.is_signed()) {
    std::copy_n(bytes, sequence.size(), characters.data());
    return characters;
  }
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    const std::uint64_t value =
        simd::load_word_partial(reinterpret_cast<const char*>(bytes + i * width), width);
    if (value > UINT32_MAX || (sequence.is_signed() && value >> (8 * width - 1) != 0))
      throw ArgumentError("a character must be from 0 to 2^32 - 1");
    characters[i] = static_cast<char32_t>(value);
  }
  return characters;
}

}  // namespace

void check_matrix(const SubstitutionMatrix& matrix) {
  const std::string& letters = matrix.letters;
  if (letters.empty()) throw ArgumentError("the matrix has no letters");
  for (std::size_t i = 0; i < letters.size(); ++i) {
    if (!is_printable(static_cast<std::uint8_t>(letters[i])))
      throw ArgumentError("the letters of a matrix must be printable ASCII characters");
    if (letters.find(letters[i]) != i)
      throw ArgumentError(std::string("the matrix has the letter '") + letters[i] + "' twice");
  }
  if (matrix.scores.size() != letters.size() * letters.size())
    throw ArgumentError("a matrix needs one score for each pair of its letters");
  for (const int score : matrix.scores) check_range(score, -kMaxAlignmentScore, "a score of the matrix");
}

Scoring::Scoring(const AlignerOptions& options)
    : options_(options),
      match_(options.match.value_or(2)),
      mismatch_(options.mismatch.value_or(-3)),
      gap_open_(options.gap_open.value_or(options.matrix ? 11 : 5)),
      gap_extend_(options.gap_extend.value_or(options.matrix ? 1 : 2)) {
  if (options.matrix && (options.match || options.mismatch))
    throw ArgumentError("give either a matrix, or match and mismatch");
  check_range(match_, -kMaxAlignmentScore, "match");
  check_range(mismatch_, -kMaxAlignmentScore, "mismatch");
  check_range(gap_open_, 0, "gap_open is a cost, and");
  check_range(gap_extend_, 0, "gap_extend is a cost, and");
  if (mismatch_ > match_) {
    throw ArgumentError("mismatch (" + std::to_string(mismatch_) + ") must not be above match (" +
                        std::to_string(match_) + "): it is a score, and usually negative");
  }
  if (gap_open_ < gap_extend_) {
    throw ArgumentError("gap_open (" + std::to_string(gap_open_) + ") must not be below gap_extend (" +
                        std::to_string(gap_extend_) + "): it includes the gap's first character");
  }
  if (options.matrix) {
    take_matrix(*options.matrix);
  } else {
    lowest_ = std::min(0, mismatch_);
    highest_ = std::max(0, match_);
  }
}

void Scoring::take_matrix(const SubstitutionMatrix& matrix) {
  check_matrix(matrix);
  letters_ = matrix.letters.size();
  matrix_ = matrix.scores;
  lowest_ = std::min(0, std::ranges::min(matrix_));
  highest_ = std::max(0, std::ranges::max(matrix_));
  code_of_.fill(kNoLetter);
  for (std::size_t code = 0; code < letters_; ++code)
    code_of_[static_cast<std::uint8_t>(matrix.letters[code])] = static_cast<std::uint8_t>(code);
  for (std::size_t upper = 'A', lower = 'a'; upper <= 'Z'; ++upper, ++lower) {
    if (code_of_[lower] == kNoLetter) code_of_[lower] = code_of_[upper];
    if (code_of_[upper] == kNoLetter) code_of_[upper] = code_of_[lower];
  }
}

std::u32string Scoring::encode(Sequence sequence, std::string_view name) const {
  if (options_.matrix && sequence.width() == 1) {
    // The usual case, in one pass without a branch. A bad character is met again below.
    const auto* const bytes = static_cast<const std::uint8_t*>(sequence.data());
    std::u32string codes(sequence.size(), 0);
    std::uint8_t seen = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      const std::uint8_t code = code_of_[bytes[i]];
      codes[i] = code;
      seen |= code;
    }
    if (seen != kNoLetter) return codes;
  }
  std::u32string codes = characters_of(sequence, options_.unit);
  if (!options_.matrix) return codes;
  for (char32_t& character : codes) {
    const std::uint8_t code = code_of_[std::min<std::size_t>(character, code_of_.size() - 1)];
    if (code == kNoLetter) [[unlikely]] {
      const std::string shown = is_printable(character)
                                    ? std::string{'\'', static_cast<char>(character), '\''}
                                    : "character " + std::to_string(character);
      throw ArgumentError(std::string(name) + " has " + shown + " at offset " +
                          std::to_string(&character - codes.data()) + ", but the matrix has only " +
                          options_.matrix->letters);
    }
    character = code;
  }
  return codes;
}

}  // namespace sennit::detail::alignment
