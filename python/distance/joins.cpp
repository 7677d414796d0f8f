// Joins of two columns, or of one with itself, and clusters. The library is given the rows that are present,
// and its positions are turned back into rows.
#include <numeric>

#include "distance/arguments.hpp"
#include "frame/column.hpp"
#include "frame/gil.hpp"
#include "frame/results.hpp"
#include "sennit/fuzzy_join.hpp"
#include "sennit/similarity_join.hpp"

namespace sennit::python {
namespace {

/// What indexing one string, or looking one up, costs.
constexpr std::size_t kStringCost = 256;

NamedTuple join_pair_type;
NamedTuple similar_pair_type;

/// The keys of a column's present rows. Equal ones, of any hashable type, get the same eight bytes.
class Keys {
 public:
  /// `numbers` has the keys that the other side has numbered.
  Keys(nb::handle given, const Column& strings, const nb::dict& numbers) {
    const nb::tuple items(
        call_python(column_function("to_list"), {given.ptr(), nb::str("a key in exact").ptr()}));
    if (items.size() != strings.size()) {
      throw ArgumentError("a key in exact has " + std::to_string(items.size()) +
                          " rows, and its strings have " + std::to_string(strings.size()));
    }
    numbers_.resize(strings.size() - strings.missing().size());
    rows.resize(numbers_.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const nb::object item = items[strings.row_of(i)];
      if (is_missing(item)) continue;
      (PyUnicode_Check(item.ptr()) ? has_str : has_other) = true;
      PyObject* const number = PyDict_SetDefault(numbers.ptr(), item.ptr(), nb::int_(numbers.size()).ptr());
      if (number == nullptr) nb::raise_python_error();
      numbers_[i] = PyLong_AsSize_t(number);
      rows[i].emplace(reinterpret_cast<const char*>(&numbers_[i]), sizeof numbers_[i]);
    }
  }

  std::vector<std::optional<std::string_view>> rows;
  bool has_str = false;
  bool has_other = false;

 private:
  std::vector<std::size_t> numbers_;
};

class Sides {
  std::optional<Column> other_;
  std::deque<Keys> keys_;

 public:
  /// Without `given_right`, each item of `given_exact` is a column, and otherwise a pair of them.
  Sides(nb::handle given_left, const char* name, nb::handle given_right, nb::handle given_exact)
      : left(given_left, name, Missing::accept),
        right(given_right.is_none() || given_right.is(given_left)
                  ? left
                  : other_.emplace(given_right, "right", Missing::accept)),
        is_one_list(given_right.is_none()),
        lefts(left.bytes(Surrogates::stand_in)),
        rights(is_one_list ? std::vector<std::string_view>() : right.bytes(Surrogates::stand_in)) {
    require_same_kind(left.kind(), "left", right.kind(), "right");
    if (given_exact.is_none()) return;
    const char* const form =
        is_one_list ? "a list of key columns" : "a list of pairs (left keys, right keys)";
    if (!is_list(given_exact)) throw_wrong_type("exact", form, given_exact);
    for (const nb::handle key : nb::tuple(given_exact)) {
      if (is_one_list ? is_lone_text(key) : !is_list(key) || nb::len(key) != 2) {
        throw nb::type_error((std::string("exact must be ") + form).c_str());
      }
      const nb::dict numbers;
      const Keys& first =
          keys_.emplace_back(is_one_list ? nb::borrow(key) : nb::object(key[0]), left, numbers);
      const Keys& second = is_one_list ? first : keys_.emplace_back(nb::object(key[1]), right, numbers);
      // Postcodes that one side has read as numbers would match nothing, and nobody would be told.
      if (first.has_str != second.has_str && first.has_other != second.has_other)
        throw nb::type_error("a key in exact is str on one side only; convert one side");
      exact.push_back({first.rows, second.rows});
    }
  }

  std::size_t cost() const { return (lefts.size() + rights.size()) * kStringCost; }

  /// A list of named tuples, or a dict of arrays in which the scores are called `name`.
  template <class Score, class Pair, class Value>
  nb::object result(const std::vector<Pair>& pairs, Value Pair::* score, const char* name,
                    const NamedTuple& type, bool as_columns) const {
    if (!as_columns) {
      return to_list(pairs, [&](const Pair& pair) {
        return type(left.row_of(pair.left), right.row_of(pair.right), nb::cast(pair.*score));
      });
    }
    const auto from = make_array<std::int64_t>({pairs.size()});
    const auto to = make_array<std::int64_t>({pairs.size()});
    const auto scores = make_array<Score>({pairs.size()});
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      from.items[i] = left.row_of(pairs[i].left);
      to.items[i] = right.row_of(pairs[i].right);
      scores.items[i] = pairs[i].*score;
    }
    nb::dict columns;
    columns["left"] = from.object;
    columns["right"] = to.object;
    columns[name] = scores.object;
    return columns;
  }

