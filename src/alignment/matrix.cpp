// Substitution matrices in NCBI's text format.
#include <algorithm>
#include <charconv>

#include "alignment/scoring.hpp"
#include "os/mapped_file.hpp"
#include "sennit/error.hpp"

namespace sennit {
namespace {

// Henikoff and Henikoff's matrix of 1992, in half bits, with NCBI's rows for B, Z, X and the stop.
constexpr std::string_view kBlosum62 = R"(
   A  R  N  D  C  Q  E  G  H  I  L  K  M  F  P  S  T  W  Y  V  B  Z  X  *
A  4 -1 -2 -2  0 -1 -1  0 -2 -1 -1 -1 -1 -2 -1  1  0 -3 -2  0 -2 -1  0 -4
R -1  5  0 -2 -3  1  0 -2  0 -3 -2  2 -1 -3 -2 -1 -1 -3 -2 -3 -1  0 -1 -4
N -2  0  6  1 -3  0  0  0  1 -3 -3  0 -2 -3 -2  1  0 -4 -2 -3  3  0 -1 -4
D -2 -2  1  6 -3  0  2 -1 -1 -3 -4 -1 -3 -3 -1  0 -1 -4 -3 -3  4  1 -1 -4
C  0 -3 -3 -3  9 -3 -4 -3 -3 -1 -1 -3 -1 -2 -3 -1 -1 -2 -2 -1 -3 -3 -2 -4
Q -1  1  0  0 -3  5  2 -2  0 -3 -2  1  0 -3 -1  0 -1 -2 -1 -2  0  3 -1 -4
E -1  0  0  2 -4  2  5 -2  0 -3 -3  1 -2 -3 -1  0 -1 -3 -2 -2  1  4 -1 -4
G  0 -2  0 -1 -3 -2 -2  6 -2 -4 -4 -2 -3 -3 -2  0 -2 -2 -3 -3 -1 -2 -1 -4
H -2  0  1 -1 -3  0  0 -2  8 -3 -3 -1 -2 -1 -2 -1 -2 -2  2 -3  0  0 -1 -4
I -1 -3 -3 -3 -1 -3 -3 -4 -3  4  2 -3  1  0 -3 -2 -1 -3 -1  3 -3 -3 -1 -4
L -1 -2 -3 -4 -1 -2 -3 -4 -3  2  4 -2  2  0 -3 -2 -1 -2 -1  1 -4 -3 -1 -4
K -1  2  0 -1 -3  1  1 -2 -1 -3 -2  5 -1 -3 -1  0 -1 -3 -2 -2  0  1 -1 -4
M -1 -1 -2 -3 -1  0 -2 -3 -2  1  2 -1  5  0 -2 -1 -1 -1 -1  1 -3 -1 -1 -4
F -2 -3 -3 -3 -2 -3 -3 -3 -1  0  0 -3  0  6 -4 -2 -2  1  3 -1 -3 -3 -1 -4
P -1 -2 -2 -1 -3 -1 -1 -2 -2 -3 -3 -1 -2 -4  7 -1 -1 -4 -3 -2 -2 -1 -2 -4
S  1 -1  1  0 -1  0  0  0 -1 -2 -2  0 -1 -2 -1  4  1 -3 -2 -2  0  0  0 -4
T  0 -1  0 -1 -1 -1 -1 -2 -2 -1 -1 -1 -1 -2 -1  1  5 -2 -2  0 -1 -1  0 -4
W -3 -3 -4 -4 -2 -2 -3 -2 -2 -3 -2 -3 -1  1 -4 -3 -2 11  2 -3 -4 -3 -2 -4
Y -2 -2 -2 -3 -2 -1 -2 -3  2 -1 -1 -2 -1  3 -3 -2 -2  2  7 -1 -3 -2 -1 -4
V  0 -3 -3 -3 -1 -2 -2 -3 -3  3  1 -2  1 -1 -2 -2  0 -3 -1  4 -3 -2 -1 -4
B -2 -1  3  4 -3  0  1 -1  0 -3 -4  0 -3 -3 -2  0 -1 -4 -3 -3  4  1 -1 -4
Z -1  0  0  1 -3  3  4 -2  0 -3 -3  1 -1 -3 -1  0 -1 -3 -2 -2  1  4 -1 -4
X  0 -1 -1 -1 -2 -1 -1 -1 -1 -1 -1 -1 -1 -1 -2  0  0 -2 -1 -1 -1 -1 -1 -4
* -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4  1
)";

/// A matrix of all 94 letters takes under 100 KB. More is some other file, which need not be read.
constexpr std::size_t kMostMatrixBytes = 1 << 20;

/// Takes the first line from `text`, and returns its words. Spreadsheets part them with commas or semicolons.
std::vector<std::string_view> take_words(std::string_view& text) {
  std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  constexpr std::string_view kSeparators = " \t,;";
  std::vector<std::string_view> words;
  while (true) {
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(kSeparators)));
    if (line.empty() || (words.empty() && line[0] == '#')) return words;
    words.push_back(line.substr(0, line.find_first_of(kSeparators)));
    line.remove_prefix(words.back().size());
  }
}

