#include "compare/scoring.hpp"

#include <charconv>

namespace sennit::cli {
namespace {

int parse_score(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  int score = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), score);
  if (error != std::errc() || end != text.data() + text.size())
    throw UsageError("expected a whole number within " + std::to_string(kMaxAlignmentScore) + " of 0");
  return score;
}

SubstitutionMatrix read_matrix(const std::string& name, const InputOptions& input) {
  if (std::optional<SubstitutionMatrix> named = SubstitutionMatrix::named(name)) return *named;
  std::string text;
  try {
    text = read_all(name, input);
  } catch (const IoError& error) {
    throw IoError("the matrix " + name + " is not BLOSUM62, and cannot be read as a file", error.code());
  }
  try {
    return SubstitutionMatrix::parse(text);
  } catch (const FormatError& error) {
    throw FormatError(input_name(name) + ": " + error.what());
  }
}

}  // namespace

void ScoringFlags::declare(Arguments& arguments) {
  const auto score = [this](std::optional<int>& variable) {
    return [this, &variable](const std::string& text) {
      variable = parse_score(text);
      is_given_ = true;
    };
  };
  const auto set_mode = [this](const std::string& name) {
    options_.mode = parse_alignment_mode(name);
    is_given_ = true;
  };
  arguments.heading("Scored alignment (with --files, a file may be one FASTA record)");
  arguments.option("--mode", "NAME", set_mode, "global (the default), local or semiglobal")
      .suggest("global local semiglobal");
  arguments.option("--match", "N", score(options_.match), "The score of equal characters (default: 2)");
  arguments.option("--mismatch", "N", score(options_.mismatch), "The score of others (default: -3)");
  arguments.option("--matrix", "FILE", matrix_, "Instead of those: BLOSUM62, or a file in NCBI's format");
  arguments.option("--gap-open", "N", score(options_.gap_open),
                   "The cost of a gap's first character (default: 5, or 11 with --matrix)");
  arguments.option("--gap-extend", "N", score(options_.gap_extend),
                   "The cost of each further one (default: 2, or 1 with --matrix)");
}

Aligner ScoringFlags::aligner(const InputOptions& input, Unit unit) const {
  AlignerOptions options = options_;
  options.unit = unit;
  if (matrix_) options.matrix = read_matrix(*matrix_, input);
  return Aligner(options);
}

std::string ScoringFlags::sequence_in(std::string_view text, const std::string& name) const {
  constexpr std::string_view kSpace = " \t\n";
  const std::string_view trimmed = text.substr(std::min(text.size(), text.find_first_not_of(kSpace)));
  const bool is_fasta = trimmed.starts_with('>');
  if (is_fasta) text = trimmed.substr(std::min(trimmed.size(), trimmed.find('\n')));
  std::string sequence(text);
  if (is_fasta || matrix_) std::erase_if(sequence, [&](char c) { return kSpace.find(c) != kSpace.npos; });
  if (is_fasta && sequence.find('>') != sequence.npos)
    throw FormatError(name + ": holds more than one FASTA record, and only B may, with --each");
  return sequence;
}

void print_summary(Output& output, const ScoredAlignment& alignment, std::size_t a_size, std::size_t b_size) {
  std::size_t columns = 0;
  std::size_t equal = 0;
  std::size_t in_gaps = 0;
  for (const Operation& operation : alignment.operations) {
    columns += operation.length;
    if (operation.edit == Edit::equal) equal += operation.length;
    if (operation.edit == Edit::insert || operation.edit == Edit::remove) in_gaps += operation.length;
  }
  output << "score       " << std::to_string(alignment.score) << '\n';
  output << "A           " << alignment.a_start << " to " << alignment.a_end << " of " << a_size << '\n';
  output << "B           " << alignment.b_start << " to " << alignment.b_end << " of " << b_size << '\n';
  output << "equal       " << equal << " of " << columns << '\n';
  output << "in gaps     " << in_gaps << " of " << columns << '\n';
}

Json& describe(Json& object, const ScoredAlignment& alignment) {
  object.field("score", alignment.score).field("a_start", alignment.a_start).field("a_end", alignment.a_end);
  return object.field("b_start", alignment.b_start)
      .field("b_end", alignment.b_end)
      .field("cigar", alignment.cigar());
}

}  // namespace sennit::cli
