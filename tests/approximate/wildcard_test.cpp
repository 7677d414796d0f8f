#include "sennit/wildcard.hpp"

#include <gtest/gtest.h>

#include <array>

#include "approximate/oracle.hpp"
#include "approximate/piece_cuts.hpp"
#include "approximate/wildcard_pattern.hpp"
#include "sennit/error.hpp"
#include "support/strings.hpp"

namespace sennit {

void PrintTo(const Match& match, std::ostream* out) {
  *out << match.start << '-' << match.end << '#' << match.id;
}

namespace {

using test::repeat;
using namespace test::inexact;
using Spans = std::vector<Match>;
using Strings = std::vector<std::string>;

TEST(Wildcard, MatchesWholeTexts) {
  EXPECT_TRUE(wildcard_match("report.txt", "*.t?t"));
  EXPECT_FALSE(wildcard_match("report.txt.gz", "*.t?t"));
  EXPECT_TRUE(wildcard_match("a*?\\b", R"(a\*\?\\\b)"));
  EXPECT_FALSE(wildcard_match("ab", R"(a\*)"));
  EXPECT_TRUE(wildcard_match("a\nb", "a?b"));
  EXPECT_FALSE(wildcard_match("a\nb", "a*", {.line_end = LineEnd::lf}));
  EXPECT_FALSE(wildcard_match("é", "?"));
  EXPECT_TRUE(wildcard_match("é", "?", {.unit = Unit::code_points}));
  EXPECT_TRUE(wildcard_match("Straße", "STRA?E", {.unit = Unit::code_points, .ignore_case = true}));
  EXPECT_TRUE(wildcard_match("nin\u0303o", "ni?o", {.unit = Unit::code_points, .ignore_accents = true}));
  EXPECT_TRUE(WildcardMatcher({"*.c", "*.h", "??"}).matches("a.h"));
  EXPECT_FALSE(WildcardMatcher({"*.c", "*.h", "??"}).matches("a.hpp"));
  EXPECT_THROW(wildcard_match("a", "a\\"), ArgumentError);
}

TEST(Wildcard, SearchIsLeftmostThenLongest) {
  EXPECT_EQ(find_wildcard("xa1b a2b.", "a*b"), (Spans{{1, 8, 0}}));
  EXPECT_EQ(find_wildcard("ababa", "a?a"), (Spans{{0, 3, 0}}));
  EXPECT_EQ(find_wildcard("ababa", "a?a", {.overlapping = true}), (Spans{{0, 3, 0}, {2, 5, 0}}));
}

TEST(Wildcard, BatchesEndWithLines) {
  const std::string text = repeat("a cat\r\nthe cot\n", 30000);
  const WildcardMatcher matcher({"c*t", "th?"}, {.line_end = LineEnd::lf_or_crlf});
  EXPECT_EQ(matcher.count(text), 90000U);
  EXPECT_EQ(matcher.find_all(text).back(), (Match{text.size() - 4, text.size() - 1, 0}));
  EXPECT_TRUE(matcher.contains(text));
  EXPECT_FALSE(matcher.contains("c\nt"));
}

TEST(Wildcard, ManyStarsAndGapsTakeNoTime) {
  const std::string text(200000, 'x');
  EXPECT_FALSE(wildcard_match(text, repeat("*x", 5000) + "*x?y"));
  EXPECT_EQ(find_wildcard(text, repeat("*x", 5000) + "*y"), Spans{});
  EXPECT_EQ(find_wildcard(text, repeat("x?", 50000) + "y"), Spans{});
  EXPECT_TRUE(wildcard_match(text, repeat("*x", 5000)));
}

TEST(Wildcard, EveryTinyInput) {
  const Strings texts = test::all_strings("ab", 5);
  for (const std::string& pattern : test::all_strings("ab?*", 4)) {
    const WildcardMatcher matcher({pattern});
    for (const std::string& text : texts) {
      ASSERT_EQ(matcher.find_all(text), naive_wildcards(text, {pattern}, {})) << pattern << ' ' << text;
      ASSERT_EQ(matcher.matches(text), !naive_wildcards(text, {pattern}, {.whole_lines = true}).empty())
          << pattern << ' ' << text;
    }
  }
}

TEST(Wildcard, ListsUnderEveryOption) {
  test::Random random(1);
  const Strings alphabets[] = {{"a", "b", " ", "\n", "\r", "A"},
                               {"s", "S", "ß", "ﬃ", "f", "i", "\u212A", " "},
                               {"é", "ж", "Ж", "東", "\xC3", "\xA9", "*", std::string(1, '\0')}};
  const Strings signs = {"?", "?", "*", "\\*"};
  std::size_t matches = 0;
  for (int round = 0; round < 4000; ++round) {
    const Strings& alphabet = random.pick(alphabets);
    const auto one_in = [&](std::size_t n) { return random.below(n) == 0; };
    const WildcardOptions options = {
        one_in(4) ? Unit::bytes : Unit::code_points, one_in(2), one_in(2), false, one_in(3), one_in(6),
        static_cast<LineEnd>(random.below(4))};
    Strings patterns(random.between(1, 3));
    for (std::string& pattern : patterns) {
      for (std::size_t length = random.below(7); length > 0; --length)
        pattern += random.pick(one_in(3) ? signs : alphabet);
    }
    std::string text;
    for (std::size_t length = random.below(40); length > 0; --length) text += random.pick(alphabet);
    const Spans expected = naive_wildcards(text, patterns, options);
    ASSERT_EQ(WildcardMatcher(patterns, options).find_all(text), expected)
        << round << testing::PrintToString(patterns) << testing::PrintToString(text);
    matches += expected.size();
  }
  EXPECT_GT(matches, 4000U);
}

/// Few letters, so that keys are shared; some fold to several, and some are not ASCII.
const Strings kWildcardLetters[] = {{"a", "b", "c", "A", " "},
                                    {"s", "S", "ß", "ﬃ", "f", "i"},
                                    {"a", "ж", "Ж", "ڶ", "\xC3", std::string(1, '\0')}};

WildcardOptions wildcard_options(test::Random& random) {
  const auto one_in = [&](std::size_t n) { return random.below(n) == 0; };
  return {one_in(4) ? Unit::bytes : Unit::code_points, !one_in(3), one_in(2), false, one_in(5), one_in(8),
          static_cast<LineEnd>(random.below(3))};
}

TEST(Wildcard, LongListsThatShareTheirRuns) {
  test::Random random(2);
  std::size_t matches = 0;
  for (std::size_t round = 0; round < 15; ++round) {
    const Strings& letters = random.pick(kWildcardLetters);
    const WildcardOptions options = wildcard_options(random);
    Strings patterns(approximate::kLongList - 1 + round % 3);
    std::string text;
    for (std::string& pattern : patterns) {
      std::string instance;
      for (std::size_t length = random.between(1, random.below(8) == 0 ? 80 : 14); length > 0; --length) {
        const std::string& letter = random.pick(letters);
        pattern += random.below(4) == 0 ? "?" : random.below(40) == 0 ? "*" : letter;
        instance += letter;
      }
      if (text.size() < 80) text += instance + random.pick(Strings{"", " ", "\n", "\r\n"});
    }
    const Spans expected = naive_wildcards(text, patterns, options);
    ASSERT_EQ(WildcardMatcher(patterns, options).find_all(text), expected) << round;
    matches += expected.size();
  }
  EXPECT_GT(matches, 1000U);
}

TEST(Wildcard, LongSegmentsInTextThatNearlyFitsEverywhere) {
  test::Random random(3);
  std::size_t matches = 0;
  for (std::size_t round = 0; round < 60; ++round) {
    const Strings& letters = kWildcardLetters[round % 3];
    const std::size_t size = std::array{63, 64, 65, 127, 128, 129, 200}[round % 7];
    std::string pattern;
    for (std::size_t row = 0; row < size; ++row) pattern += random.below(3) == 0 ? letters[0] : "?";
    if (round % 4 == 1) pattern += letters[2];
    if (round % 5 == 1)
      pattern.insert(0, round % 2 == 0 ? letters[1] + "*" : "?*").append(round % 2 == 0 ? "*?" : "");
    std::string text;
    for (std::size_t row = 0; row < 3 * size + 100; ++row)
      text += row > 60 && random.below(60) == 0 ? random.pick(letters) : letters[0];
    WildcardOptions options = wildcard_options(random);
    options.whole_words = options.whole_lines = false;
    const Spans expected = naive_wildcards(text, {pattern}, options);
    ASSERT_EQ(find_wildcard(text, pattern, options), expected) << round;
    matches += expected.size();
  }
  EXPECT_GT(matches, 1000U);
}

TEST(Wildcard, ShiftAndFindsEveryPlace) {
  const Strings letters = {"s", "ß", "x"};
  const approximate::Rules rules = {.unit = Unit::code_points, .ignore_case = true};
  const WildcardOptions options = {.unit = Unit::code_points, .overlapping = true, .ignore_case = true};
  for (const std::string& pattern : test::all_strings("s?", 4)) {
    if (pattern.empty()) continue;
    const approximate::WildcardPattern parsed(pattern, 0, rules);
    for (const std::string& numbers : test::all_strings("012", 5)) {
      std::string text;
      for (const char number : numbers) text += letters[number - '0'];
      const approximate::Subject subject(text, rules);
      Spans found;
      approximate::shift_and_places(
          subject, parsed.segments().front(), {0, subject.text().size()}, [&](Line place) {
            found.push_back({subject.original_start(place.start), subject.original_end(place.end), 0});
            return true;
          });
      ASSERT_EQ(found, naive_wildcards(text, {pattern}, options)) << pattern << ' ' << text;
    }
  }
}

}  // namespace
}  // namespace sennit
