// Search with errors, on text and on bases, with every engine, against the plain table.
#include "approximate/core.hpp"
#include "approximate/oracle.hpp"
#include "frame/fuzz.hpp"
#include "support/naive_unicode.hpp"

namespace sennit::fuzz::approximate_target {

using namespace detail;

namespace {

const Alphabet kBases = {"A", "C", "G", "T", "a", "u", "R", "y", "B", "N"};

Alphabet text_letters(Bytes& bytes) {
  Alphabet letters = bytes.flag() ? bytes.alphabet() : bytes.alphabet(test::kAwkwardCharacters);
  if (bytes.flag()) letters.insert(letters.end(), {"\n", "\r"});
  return letters;
}

void check(Bytes& bytes) {
  const bool on_bases = bytes.below(4) == 1;
  ApproximateOptions options = {.all_ends = bytes.flag(), .substitutions_only = bytes.below(3) == 1};
  options.line_end = static_cast<LineEnd>(bytes.below(4));
  if (!on_bases) {
    options.unit = bytes.flag() ? Unit::code_points : Unit::bytes;
    options.ignore_case = bytes.below(4) == 1;
    options.whole_words = bytes.below(4) == 1;
    options.whole_lines = bytes.below(8) == 1;
  }
  const bool is_large = bytes.one_in(8);
  const std::size_t k = bytes.size(is_large && bytes.flag() ? 150 : 8);
  const approximate::Tuning tuning = {
      static_cast<approximate::Engine>(bytes.below(5)),
      16 + bytes.size(4000),
      {bytes.between(approximate::kShortestSeed, 7), bytes.between(k / 3 + 1, k + 1)}};
  std::vector<std::string> patterns(bytes.between(1, 3));
  const Alphabet letters = on_bases ? bytes.alphabet(kBases) : text_letters(bytes);
  const std::string made = bytes.text(is_large ? 1500 : 200, letters);
  for (std::string& pattern : patterns) {
    pattern = bytes.excerpt(made, is_large ? 200 : 70) + bytes.text(8, letters);
    if (on_bases) std::erase_if(pattern, [](unsigned char code) { return approximate::kBases[code] == 0; });
    while (test::inexact::Symbols(pattern, options).size() <= k) pattern += bytes.pick(letters);
  }
  // In a block of its own size, so that the sanitizer sees a read past its end.
  const std::vector<char> exact(made.begin(), made.end());

  const approximate::Core core(
      std::vector<std::string_view>(patterns.begin(), patterns.end()),
      {k, options.all_ends, options.substitutions_only, on_bases, approximate::Rules::of(options)}, tuning);
  require(core.find_all({exact.data(), exact.size()}) ==
              test::inexact::naive_approximate(made, patterns, k, options, on_bases),
          "the matches are not the table's");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::approximate_target