  Column left;
  const Column& right;
  bool is_one_list;
  std::vector<std::string_view> lefts;
  std::vector<std::string_view> rights;
  std::vector<ExactKey> exact;
};

nb::object join_by_errors(nb::handle left, nb::handle right, nb::handle k, bool transpositions,
                          bool ignore_case, bool ignore_accents, bool ignore_punctuation, nb::handle exact,
                          nb::handle threads, bool as_columns) {
  const std::size_t errors = to_size(k, "k");
  const Sides sides(left, "left", right, exact);
  const JoinOptions options = {transpositions,     ignore_case, ignore_accents, to_size(threads, "threads"),
                               ignore_punctuation, sides.exact};
  const std::vector<JoinPair> pairs = interruptible(sides.cost(), [&] {
    return sides.is_one_list ? fuzzy_join(sides.lefts, errors, options)
                             : fuzzy_join(sides.lefts, sides.rights, errors, options);
  });
  return sides.result<std::int64_t>(pairs, &JoinPair::distance, "distance", join_pair_type, as_columns);
}

nb::object join_by_similarity(nb::handle left, nb::handle right, nb::handle min_similarity, nb::handle metric,
                              nb::handle limit, bool ignore_case, bool ignore_accents,
                              bool ignore_punctuation, nb::handle exact, nb::handle threads,
                              bool as_columns) {
  const double least = to_real(min_similarity, "min_similarity");
  const Sides sides(left, "left", right, exact);
  const SimilarityJoinOptions options = {
      to_metric(metric),
      limit.is_none() ? std::nullopt : std::optional(to_size(limit, "limit")),
      ignore_case,
      ignore_accents,
      ignore_punctuation,
      sides.exact,
      to_size(threads, "threads")};
  std::vector<SimilarPair> pairs;
  const auto keep = [&](std::span<const SimilarPair> batch, std::size_t /*done*/) {
    pairs.insert(pairs.end(), batch.begin(), batch.end());
    return true;
  };
  interruptible([&] {
    scan_similarity_join(sides.lefts,
                         sides.is_one_list ? std::nullopt : std::optional<StringColumn>(sides.rights), least,
                         keep, options);
  });
  return sides.result<double>(pairs, &SimilarPair::similarity, "similarity", similar_pair_type, as_columns);
}

nb::object find_clusters(nb::handle strings, nb::handle min_similarity, nb::handle metric, bool ignore_case,
                         bool ignore_accents, bool ignore_punctuation, nb::handle exact, nb::handle threads) {
  const double least = to_real(min_similarity, "min_similarity");
  const Sides sides(strings, "strings", nb::none(), exact);
  const SimilarityJoinOptions options = {
      to_metric(metric),          {}, ignore_case, ignore_accents, ignore_punctuation, sides.exact,
      to_size(threads, "threads")};
  const std::vector<std::size_t> lowest = interruptible([&] { return cluster(sides.lefts, least, options); });
  const auto groups = make_array<std::int64_t>({sides.left.size()});
  std::iota(groups.items.begin(), groups.items.end(), std::int64_t{0});
  for (std::size_t i = 0; i < lowest.size(); ++i)
    groups.items[sides.left.row_of(i)] = sides.left.row_of(lowest[i]);
  return groups.object;
}

void bind_joins(nb::module_& module) {
  join_pair_type.define(module, "JoinPair", "left right distance",
                        "Two positions in the lists, and their strings' distance.");
  similar_pair_type.define(module, "SimilarPair", "left right similarity",
                           "Two positions in the lists, and their strings' similarity.");

  module.def("fuzzy_join", join_by_errors, "left"_a, "right"_a = nb::none(), "k"_a = 1, nb::kw_only(),
             "transpositions"_a = false, "ignore_case"_a = false, "ignore_accents"_a = false,
             "ignore_punctuation"_a = false, "exact"_a = nb::none(), "threads"_a = 1, "as_columns"_a = false,
             R"(Every pair within k errors, by left and then right. Without `right`, the pairs within `left`.

`exact` and `as_columns` are as for similarity_join.

>>> sennit.fuzzy_join(["Jon", "Ann"], ["Anne", "Bob", "John"], k=1)
[JoinPair(left=0, right=2, distance=1), JoinPair(left=1, right=0, distance=1)])");
  module.def(
      "similarity_join", join_by_similarity, "left"_a, "right"_a.none(), "min_similarity"_a, nb::kw_only(),
      "metric"_a = "ratio", "limit"_a = nb::none(), "ignore_case"_a = false, "ignore_accents"_a = false,
      "ignore_punctuation"_a = false, "exact"_a = nb::none(), "threads"_a = 1, "as_columns"_a = false,
      R"(Every pair at or above min_similarity, or each left row's best `limit`, as all pairs would give.

If `right` is None, the pairs within `left`. `exact` lists pairs (left keys, right keys) on which the rows
must agree, or within one list single columns. `as_columns` gives a dict of arrays, ready for a dataframe.

>>> sennit.similarity_join(["Okafor Mara", None], ["Bo", "Mara Okafor"], 0.8, metric="token_sort_ratio")
[SimilarPair(left=0, right=1, similarity=1.0)])");
  module.def(
      "cluster", find_clusters, "strings"_a, "min_similarity"_a, nb::kw_only(), "metric"_a = "ratio",
      "ignore_case"_a = false, "ignore_accents"_a = false, "ignore_punctuation"_a = false,
      "exact"_a = nb::none(), "threads"_a = 1,
      R"(An array with, for each string, the lowest position that a chain of similar pairs connects it to.

>>> sennit.cluster(["Acme Inc", "Bolt Ltd", "Acme Inc.", None], 0.9).tolist()
[0, 1, 0, 3])");
}

const Binding kJoinsBinding("joins", bind_joins);

}  // namespace
}  // namespace sennit::python
