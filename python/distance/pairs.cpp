// Distances, similarities and alignment of one pair, and Scorer.
#include <cmath>

#include "distance/arguments.hpp"
#include "distance/operations.hpp"
#include "frame/column.hpp"
#include "frame/fast_call.hpp"
#include "frame/gil.hpp"
#include "frame/results.hpp"
#include "sennit/error.hpp"

namespace sennit::python {
namespace {

NamedTuple alignment_type;
NamedTuple operation_type;

/// The items of a list or tuple as integers, equal for equal items. `numbers` holds those given so far.
Text numbered(nb::handle items, const nb::dict& numbers) {
  const nb::object tuple = checked(PySequence_Tuple(items.ptr()));
  const std::size_t size = nb::len(tuple);
  const nb::object storage = checked(PyBytes_FromStringAndSize(nullptr, size * sizeof(char32_t)));
  auto* const symbols = reinterpret_cast<char32_t*>(PyBytes_AS_STRING(storage.ptr()));
  for (std::size_t i = 0; i < size; ++i) {
    const nb::int_ next(numbers.size());
    PyObject* const number = PyDict_SetDefault(numbers.ptr(), PyTuple_GET_ITEM(tuple.ptr(), i), next.ptr());
    if (number == nullptr) nb::raise_python_error();
    symbols[i] = static_cast<char32_t>(PyLong_AsSize_t(number));
  }
  return {items, storage, {symbols, size}};
}

/// Returns compute(a, b, options), for two texts of one kind or two lists.
template <class Compute>
auto compare(nb::handle a, nb::handle b, Metric metric, const GivenOptions& given, Compute compute) {
  const bool are_lists = is_list(a) && is_list(b);
  const nb::dict numbers = are_lists ? nb::dict() : nb::steal<nb::dict>(nullptr);
  Text first = are_lists ? numbered(a, numbers) : Text(a, "a");
  Text second = are_lists ? numbered(b, numbers) : Text(b, "b");
  second.require(first.kind(), "b", "a");
  const Options options(given);
  if (are_lists && (options.costs != nullptr || options.folds()))
    throw ArgumentError(
        "costs and the ignore_ options are for the characters of strings, not for the items of lists");
  options.prepare(first);
  options.prepare(second);
  return interruptible(options.work(metric, first.size(), second.size()),
                       [&] { return compute(first.sequence(), second.sequence(), options); });
}

using DistanceFunction = std::size_t (*)(Sequence, Sequence, const DistanceOptions&);

nb::object distance_by(DistanceFunction function, Metric metric, const Call& call) {
  static constexpr const char* kNames[] = {"a", "b", "max", "weights", "costs"};
  nb::handle given[5];
  const std::size_t count = metric == Metric::levenshtein ? 5 : 3;
  call.unpack({kNames, count}, 2, {given, count}, 3);
  return to_object(compare(given[0], given[1], metric, {given[2], given[3], given[4]}, function));
}

template <DistanceFunction kFunction, Metric kMetric>
nb::object distance_call(const Call& call) {
  return distance_by(kFunction, kMetric, call);
}

nb::object similarity_by(Metric metric, nb::handle a, nb::handle b, const GivenOptions& given) {
  return nb::float_(
      compare(a, b, metric, given, [metric](Sequence x, Sequence y, const DistanceOptions& options) {
        return similarity(x, y, metric, options);
      }));
}

nb::object jaro_winkler_call(const Call& call) {
  static constexpr const char* kNames[] = {"a", "b", "prefix_weight"};
  nb::handle given[3];
  call.unpack(kNames, 2, given, 2);
  return similarity_by(Metric::jaro_winkler, given[0], given[1], {.prefix_weight = given[2]});
}

nb::object similarity_call(const Call& call) {
  static constexpr const char* kNames[] = {"a",
                                           "b",
                                           "metric",
                                           "max",
                                           "weights",
                                           "costs",
                                           "prefix_weight",
                                           "ignore_case",
                                           "ignore_accents",
                                           "ignore_punctuation"};
  nb::handle given[10];
  call.unpack(kNames, 2, given, 4);
  const Metric metric = to_metric(given[2]);
  if (!PyUnicode_Check(given[0].ptr()) || !PyUnicode_Check(given[1].ptr())) {
    if (is_missing(given[0]) || is_missing(given[1])) return nb::float_(NAN);
  }
  const auto is_set = [&](std::size_t i) {
    return given[i].is_valid() && static_cast<bool>(nb::bool_(given[i]));
  };
  return similarity_by(metric, given[0], given[1],
                       {given[3], given[4], given[5], given[6], is_set(7), is_set(8), is_set(9)});
}

nb::object lcs_length_call(const Call& call) {
  static constexpr const char* kNames[] = {"a", "b"};
  nb::handle given[2];
  call.unpack(kNames, 2, given);
  const DistanceFunction function = [](Sequence a, Sequence b, const DistanceOptions&) {
    return lcs_length(a, b);
  };
  return to_object(compare(given[0], given[1], Metric::indel, {}, function));
}

nb::object common_subsequence(nb::handle a, nb::handle b) {
  const Alignment alignment = compare(a, b, Metric::indel, {.weights = nb::make_tuple(1, 1, 2)}, align);
  nb::list pieces;
  for (const Operation& operation : alignment.operations) {
    if (operation.edit != Edit::equal) continue;
    if (is_list(a)) {
      for (std::size_t i = operation.a_start; i < operation.a_end; ++i) pieces.append(a[i]);
    } else {
      pieces.append(Text(a).slice(operation.a_start, operation.a_end));
    }
  }
  return is_list(a) ? nb::object(pieces) : Text(a).slice(0, 0).attr("join")(pieces);
}

nb::object alignment_of(nb::handle a, nb::handle b, nb::handle max, nb::handle weights, nb::handle costs) {
  const Alignment alignment = compare(a, b, Metric::levenshtein, {max, weights, costs}, align);
  return alignment_type(alignment.distance, make_text(alignment.cigar(), TextKind::str),
                        to_tuple(alignment.operations));
}

nb::object table_of(nb::handle a, nb::handle b, nb::handle weights, nb::handle costs) {
  return to_list(compare(a, b, Metric::damerau, {.weights = weights, .costs = costs}, edit_table),
                 [](const std::vector<std::size_t>& row) { return to_list(row); });
}

class PyScorer {
 public:
  PyScorer(const Text& query, Metric metric, const GivenOptions& given)
      : query_(query.slice(0, query.size())),
        metric_(metric),
        options_(given),
        scorer_(prepared(query).sequence(), metric, options_) {}

