#include "sennit/approximate.hpp"

#include <gtest/gtest.h>

#include "approximate/cases.hpp"
#include "sennit/error.hpp"
#include "sennit/motif.hpp"

namespace sennit {

using namespace detail;

namespace {

using namespace test::sites;
using test::Random;
using test::repeat;
using Matches = std::vector<ApproximateMatch>;

TEST(Approximate, ReportsEachSiteOnce) {
  EXPECT_EQ(find_approximate("a cable", "table", 1), (Matches{{2, 7, 1}}));
  EXPECT_EQ(find_approximate("GATTCAAGACTC", "GATTC", 1), (Matches{{0, 5, 0}, {7, 12, 1}}));
  EXPECT_EQ(find_approximate("xabcx", "abc", 1, {.all_ends = true}),
            (Matches{{1, 3, 1}, {1, 4, 0}, {1, 5, 1}}));
  EXPECT_EQ(find_approximate("cat cort", "cart", 1, {.substitutions_only = true}), (Matches{{4, 8, 1}}));
  EXPECT_EQ(find_approximate("aaaa", "aa", 0), (Matches{{2, 4, 0}}));
  EXPECT_EQ(find_approximate("", "abc", 1), Matches{});
}

TEST(Approximate, CountsErrorsInTheUnit) {
  EXPECT_EQ(find_approximate("el nino", "niño", 1), Matches{});
  EXPECT_EQ(find_approximate("el nino", "niño", 1, {.unit = Unit::code_points}), (Matches{{3, 7, 1}}));
  EXPECT_EQ(find_approximate("ŁÓDŹ!", "lodzi", 1,
                             {.unit = Unit::code_points, .ignore_case = true, .ignore_accents = true}),
            (Matches{{0, 8, 1}}));
}

TEST(Approximate, RefusesWhatBreaksTheRules) {
  EXPECT_THROW(find_approximate("a", "", 0), ArgumentError);
  EXPECT_THROW(find_approximate("a", "abc", SIZE_MAX), ArgumentError);
  EXPECT_THROW(find_approximate("a", "éé", 2, {.unit = Unit::code_points}), ArgumentError);
  EXPECT_THROW(find_approximate("a", "abc", 1, {.ignore_accents = true}), ArgumentError);
  try {
    const ApproximateMatcher matcher({"abc", "de"}, 2);
    FAIL();
  } catch (const ArgumentError& error) {
    EXPECT_STREQ(error.what(), "pattern 1 ('de') has length 2, and k (2) must be less than that");
  }
}

TEST(Approximate, MatcherStopsWhenAsked) {
  const ApproximateMatcher matcher({"needle", "thread"}, 1);
  const std::string text = repeat("a noodle, a neadle, a tread; ", 5000);
  std::size_t calls = 0;
  matcher.scan(text, [&](auto) { return ++calls == 0; });
  EXPECT_EQ(calls, 1U);
  EXPECT_EQ(matcher.count(text), 10000U);
  EXPECT_EQ(matcher.size(), 2U);
  EXPECT_TRUE(matcher.contains(text));
  EXPECT_FALSE(matcher.contains("a noodle"));
  EXPECT_FALSE(ApproximateMatcher(Strings{}, 1).contains(text));
}

TEST(Approximate, EveryTinyInput) {
  const Strings texts = test::all_strings("ab", 7);
  for (const std::string& pattern : test::all_strings("ab", 4)) {
    for (std::size_t k = 0; k < pattern.size(); ++k) {
      for (const ApproximateOptions options :
           {ApproximateOptions{}, {.all_ends = true}, {.substitutions_only = true}}) {
        const ApproximateMatcher matcher({pattern}, k, options);
        for (const std::string& text : texts)
          ASSERT_EQ(matcher.find_all(text), naive_approximate(text, {pattern}, k, options))
              << pattern << ' ' << text;
      }
    }
  }
}

TEST(Approximate, LengthsAroundEachWordAndBlock) {
  Random random(1);
  const Strings alphabets[] = {letters_of("ACGT"), letters_of("ab"), letters_of({"etaoinshr\0\xE5\xFF", 12})};
  std::size_t matches = 0;
  for (const std::size_t length : {2, 7, 8, 9, 16, 17, 24, 33, 63, 64, 65, 127, 128, 129, 200, 300}) {
    for (const std::size_t k : {0, 1, 3, 7, 8, 20, 63, 64, 127, 128}) {
      if (k >= length) continue;
      for (const bool indels : {true, false}) {
        const Strings& alphabet = random.pick(alphabets);
        const Strings pattern = draw(random, alphabet, length);
        const ApproximateOptions options = {.all_ends = k < 20 && random.below(2) == 0,
                                            .substitutions_only = !indels};
        matches += check(plant(random, alphabet, pattern, k, indels), {join(pattern)}, k, options);
      }
    }
  }
  EXPECT_GT(matches, 1000U);
}

TEST(Approximate, ListsUnderEveryOption) {
  Random random(2);
  // "é" and "i" would share a sketch but for its top bit; "ж" and "ڶ" do share one.
  const Strings alphabets[] = {{"a", "b", "A", " ", "c", "\r"},
                               {"a", "é", "i", "ж", "Ж", "ڶ", "東", "𐐀", " "},
                               {"s", "S", "ß", "ﬃ", "f", "\u212A", "k", "-", "\n"},
                               {"a", "é", "\xC3", "\xFF", "\xE2\x82", std::string(1, '\0')}};
  std::size_t matches = 0;
  for (int round = 0; round < 400 && !HasFailure(); ++round) {
    const Strings& alphabet = random.pick(alphabets);
    const auto one_in = [&](std::size_t n) { return random.below(n) == 0; };
    const ApproximateOptions options = {one_in(4) ? Unit::bytes : Unit::code_points,
                                        one_in(3),
                                        one_in(4),
                                        one_in(3),
                                        false,
                                        one_in(3),
                                        one_in(8),
                                        static_cast<LineEnd>(random.below(4))};
    const std::size_t k = random.below(4);
    Strings patterns;
    std::string text;
    for (std::size_t count = random.between(1, 3); count > 0; --count) {
      const Strings pattern = draw(random, alphabet, k + random.between(1, one_in(8) ? 80 : 10));
      patterns.push_back(join(pattern));
      text += plant(random, alphabet, pattern, k, !options.substitutions_only);
    }
    matches += check(text, patterns, k, options);
  }
  EXPECT_GT(matches, 1000U);
}

TEST(Approximate, APlateauKeepsItsPastAcrossChunks) {
  // After the exact match, d stays at 1 through all the a's, and is no minimum there.
  const std::string text = "baa" + std::string(300, 'a') + "xx";
  EXPECT_EQ(check(text, {"baa"}, 1, {}), 1U);
  EXPECT_EQ(check(text.substr(1), {"baa"}, 1, {}), 1U);
}

TEST(Approximate, ChoosesPiecesOnlyWhereTheyPay) {
  Random random(3);
  Strings patterns = {"ACGTA", random.string(100, "ACGT"), random.string(100, "ACGT")};
  const Core core = core_of(patterns, 3, {}, false, {});
  EXPECT_EQ(core.engine(0), Engine::scan);
  EXPECT_EQ(core.engine(1), Engine::pieces);
}

TEST(Approximate, PiecesGiveWayAndComeBack) {
  const std::string pattern = "abcdefghijklmnopqrstuvwx";
  const std::string calm = repeat(std::string(9000, '.') + "abcdefghijklnopqrstuvwx", 8);
  const Strings patterns(4, pattern);
  const Core core = core_of(patterns, 3, {}, false, {});
  ASSERT_EQ(core.engine(0), Engine::pieces);
  const std::string text = repeat("abcdef", 12000) + calm + calm + calm;
  const Matches matches = core.find_all(text);
  EXPECT_EQ(matches.size(), 4U * 24);
  EXPECT_EQ(matches, core_of(patterns, 3, {}, false, {Engine::scan}).find_all(text));
}

TEST(Motif, CodesTogetherWithErrors) {
  using Sites = std::vector<MotifMatch>;
  EXPECT_EQ(find_motif("GGTCGATGG", "ACRNT", 1, {.substitutions_only = true}), (Sites{{2, 7, 1}}));
  EXPECT_EQ(find_motif("ccaugg", "ATG", 0, {.both_strands = true}), (Sites{{1, 4, 0, '-'}, {2, 5, 0, '+'}}));
  EXPECT_EQ(find_motif("AAA", "AA"), (Sites{{0, 2, 0}, {1, 3, 0}}));
  EXPECT_EQ(find_motif("NR-", "D"), (Sites{{1, 2, 0}}));
  EXPECT_EQ(find_motif("GAA\nTTC", "GAATTC", 1), Sites{});
  EXPECT_EQ(MotifMatcher({"CCCC", "RYKMBDHVSWN"}, 0, {.both_strands = true}).find_all("NWSBDHVKMRY"),
            (Sites{{0, 11, 0, '-', 1}}));
  EXPECT_THROW(find_motif("ACGT", "ACXT"), ArgumentError);
  EXPECT_THROW(find_motif("ACGT", "AC", 2), ArgumentError);
}

TEST(Motif, AgreesWithTheTable) {
  Random random(4);
  const Strings bases = letters_of("ACGTACGTACGTacgtuNRy-\xC1");
  const Strings codes[] = {letters_of("ACGTACGTacguRYSWKMBDHVN"), letters_of("ACGTNNNN"), letters_of("ACGT")};
  std::size_t matches = 0;
  for (int round = 0; round < 60 && !HasFailure(); ++round) {
    const std::size_t k = random.below(5);
    const ApproximateOptions options = {.substitutions_only = round % 2 == 0, .line_end = LineEnd::lf};
    const Strings motif = draw(random, random.pick(codes), k + random.between(1, round % 5 == 0 ? 90 : 24));
    const Strings instance = instance_of(random, bases, motif);
    matches += check(plant(random, bases, instance, k, !options.substitutions_only), {join(motif)}, k,
                     options, true);
  }
  EXPECT_GT(matches, 100U);
}

}  // namespace
}  // namespace sennit
