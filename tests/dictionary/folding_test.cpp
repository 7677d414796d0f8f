// A Dictionary with ignore_case or ignore_accents.
#include <gtest/gtest.h>

#include <algorithm>
#include <tuple>

#include "dictionary/naive.hpp"
#include "sennit/dictionary.hpp"
#include "sennit/error.hpp"
#include "sennit/unicode.hpp"
#include "storage/container.hpp"
#include "storage/container_writer.hpp"
#include "support/strings.hpp"
#include "support/test_data.hpp"

namespace sennit::test {
namespace {

namespace storage = detail::storage;

std::string random_word(Random& random) {
  const Words letters = {"s", "S", "ß", "e", "É", "e\u0301", "\u0301", "\xFF"};
  std::string word;
  for (std::size_t left = random.below(5); left > 0; --left) word += random.pick(letters);
  return word;
}

void check_query(const Dictionary& dictionary, const WordWeights& weights, const std::string& query,
                 std::size_t k) {
  const FoldOptions folding = {dictionary.options().ignore_case, dictionary.options().ignore_accents};
  const std::string key = fold(query, folding);
  std::vector<Suggestion> near;
  for (std::size_t id = 0; id < dictionary.size(); ++id) {
    const std::string word = dictionary.word(id);
    near.push_back({word, naive_ranking({{fold(word, folding), 0}}, key, false)[0].distance, id});
  }
  std::ranges::stable_sort(near, {}, [&](const Suggestion& one) { return -weights.at(one.word); });
  Words completions;
  for (const Suggestion& one : near) {
    if (fold(one.word, folding).starts_with(key)) completions.push_back(one.word);
  }
  ASSERT_TRUE(dictionary.complete(query, SIZE_MAX) == completions);

  std::ranges::stable_sort(near, {}, &Suggestion::distance);
  std::erase_if(near, [k](const Suggestion& one) { return one.distance > k; });
  ASSERT_TRUE(dictionary.suggest(query, k) == near);
  near.resize(std::min<std::size_t>(near.size(), 2));
  ASSERT_TRUE(dictionary.suggest(query, k, {.limit = 2}) == near);

  ASSERT_EQ(dictionary.contains(query), !near.empty() && near[0].distance == 0);
  if (const auto id = dictionary.id(query)) {
    ASSERT_EQ(dictionary.word(*id), weights.contains(query) ? query : near[0].word);
  }
}

TEST(FoldedDictionary, AgreesWithFoldingEveryWord) {
  Random random(1);
  for (std::size_t round = 0; round < 24; ++round) {
    const DictionaryOptions options = {round / 3 % 3, round % 3 != 0, round % 3 != 1};
    WordWeights weights;
    while (weights.size() < 3 * round) weights[random_word(random)] = static_cast<double>(random.below(4));
    const Dictionary dictionary = Dictionary::from_bytes(dictionary_of(weights, options).to_bytes());

    Words ordered;
    for (const auto& [word, weight] : weights) ordered.push_back(word);
    std::ranges::stable_sort(ordered, {}, [&](const std::string& word) {
      return fold(word, {options.ignore_case, options.ignore_accents});
    });
    ASSERT_TRUE(dictionary.words({0, dictionary.size()}) == ordered);
    for (std::size_t query = 0; query < 12; ++query)
      check_query(dictionary, weights, random_word(random), query % 4);
  }
}

void expect_folded_sample(const Dictionary& dictionary) {
  EXPECT_TRUE(dictionary.complete("") == (Words{"polish", "Polish", "Łódź"}));
  EXPECT_EQ(dictionary.id("LODZ"), 0U);
  EXPECT_EQ(dictionary.suggest("POLIS", 1).size(), 2U);
}

/// The saved sample, with good checksums, after `change` has had its way with each section.
template <class Change>
std::string rewritten(std::uint32_t unicode_version, Change change) {
  const auto file =
      storage::Container::open(data_path("dictionary-v2.sennit"), storage::FileKind::dictionary, 2);
  storage::ContainerWriter writer(storage::FileKind::dictionary, 2, unicode_version);
  for (const storage::Tag tag :
       std::initializer_list<storage::Tag>{"options", "folding", "given", "starts", "firsts", "shapes",
                                           "blocks", "suffixes", "weights", "ranks"})
    writer.add(tag, change(std::string(file.section(tag))));
  return writer.finish();
}

TEST(FoldedDictionary, OnlyItNeedsFormatVersion2) {
  expect_folded_sample(Dictionary::load(data_path("dictionary-v2.sennit")));
  const auto open_as_version_1 = [](const DictionaryOptions& options) {
    storage::Container::from_bytes(Dictionary({"a"}, options).to_bytes(), storage::FileKind::dictionary, 1);
  };
  EXPECT_NO_THROW(open_as_version_1({}));
  EXPECT_THROW(open_as_version_1({.ignore_accents = true}), FormatError);
}

TEST(FoldedDictionary, AnotherUnicodeIsFoldedAgainAndDamageIsRefused) {
  expect_folded_sample(Dictionary::from_bytes(rewritten(1, std::identity())));
  Random random(2);
  std::size_t refused = 0;
  for (int round = 0; round < 200; ++round) {
    try {
      const Dictionary dictionary = Dictionary::from_bytes(rewritten(1, [&](std::string section) {
        if (!section.empty() && random.below(8) == 0)
          section[random.below(section.size())] ^= 1 << random.below(7);
        return section;
      }));
      for (const std::string& word : dictionary.complete("")) EXPECT_TRUE(dictionary.contains(word));
    } catch (const FormatError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 50U);
}

}  // namespace
}  // namespace sennit::test