  template <class Result>
  Result score(nb::handle object, Result (Scorer::*method)(Sequence) const) const {
    Text choice(object, "choice");
    options_.prepare(choice);
    choice.require(query_.kind(), "the choice", "the query");
    return interruptible(options_.work(metric_, query_.size(), choice.size()),
                         [&] { return (scorer_.*method)(choice.sequence()); });
  }

  nb::object reduce() const {
    const auto text = [](char32_t character) {
      return checked(PyUnicode_FromOrdinal(static_cast<int>(character)));
    };
    const nb::dict costs;
    if (options_.costs != nullptr) {
      for (const auto& [to, cost] : options_.costs->insertion) costs[nb::make_tuple("", text(to))] = cost;
      for (const auto& [from, cost] : options_.costs->deletion) costs[nb::make_tuple(text(from), "")] = cost;
      for (const auto& [key, cost] : options_.costs->substitution)
        costs[nb::make_tuple(text(key.first), text(key.second))] = cost;
    }
    const auto [insertion, deletion, substitution] = options_.weights;
    const nb::object make =
        nb::module_::import_("functools")
            .attr("partial")(
                nb::type<PyScorer>(), "weights"_a = nb::make_tuple(insertion, deletion, substitution),
                "costs"_a = costs, "prefix_weight"_a = options_.prefix_weight,
                "ignore_case"_a = options_.ignore_case, "ignore_accents"_a = options_.ignore_accents,
                "ignore_punctuation"_a = options_.ignore_punctuation);
    return nb::make_tuple(make, nb::make_tuple(query_.slice(0, query_.size()),
                                               make_text(metric_name(metric_), TextKind::str), options_.max));
  }

 private:
  Text prepared(Text text) const {
    options_.prepare(text);
    return text;
  }

