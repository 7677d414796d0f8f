// The batch forms against the one-shot forms, which pair_test.cpp holds to the definitions.
#include <gtest/gtest.h>

#include <algorithm>

#include "distance/pairs.hpp"
#include "sennit/distance_batch.hpp"
#include "sennit/error.hpp"

namespace sennit::test {
namespace {

struct List {
  void add(const std::u32string& text, bool as_bytes) {
    if (as_bytes) {
      views.emplace_back(*narrow_texts.emplace_back(std::make_unique<std::string>(narrow(text))));
    } else {
      views.emplace_back(*wide_texts.emplace_back(std::make_unique<std::u32string>(text)));
    }
  }

  std::vector<std::unique_ptr<std::string>> narrow_texts;
  std::vector<std::unique_ptr<std::u32string>> wide_texts;
  std::vector<Sequence> views;
};

/// Half are near `model`, cut or filled to a length in the range.
List random_list(Random& random, std::size_t size, std::size_t shortest, std::size_t longest,
                 std::size_t alphabet, const std::u32string& model) {
  List list;
  while (list.views.size() < size) {
    std::u32string text = random.below(2) == 0
                              ? with_errors(random, model, random.below(6), alphabet)
                              : random_text(random, random.between(shortest, longest), alphabet);
    text.resize(std::clamp(text.size(), shortest, longest));
    list.add(text, alphabet <= 256 && random.below(8) != 0);
  }
  return list;
}

void check_batch(const std::vector<Sequence>& queries, const std::vector<Sequence>& choices,
                 const BatchOptions& options) {
  SCOPED_TRACE(testing::Message() << metric_name(options.metric) << ", max " << options.distance.max << ", "
                                  << queries.size() << " by " << choices.size());
  const bool has_distance = options.metric != Metric::jaro_winkler;
  const std::size_t size = queries.size() * choices.size();
  std::vector<std::int32_t> distances(size);
  std::vector<std::uint8_t> bytes(size);
  std::vector<double> similarities(size);
  if (has_distance) cdist(queries, choices, distances, options);
  if (has_distance) cdist(queries, choices, bytes, options);
  similarity_matrix(queries, choices, similarities, options);
  ExtractOptions ranking = {
      .metric = options.metric, .distance = options.distance, .threads = options.threads};
  const auto nearest = extract_many(queries, choices, ranking);
  ranking.limit = 40;
  ranking.by_similarity = true;
  ranking.min_similarity = 0.25;
  const auto most_similar = extract_many(queries, choices, ranking);

  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Scorer scorer(queries[i], options.metric, options.distance);
    std::vector<Neighbor> all;
    for (std::size_t j = 0, at = i * choices.size(); j < choices.size(); ++j, ++at) {
      const std::size_t expected = has_distance ? scorer.distance(choices[j]) : 0;
      ASSERT_EQ(distances[at], expected) << i << ", " << j;
      ASSERT_EQ(bytes[at], std::min<std::size_t>(expected, 255)) << i << ", " << j;
      ASSERT_EQ(similarities[at], scorer.similarity(choices[j])) << i << ", " << j;
      if (expected <= options.distance.max) all.push_back({j, expected, similarities[at]});
    }
    const auto best = [&](std::size_t limit, bool by_similarity) {
      std::vector<Neighbor> sorted = all;
      const auto key = [&](const Neighbor& n) {
        return std::pair(by_similarity ? -n.similarity : n.distance, n.index);
      };
      limit = std::min(limit, sorted.size());
      std::ranges::partial_sort(sorted, sorted.begin() + limit, {}, key);
      sorted.resize(limit);
      return sorted;
    };
    ASSERT_EQ(nearest[i], best(5, !has_distance)) << i;
    std::erase_if(all, [](const Neighbor& neighbor) { return neighbor.similarity < 0.25; });
    ASSERT_EQ(most_similar[i], best(40, true)) << i;
  }
}

TEST(Batch, EveryTinyPair) {
  const std::vector<std::string> strings = all_strings("abc", 4);
  const std::vector<Sequence> views(strings.begin(), strings.end());
  for (const Metric metric : {Metric::levenshtein, Metric::osa, Metric::indel, Metric::jaro_winkler})
    check_batch(views, views, {.metric = metric});
}

TEST(Batch, LengthsAlphabetsAndLimits) {
  struct Case {
    std::size_t queries, choices, shortest, longest, alphabet;
  };
  Random random(1);
  for (const Case& c : {Case{9, 530, 0, 20, 3}, Case{3, 100, 63, 65, 4}, Case{3, 80, 124, 129, 2},
                        Case{2, 66, 290, 300, 1000}, Case{2, 40, 0, 128, 4}, Case{4, 90, 0, 150, 256},
                        Case{70, 3, 2, 9, 5}}) {
    const std::u32string model = random_text(random, (c.shortest + c.longest) / 2, c.alphabet);
    const List queries = random_list(random, c.queries, c.shortest, c.longest, c.alphabet, model);
    const List choices = random_list(random, c.choices, c.shortest, c.longest, c.alphabet, model);
    for (const Metric metric : {Metric::levenshtein, Metric::osa, Metric::indel}) {
      for (const std::size_t max : {DistanceOptions().max, random.below(4), random.between(4, 12)})
        check_batch(queries.views, choices.views, {.metric = metric, .distance = {.max = max}});
    }
  }
}

TEST(Batch, JaroWinklerOnBothSidesOfALane) {
  Random random(4);
  for (const std::size_t alphabet : {2, 5, 300}) {
    const std::u32string model = random_text(random, 32, alphabet);
    const List queries = random_list(random, 60, 0, 66, alphabet, model);
    const List choices = random_list(random, 150, 0, 34, alphabet, model);
    check_batch(queries.views, choices.views, {Metric::jaro_winkler, {.prefix_weight = 0.25}});
  }
  for (const std::size_t length : {2000, 3000}) {
    List queries;
    std::u32string distinct(length, 0);
    for (char32_t next = 0; queries.views.size() < 3; queries.add(distinct, false))
      std::ranges::generate(distinct, [&] { return next++; });
    queries.add(U"abca", false);
    check_batch(queries.views, random_list(random, 400, 1, 9, 3, U"abc").views, {Metric::jaro_winkler});
  }
}

TEST(Batch, OtherMetricsAndOptions) {
  Random random(2);
  const std::u32string model = random_text(random, 9, 256);
  const List list = random_list(random, 40, 9, 9, 256, model);
  const CharacterCosts costs = {.deletion = {{model[0], 3}}};
  for (const BatchOptions& options :
       {BatchOptions{Metric::hamming}, BatchOptions{Metric::hamming, {.max = 2}},
        BatchOptions{Metric::damerau}, BatchOptions{Metric::jaro_winkler},
        BatchOptions{.distance = {.unit = Unit::code_points}},
        BatchOptions{.distance = {.max = 7, .weights = {3, 3, 3}}},
        BatchOptions{.distance = {.weights = {40, 40, 90}}},
        BatchOptions{.distance = {.weights = {1, 2, 2}, .costs = &costs}}})
    check_batch(list.views, list.views, options);
}

TEST(Batch, ManyChoicesLongStringsAndThreads) {
  Random random(3);
  List many = random_list(random, 17000, 0, 5, 4, U"");
  List few = random_list(random, 3, 3, 6, 4, U"");
  many.add(random_text(random, 4097, 4), true);
  for (const std::size_t threads : {1, 3}) check_batch(few.views, many.views, {.threads = threads});
  check_batch(few.views, many.views, {.metric = Metric::jaro_winkler});
  few.add(random_text(random, 4096, 4), true);
  few.add(random_text(random, 4097, 4), true);
  many.views.erase(many.views.begin(), many.views.end() - 30);
  check_batch(few.views, many.views, {.threads = 2});
  check_batch(many.views, few.views, {.threads = 0});
}

TEST(Batch, EdgesAndErrors) {
  const std::vector<Sequence> words = {"ab", "abc"};
  check_batch({}, words, {});
  check_batch(words, {}, {.threads = 2});
  EXPECT_EQ(extract("abc", words), (std::vector<Neighbor>{{1, 0, 1}, {0, 1, 1 - 1.0 / 3}}));
  EXPECT_TRUE(extract("abc", words, {.limit = 0}).empty());
  std::vector<std::int32_t> matrix(4);
  EXPECT_THROW(cdist(words, words, std::span(matrix).first(3)), ArgumentError);
  EXPECT_THROW(cdist(words, words, matrix, {.metric = Metric::hamming}), ArgumentError);
  EXPECT_THROW(cdist(words, words, matrix, {.metric = Metric::jaro_winkler}), ArgumentError);
  EXPECT_THROW(extract("a", words, {.min_similarity = 80}), ArgumentError);
}

}  // namespace
}  // namespace sennit::test
