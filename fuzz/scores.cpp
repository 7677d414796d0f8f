// The similarity scores against their definitions, and what prunes by them against scoring every pair.
#include <cmath>

#include "distance/ratios_oracle.hpp"
#include "frame/fuzz.hpp"
#include "sennit/distance_batch.hpp"
#include "sennit/similarity_join.hpp"
#include "sennit/unicode.hpp"

namespace sennit::fuzz::scores_target {
namespace {

constexpr Metric kScores[] = {Metric::jaro,          Metric::ratio,           Metric::token_sort_ratio,
                              Metric::partial_ratio, Metric::token_set_ratio, Metric::wratio};
const Alphabet kLetters = {"a", "b", "A", "é", "я", "東", " ", " ", "\t", "\u3000", ".", "ab ", " cab"};

/// Most are a small change away from an earlier one.
std::vector<std::string> related_names(Bytes& bytes) {
  const Alphabet letters = bytes.alphabet(kLetters);
  std::vector<std::string> names(2 + bytes.size(40));
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::u32string name = i > 0 && bytes.below(4) != 0 ? decode_utf8(names[bytes.below(i)]) : U"";
    const std::size_t at = bytes.below(name.size() + 1);
    const std::size_t removed = bytes.size(3);
    names[i] =
        encode_utf8(name.replace(at, removed, decode_utf8(bytes.text(name.empty() ? 24 : 2, letters))));
  }
  return names;
}

void check(Bytes& bytes) {
  const Metric metric = bytes.pick(kScores);
  DistanceOptions scoring = {.unit = Unit::code_points};
  scoring.ignore_case = bytes.flag();
  scoring.ignore_accents = bytes.flag();
  scoring.ignore_punctuation = bytes.flag();
  const double least = static_cast<double>(bytes.below(21)) / 20;
  const std::vector<std::string> names = related_names(bytes);
  const std::string& query = names.back();

  const auto characters = [&](const std::string& text) {
    return decode_utf8(fold(text, {.ignore_case = scoring.ignore_case,
                                   .ignore_accents = scoring.ignore_accents,
                                   .ignore_punctuation = scoring.ignore_punctuation}));
  };
  const double defined = test::naive_score(metric, characters(query), characters(names[0]));
  require(std::abs(similarity(query, names[0], metric, scoring) - defined) < 1e-12, "the score differs");

  const std::vector<Sequence> choices(names.begin(), names.end() - 1);
  std::vector<double> row(choices.size());
  similarity_matrix(std::vector<Sequence>{query}, choices, row, {metric, scoring});
  std::vector<SimilarPair> pairs;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    require(row[i] == similarity(query, choices[i], metric, scoring), "the matrix differs");
    if (row[i] >= least) pairs.push_back({0, i, row[i]});
  }
  const std::vector<Neighbor> best =
      extract(query, choices, {.metric = metric, .distance = scoring, .limit = 1});
  require(best.size() == 1 && best[0].similarity == std::ranges::max(row), "extract differs");

  const std::vector<std::string> left = {query};
  const std::vector<std::string> right(names.begin(), names.end() - 1);
  require(similarity_join(left, right, least,
                          {.metric = metric,
                           .ignore_case = scoring.ignore_case,
                           .ignore_accents = scoring.ignore_accents,
                           .ignore_punctuation = scoring.ignore_punctuation}) == pairs,
          "the join differs");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::scores_target
