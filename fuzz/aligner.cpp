// Scored alignment against the plain table, and the parser of substitution matrices.
#include "alignment/oracle.hpp"
#include "frame/fuzz.hpp"
#include "sennit/error.hpp"

namespace sennit::fuzz::aligner_target {
namespace {

/// Whatever parses is a matrix that an Aligner takes, and that reads back from its own text.
void check_matrix_parser(Bytes& bytes) {
  const Alphabet tokens = {"A",    "C", " ", "\n", "1", "-", "\r", ",", "#", ".0", "+", "A C\nA 1 2\nC 3 4",
                           "99999"};
  const std::string text = bytes.flag() ? bytes.text(20, tokens) : std::string(bytes.rest());
  SubstitutionMatrix matrix;
  try {
    matrix = SubstitutionMatrix::parse(text);
  } catch (const FormatError&) {
    return;
  }
  require(SubstitutionMatrix::parse(test::matrix_text(matrix)) == matrix, "the matrix does not read back");
  require(test::aligns_as_the_table(Aligner({.matrix = matrix, .gap_open = 3, .gap_extend = 1}),
                                    matrix.letters, matrix.letters.substr(1)));
}

void check_aligner(Bytes& bytes) {
  if (bytes.below(8) == 7) return check_matrix_parser(bytes);
  constexpr AlignmentMode kModes[] = {AlignmentMode::global, AlignmentMode::local, AlignmentMode::semiglobal};
  const std::size_t scale = bytes.size(kMaxAlignmentScore / 2);
  const auto cost = [&] { return static_cast<int>(bytes.between(0, scale)); };
  AlignerOptions options = {.mode = bytes.pick(kModes)};
  const int extend = cost();
  options.gap_extend = extend;
  options.gap_open = extend + cost();
  Alphabet alphabet;
  if (bytes.flag()) {
    const int match = cost() - 1;
    options.match = match;
    options.mismatch = match - cost();
    alphabet = bytes.alphabet();
  } else {
    SubstitutionMatrix matrix = {std::string("AaCGTNRYKMSWBDHV*X").substr(0, bytes.size(17) + 1), {}};
    for (const char letter : matrix.letters) alphabet.emplace_back(1, letter);
    // A short cycle of scores, so that a large matrix does not use up the bytes.
    for (std::size_t i = 0; i < alphabet.size() * alphabet.size(); ++i)
      matrix.scores.push_back(i < 13 ? 2 * cost() - static_cast<int>(scale) : matrix.scores[i - 13]);
    const Alphabet line_ends = {"\n", "\r\n", "\r", "\n# A comment\n\n"};
    options.matrix = SubstitutionMatrix::parse(test::matrix_text(matrix, "\t ", bytes.pick(line_ends)));
    require(options.matrix == matrix, "the matrix is misread");
  }

  const Aligner aligner(options);
  const std::size_t count = bytes.flag() ? 0 : bytes.between(1, 40);
  const std::string a = bytes.text(count == 0 ? 200 : 40, alphabet);
  const std::string b = bytes.text(count == 0 ? 200 : 40, alphabet);
  require(test::aligns_as_the_table(aligner, a, b));
  std::vector<std::string> targets;
  targets.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    targets.push_back(b.substr(std::min(b.size(), i / 2)) + a.substr(0, i));
  require(test::scores_many_as_the_table(aligner, a, targets));
}

const Target target(check_aligner);

}  // namespace
}  // namespace sennit::fuzz::aligner_target
