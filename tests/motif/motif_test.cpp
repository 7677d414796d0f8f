#include <gtest/gtest.h>

#include "approximate/batches.hpp"
#include "approximate/motif/search.hpp"
#include "motif/oracle.hpp"
#include "sennit/cancel.hpp"
#include "sennit/error.hpp"
#include "support/strings.hpp"

namespace sennit {
namespace {

using namespace test;
using Found = std::vector<MotifMatch>;
using Products = std::vector<Amplicon>;

/// Returns the number of matches.
std::size_t check_motifs(const std::string& text, const std::vector<std::string>& motifs, std::size_t k,
                         const MotifOptions& options, std::size_t slice_bytes) {
  const detail::motif::Search search(std::vector<std::string_view>(motifs.begin(), motifs.end()), k, options,
                                     {.slice_bytes = slice_bytes});
  const Found expected = naive_motifs(text, motifs, k, options);
  EXPECT_EQ(detail::approximate::all_matches<MotifMatch>(search, text), expected)
      << text << " " << testing::PrintToString(motifs) << " k " << k << " anchor "
      << static_cast<int>(options.anchor) << " circular " << options.circular << " protein "
      << options.protein;
  return expected.size();
}

TEST(MotifOptions, Examples) {
  EXPECT_EQ(find_motif("GATTACA\nTGATTAC", "GATT", 0, {.anchor = Anchor::start}), (Found{{0, 4, 0}}));
  EXPECT_EQ(find_motif("AATCGG\nGGAATC", "GATT", 0, {.both_strands = true, .anchor = Anchor::start}),
            (Found{{9, 13, 0, '-'}}));
  EXPECT_EQ(find_motif("CCGATTAC", "GATTACA", 1, {.anchor = Anchor::end}), (Found{{2, 8, 1}}));
  EXPECT_EQ(find_motif("TTCAAAAAAAGAA", "GAATTC", 0, {.circular = true}), (Found{{10, 16, 0}}));
  EXPECT_EQ(find_motif("AC", "ACAC", 0, {.circular = true}), Found{});
  EXPECT_EQ(find_motif("AAAAAA", "AAC", 1, {.circular = true}), (Found{{3, 6, 1}}));
  EXPECT_EQ(find_motif("MKNGSAGCnas", "NGS", 0, {.protein = true}), (Found{{2, 5, 0}}));
  EXPECT_EQ(find_motif("DGSN*Snas", "BXS", 0, {.protein = true}), (Found{{0, 3, 0}, {6, 9, 0}}));
  EXPECT_EQ(find_motif("GATGCTGIT", "GIT"), (Found{{0, 3, 0}, {3, 6, 0}}));
  EXPECT_THROW(find_motif("A", "A", 0, {.both_strands = true, .protein = true}), ArgumentError);
  EXPECT_THROW(find_motif("A", "A", 0, {.anchor = Anchor::end, .circular = true}), ArgumentError);
  EXPECT_THROW(find_motif("A", "A-", 0, {.protein = true}), ArgumentError);
}

TEST(MotifOptions, EveryTinySequence) {
  std::string text;
  for (const std::string& line : all_strings("AT", 6)) text += line + '\n';
  for (const std::string& motif : all_strings("AT", 4)) {
    for (std::size_t k = 0; k < motif.size(); ++k) {
      check_motifs(text, {motif}, k, {.circular = true}, 1);
      check_motifs(text, {motif}, k, {.both_strands = true, .anchor = Anchor::start}, 1);
    }
  }
}

TEST(MotifOptions, AllCombinationsAgreeWithTheTable) {
  Random random(1);
  for (unsigned choices = 0; choices < 192 && !HasFailure(); ++choices) {
    const MotifOptions options = {.both_strands = choices / 8 % 6 == 1 || choices / 8 % 6 == 2,
                                  .all_ends = (choices & 1) != 0,
                                  .substitutions_only = (choices & 2) != 0,
                                  .anchor = choices / 48 == 1   ? Anchor::start
                                            : choices / 48 == 2 ? Anchor::end
                                                                : Anchor::none,
                                  .circular = choices / 48 == 3,
                                  .protein = choices / 8 % 6 > 2,
                                  .threads = (choices & 4) != 0 ? 2U : 1U};
    const std::string_view letters = options.protein ? "DDDNnLLIEXB*-" : "AAAAcCTtGRN-";
    const std::string_view codes = !options.protein       ? "AAACTtGRNI"
                                   : choices / 8 % 6 == 3 ? "DDnLI*"
                                                          : "DDLLBJZx";
    const std::size_t k = random.below(4);
    std::vector<std::string> motifs = {std::string(k + 2, letters[0])};
    for (int i = 0; i < 3; ++i) motifs.push_back(random.string(k + random.between(1, 8), codes));
    // A long run keeps the distance level across slices, and across rounds of them.
    std::string text = std::string(random.between(8, 900), letters[0]) + random.string(9, letters);
    for (int i = 0; i < 20; ++i) text.append("\n").append(random.string(random.below(40), letters));
    text.append("\n").append(k + 2, letters[0]);
    EXPECT_GT(check_motifs(text, motifs, k, options, random.between(1, 100)), 0U);
  }
}

TEST(MotifOptions, ThreadsShareALongSequence) {
  const std::string text = Random(2).string(600'000, "ACGT");
  const Found expected = find_motif(text, "GATTACAGAT", 2, {.both_strands = true});
  EXPECT_GT(expected.size(), 100U);
  EXPECT_EQ(find_motif(text, "GATTACAGAT", 2, {.both_strands = true, .threads = 3}), expected);
}

TEST(Amplicons, Examples) {
  const std::string text = "TTGACCTAGCAAAACCCCTGGATCCATTTTTTGGATCCATGG";
  const PrimerPair pair = {"GAYCTAGC", "ATGGAWCC"};
  EXPECT_EQ(AmpliconMatcher({pair}).find_all(text), (Products{{2, 27}, {2, 40}}));
  EXPECT_EQ(AmpliconMatcher({pair}, 0, {.max_length = 37}).find_all(text), (Products{{2, 27}}));
  EXPECT_EQ(AmpliconMatcher({pair}, 0, {.max_length = 38}).count(text), 2U);
  EXPECT_FALSE(AmpliconMatcher({pair}).contains("GACCTAGC\nGGATCCAT"));
  EXPECT_THROW(AmpliconMatcher({pair, {"ACGT", "AXGT"}}), ArgumentError);
  EXPECT_THROW(AmpliconMatcher({pair}, 8), ArgumentError);
}

TEST(Amplicons, TheirSequences) {
  EXPECT_EQ(amplicon_sequence("AA\nGgtRC\nT", {6, 10}), "RCGg");
  EXPECT_EQ(amplicon_sequence("GgtR-", {3, 8, 0, 0, '-'}), "acC-Y");
  for (const Amplicon outside : {Amplicon{3, 9}, Amplicon{5, 6}, Amplicon{2, 1}})
    EXPECT_THROW(amplicon_sequence("GgtRC", outside), ArgumentError);
}

TEST(Amplicons, AgreeWithTheDefinition) {
  Random random(3);
  std::size_t most = 0;
  for (int round = 0; round < 100 && !HasFailure(); ++round) {
    const std::size_t k = random.below(3);
    AmpliconOptions options = {.circular = round % 2 == 0};
    if (round % 3 == 0) options.max_length = random.below(40);
    std::vector<PrimerPair> pairs(random.between(1, 3));
    for (PrimerPair& pair : pairs) {
      pair = {random.string(k + random.between(1, 6), "ACGTaRNI"),
              random.string(k + random.between(1, 6), "ACGTy")};
    }
    std::string text;
    for (int i = 0; i < 4; ++i)
      text.append(i > 0 ? "\n" : "").append(random.string(random.below(90), "ACGTacgtN"));
    const Products expected = naive_amplicons(text, pairs, k, options);
    EXPECT_EQ(AmpliconMatcher(pairs, k, options).find_all(text), expected) << "round " << round;
    most = std::max(most, expected.size());
  }
  EXPECT_GT(most, 2000U);
}

TEST(Amplicons, CountingCanBeCancelled) {
  const AmpliconMatcher matcher({PrimerPair{"A", "T"}});
  const CancelScope scope([] { return true; });
  EXPECT_THROW(matcher.count(std::string(5000, 'A')), Cancelled);
}

TEST(Amplicons, AScanStopsLongBeforeAllProductsExist) {
  std::size_t batches = 0;
  AmpliconMatcher({PrimerPair{"A", "T"}}).scan(std::string(100'000, 'A'), [&](auto) {
    return ++batches < 2;
  });
  EXPECT_EQ(batches, 2U);
}

}  // namespace
}  // namespace sennit
