// Many queries against many choices.
#include <limits>

#include "distance/arguments.hpp"
#include "frame/column.hpp"
#include "frame/gil.hpp"
#include "frame/results.hpp"
#include "sennit/distance_batch.hpp"
#include "sennit/error.hpp"

namespace sennit::python {
namespace {

NamedTuple neighbor_type;

struct Batch {
  Batch(nb::handle given_queries, const char* name, nb::handle given_choices, const char* other_name,
        nb::handle given_metric, nb::handle given_threads, const GivenOptions& given)
      : metric(to_metric(given_metric)),
        options(given),
        threads(to_size(given_threads, "threads")),
        queries(given_queries, name, Missing::accept),
        choices(given_choices.is(given_queries)
                    ? queries
                    : other_column.emplace(given_choices, other_name, Missing::accept)) {
    require_same_kind(choices.kind(), other_name, queries.kind(), name);
  }

  /// Returns compute(queries, choices), of those that are present.
  template <class Compute>
  auto run(const Compute& compute) const {
    const std::vector<Sequence> rows = queries.sequences(options.folds());
    const std::vector<Sequence> others =
        other_column ? choices.sequences(options.folds()) : std::vector<Sequence>();
    const std::size_t work =
        options.work(metric, queries.total_size(), choices.total_size()) + queries.size() * choices.size();
    return interruptible(work, [&] { return compute(rows, other_column ? others : rows); });
  }

