// An Aligner's options, checked and in the form that the engines read.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "sennit/aligner.hpp"

namespace sennit::detail::alignment {

using Score = std::int64_t;
/// A sequence as Scoring::encode gives it. Characters that count as equal have equal codes.
using Codes = std::u32string_view;

/// Throws ArgumentError unless the matrix keeps the rules of SubstitutionMatrix.
void check_matrix(const SubstitutionMatrix& matrix);

class Scoring {
 public:
  /// Throws ArgumentError.
  explicit Scoring(const AlignerOptions& options);

  /// The characters themselves, or their places in the matrix. An error calls the sequence `name`.
  std::u32string encode(Sequence sequence, std::string_view name) const;

  const AlignerOptions& options() const { return options_; }
  AlignmentMode mode() const { return options_.mode; }
  /// The number of letters in the matrix, or 0 without one.
  std::size_t letters() const { return letters_; }
  /// With a matrix, the scores of `a` against each code.
  const int* row(char32_t a) const { return matrix_.data() + a * letters_; }
  int match() const { return match_; }
  int mismatch() const { return mismatch_; }
  int substitution(char32_t a, char32_t b) const {
    if (letters_ != 0) return row(a)[b];
    return a == b ? match_ : mismatch_;
  }
  /// Every substitution score lies from lowest() to highest(), and so does 0.
  int lowest() const { return lowest_; }
  int highest() const { return highest_; }

  int gap_open() const { return gap_open_; }
  int gap_extend() const { return gap_extend_; }
  /// What a gap costs beyond gap_extend() for each of its characters.
  int gap_surcharge() const { return gap_open_ - gap_extend_; }
  Score gap_cost(std::size_t length) const {
    return length == 0 ? 0 : gap_surcharge() + static_cast<Score>(length) * gap_extend_;
  }

 private:
  static constexpr std::uint8_t kNoLetter = 0xFF;

  void take_matrix(const SubstitutionMatrix& matrix);

  AlignerOptions options_;
  int match_;
  int mismatch_;
  int gap_open_;
  int gap_extend_;
  int lowest_ = 0;
  int highest_ = 0;
  std::size_t letters_ = 0;
  std::vector<int> matrix_;
  /// By byte. The last entry is no letter, and stands for all greater values too.
  std::array<std::uint8_t, 256> code_of_{};
};

}  // namespace sennit::detail::alignment
