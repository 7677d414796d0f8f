// The indexes of long lists, against the table and against the scan.
#include <gtest/gtest.h>

#include <array>

#include "approximate/cases.hpp"
#include "approximate/piece_cuts.hpp"

namespace sennit {

using namespace detail;

namespace {

using namespace test::sites;
using test::Random;
using Matches = std::vector<ApproximateMatch>;

/// A list whose entries are made of few parts, so that they share pieces, and a text that holds some.
std::pair<Strings, std::string> list_and_text(Random& random, const Strings& alphabet, std::size_t size,
                                              std::size_t k, bool indels) {
  std::vector<Strings> parts(12);
  for (Strings& part : parts) part = draw(random, alphabet, random.between(1, 9));
  Strings patterns;
  std::string text;
  while (patterns.size() < size) {
    Strings pattern = draw(random, alphabet, k + random.between(1, 3));
    for (std::size_t count = random.below(4); count > 0; --count) {
      const Strings& part = random.pick(parts);
      pattern.insert(random.below(2) == 0 ? pattern.begin() : pattern.end(), part.begin(), part.end());
    }
    patterns.push_back(join(pattern));
    if (text.size() < 200)
      text +=
          join(mutate(random, alphabet, pattern, k, indels)) + random.pick(Strings{"\n", "\r\n", " ", "\n"});
  }
  return {patterns, text};
}

TEST(LongList, AroundTheLengthThatIsIndexed) {
  Random random(5);
  const Strings alphabets[] = {
      letters_of("abcdefgh"), letters_of({"abAB -\0\xE1", 8}), {"s", "ß", "é", "i", "ж", "ڶ", "東", " "}};
  std::size_t matches = 0;
  for (std::size_t round = 0; round < 24 && !HasFailure(); ++round) {
    const std::size_t k = std::array{1, 2, 0, 1, 3, 2, 4, 8}[round / 3];
    const ApproximateOptions options = {.unit = round % 5 == 0 ? Unit::bytes : Unit::code_points,
                                        .substitutions_only = round % 7 == 6,
                                        .ignore_case = round % 4 == 1,
                                        .whole_words = round % 3 == 1,
                                        .whole_lines = round % 3 == 2,
                                        .line_end = round % 2 == 0 ? LineEnd::lf : LineEnd::lf_or_crlf};
    const auto [patterns, text] =
        list_and_text(random, random.pick(alphabets), approximate::kLongList - 1 + round % 4, k,
                      !options.substitutions_only);
    matches += check(text, patterns, k, options);
  }
  EXPECT_GT(matches, 1000U);
}

TEST(LongList, ChoosesAnIndex) {
  Random random(6);
  Strings words(20000);
  for (std::string& word : words) word = random.string(7, "abcdefghijkl");
  words[1] = "a pattern with long pieces";
  const Core by_words = core_of(words, 2, {.whole_words = true}, false, {});
  EXPECT_EQ(by_words.engine(0), Engine::spans);
  EXPECT_NE(by_words.engine(1), Engine::spans);
  EXPECT_EQ(core_of(words, 1, {.whole_lines = true}, false, {}).engine(1), Engine::spans);
  EXPECT_EQ(core_of(words, 1, {}, false, {}).engine(0), Engine::pieces);

  Strings guides(500);
  for (std::string& guide : guides) guide = random.string(20, "ACGT") + "NGG";
  guides[1] = "ACGTA";
  for (const bool indels : {false, true}) {
    const Core core = core_of(guides, 3, {.substitutions_only = !indels}, true, {});
    EXPECT_EQ(core.engine(0), Engine::seeds);
    EXPECT_EQ(core.engine(1), Engine::scan);
  }
}

TEST(LongList, IndexesGiveWayAndComeBack) {
  // Each run of A meets every guide's seed and context, but not the rest of it.
  Random random(7);
  Strings guides(500);
  for (std::string& guide : guides) guide = std::string(22, 'A') + random.string(8, "CGT");
  const std::string text = std::string(5000, 'A') + random.string(5000, "ACGT") + guides[0] +
                           random.string(5000, "ACGT") + guides[1];
  const Core core = core_of(guides, 5, {.substitutions_only = true}, true, {.chunk_bytes = 4096});
  ASSERT_EQ(core.engine(0), Engine::seeds);
  const Matches matches = core.find_all(text);
  EXPECT_GE(matches.size(), 2U);
  EXPECT_EQ(matches, core_of(guides, 5, {.substitutions_only = true}, true, {Engine::scan}).find_all(text));
}

TEST(LongList, SeedsOfEveryLengthAndNumber) {
  Random random(8);
  const Strings bases = letters_of("ACGTACGTACGTACGTacgtuNR");
  const Strings codes[] = {letters_of("ACGT"), letters_of("AAAC"), letters_of("ACGTACGTACGTacguRYBN")};
  std::size_t matches = 0;
  std::size_t seeded = 0;
  for (std::size_t round = 0; round < 400 && !HasFailure(); ++round) {
    const bool indels = round % 2 == 0;
    const std::size_t k = random.below(indels ? 7 : 10);
    // The tables of the longest seeds take milliseconds to make.
    const approximate::Seeding seeding = {
        round < 6 ? approximate::kLongestSeed - round / 2 : random.between(4, 8),
        random.between(k / (indels ? 2 : 3) + 1, k + 1)};
    const bool on_bases = round % 5 != 4;
    const ApproximateOptions options = {
        .all_ends = random.below(2) == 0, .substitutions_only = !indels, .line_end = LineEnd::lf};
    Strings motifs;
    std::string text;
    for (std::size_t count = 3; count > 0; --count) {
      const Strings motif = draw(random, random.pick(codes),
                                 seeding.length * seeding.count + random.below(4) * random.below(5));
      motifs.push_back(join(motif));
      text += join(mutate(random, bases, on_bases ? instance_of(random, bases, motif) : motif, k, indels));
      if (count > 1) text += join(draw(random, bases, random.below(round % 8 < 2 ? 300 : 20)));
    }
    const Core core = core_of(motifs, k, options, on_bases,
                              {Engine::seeds, round % 3 == 0 ? 16 + random.below(40) : 0, seeding});
    const Matches expected = naive_approximate(text, motifs, k, options, on_bases);
    EXPECT_EQ(core.find_all(text), expected) << round;
    matches += expected.size();
    seeded += core.engine(0) == Engine::seeds ? 1 : 0;
  }
  EXPECT_GT(matches, 1000U);
  EXPECT_GT(seeded, 380U);
}

TEST(LongList, MotifsOfMixedLengths) {
  Random random(9);
  const Strings bases = letters_of("ACGTACGTACGTACGTacgtN");
  for (std::size_t k = 0; k < 6; ++k) {
    for (const bool indels : {false, true}) {
      Strings motifs;
      std::string text;
      while (motifs.size() < 1500) {
        Strings motif = draw(random, letters_of("ACGT"), random.between(17, 24));
        if (random.below(3) == 0) motif[random.below(motif.size())] = random.pick(letters_of("RYBN"));
        if (random.below(3) == 0) motif.insert(motif.end(), {"N", "G", "G"});
        motifs.push_back(join(motif));
        if (motifs.size() % 15 == 0)
          text += join(mutate(random, bases, instance_of(random, bases, motif), k, indels));
      }
      const ApproximateOptions options = {.substitutions_only = !indels};
      const Matches matches = core_of(motifs, k, options, true, {}).find_all(text);
      EXPECT_GT(matches.size(), 30U);
      EXPECT_EQ(matches, core_of(motifs, k, options, true, {Engine::scan}).find_all(text))
          << k << ' ' << indels;
    }
  }
}

}  // namespace
}  // namespace sennit