  Metric metric;
  Options options;
  std::size_t threads;
  Column queries;
  std::optional<Column> other_column;  ///< Not if both are one object: an iterator can be read only once.
  const Column& choices;
};

/// Moves the entries of the present rows and columns, which lie packed at the start, to their places.
template <class Value>
void spread(const Batch& batch, std::span<Value> matrix, Value missing) {
  const auto skips = [](std::span<const std::size_t>& rest, std::size_t at) {
    if (rest.empty() || rest.back() != at) return false;
    rest = rest.first(rest.size() - 1);
    return true;
  };
  std::span<const std::size_t> rows = batch.queries.missing();
  std::size_t from =
      (batch.queries.size() - rows.size()) * (batch.choices.size() - batch.choices.missing().size());
  for (std::size_t row = batch.queries.size(), to = matrix.size(); row-- > 0;) {
    const bool skips_row = skips(rows, row);
    std::span<const std::size_t> columns = batch.choices.missing();
    for (std::size_t column = batch.choices.size(); column-- > 0;)
      matrix[--to] = skips_row || skips(columns, column) ? missing : matrix[--from];
  }
}

/// Integers have no NaN, so a matrix of them with missing entries is masked.
nb::object masked(const Batch& batch, const nb::object& matrix) {
  const nb::object numpy = nb::module_::import_("numpy");
  const nb::object mask = numpy.attr("zeros")(matrix.attr("shape"), "bool");
  mask[to_list(batch.queries.missing())] = true;
  mask.attr("T")[to_list(batch.choices.missing())] = true;
  return numpy.attr("ma").attr("masked_array")(
      matrix, mask, "fill_value"_a = numpy.attr("iinfo")(matrix.attr("dtype")).attr("max"));
}

template <class Value>
nb::object matrix_of(const Batch& batch, void (*fill)(std::span<const Sequence>, std::span<const Sequence>,
                                                      std::span<Value>, const BatchOptions&)) {
  using Limits = std::numeric_limits<Value>;
  const Array<Value> matrix = make_array<Value>({batch.queries.size(), batch.choices.size()});
  const bool has_missing = !batch.queries.missing().empty() || !batch.choices.missing().empty();
  batch.run([&](const auto& queries, const auto& choices) {
    fill(queries, choices, matrix.items.first(queries.size() * choices.size()),
         {batch.metric, batch.options, batch.threads});
    if (has_missing) spread(batch, matrix.items, Limits::has_quiet_NaN ? Limits::quiet_NaN() : Limits::max());
  });
  return has_missing && Limits::is_integer ? masked(batch, matrix.object) : matrix.object;
}

nb::object distances(nb::handle queries, nb::handle choices, nb::handle metric, nb::handle max,
                     nb::handle threads, nb::handle dtype, nb::handle weights, nb::handle costs,
                     bool ignore_case, bool ignore_accents, bool ignore_punctuation) {
  const Batch batch(queries, "queries", choices, "choices", metric, threads,
                    {max, weights, costs, {}, ignore_case, ignore_accents, ignore_punctuation});
  const bool is_similarity = !has_distance(batch.metric);
  const nb::object name = dtype.is_none() ? nb::str(is_similarity ? "float64" : "int32")
                                          : nb::str(nb::module_::import_("numpy").attr("dtype")(dtype));
  const std::string_view type = to_name(name, "dtype");
  if (is_similarity && type == "float64") return matrix_of<double>(batch, similarity_matrix);
  if (!is_similarity && type == "int32") return matrix_of<std::int32_t>(batch, cdist);
  if (!is_similarity && type == "uint8") return matrix_of<std::uint8_t>(batch, cdist);
  const std::string wanted =
      is_similarity ? "float64 for " + std::string(metric_name(batch.metric)) : "int32 or uint8";
  throw ArgumentError("dtype must be " + wanted + ", not " + std::string(type));
}

nb::object similarities(nb::handle queries, nb::handle choices, nb::handle metric, nb::handle max,
                        nb::handle threads, nb::handle weights, nb::handle costs, nb::handle prefix_weight,
                        bool ignore_case, bool ignore_accents, bool ignore_punctuation) {
  return matrix_of<double>(
      Batch(queries, "queries", choices, "choices", metric, threads,
            {max, weights, costs, prefix_weight, ignore_case, ignore_accents, ignore_punctuation}),
      similarity_matrix);
}

nb::object row_by_row(nb::handle left, nb::handle right, nb::handle metric, nb::handle max,
                      nb::handle threads, nb::handle weights, nb::handle costs, nb::handle prefix_weight,
                      bool ignore_case, bool ignore_accents, bool ignore_punctuation) {
  const Batch batch(left, "left", right, "right", metric, threads,
                    {max, weights, costs, prefix_weight, ignore_case, ignore_accents, ignore_punctuation});
  if (batch.queries.size() != batch.choices.size()) {
    throw ArgumentError("left has " + std::to_string(batch.queries.size()) + " rows, and right has " +
                        std::to_string(batch.choices.size()));
  }
  std::vector<double> scores(batch.queries.size());
  for (const Column* column : {&batch.queries, &batch.choices}) {
    for (const std::size_t row : column->missing()) scores[row] = std::numeric_limits<double>::quiet_NaN();
  }
  const auto whole_rows = [&](const Column& column, const std::vector<Sequence>& present) {
    std::vector<Sequence> kept;
    kept.reserve(present.size());
    for (std::size_t i = 0; i < present.size(); ++i) {
      if (scores[column.row_of(i)] == 0) kept.push_back(present[i]);
    }
    return kept;
  };
  const std::vector<double> found = batch.run([&](const auto& lefts, const auto& rights) {
    return pairwise(whole_rows(batch.queries, lefts), whole_rows(batch.choices, rights),
                    {batch.metric, batch.options, batch.threads});
  });
  for (auto next = found.begin(); double& score : scores) {
    if (score == 0) score = *next++;
  }
  return to_array(std::move(scores));
}

template <bool kMany>
nb::object nearest(nb::handle queries, nb::handle choices, nb::handle metric, nb::handle max,
                   nb::handle threads, nb::handle limit, bool by_similarity, nb::handle min_similarity,
                   nb::handle weights, nb::handle costs, nb::handle prefix_weight, bool ignore_case,
                   bool ignore_accents, bool ignore_punctuation) {
  if (!kMany && !is_missing(queries)) const Text must_be_text(queries, "query");
  const Batch batch(kMany ? nb::borrow(queries) : nb::make_tuple(queries), "queries", choices, "choices",
                    metric, threads,
                    {max, weights, costs, prefix_weight, ignore_case, ignore_accents, ignore_punctuation});
  const ExtractOptions options = {
      batch.metric, batch.options, to_limit(limit), by_similarity, to_real(min_similarity, "min_similarity"),
      batch.threads};
  const auto to_neighbor = [&](const Neighbor& neighbor) {
    const std::size_t row = batch.choices.row_of(neighbor.index);
    return neighbor_type(batch.choices.item(row), row,
                         has_distance(batch.metric) ? to_object(neighbor.distance) : nb::none(),
                         nb::float_(neighbor.similarity));
  };
  const auto lists =
      batch.run([&](const auto& rows, const auto& others) { return extract_many(rows, others, options); });
  if (!kMany) return lists.empty() ? nb::list() : to_list(lists[0], to_neighbor);
  std::size_t next = 0;
  return make_list(batch.queries.size(), [&](std::size_t row) -> nb::object {
    const bool is_present = next < lists.size() && batch.queries.row_of(next) == row;
    return is_present ? to_list(lists[next++], to_neighbor) : nb::list();
  });
}

template <bool kMany>
void define_extract(nb::module_& module, const char* name, const char* doc) {
  with_folding([&](const auto&... extra) { module.def(name, nearest<kMany>, doc, extra...); },
               nb::arg(kMany ? "queries" : "query").none(), "choices"_a, "metric"_a = "levenshtein",
               "max"_a = nb::none(), "threads"_a = 1, nb::kw_only(), "limit"_a.none() = 5,
               "by_similarity"_a = false, "min_similarity"_a = 0.0, "weights"_a = nb::none(),
               "costs"_a = nb::none(), "prefix_weight"_a = 0.1);
}

void bind_batch(nb::module_& module) {
  with_folding([&](const auto&... extra) { module.def("cdist", distances, extra...); },
               R"(An array whose entry [i, j] is the metric of queries[i] and choices[j].

Distances are int32, or with dtype="uint8" stop at 255; those of a missing value are masked. A metric
without a distance gives its similarity, as float64.

>>> sennit.cdist(["cat", "dog"], ["cart", "dog", ""]).tolist()
[[1, 3, 3], [4, 0, 3]])",
               "queries"_a, "choices"_a, "metric"_a = "levenshtein", "max"_a = nb::none(), "threads"_a = 1,
               nb::kw_only(), "dtype"_a = nb::none(), "weights"_a = nb::none(), "costs"_a = nb::none());
  const auto define_similarities = [&](const char* name, decltype(&similarities) function, const char* first,
                                       const char* second, const char* doc) {
    with_folding([&](const auto&... extra) { module.def(name, function, doc, extra...); }, nb::arg(first),
                 nb::arg(second), "metric"_a = "levenshtein", "max"_a = nb::none(), "threads"_a = 1,
                 nb::kw_only(), "weights"_a = nb::none(), "costs"_a = nb::none(), "prefix_weight"_a = 0.1);
  };
  define_similarities("similarity_matrix", similarities, "queries", "choices",
                      R"(A float64 array whose entry [i, j] is similarity(queries[i], choices[j]).

>>> sennit.similarity_matrix(["cat"], ["cart", "dog"]).tolist()
[[0.75, 0.0]])");
  define_similarities("pairwise", row_by_row, "left", "right",
                      R"(A float64 array whose entry i is similarity(left[i], right[i]).

>>> sennit.pairwise(["cat", None, "Dog"], ["coat", "cow", "dog"], ignore_case=True).tolist()
[0.75, nan, 1.0])");

  neighbor_type.define(module, "Neighbor", "choice index distance similarity",
                       "A choice near the query. The distance is None if the metric has none.");
  define_extract<false>(module, "extract", R"(The nearest choices, nearest first; ties go to the lower index.

Choices above max or below min_similarity are left out. limit=None gives all the others. A missing value
matches nothing.

>>> sennit.extract("cat", ["dog", "cart", "coast"], limit=1)
[Neighbor(choice='cart', index=1, distance=1, similarity=0.75)])");
  define_extract<true>(module, "extract_many", R"(extract for each query. Much faster than a loop.

>>> [best.choice for (best,) in sennit.extract_many(["cat", "fog"], ["dog", "cart"], limit=1)]
['cart', 'dog'])");
}

const Binding kBatchBinding("distance_batch", bind_batch);

}  // namespace
}  // namespace sennit::python
