// The flags and the summary of a scored alignment.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frame/json.hpp"
#include "input/input.hpp"
#include "sennit/aligner.hpp"

namespace sennit::cli {

class ScoringFlags {
 public:
  void declare(Arguments& arguments);

  /// Whether any was given, which asks for a scored alignment.
  bool is_given() const { return is_given_ || matrix_.has_value(); }
  bool reads_standard_input() const { return matrix_ == "-"; }

  /// Reads the matrix.
  Aligner aligner(const InputOptions& input, Unit unit) const;

  /// What to align of a file whose lines end in LF: the sequence of its one FASTA record, or else its text.
  /// White space is left out of a record, and for a matrix. Throws FormatError for a second record.
  std::string sequence_in(std::string_view text, const std::string& name) const;

 private:
  AlignerOptions options_;
  std::optional<std::string> matrix_;
  bool is_given_ = false;
};

/// The score, the spans, and the counts of equal pairs and of gaps.
void print_summary(Output& output, const ScoredAlignment& alignment, std::size_t a_size, std::size_t b_size);
/// Adds the score, the spans and the CIGAR string.
Json& describe(Json& object, const ScoredAlignment& alignment);

}  // namespace sennit::cli
