#include "sennit/suffix_array.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <set>

#include "sennit/error.hpp"
#include "suffix/arrays.hpp"
#include "suffix/naive.hpp"
#include "suffix/name_by_hashing.hpp"
#include "suffix/name_by_sorting.hpp"
#include "suffix/packed_text.hpp"
#include "support/guarded.hpp"
#include "support/strings.hpp"

namespace sennit::test {

using namespace detail;

namespace {

using Entries = std::vector<std::uint32_t>;

/// In linear time: each suffix is below the next by its first byte, or else by the rank of its tail.
bool is_suffix_array(std::string_view text, const Entries& sa) {
  Entries ranks(text.size() + 1);
  for (std::size_t i = 0; i < sa.size(); ++i) ranks.at(sa[i]) = i + 1;
  const auto key = [&](std::size_t at) {
    return std::pair(static_cast<std::uint8_t>(text[at]), ranks[at + 1]);
  };
  for (std::size_t i = 1; i < sa.size(); ++i) {
    if (key(sa[i - 1]) >= key(sa[i])) return false;
  }
  return sa.size() == text.size();
}

Entries kasai(std::string_view text, const Entries& sa) {
  Entries ranks(sa.size());
  Entries lcp(sa.size());
  for (std::size_t i = 0; i < sa.size(); ++i) ranks[sa[i]] = i;
  for (std::size_t at = 0, length = 0; at < sa.size(); ++at, length -= length != 0) {
    length = ranks[at] == 0 ? 0 : length + naive_lcp(text, at + length, sa[ranks[at] - 1] + length);
    lcp[ranks[at]] = length;
  }
  return lcp;
}

template <class Entry, class Text>
bool sorts_to(const Text& text, const Entries& sa, const Entries& lcp, std::size_t threads = 1) {
  const std::vector<Entry> sorted = suffix_array<Entry>(text, threads);
  return std::ranges::equal(sorted, sa) && std::ranges::equal(lcp_array(text, sorted, threads), lcp);
}

void check_every_width(std::string_view text) {
  const Entries sa = suffix_array(text);
  ASSERT_TRUE(is_suffix_array(text, sa));
  const Entries lcp = kasai(text, sa);
  ASSERT_EQ(lcp_array(text, sa), lcp);
  ASSERT_TRUE(sorts_to<std::uint64_t>(text, sa, lcp));
  ASSERT_TRUE(sorts_to<std::uint32_t>(Symbols(widen(text, 1)), sa, lcp));
  ASSERT_TRUE(sorts_to<std::uint64_t>(Symbols(widen(text)), sa, lcp));
}

/// Words drawn from a small stock, some with long runs, so that LMS substrings of all lengths repeat.
std::string wordy_text(Random& random, std::size_t size, std::string_view alphabet, std::size_t stock) {
  std::vector<std::string> words(stock);
  for (std::string& word : words) {
    word = random.string(random.between(1, 9), alphabet);
    if (random.below(4) == 0) word.insert(0, random.between(5, 12), word[0]);
  }
  std::string text;
  while (text.size() < size) text += random.pick(words);
  return text.substr(0, size);
}

TEST(SuffixArray, Banana) {
  EXPECT_EQ(suffix_array("banana$"), (Entries{6, 5, 3, 1, 0, 4, 2}));
  EXPECT_EQ(lcp_array("banana$", suffix_array("banana$")), (Entries{0, 0, 1, 3, 0, 0, 2}));
}

TEST(SuffixArray, EveryStringOfUpToTenOverThreeLetters) {
  for (const std::string& text : all_strings(std::string_view("\0a\xFF", 3), 10)) {
    const Entries sa = naive_suffix_array(text);
    Entries lcp(sa.size());
    for (std::size_t i = 1; i < sa.size(); ++i) lcp[i] = naive_lcp(text, sa[i - 1], sa[i]);
    ASSERT_TRUE(sorts_to<std::uint32_t>(text, sa, lcp)) << text;
    if (text.size() > 7) continue;
    ASSERT_NO_FATAL_FAILURE(check_every_width(text)) << text;
  }
}

TEST(SuffixArray, RandomTextsBetweenUnreadablePages) {
  Random random(1);
  GuardedMemory memory(20'000);
  const std::string_view alphabets[] = {"ab", "acgt", std::string_view("\0\1\xFE\xFF", 4), "abcdefghijklmn ",
                                        ""};
  for (std::size_t round = 0; round < 240; ++round) {
    SCOPED_TRACE(round);
    const std::size_t size = round < 200 ? round + round / 150 * random.below(2000) : random.below(20'000);
    const std::string_view alphabet = random.pick(alphabets);
    const std::string text = random.below(3) == 0 ? random.string(size, alphabet)
                                                  : wordy_text(random, size, alphabet, random.between(1, 60));
    ASSERT_NO_FATAL_FAILURE(check_every_width(round % 2 == 0 ? memory.at_end(text) : memory.at_start(text)));
  }
}

TEST(SuffixArray, RepetitiveTexts) {
  constexpr std::size_t kSize = 20'000;
  Random random(2);
  std::string thue_morse;
  std::string zigzag;  // Every other position is LMS, which leaves the recursion no spare room.
  for (std::size_t i = 0; i < kSize; ++i) {
    thue_morse += static_cast<char>('a' + std::popcount(i) % 2);
    zigzag += static_cast<char>(i % 2 * 128 + random.below(12));
  }
  const std::string run(kSize, 'b');
  const std::string two_runs = "ca" + run + "a" + run;
  for (const std::string& text : {fibonacci_string(kSize), thue_morse, zigzag, run, run + "c", two_runs,
                                  repeat("ab", kSize / 2), repeat(random.string(kSize / 4), 4)}) {
    ASSERT_NO_FATAL_FAILURE(check_every_width(text)) << text.substr(0, 20);
  }
}

TEST(SuffixArray, LargeTextOnThreads) {
  Random random(3);
  const std::string text = wordy_text(random, 700'000, "abcdefghijklmnopqrstuvwxyz", 450);
  const Entries sa = suffix_array(text, 3);
  ASSERT_TRUE(is_suffix_array(text, sa));
  EXPECT_EQ(lcp_array(text, sa, 3), kasai(text, sa));
}

TEST(SuffixArray, HashingNamesOrdinaryTextAndGivesUpOnNoise) {
  const auto hashes = [](std::string_view text) {
    Entries sa(text.size());
    suffix::LmsPositions lms = suffix::find_lms_positions(suffix::as_symbols(text));
    return suffix::name_by_hashing(suffix::as_symbols(text), lms, sa.data()).has_value();
  };
  Random random(4);
  EXPECT_TRUE(hashes(wordy_text(random, 10'000, "abcdefghijklmn ", 20)));
  EXPECT_FALSE(hashes(random.string(10'000)));
}

TEST(SuffixArray, RadixSortOrdersNoiseAndGivesUpOnOneLargeBucket) {
  const auto sorts = [](std::string_view text) {
    Entries sa(text.size());
    Entries cursors(256);
    const suffix::LmsPositions lms = suffix::find_lms_positions(suffix::as_symbols(text));
    return suffix::PrefixSorter(suffix::as_symbols(text), lms, 256, sa.data())
        .sort(cursors.data())
        .has_value();
  };
  EXPECT_TRUE(sorts(Random(8).string(10'000)));
  EXPECT_FALSE(sorts(repeat("ab", 5000)));
}

TEST(SuffixArray, NoiseWithTiesOfManyKeys) {
  Random random(9);
  for (int round = 0; round < 30; ++round) {
    // Slopes and plateaus put the next LMS position far away. Some copies of them end early.
    std::string slope = random.string(random.between(1, 60));
    std::ranges::sort(slope, [&](std::uint8_t a, std::uint8_t b) { return round % 2 == 0 ? a < b : a > b; });
    const std::string piece =
        random.string(3) + slope + std::string(random.below(40), slope.back()) + random.string(9);
    std::string text = random.string(3000);
    for (std::size_t copies = random.between(2, 40); copies > 0; --copies)
      text += random.string(random.below(5)) +
              piece.substr(0, piece.size() - random.below(2) * random.below(piece.size()));
    ASSERT_NO_FATAL_FAILURE(check_every_width(text)) << round;
  }
}

TEST(SuffixArray, PackedTextHoldsEachSymbol) {
  Random random(10);
  std::array<std::uint8_t, 256> ranks = {};
  std::iota(ranks.begin() + 'a', ranks.end(), 0);
  for (std::size_t symbols = 1; symbols <= suffix::PackedText::kMostSymbols; ++symbols) {
    for (std::size_t size = 1; size < 40; ++size) {
      const std::string text = random.string(size, std::string_view("abcdefghijklmnop", symbols));
      const suffix::PackedText packed(suffix::as_symbols(text), ranks, symbols);
      for (std::size_t at = 0; at < size; ++at) {
        const std::pair<std::uint32_t, std::uint32_t> expected(at == 0 ? 0 : text[at - 1] - 'a',
                                                               text[at] - 'a');
        ASSERT_EQ(packed.view().before_and_at(at), expected);
      }
    }
  }
}

TEST(SuffixArray, TextLongEnoughToBePacked) {
  Random random(11);
  const std::string text = wordy_text(random, (1 << 22) + 5, "ACGTN", 30);
  EXPECT_TRUE(is_suffix_array(text, suffix_array(text)));
}

TEST(SuffixArray, RefusesNarrowEntriesForAHugeText) {
  GuardedMemory untouched(kMaxSuffixArray32 + 1);
  EXPECT_THROW(suffix_array(std::string_view(untouched.at_start("").data(), kMaxSuffixArray32 + 1)),
               ArgumentError);
}

TEST(LcpArray, RejectsWhatIsNotTheSuffixArray) {
  for (const Entries& sa : {Entries{2, 1}, Entries{0, 1, 3}, Entries{2, 1, 0}, Entries{0, 0, 0}})
    EXPECT_THROW(lcp_array("abc", sa), ArgumentError);
  Random random(5);
  GuardedMemory memory;
  for (int round = 0; round < 100; ++round) {
    Entries sa(500);
    for (std::uint32_t& entry : sa) entry = random.below(sa.size());
    EXPECT_THROW(lcp_array(memory.at_end(std::string(sa.size(), 'a')), sa), ArgumentError);
  }
}

TEST(LcpTable, AnyTwoSuffixes) {
  Random random(6);
  for (const std::size_t size : {0, 1, 2, 63, 64, 65, 128, 200, 3000}) {
    const std::string text = wordy_text(random, size, "ab", 3);
    const LcpTable bytes(text);
    const LcpTable symbols(widen(text));
    for (int round = 0; round < 2000; ++round) {
      const std::size_t i = random.between(0, size);
      const std::size_t j = random.between(0, size);
      ASSERT_EQ(bytes.lcp(i, j), naive_lcp(text, i, j));
      ASSERT_EQ(symbols.lcp(i, j), naive_lcp(text, i, j));
    }
    EXPECT_THROW(bytes.lcp(0, size + 1), ArgumentError);
  }
}

TEST(Substrings, RepeatedAndDistinct) {
  for (const std::string& text : all_strings("abc", 7)) {
    const auto repeats = [&](std::string_view part) { return text.find(part) != text.rfind(part); };
    const std::string_view expected = naive_longest(text, repeats);
    ASSERT_TRUE(same_view(longest_repeated_substring(text), expected)) << text;
    const Entries symbols = widen(text, 1);
    ASSERT_TRUE(std::ranges::equal(longest_repeated_substring(symbols), widen(expected, 1))) << text;

    std::set<std::string_view> parts;
    for (std::size_t start = 0; start < text.size(); ++start) {
      for (std::size_t length = 1; start + length <= text.size(); ++length)
        parts.emplace(&text[start], length);
    }
    ASSERT_EQ(count_distinct_substrings(text), parts.size()) << text;
  }
}

TEST(Substrings, DistinctCountPassesThirtyTwoBits) {
  Entries different(100'000);
  std::iota(different.begin(), different.end(), 0);
  EXPECT_EQ(count_distinct_substrings(different), 5'000'050'000U);
}

TEST(Substrings, CommonToSeveralTexts) {
  Random random(7);
  for (int round = 0; round < 2000; ++round) {
    std::vector<std::string> texts(random.between(1, 5));
    for (std::string& text : texts) text = random.string(random.below(16), std::string_view("\0#", 2));
    const std::vector<std::string_view> views(texts.begin(), texts.end());
    const std::string_view expected = naive_longest(texts[0], [&](std::string_view part) {
      return std::ranges::all_of(views, [&](auto text) { return text.find(part) != std::string_view::npos; });
    });
    ASSERT_TRUE(same_view(longest_common_substring(views), expected)) << round;
    if (texts.size() == 2) {
      ASSERT_EQ(longest_common_substring(widen(texts[0]), widen(texts[1])).size(), expected.size());
    }
  }
  EXPECT_EQ(longest_common_substring("xabcy", "zabcw"), "abc");
  EXPECT_EQ(longest_common_substring({"abcd", "bcde", "cdef"}), "cd");
  EXPECT_THROW(longest_common_substring(std::span<const std::string_view>()), ArgumentError);
}

}  // namespace
}  // namespace sennit::test
