// Scored alignment.
#include "sennit/aligner.hpp"

#include <algorithm>

#include "distance/operations.hpp"
#include "frame/column.hpp"
#include "frame/gil.hpp"
#include "frame/results.hpp"

namespace sennit::python {
namespace {

NamedTuple scored_alignment_type;

/// A vector updates about so many cells in one of gil.hpp's steps.
constexpr std::size_t kCellsPerStep = 8;

std::optional<int> to_score(nb::handle number, const char* name) {
  if (number.is_none()) return std::nullopt;
  if (PyIndex_Check(number.ptr()) == 0) throw_wrong_type(name, "an integer", number);
  const Py_ssize_t value = PyNumber_AsSsize_t(number.ptr(), nullptr);
  if (value == -1 && PyErr_Occurred() != nullptr) nb::raise_python_error();
  if (!std::in_range<int>(value))
    throw ArgumentError(std::string(name) + " must be within " + std::to_string(kMaxAlignmentScore) +
                        " of 0");
  return static_cast<int>(value);
}

std::optional<SubstitutionMatrix> to_matrix(nb::handle given) {
  if (given.is_none()) return std::nullopt;
  if (PyUnicode_Check(given.ptr())) {
    if (auto named = SubstitutionMatrix::named(Text(given, "matrix").bytes())) return named;
  }
  const std::filesystem::path path = to_path(given);
  try {
    return SubstitutionMatrix::load(path);
  } catch (const IoError& error) {
    throw IoError("the matrix " + path.string() + " is not BLOSUM62, and cannot be read as a file",
                  error.code());
  }
}

AlignerOptions to_aligner_options(nb::handle mode, nb::handle match, nb::handle mismatch, nb::handle gap_open,
                                  nb::handle gap_extend) {
  return {.mode = parse_alignment_mode(to_name(mode, "mode")),
          .match = to_score(match, "match"),
          .mismatch = to_score(mismatch, "mismatch"),
          .gap_open = to_score(gap_open, "gap_open"),
          .gap_extend = to_score(gap_extend, "gap_extend")};
}

/// Holds the matrix itself, so that a process without its file can load the pickle.
nb::object aligner_state(const Aligner& aligner) {
  const AlignerOptions& options = aligner.options();
  const auto number = [](std::optional<int> value) {
    return value ? nb::object(nb::int_(*value)) : nb::none();
  };
  const SubstitutionMatrix matrix = options.matrix.value_or(SubstitutionMatrix());
  return nb::make_tuple(make_text(alignment_mode_name(options.mode), TextKind::str), number(options.match),
                        number(options.mismatch), number(options.gap_open), number(options.gap_extend),
                        make_text(matrix.letters, TextKind::str), to_list(matrix.scores, number));
}

void restore_aligner(Aligner* self, const nb::tuple& state) {
  AlignerOptions options = to_aligner_options(state[0], state[1], state[2], state[3], state[4]);
  SubstitutionMatrix matrix = {std::string(to_name(state[5], "letters")), {}};
  for (const nb::handle score : state[6]) matrix.scores.push_back(nb::cast<int>(score));
  if (!matrix.letters.empty()) options.matrix = std::move(matrix);
  new (self) Aligner(options);
}

template <class Result>
Result on_pair(const Aligner& aligner, Result (Aligner::*method)(Sequence, Sequence) const, nb::handle a,
               nb::handle b) {
  const Text first(a, "a");
  const Text second(b, "b");
  second.require(first.kind(), "b", "a");
  return interruptible((first.size() / kCellsPerStep + 1) * (second.size() + kCellsPerStep),
                       [&] { return (aligner.*method)(first.sequence(), second.sequence()); });
}

nb::object scored_alignment_of(const Aligner& aligner, nb::handle a, nb::handle b) {
  const ScoredAlignment found = on_pair(aligner, &Aligner::align, a, b);
  return scored_alignment_type(nb::int_(found.score), found.a_start, found.a_end, found.b_start, found.b_end,
                               make_text(found.cigar(), TextKind::str), to_tuple(found.operations));
}

nb::object scores_of(const Aligner& aligner, nb::handle query, nb::handle targets, nb::handle threads) {
  const Text text(query, "query");
  const Column column(targets, "targets", Missing::accept);
  text.require(column.kind(), "query", "targets");
  const std::size_t thread_count = to_size(threads, "threads");
  // Empty targets stand in for the missing ones, so that an error names the right row.
  std::vector<Sequence> rows(column.size(), std::string_view());
  const std::vector<Sequence> present = column.sequences(false);
  for (std::size_t i = 0; i < present.size(); ++i) rows[column.row_of(i)] = present[i];
  const std::vector<std::int64_t> scores =
      interruptible((text.size() / kCellsPerStep + 1) * (column.total_size() + rows.size()),
                    [&] { return aligner.score_many(text.sequence(), rows, thread_count); });
  return column.to_list([&](std::size_t i) { return nb::int_(scores[column.row_of(i)]); });
}

void bind_aligner(nb::module_& module) {
  scored_alignment_type.define(
      module, "ScoredAlignment", "score a_start a_end b_start b_end cigar operations",
      "A best alignment of a[a_start:a_end] and b[b_start:b_end]. In the CIGAR, a is "
      "the reference.");
  nb::class_<Aligner>(module, "Aligner", R"(Global, local or semiglobal alignment with affine gaps.

Characters score match and mismatch (2 and -3), or by matrix: "BLOSUM62", or the path of a file in NCBI's format.
A gap of length L costs gap_open + (L - 1) * gap_extend: 5 and 2, or with a matrix 11 and 1.

>>> sennit.Aligner("local", matrix="BLOSUM62").score("HEAGAWGHEE", "PAWHEAE")
17)")
      .def(
          "__init__",
          [](Aligner* self, nb::handle mode, nb::handle match, nb::handle mismatch, nb::handle matrix,
             nb::handle gap_open, nb::handle gap_extend) {
            AlignerOptions options = to_aligner_options(mode, match, mismatch, gap_open, gap_extend);
            options.matrix = to_matrix(matrix);
            new (self) Aligner(options);
          },
          "mode"_a = "global", nb::kw_only(), "match"_a = nb::none(), "mismatch"_a = nb::none(),
          "matrix"_a = nb::none(), "gap_open"_a = nb::none(), "gap_extend"_a = nb::none())
      .def(
          "score",
          [](const Aligner& self, nb::handle a, nb::handle b) {
            return on_pair(self, &Aligner::score, a, b);
          },
          "a"_a, "b"_a, "The greatest score of an alignment.")
      .def("align", scored_alignment_of, "a"_a, "b"_a, R"(One alignment with the greatest score.

>>> sennit.Aligner("semiglobal").align("TTTTGATTACATT", "GATCACA")[:6]
(9, 4, 11, 0, 7, '3=1X3='))")
      .def("score_many", scores_of, "query"_a, "targets"_a, nb::kw_only(), "threads"_a = 1,
           R"(score(query, target) for each target, faster than a loop; None for a missing one.

>>> sennit.Aligner("local").score_many("GATTACA", ["ATTA", None, "CCC"])
[8, None, 2])")
      .def("__getstate__", aligner_state)
      .def("__setstate__", restore_aligner);
}

const Binding kAlignerBinding("aligner", bind_aligner);

}  // namespace
}  // namespace sennit::python