  Text query_;
  Metric metric_;
  Options options_;
  Scorer scorer_;
};

void bind_distances(nb::module_& module) {
  def_fast<distance_call<levenshtein, Metric::levenshtein>>(
      module, "levenshtein",
      R"(levenshtein(a, b, max=None, *, weights=None, costs=None)
--

The least cost of insertions, deletions and substitutions that turn a into b, or max + 1 if that is less.

weights is (insertion, deletion, substitution). costs is {(old, new): cost}, with '' for no character.

>>> sennit.levenshtein("kitten", "sitting"), sennit.levenshtein("kitten", "sitting", max=1)
(3, 2)
>>> sennit.levenshtein("B00K", "BOOK", weights=(4, 4, 4), costs={("0", "O"): 1})
2)");
  def_fast<distance_call<osa, Metric::osa>>(module, "osa", R"(osa(a, b, max=None)
--

As levenshtein, but swapping two neighbours is one edit. Nothing is edited twice.

>>> sennit.osa("form", "from"), sennit.osa("CA", "ABC")
(1, 3))");
  def_fast<distance_call<damerau, Metric::damerau>>(module, "damerau", R"(damerau(a, b, max=None)
--

As osa, but swapped characters may be parted by further edits.

>>> sennit.damerau("CA", "ABC")
2)");
  def_fast<distance_call<hamming, Metric::hamming>>(module, "hamming", R"(hamming(a, b, max=None)
--

The number of positions that differ. Unequal lengths are an ArgumentError.

>>> sennit.hamming("karolin", "kathrin")
3)");
  def_fast<distance_call<indel, Metric::indel>>(module, "indel", R"(indel(a, b, max=None)
--

The least number of insertions and deletions that turn a into b.

>>> sennit.indel("kitten", "sitting")
5)");
  def_fast<jaro_winkler_call>(module, "jaro_winkler", R"(jaro_winkler(a, b, *, prefix_weight=0.1)
--

A similarity from 0 to 1 that favours a common prefix. prefix_weight=0 gives Jaro's.

>>> round(sennit.jaro_winkler("MARTHA", "MARHTA"), 3)
0.961)");
  def_fast<similarity_call>(
      module, "similarity",
      R"(similarity(a, b, metric='levenshtein', max=None, *, weights=None, costs=None, prefix_weight=0.1,
    ignore_case=False, ignore_accents=False, ignore_punctuation=False)
--

1 - distance / the greatest distance for these lengths, or 0 if the distance is above max.

ratio, partial_ratio, token_sort_ratio, token_set_ratio and wratio are RapidFuzz's scores divided by 100.
A missing value gives NaN.

>>> sennit.similarity("form", "from"), sennit.similarity("form", "from", "osa")
(0.5, 0.75))");
  def_fast<lcs_length_call>(module, "lcs_length", R"(lcs_length(a, b)
--

The length of a longest common subsequence.

>>> sennit.lcs_length("kitten", "sitting")
4)");
}

void bind_pairs(nb::module_& module) {
  bind_distances(module);
  module.def("lcs", common_subsequence, "a"_a, "b"_a, R"(One longest common subsequence.

>>> sennit.lcs("kitten", "sitting")
'ittn')");

  operation_type.define(module, "Operation", "edit a_start a_end b_start b_end",
                        "A run of one edit: 'equal', 'substitute', 'insert' or 'delete'.");
  alignment_type.define(module, "Alignment", "distance cigar operations",
                        "A cheapest way to turn a into b. In the CIGAR, a is the reference.");
  module.def("align", alignment_of, "a"_a, "b"_a, "max"_a = nb::none(), nb::kw_only(),
             "weights"_a = nb::none(), "costs"_a = nb::none(),
             R"(One cheapest way to turn a into b. Above max there are no operations.

>>> alignment = sennit.align("kitten", "sitting")
>>> alignment.cigar, alignment.operations[-1]
('1X3=1X1=1I', Operation(edit='insert', a_start=6, a_end=6, b_start=6, b_end=7)))");
  module.def("edit_table", table_of, "a"_a, "b"_a, nb::kw_only(), "weights"_a = nb::none(),
             "costs"_a = nb::none(), R"(Entry [i][j] is levenshtein(a[:i], b[:j]).

>>> sennit.edit_table("ab", "b")
[[0, 1], [1, 1], [2, 1]])");

  nb::class_<PyScorer>(module, "Scorer", R"(One query, prepared for comparison with many strings.

>>> scorer = sennit.Scorer("form", "osa")
>>> scorer.distance("from"), scorer.similarity("from")
(1, 0.75))")
      .def(
          "__init__",
          [](PyScorer* self, nb::handle query, nb::handle metric, nb::handle max, nb::handle weights,
             nb::handle costs, nb::handle prefix_weight, bool ignore_case, bool ignore_accents,
             bool ignore_punctuation) {
            new (self) PyScorer(
                Text(query, "query"), to_metric(metric),
                {max, weights, costs, prefix_weight, ignore_case, ignore_accents, ignore_punctuation});
          },
          "query"_a, "metric"_a = "levenshtein", "max"_a = nb::none(), nb::kw_only(),
          "weights"_a = nb::none(), "costs"_a = nb::none(), "prefix_weight"_a = 0.1, "ignore_case"_a = false,
          "ignore_accents"_a = false, "ignore_punctuation"_a = false)
      .def(
          "distance",
          [](const PyScorer& self, nb::handle choice) { return self.score(choice, &Scorer::distance); },
          "choice"_a, "The distance from the query to choice. The Jaro metrics and the ratios have none.")
      .def(
          "similarity",
          [](const PyScorer& self, nb::handle choice) {
            return !PyUnicode_Check(choice.ptr()) && is_missing(choice)
                       ? NAN
                       : self.score(choice, &Scorer::similarity);
          },
          "choice"_a.none(), "The similarity of the query and choice, from 0 to 1; NaN for a missing value.")
      .def("__reduce__", &PyScorer::reduce);
}

const Binding kPairsBinding("distance", bind_pairs);

}  // namespace

nb::object to_tuple(std::span<const Operation> operations) {
  constexpr std::string_view kLetters = "=XID";
  const nb::object names[] = {nb::str("equal"), nb::str("substitute"), nb::str("insert"), nb::str("delete")};
  const nb::object list = to_list(operations, [&](const Operation& operation) {
    return operation_type(names[kLetters.find(static_cast<char>(operation.edit))], operation.a_start,
                          operation.a_end, operation.b_start, operation.b_end);
  });
  return checked(PyList_AsTuple(list.ptr()));
}

}  // namespace sennit::python
