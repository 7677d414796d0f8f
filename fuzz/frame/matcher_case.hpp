// The patterns, text and options of a Matcher, for the two targets that build one.
#pragma once

#include "frame/fuzz.hpp"
#include "matcher/oracle.hpp"
#include "support/naive_unicode.hpp"

namespace sennit::fuzz {

inline void choose_more_rules(Bytes& bytes, MatcherOptions& options) {
  options.normalize = bytes.flag();
  options.line_end = bytes.pick(test::kLineEnds);
  options.whole_lines = options.algorithm == Algorithm::automatic && bytes.below(4) == 3;
  options.whole_hosts = !options.whole_lines && bytes.below(4) == 3;
  options.ignore_spacing = !options.whole_hosts && bytes.flag();
  options.ignore_punctuation = !options.whole_hosts && bytes.flag();
  if (options.whole_words) options.word_characters = bytes.pick(test::kWordCharacters);
}

inline test::Case matcher_case(Bytes& bytes, std::size_t most_letters) {
  test::Case c;
  MatcherOptions& options = c.options;
  options.kind = bytes.pick(test::kKinds);
  options.algorithm = bytes.flag() ? bytes.pick(test::kListAlgorithms) : Algorithm::automatic;
  const bool is_exact = bytes.flag();
  if (!is_exact) {
    options.ignore_case = bytes.flag();
    options.whole_words = bytes.flag();
    options.ignore_accents = bytes.flag();
    options.ascii = !options.ignore_accents && bytes.below(4) == 3;
    if (bytes.flag()) choose_more_rules(bytes, options);
  }
  Alphabet letters = is_exact ? bytes.alphabet() : bytes.alphabet(test::kAwkwardCharacters);
  if (bytes.flag()) letters.emplace_back("\n");
  if (options.whole_hosts || options.ignore_spacing || options.ignore_punctuation) {
    for (std::size_t left = bytes.below(8); left > 0; --left)
      letters.push_back(bytes.pick(options.whole_hosts ? test::kHostPieces : test::kGaps));
  }
  const std::size_t count = bytes.size(most_letters > 200 ? 200 : 24);
  const std::size_t shortest = 1 + bytes.size(20);
  const std::string source = bytes.text(most_letters, letters);
  // The oracle's time is text * length of a pattern, and more if equal ones overlap.
  const std::size_t room = 200'000 / (source.size() + 1);
  for (std::size_t used = 0; c.patterns.size() < count && used < room && !bytes.empty();) {
    std::string pattern = bytes.below(4) == 0 ? bytes.text(8, letters) : bytes.excerpt(source, 70);
    while (pattern.size() < shortest) pattern += bytes.pick(letters);
    used += 1 + pattern.size() / 8;
    if (!fold(pattern, {options.ignore_case, options.ignore_accents, options.ascii, options.ignore_spacing,
                        options.ignore_punctuation})
             .empty()) {
      c.patterns.push_back(pattern);
    }
  }
  c.text = source;
  for (std::size_t left = c.patterns.empty() ? 0 : bytes.size(8); left > 0; --left) {
    const std::string& pattern = bytes.pick(c.patterns);
    c.text.insert(bytes.between(0, c.text.size()), pattern);
  }
  return c;
}

}  // namespace sennit::fuzz
