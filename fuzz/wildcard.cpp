// Wildcards, against sets of reachable positions.
#include "approximate/oracle.hpp"
#include "frame/fuzz.hpp"
#include "sennit/error.hpp"
#include "support/naive_unicode.hpp"

namespace sennit::fuzz::wildcard_target {
namespace {

bool ends_in_lone_backslash(const std::string& pattern) {
  return (pattern.size() - (pattern.find_last_not_of('\\') + 1)) % 2 == 1;
}

void check(Bytes& bytes) {
  WildcardOptions options = {.unit = bytes.flag() ? Unit::code_points : Unit::bytes,
                             .overlapping = bytes.flag()};
  options.ignore_case = bytes.flag();
  options.whole_words = bytes.below(4) == 1;
  options.whole_lines = bytes.below(4) == 1;
  options.line_end = static_cast<LineEnd>(bytes.below(4));
  std::vector<std::string> patterns(bytes.between(1, 3));
  Alphabet letters = bytes.flag() ? bytes.alphabet() : bytes.alphabet(test::kAwkwardCharacters);
  if (bytes.flag()) letters.insert(letters.end(), {"\n", "\r"});
  const std::string text = bytes.text(100, letters);
  const Alphabet signs = {"?", "*", "?", "*", "\\"};
  for (std::string& pattern : patterns) {
    for (std::size_t parts = bytes.size(8); parts > 0; --parts)
      pattern += bytes.flag() ? bytes.pick(signs) : bytes.excerpt(text, 6);
  }

  const bool is_malformed = std::ranges::any_of(patterns, ends_in_lone_backslash);
  try {
    const WildcardMatcher matcher(patterns, options);
    require(!is_malformed, "a lone backslash passed");
    require(matcher.find_all(text) == test::inexact::naive_wildcards(text, patterns, options), "find_all");
    if (options.line_end != LineEnd::none) return;
    options.whole_lines = true;
    require(matcher.matches(text) != test::inexact::naive_wildcards(text, patterns, options).empty(),
            "matches");
  } catch (const ArgumentError& error) {
    require(is_malformed, error.what());
  }
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::wildcard_target
