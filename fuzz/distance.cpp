// Distances, alignment and batches against the textbook tables.
#include <cmath>

#include "distance/oracle.hpp"
#include "frame/fuzz.hpp"
#include "sennit/distance_batch.hpp"

namespace sennit::fuzz::distance_target {
namespace {

constexpr Metric kMetrics[] = {Metric::levenshtein, Metric::osa, Metric::indel, Metric::damerau};

/// `text` with some stretches removed, inserted or swapped.
std::string edited(Bytes& bytes, std::string text, const Alphabet& letters) {
  for (std::size_t edits = bytes.size(60); edits > 0 && text.size() > 1; --edits) {
    const std::size_t at = bytes.below(text.size() - 1);
    const std::size_t kind = bytes.below(3);
    if (kind == 0) std::swap(text[at], text[at + 1]);
    if (kind == 1) text.erase(at, 1 + bytes.size(20));
    if (kind == 2) text.insert(at, bytes.text(20, letters));
  }
  return text;
}

void check(Bytes& bytes) {
  const Metric metric = bytes.pick(kMetrics);
  DistanceOptions options = {.unit = bytes.flag() ? Unit::code_points : Unit::bytes};
  if (bytes.flag()) options.max = bytes.size(300);
  const bool is_weighted = metric == Metric::levenshtein && bytes.below(4) == 0;
  const Alphabet letters = bytes.alphabet();
  const auto cost = [&] { return static_cast<std::uint32_t>(bytes.below(5)); };
  const auto letter = [&] { return test::widen(bytes.pick(letters))[0]; };
  CharacterCosts costs;
  if (is_weighted) options.weights = {cost(), cost(), cost()};
  if (is_weighted && bytes.flag()) {
    costs = {{{letter(), cost()}}, {{letter(), cost()}}, {{{letter(), letter()}, cost()}}};
    options.costs = &costs;
  }
  const bool is_related = bytes.below(4) != 0;
  const std::string a = bytes.text(is_weighted ? 200 : 1200, letters);
  const std::string b = is_related ? edited(bytes, a, letters) : bytes.text(700, letters);

  const auto characters = [&](const std::string& text) {
    return options.unit == Unit::bytes ? test::widen(text) : decode_utf8(text);
  };
  const auto reported = [&](std::size_t exact) { return exact > options.max ? options.max + 1 : exact; };
  const std::u32string x = characters(a);
  const std::u32string y = characters(b);
  const std::size_t expected = reported(test::naive_distance(metric, x, y, options));
  const Scorer scorer(a, metric, options);
  require(scorer.distance(b) == expected, "Scorer::distance");
  require(scorer.similarity(b) == similarity(x, y, metric, options), "similarity");
  require(std::abs(jaro_winkler(a, b, {.unit = options.unit}) - test::naive_jaro_winkler(x, y)) < 1e-12,
          "jaro_winkler");

  // Enough choices, of several lengths, to be computed in slices.
  std::vector<Sequence> choices;
  choices.reserve(70);
  for (std::size_t i = 0; i < 70; ++i) choices.emplace_back(y.data(), y.size() - std::min(y.size(), i % 3));
  std::vector<std::int32_t> matrix(choices.size());
  cdist(std::vector<Sequence>{a}, choices, matrix, {metric, options});
  for (std::size_t i = 0; i < 3; ++i)
    require(static_cast<std::size_t>(matrix[i]) == scorer.distance(choices[i]), "cdist");

  if (metric == Metric::osa || metric == Metric::damerau) return;
  if (metric == Metric::indel) options.weights.substitution = 2;
  const Alignment alignment = align(x, y, options);
  require(alignment.distance == expected, "align's distance");
  require(expected > options.max || test::is_faithful(alignment, x, y, options), "align's operations");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::distance_target
