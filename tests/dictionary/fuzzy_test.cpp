#include <gtest/gtest.h>

#include "dictionary/naive.hpp"
#include "sennit/distance.hpp"
#include "support/strings.hpp"
#include "threads/parallel.hpp"

namespace sennit::test {

using namespace detail;

namespace {

using Pairs = std::vector<JoinPair>;

// The last has bad bytes that can meet to form a character, and characters that collide in small tables.
const std::vector<Words> kAlphabets = {{"a", "b"},
                                       {"a", "b", "c", "d", "e", "f", "g", "h"},
                                       {"a", "é", "ũ", "東", "𐐀", "\xC3", "\xA9", std::string(1, '\0')}};

/// Words a few errors from one of `length` characters.
Words family(Random& random, std::size_t length, std::size_t count, std::size_t most_errors) {
  const Words& alphabet = random.pick(kAlphabets);
  Words ancestor(length);
  for (std::string& character : ancestor) character = random.pick(alphabet);
  Words words(count);
  for (std::string& word : words) {
    Words characters = ancestor;
    for (std::size_t errors = random.below(most_errors + 1); errors > 0 && length > 1; --errors) {
      const std::size_t at = random.below(length - 1);
      const std::size_t kind = random.below(4);
      if (kind == 0) characters[at].clear();
      if (kind == 1) characters[at + random.below(2)] = random.pick(alphabet);
      if (kind == 2) characters[at].insert(0, random.pick(alphabet));
      if (kind == 3) std::swap(characters[at], characters[at + 1]);
    }
    for (const std::string& character : characters) word += character;
  }
  return words;
}

void check_suggest(const Words& list, const Words& queries, std::initializer_list<std::size_t> ks) {
  WordWeights words;
  for (const std::string& word : list) words[word] = static_cast<double>(words.size() % 3);
  std::vector<Dictionary> dictionaries;
  for (const std::size_t index_k : {0, 1, 2, 3, 6}) dictionaries.push_back(dictionary_of(words, {index_k}));
  for (const bool transpositions : {false, true}) {
    for (const std::string& query : queries) {
      const auto ranking = naive_ranking(words, query, transpositions);
      for (const std::size_t k : ks) {
        auto expected = within(ranking, k);
        for (const Dictionary& dictionary : dictionaries) {
          ASSERT_TRUE(dictionary.suggest(query, k, {transpositions}) == expected)
              << query << " k=" << k << " index_k=" << testing::PrintToString(dictionary.options().index_k)
              << " " << transpositions;
        }
        expected.resize(expected.size() / 2);
        ASSERT_TRUE(dictionaries[2].suggest(query, k, {transpositions, expected.size()}) == expected);
      }
    }
  }
}

void check_join(const Words& words, std::initializer_list<std::size_t> ks) {
  for (const bool transpositions : {false, true}) {
    const Pairs all = all_pairs(words, words, transpositions);
    for (const std::size_t k : ks) {
      Pairs expected = within(all, k);
      ASSERT_TRUE(fuzzy_join(words, words, k, {transpositions}) == expected)
          << words[0] << " k=" << k << " " << transpositions;
      std::erase_if(expected, [](const JoinPair& pair) { return pair.left >= pair.right; });
      ASSERT_TRUE(fuzzy_join(words, k, {transpositions}) == expected) << words[0] << " k=" << k;
    }
  }
}

TEST(Suggest, FindsPlanetWhateverTheIndex) {
  for (const std::size_t index_k : {std::size_t{0}, std::size_t{1}, std::size_t{2}, SIZE_MAX}) {
    EXPECT_TRUE(dictionary_of({{"plan", 1}, {"planet", 5}, {"plant", 0}, {"zebra", 9}}, {index_k})
                    .suggest("plnt", 2) ==
                (std::vector<Suggestion>{{"plant", 1, 2}, {"planet", 2, 1}, {"plan", 2, 0}}));
  }
}

TEST(Suggest, EveryTinyInput) {
  check_suggest(all_strings("ab", 5), all_strings("ab", 5), {0, 1, 2, 3});
  check_suggest(all_strings("a\xC3\xA9", 3), all_strings("a\xC3\xA9", 3), {0, 1, 2});
  check_suggest({}, {"", "a"}, {0, 1, 9});
}

TEST(Suggest, AgreesWithComparingEveryWord) {
  Random random(1);
  for (const std::size_t length : {3, 5, 7, 9, 12, 15, 17, 24, 33, 64, 65, 80}) {
    const Words words = family(random, length, length < 30 ? 80 : 20, 6);
    check_suggest(Words(words.begin() + 3, words.end()), Words(words.begin(), words.begin() + 5),
                  {1, 2, 3, 5, 7, 8, SIZE_MAX});
  }
}

TEST(Suggest, CompletesPrefixesThatManyWordsShare) {
  Random random(2);
  const Words letters = {"a", "b", "é", "東", "\xC3", "\xA9"};
  for (const std::size_t used : {4, 6}) {
    Words words(1500);
    for (std::string& word : words) {
      for (std::size_t left = random.below(7); left > 0; --left) word += letters[random.below(used)];
    }
    check_suggest(Words(words.begin() + 10, words.end()), Words(words.begin(), words.begin() + 20),
                  {0, 1, 2});
  }
}

TEST(Suggest, BuildsItsIndexOnceCalledOftenUnlessToldNotTo) {
  const Words words = all_strings("abc", 5);
  const Dictionary automatic(words);
  const Dictionary never(words, {.index_k = 0});
  const std::size_t before = never.memory_usage();
  const auto expected = automatic.suggest("abcab", 2);
  EXPECT_EQ(automatic.memory_usage(), before);
  threads::parallel_for(200, 4, [&](std::size_t task) {
    EXPECT_TRUE((task % 2 == 0 ? automatic : never).suggest("abcab", 2) == expected);
  });
  EXPECT_GT(automatic.memory_usage(), before);
  EXPECT_EQ(never.memory_usage(), before);
  EXPECT_TRUE(automatic.to_bytes() == Dictionary(words).to_bytes());
}

TEST(FuzzyJoin, EveryTinyInput) {
  check_join(all_strings("ab", 6), {0, 1, 2, 3, 4});
  check_join(all_strings("abc", 4), {1, 2, 3});
  EXPECT_TRUE(fuzzy_join(Words{}, Words{"a"}, 1).empty());
  EXPECT_TRUE(fuzzy_join(Words{"a"}, Words{}, 1).empty());
}

TEST(FuzzyJoin, AgreesWithComparingAllPairs) {
  Random random(2);
  for (const std::size_t length : {4, 6, 8, 10, 13, 16, 20})
    check_join(family(random, length, 60, 4), {0, 1, 2, 3, 4, 5});
  for (const std::size_t length : {32, 64, 70})
    check_join(family(random, length, 20, 8), {1, 2, 4, 6, 9, SIZE_MAX});
}

TEST(FuzzyJoin, MeasuresAllPairsWhereTheIndexIsOfLittleUse) {
  Random random(3);
  Words words = family(random, 6, 300, 5);
  for (const std::string& word : family(random, 5, 230, 5)) words.push_back(word);
  check_join(words, {3});
}

/// Random stems, most with one of a few tails, which nest and resemble each other.
Words company_names(Random& random, std::size_t count) {
  const Words tails = {" Ltd", " Holdings Ltd", " Lté", " Hold aa", ""};
  Words names(count);
  for (std::string& name : names)
    name = random.string(random.between(0, 9) + random.between(0, 9), "abcdefghijklmnopqrstuvwxyz") +
           random.pick(tails);
  return names;
}

TEST(FuzzyJoin, ErrorsInAndAcrossSharedTails) {
  Random random(7);
  const Words right = company_names(random, 7000);
  Words left(150);
  for (std::string& name : left) {
    name = random.pick(right);
    for (std::size_t errors = random.below(4); errors > 0 && name.size() > 1; --errors) {
      const std::size_t at = random.below(3) == 0 ? std::min(name.find(' ') - 1, name.size() - 2)
                                                  : random.below(name.size() - 1);
      if (random.below(2) == 0) {
        std::swap(name[at], name[at + 1]);
      } else {
        name.replace(at, random.below(2), random.string(random.below(2), "a Ltd"));
      }
    }
  }
  for (const bool transpositions : {false, true}) {
    for (const std::size_t k : {1, 2, 3, 4}) {
      Pairs expected;
      for (std::size_t i = 0; i < left.size(); ++i) {
        const Scorer scorer(left[i], transpositions ? Metric::osa : Metric::levenshtein,
                            {k, Unit::code_points});
        for (std::size_t j = 0; j < right.size(); ++j) {
          if (const std::size_t distance = scorer.distance(right[j]); distance <= k)
            expected.push_back({i, j, distance});
        }
      }
      ASSERT_TRUE(fuzzy_join(left, right, k, {transpositions}) == expected) << k << " " << transpositions;
    }
  }
}

TEST(FuzzyJoin, FoldsFirst) {
  const Words left = {"Straße", "Łódź", "CAFE"};
  const Words right = {"café", "STRASSE", "Lodz"};
  EXPECT_TRUE(fuzzy_join(left, right, 1).empty());
  EXPECT_TRUE(fuzzy_join(left, right, 1, {.ignore_case = true}) == (Pairs{{0, 1, 0}, {2, 0, 1}}));
  EXPECT_TRUE(fuzzy_join(left, right, 1, {.ignore_accents = true}) == (Pairs{{1, 2, 0}}));
  EXPECT_TRUE(fuzzy_join(left, right, 0, {.ignore_case = true, .ignore_accents = true}) ==
              (Pairs{{0, 1, 0}, {1, 2, 0}, {2, 0, 0}}));
}

TEST(FuzzyJoin, ThreadsChangeNothingAndAScanCanStop) {
  const Words words = all_strings("abcd", 5);
  EXPECT_TRUE(fuzzy_join(words, 1, {.threads = 3}) == fuzzy_join(words, 1));
  int calls = 0;
  scan_fuzzy_join(std::vector<std::string_view>(words.begin(), words.end()), std::nullopt, 1,
                  [&](std::span<const JoinPair> pairs, std::size_t done) {
                    EXPECT_LT(pairs.back().left, done);
                    return ++calls < 2;
                  });
  EXPECT_EQ(calls, 2);
}

TEST(FuzzyJoin, ASuddenFloodOfPairsComesInBoundedBatches) {
  std::vector<std::string_view> left(60, "z");
  left.resize(90, "aaaaa");
  const std::vector<std::string_view> right(20'000, "aaaa");
  std::size_t count = 0;
  std::size_t misplaced = 0;
  scan_fuzzy_join(left, right, 2, [&](std::span<const JoinPair> pairs, std::size_t) {
    EXPECT_LT(pairs.size(), 550'000U);
    for (const JoinPair& pair : pairs) {
      misplaced += pair.left != 60 + count / right.size() || pair.right != count % right.size() ? 1 : 0;
      ++count;
    }
    return true;
  });
  EXPECT_EQ(count, 30 * right.size());
  EXPECT_EQ(misplaced, 0U);
}

}  // namespace
}  // namespace sennit::test
