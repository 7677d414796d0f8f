#include "alignment/oracle.hpp"
#include "sennit/error.hpp"
#include "support/strings.hpp"

namespace sennit::test {
namespace {

constexpr AlignmentMode kModes[] = {AlignmentMode::global, AlignmentMode::local, AlignmentMode::semiglobal};

Aligner aligner_of(AlignmentMode mode, int match, int mismatch, int gap_open, int gap_extend) {
  return Aligner({mode, match, mismatch, {}, gap_open, gap_extend});
}

/// The scales cross from 8-bit lanes to 16, to low strips, and to 32 bits. The matrices are not symmetric.
Aligner random_aligner(Random& random, const std::string& letters) {
  constexpr int kScales[] = {1, 3, 3, 12, 12, 60, 127, 300, kMaxAlignmentScore / 2};
  const int scale = random.pick(kScales);
  const auto cost = [&] { return static_cast<int>(random.between(0, scale)); };
  AlignerOptions options = {.mode = random.pick(kModes)};
  const int extend = cost() / static_cast<int>(random.between(1, 4));
  options.gap_extend = extend;
  options.gap_open = extend + cost();
  if (letters.empty() || random.below(2) == 0) {
    const int match = cost() - scale / 8;
    options.match = match;
    options.mismatch = match - cost() - cost() / 2;
    return Aligner(options);
  }
  SubstitutionMatrix matrix = {letters, {}};
  for (const char a : letters) {
    for (const char b : letters) matrix.scores.push_back(a == b ? cost() : cost() / 2 - cost());
  }
  options.matrix = matrix;
  return Aligner(options);
}

std::string random_letters(Random& random) {
  std::string printable;
  for (char c = '!'; c <= '~'; ++c) printable += c;
  const std::string choices[] = {"AC", "ACGT", "ACGT", "ARNDCQEGHILKMFPSTWYV", printable, ""};
  return random.pick(choices);
}

/// With substitutions, and gaps both short and long.
std::string mutated(Random& random, std::string text, const std::string& letters) {
  for (std::size_t edits = random.below(text.size() / 8 + 2); edits > 0; --edits) {
    const std::size_t most = random.below(20) == 0 ? text.size() / 4 + 2 : 3;
    text.replace(random.between(0, text.size()), random.below(most),
                 random.string(random.below(most), letters));
  }
  return text;
}

TEST(Aligner, Examples) {
  const ScoredAlignment whole =
      aligner_of(AlignmentMode::global, 2, -3, 5, 1).align("ACGTTTTACGA", "ACGTACGA");
  EXPECT_EQ(whole.score, 16 - 7);
  EXPECT_EQ(whole.cigar(), "3=3D5=");
  EXPECT_EQ(aligner_of(AlignmentMode::local, 2, -3, 5, 1).score("TTTTACGTACGTTTTT", "GGACGTACGGG"), 14);
  const Aligner proteins({.matrix = SubstitutionMatrix::named("Blosum62")});
  EXPECT_EQ(proteins.align("WIC", "wvc").cigar(), "1=1X1=");
  EXPECT_EQ(proteins.score("WIC", "wvc"), 11 + 3 + 9);
}

TEST(Aligner, EveryTinyPair) {
  const std::vector<std::string> strings = all_strings("AC", 4);
  for (const AlignmentMode mode : kModes) {
    for (const Aligner& aligner : {aligner_of(mode, 2, -3, 5, 1), aligner_of(mode, 1, -9, 1, 0),
                                   aligner_of(mode, 3, 1, 0, 0), aligner_of(mode, -1, -2, 1, 1)}) {
      for (const std::string& a : strings) {
        for (const std::string& b : strings) ASSERT_TRUE(aligns_as_the_table(aligner, a, b));
        ASSERT_TRUE(scores_many_as_the_table(aligner, a, strings));
      }
    }
  }
}

TEST(Aligner, RandomPairs) {
  Random random(1);
  for (int round = 0; round < 600; ++round) {
    const std::string letters = random_letters(random);
    const Aligner aligner = random_aligner(random, letters);
    const std::string a = random.string(random.below(round % 10 == 0 ? 500 : 120), letters);
    const std::string b =
        round % 3 == 0 ? random.string(random.below(200), letters) : mutated(random, a, letters);
    ASSERT_TRUE(aligns_as_the_table(aligner, a, b)) << round;
  }
}

TEST(Aligner, ScoresBeyondSixteenBitsInNarrowLanes) {
  Random random(2);
  const std::string a = random.string(900, "ACGT");
  const std::string run(900, 'A');
  for (const AlignmentMode mode : kModes) {
    // The largest steps that 16-bit lanes take.
    for (const Aligner& aligner : {aligner_of(mode, 375, -375, 0, 0), aligner_of(mode, 120, -90, 135, 60)}) {
      EXPECT_TRUE(aligns_as_the_table(aligner, a, mutated(random, a, "ACGT")));
      EXPECT_TRUE(aligns_as_the_table(aligner, run, run));
    }
  }
}

TEST(Aligner, OneLongSequence) {
  Random random(3);
  const std::string genome = random.string(4500, "ACGT");
  const std::string read = mutated(random, genome.substr(2020, 60), "ACGT");
  for (const AlignmentMode mode : kModes) {
    const Aligner aligner = aligner_of(mode, 2, -3, 5, 2);
    EXPECT_TRUE(aligns_as_the_table(aligner, genome, read));
    EXPECT_TRUE(aligns_as_the_table(aligner, read, genome));
    EXPECT_TRUE(aligns_as_the_table(aligner, genome, "G"));
    EXPECT_TRUE(scores_many_as_the_table(aligner, genome, std::vector<std::string>(12, "GATTACA")));
  }
}

TEST(Aligner, LocalScoresAroundTheOverflowOfBytes) {
  Random random(6);
  const std::string genome = random.string(4300, "ACGT");
  const Aligner aligner = aligner_of(AlignmentMode::local, 7, -9, 9, 1);
  // Each read has a gap that crosses from one strip to the next.
  for (std::size_t half = 12; half < 24; ++half)
    EXPECT_TRUE(
        aligns_as_the_table(aligner, genome.substr(4090 - half, half) + genome.substr(4100, half), genome));
}

TEST(Aligner, ManyTargets) {
  Random random(4);
  for (int round = 0; round < 150; ++round) {
    const std::string letters = random_letters(random);
    const Aligner aligner = random_aligner(random, letters);
    const std::string query = random.string(random.below(round % 15 == 0 ? 260 : 50), letters);
    std::vector<std::string> targets(random.below(90));
    for (std::string& target : targets)
      target =
          random.below(3) == 0 ? random.string(random.below(90), letters) : mutated(random, query, letters);
    ASSERT_TRUE(scores_many_as_the_table(aligner, query, targets)) << round;
  }
}

TEST(Aligner, ManyTargetsAroundTheOverflowOfEachLane) {
  for (const AlignmentMode mode : kModes) {
    for (const auto& [match, length] : {std::pair(2, 140), std::pair(127, 530)}) {
      std::vector<std::string> targets(match == 2 ? 32 : 16);
      for (std::size_t shorter = 0; shorter < targets.size(); ++shorter)
        targets[shorter].assign(length - shorter, 'A');
      const Aligner aligner = aligner_of(mode, match, -3, 5, 2);
      const std::vector<std::int64_t> scores =
          aligner.score_many(targets[0], std::vector<Sequence>(targets.begin(), targets.end()));
      for (std::size_t i = 0; i < targets.size(); ++i) {
        const std::size_t gap = mode == AlignmentMode::global && i != 0 ? 3 + 2 * i : 0;
        EXPECT_EQ(scores[i], static_cast<std::int64_t>(match * targets[i].size() - gap));
      }
    }
  }
}

TEST(Aligner, ManyTargetsOnThreads) {
  Random random(5);
  std::vector<std::string> targets(1500);
  for (std::string& target : targets) target = random.string(random.below(30), "ACGT");
  EXPECT_TRUE(scores_many_as_the_table(aligner_of(AlignmentMode::local, 2, -3, 5, 2), "GATTACA", targets, 3));
}

TEST(Aligner, CodePointsAndIntegers) {
  const Aligner aligner({.mode = AlignmentMode::local, .unit = Unit::code_points});
  const ScoredAlignment found = aligner.align("ééañ€ñbçdé", "añ€zbçd");
  EXPECT_EQ(found.cigar(), "3=1X3=");
  EXPECT_EQ(found.operations[1], (Operation{Edit::substitute, 1, 10, 12, 6, 7}));
  EXPECT_EQ(std::vector({found.a_start, found.a_end, found.b_start, found.b_end}),
            (std::vector<std::size_t>{4, 16, 0, 11}));
  const std::vector<std::int64_t> tokens = {7, UINT32_MAX, 64, 128};
  EXPECT_EQ(aligner.score(tokens, std::vector<std::uint32_t>{UINT32_MAX, 64, 0}), 4);
  EXPECT_THROW(aligner.score(tokens, std::vector<std::int8_t>{-1}), ArgumentError);
  EXPECT_THROW(aligner.score(tokens, std::vector<std::uint64_t>{1ULL << 32}), ArgumentError);
}

TEST(Aligner, RefusesBadOptions) {
  const SubstitutionMatrix matrix = {"AC", {1, 0, 0, 1}};
  const AlignerOptions bad[] = {{.match = 1, .matrix = matrix},
                                {.match = kMaxAlignmentScore + 1},
                                {.mismatch = 3},
                                {.gap_open = -5, .gap_extend = -5},
                                {.gap_open = 1},
                                {.matrix = SubstitutionMatrix{"AA", matrix.scores}},
                                {.matrix = SubstitutionMatrix{"ACG", matrix.scores}},
                                {.matrix = SubstitutionMatrix()}};
  for (const AlignerOptions& options : bad) EXPECT_THROW(Aligner{options}, ArgumentError);
  EXPECT_THROW(Aligner({.matrix = matrix}).score("AC", "AG"), ArgumentError);
}

TEST(SubstitutionMatrix, Parses) {
  const SubstitutionMatrix expected = {"AC", {5, -4, -1, 7}};
  for (const char* text :
       {"# A comment\n\n   A  C\nA  5 -4\nC -1  7\n", "\xEF\xBB\xBF,A,C\r\nC,-1,+7\r\nA,5.0,-4"})
    EXPECT_EQ(SubstitutionMatrix::parse(text), expected);
  for (const char* text :
       {"", "A A", "AC", "A C\nA 1 2", "A\nA 1 2", "A\nA 1\nA 1", "A\nC 1", "A\nA 0.5", "A\nA 100001"})
    EXPECT_THROW(SubstitutionMatrix::parse(text), FormatError) << text;
  EXPECT_THROW(SubstitutionMatrix::parse("A\nA 1" + std::string(1 << 20, ' ')), FormatError);
  EXPECT_FALSE(SubstitutionMatrix::named("BLOSUM6"));
}

}  // namespace
}  // namespace sennit::test
