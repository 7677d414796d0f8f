// A Dictionary and the fuzzy join, against comparing every pair; then the dictionary's file, damaged.
#include <map>

#include "dictionary/naive.hpp"
#include "frame/files.hpp"
#include "sennit/error.hpp"
#include "sennit/unicode.hpp"

namespace sennit::fuzz::dictionary_target {
namespace {

const Alphabet kLetters = {"a",  "b", "c",    "A",    "é",    "ũ",
                           "東", "𐐀", "\xC3", "\xA9", "\xFF", std::string(1, '\0')};

/// Most words are a small change away from an earlier one.
test::Words related_words(Bytes& bytes) {
  const Alphabet letters = bytes.alphabet(kLetters);
  const std::size_t count = bytes.size(60);
  test::Words words = {bytes.text(bytes.one_in(4) ? 80 : 16, letters)};
  while (words.size() <= count) {
    std::string word = bytes.pick(words);
    const std::size_t at = bytes.below(word.size() + 1);
    if (bytes.flag() && at + 1 < word.size()) {
      std::swap(word[at], word[at + 1]);
    } else {
      const std::size_t removed = bytes.size(8);
      word.replace(at, removed, bytes.text(3, letters));
    }
    words.push_back(word);
  }
  return words;
}

/// What a damaged file answers must still be true of the words that it holds.
void check_damaged(const std::string& file, const std::string& query, std::size_t k) {
  try {
    const Dictionary dictionary = Dictionary::from_bytes(file);
    for (const std::string& word : dictionary.complete(query.substr(0, 1), SIZE_MAX)) {
      require(word.starts_with(query.substr(0, 1)), "a completion lacks the prefix");
      if (const auto id = dictionary.id(word))
        require(dictionary.word(*id) == word, "an id is of another word");
    }
    for (const Suggestion& found : dictionary.suggest(query, k))
      require(found.distance == test::table_distance(query, found.word, false), "a distance is wrong");
  } catch (const FormatError&) {
    return;
  }
}

/// Each word is as far from the query as its folded form is from the query's.
void check_folded(const test::WordWeights& weights, const std::string& query, std::size_t k,
                  const DictionaryOptions& options) {
  const FoldOptions folding = {options.ignore_case, options.ignore_accents};
  std::map<std::string, std::size_t> expected;
  for (const auto& [word, weight] : weights) {
    const std::size_t distance = test::table_distance(fold(query, folding), fold(word, folding), false);
    if (distance <= k) expected[word] = distance;
  }
  std::map<std::string, std::size_t> found;
  for (const Suggestion& one : test::dictionary_of(weights, options).suggest(query, k))
    found[one.word] = one.distance;
  require(found == expected, "suggest differs when folding");
}

void check(Bytes& bytes) {
  const std::size_t k = bytes.size(10);
  const std::size_t index_k = bytes.size(6);
  const bool transpositions = bytes.flag();
  const std::size_t limit = bytes.flag() ? SIZE_MAX : bytes.size(8);
  const test::Words words = related_words(bytes);
  const std::string& query = words.back();

  test::WordWeights weights;
  for (std::size_t i = 0; i + 1 < words.size(); ++i) weights[words[i]] = static_cast<double>(bytes.below(5));
  if (const std::size_t folds = bytes.below(8); folds > 4)
    return check_folded(weights, query, k, {index_k, folds != 5, folds != 6});
  const Dictionary dictionary = test::dictionary_of(weights, {index_k});
  require(dictionary.contains(query) == weights.contains(query), "contains differs");
  const std::string prefix = query.substr(0, bytes.size(query.size()));
  require(dictionary.complete(prefix, limit) == test::naive_complete(weights, prefix, limit),
          "complete differs");
  auto expected = test::within(test::naive_ranking(weights, query, transpositions), k);
  expected.resize(std::min(limit, expected.size()));
  require(dictionary.suggest(query, k, {transpositions, limit}) == expected, "suggest differs");

  const test::Words left = {words.front(), query};
  require(fuzzy_join(left, words, k, {transpositions}) ==
              test::within(test::all_pairs(left, words, transpositions), k),
          "the join differs");
  check_damaged(with_damaged_sections(dictionary.to_bytes(), bytes), query, k);
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::dictionary_target
