// Scored alignment: global, local and semiglobal, with affine gaps and a substitution matrix.
// Results are exact, and memory is linear. Characters are as in distance.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/distance.hpp"

namespace sennit {

namespace detail::alignment {
class Scoring;
}  // namespace detail::alignment

enum class AlignmentMode {
  global,      ///< All of both sequences (Needleman-Wunsch).
  local,       ///< The best pair of substrings, which may be empty (Smith-Waterman).
  semiglobal,  ///< From the start of either sequence to the end of either, as in parasail's `sg`.
};

std::string_view alignment_mode_name(AlignmentMode mode) noexcept;
/// Throws ArgumentError, listing the names.
AlignmentMode parse_alignment_mode(std::string_view name);

/// The score of each pair of letters. A letter stands for its other case too, unless that is listed.
struct SubstitutionMatrix {
  /// Different printable ASCII characters.
  std::string letters;
  /// Entry i * letters.size() + j is for letter i in `a` against letter j in `b`.
  std::vector<int> scores;

  /// The built-in matrix of this name, in any case. There is one: BLOSUM62.
  static std::optional<SubstitutionMatrix> named(std::string_view name);
  /// NCBI's format: a line of letters, then a line of scores for each. Throws FormatError.
  static SubstitutionMatrix parse(std::string_view text);
  /// The same from a file. Throws IoError or FormatError.
  static SubstitutionMatrix load(const std::filesystem::path& path);

  bool operator==(const SubstitutionMatrix&) const = default;
};

/// No score or gap cost is further from 0.
inline constexpr int kMaxAlignmentScore = 100'000;

struct AlignerOptions {
  AlignmentMode mode = AlignmentMode::global;
  /// The scores of equal and of different characters: 2 and -3 unless given. Not with a matrix.
  std::optional<int> match = {};
  std::optional<int> mismatch = {};
  std::optional<SubstitutionMatrix> matrix = {};
  /// A gap of length L costs gap_open + (L - 1) * gap_extend, where gap_open >= gap_extend >= 0.
  /// Unless given they are 5 and 2, or with a matrix 11 and 1.
  std::optional<int> gap_open = {};
  std::optional<int> gap_extend = {};
  /// How to read a string of bytes.
  Unit unit = Unit::bytes;
};

/// The spans index the arguments: for UTF-8, they count bytes.
struct ScoredAlignment {
  std::int64_t score = 0;
  std::size_t a_start = 0;
  std::size_t a_end = 0;
  std::size_t b_start = 0;
  std::size_t b_end = 0;
  /// They cover both spans in order, and neighbours differ in their edit.
  std::vector<Operation> operations;

  /// Such as "3=3D5=", with `a` as the reference.
  std::string cigar() const;
};

/// Immutable. Copies are cheap, and threads may share one.
/// A character that the matrix lacks throws ArgumentError.
class Aligner {
 public:
  /// Throws ArgumentError for options that break their rules.
  explicit Aligner(const AlignerOptions& options = {});

  /// The greatest score of an alignment.
  std::int64_t score(Sequence a, Sequence b) const;
  /// One alignment that has it. Of several, one that ends first in `a`, and then in `b`.
  ScoredAlignment align(Sequence a, Sequence b) const;
  /// score(query, target) for each target, faster than a loop. 0 threads stands for all cores.
  std::vector<std::int64_t> score_many(Sequence query, std::span<const Sequence> targets,
                                       std::size_t threads = 1) const;

  /// As they were given.
  const AlignerOptions& options() const noexcept;

 private:
  std::shared_ptr<const detail::alignment::Scoring> scoring_;
};

}  // namespace sennit