class MatrixParser {
 public:
  SubstitutionMatrix parse(std::string_view text) {
    if (text.size() > kMostMatrixBytes) throw FormatError("a substitution matrix takes at most 1 MiB");
    if (text.find('\0') != std::string_view::npos)
      throw FormatError("a substitution matrix must be plain text, not UTF-16 or compressed");
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    for (; !text.empty(); ++line_) {
      const std::vector<std::string_view> words = take_words(text);
      if (words.empty()) continue;
      try {
        matrix_.letters.empty() ? read_letters(words) : read_row(words);
      } catch (const ArgumentError& error) {
        refuse(error.what());
      }
    }
    if (matrix_.letters.empty()) throw FormatError("the matrix has no letters");
    for (const char letter : matrix_.letters) {
      if (rows_.find(letter) == std::string::npos)
        throw FormatError(std::string("the matrix has no row for '") + letter + "'");
    }
    return matrix_;
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw FormatError("line " + std::to_string(line_) + ": " + reason);
  }

  void read_letters(const std::vector<std::string_view>& words) {
    constexpr std::size_t kMostLetters = '~' - ' ';
    for (const std::string_view word : words) {
      if (word.size() != 1 || words.size() > kMostLetters)
        refuse("expected the letters of a substitution matrix, such as A C G T");
      matrix_.letters += word;
    }
    matrix_.scores.resize(words.size() * words.size());
    detail::alignment::check_matrix(matrix_);
  }

  void read_row(const std::vector<std::string_view>& words) {
    const std::size_t size = matrix_.letters.size();
    const std::size_t row = words[0].size() == 1 ? matrix_.letters.find(words[0]) : std::string::npos;
    if (row == std::string::npos) refuse("a row must start with one of the letters " + matrix_.letters);
    if (rows_.find(words[0]) != std::string::npos) refuse("a second row for " + std::string(words[0]));
    rows_ += words[0];
    if (words.size() != size + 1)
      refuse("expected " + std::to_string(size) + " scores, not " + std::to_string(words.size() - 1));
    for (std::size_t column = 0; column < size; ++column) {
      std::string_view word = words[column + 1];
      if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
      // Whole numbers are often saved as 1.0, 2.0.
      if (word.ends_with(".0")) word.remove_suffix(2);
      int& score = matrix_.scores[row * size + column];
      const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), score);
      if (error != std::errc() || end != word.data() + word.size() || score < -kMaxAlignmentScore ||
          score > kMaxAlignmentScore) {
        refuse("score " + std::to_string(column + 1) + " is not a whole number within " +
               std::to_string(kMaxAlignmentScore) + " of 0");
      }
    }
  }

  SubstitutionMatrix matrix_;
  std::string rows_;  ///< The letters whose rows have been read.
  std::size_t line_ = 1;
};

}  // namespace

std::optional<SubstitutionMatrix> SubstitutionMatrix::named(std::string_view name) {
  const auto upper = [](char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; };
  if (!std::ranges::equal(name, std::string_view("BLOSUM62"), {}, upper)) return std::nullopt;
  return parse(kBlosum62);
}

SubstitutionMatrix SubstitutionMatrix::parse(std::string_view text) {
  return MatrixParser().parse(text);
}

SubstitutionMatrix SubstitutionMatrix::load(const std::filesystem::path& path) {
  const detail::os::MappedFile file(path, false);
  try {
    return parse(file.bytes());
  } catch (const FormatError& error) {
    throw FormatError(path.string() + ": " + error.what());
  }
}

}  // namespace sennit
