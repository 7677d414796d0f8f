// Search with errors, for text and for DNA motifs.
#include "sennit/approximate.hpp"

#include "approximate/common.hpp"
#include "sennit/error.hpp"
#include "sennit/motif.hpp"

namespace sennit::python {

/// Motifs are searched in bytes, so a str beyond ASCII would have its errors miscounted.
static Text read_sequence(nb::handle object) {
  Text text(object, "sequence");
  if (!text.units().is_utf8) throw ArgumentError("the sequence holds a character that is not ASCII");
  return text;
}

template <>
Text Prepared<MotifMatcher>::accept(nb::handle text) const {
  return read_sequence(text);
}

namespace {

using PyApproximateMatcher = Prepared<ApproximateMatcher>;
using PyMotifMatcher = Prepared<MotifMatcher>;

NamedTuple site_type;
NamedTuple approximate_match_type;
NamedTuple motif_match_type;

nb::object find_approximate_once(nb::handle text_object, nb::handle pattern_object, nb::handle k,
                                 bool all_ends, bool substitutions_only, bool overlapping, bool ignore_case,
                                 bool ignore_accents, bool whole_words, bool whole_lines, nb::handle line_end,
                                 bool normalize) {
  const Text pattern = read_characters(pattern_object, "pattern");
  const Text text = read_characters(text_object, "text", pattern.kind(), "the pattern");
  const Rules rules = {ignore_case, ignore_accents,        whole_words,
                       whole_lines, to_line_end(line_end), normalize};
  const auto options = rules.apply(
      ApproximateOptions{
          .all_ends = all_ends, .substitutions_only = substitutions_only, .overlapping = overlapping},
      text.kind());
  const auto matches =
      search_in(text, pattern.size(), [&, sought = pattern.bytes(), errors = to_size(k, "k")](auto bytes) {
        return find_approximate(bytes, sought, errors, options);
      });
  return list_of(matches, text, [](std::size_t start, std::size_t end, const ApproximateMatch& match) {
    return site_type(start, end, match.distance);
  });
}

void build_approximate(PyApproximateMatcher* self, nb::handle patterns, nb::handle k, bool all_ends,
                       bool substitutions_only, bool overlapping, bool ignore_case, bool ignore_accents,
                       bool whole_words, bool whole_lines, nb::handle line_end, bool normalize) {
  const Column column(patterns, "patterns");
  const std::size_t errors = to_size(k, "k");
  const Rules rules = {ignore_case, ignore_accents,        whole_words,
                       whole_lines, to_line_end(line_end), normalize};
  const ApproximateOptions options = {
      .all_ends = all_ends, .substitutions_only = substitutions_only, .overlapping = overlapping};
  const nb::dict keywords = rules.keywords();
  keywords["k"] = errors;
  keywords["all_ends"] = all_ends;
  keywords["substitutions_only"] = substitutions_only;
  keywords["overlapping"] = overlapping;
  new (self) PyApproximateMatcher(column, keywords, errors, rules.apply(options, column.kind()));
}

nb::object find_all_approximate(const PyApproximateMatcher& self, nb::handle given) {
  const Text text = self.accept(given);
  return list_of(self.run(&ApproximateMatcher::find_all, text), text,
                 [](std::size_t start, std::size_t end, const ApproximateMatch& match) {
                   return approximate_match_type(start, end, match.distance, match.id);
                 });
}

nb::object motif_list(const std::vector<MotifMatch>& matches) {
  return to_list(matches, [](const MotifMatch& match) {
    return motif_match_type(match.start, match.end, match.distance,
                            make_text({&match.strand, 1}, TextKind::str), match.id);
  });
}

nb::object find_motif_once(nb::handle sequence_object, nb::handle motif_object, nb::handle k,
                           bool both_strands, bool all_ends, bool substitutions_only) {
  const Text sequence = read_sequence(sequence_object);
  const Text motif = read_characters(motif_object, "motif");
  return motif_list(
      search_in(sequence, motif.size(), [&, sought = motif.bytes(), errors = to_size(k, "k")](auto bytes) {
        return find_motif(bytes, sought, errors, {both_strands, all_ends, substitutions_only});
      }));
}

void build_motifs(PyMotifMatcher* self, nb::handle motifs, nb::handle k, bool both_strands, bool all_ends,
                  bool substitutions_only) {
  const std::size_t errors = to_size(k, "k");
  const nb::dict keywords;
  keywords["k"] = errors;
  keywords["both_strands"] = both_strands;
  keywords["all_ends"] = all_ends;
  keywords["substitutions_only"] = substitutions_only;
  new (self) PyMotifMatcher(Column(motifs, "motifs"), keywords, errors,
                            MotifOptions{both_strands, all_ends, substitutions_only});
}

nb::object find_all_motifs(const PyMotifMatcher& self, nb::handle sequence) {
  return motif_list(self.run(&MotifMatcher::find_all, self.accept(sequence)));
}

void bind_text(nb::module_& module) {
  site_type.define(module, "Site", "start end distance",
                   R"(text[start:end] is `distance` errors from the pattern.

>>> sennit.find_approximate("a cable", "table", 1)[0].distance
1)");
  approximate_match_type.define(module, "ApproximateMatch", "start end distance id",
                                R"(text[start:end] is `distance` errors from patterns[id].

>>> sennit.ApproximateMatcher(["chair", "table"], 1).find_all("a cable")[0].id
1)");

  with_rules([&](const auto&... extra) { module.def("find_approximate", find_approximate_once, extra...); },
             R"(One match for each site within k insertions, deletions and substitutions, ordered by end.

With `all_ends`, one for every end within k. k must be less than the pattern's length.

>>> sennit.find_approximate("el nino", "niño", 1)
[Site(start=3, end=7, distance=1)])",
             "text"_a, "pattern"_a, "k"_a, "all_ends"_a = false, "substitutions_only"_a = false,
             nb::kw_only(), "overlapping"_a = true);

  nb::class_<PyApproximateMatcher> matcher(module, "ApproximateMatcher",
                                           R"(A list of patterns, prepared for search with up to k errors.

>>> sennit.ApproximateMatcher(["chair", "table"], 1).find_all("a cable")
[ApproximateMatch(start=2, end=7, distance=1, id=1)])");
  with_rules([&](const auto&... extra) { matcher.def("__init__", build_approximate, extra...); },
             "patterns"_a, "k"_a, "all_ends"_a = false, "substitutions_only"_a = false, nb::kw_only(),
             "overlapping"_a = true);
  def_basics(matcher, "text");
  matcher.def("find_all", find_all_approximate, "text"_a,
              "The matches of every pattern, ordered by end, start, id. By default they may overlap.");
}

void bind_motifs(nb::module_& module) {
  motif_match_type.define(module, "MotifMatch", "start end distance strand id",
                          R"(sequence[start:end] matches motifs[id] or, on strand "-", its reverse complement.

>>> sennit.find_motif("CCAT", "ATG", both_strands=True)[0].strand
'-')");
  module.def("find_motif", find_motif_once, "sequence"_a, "motif"_a, "k"_a = 0, nb::kw_only(),
             "both_strands"_a = false, "all_ends"_a = false, "substitutions_only"_a = false,
             R"(The matches of a motif in IUPAC codes, with up to k errors. A line feed parts sequences.

>>> sennit.find_motif("GGTCGATGG", "ACRNT", 1, substitutions_only=True)
[MotifMatch(start=2, end=7, distance=1, strand='+', id=0)])");
  nb::class_<PyMotifMatcher> matcher(module, "MotifMatcher",
                                     R"(A list of motifs in IUPAC codes, prepared for search.

>>> sennit.MotifMatcher(["GGATCC", "GAATTC"]).find_all("ttgaattc")
[MotifMatch(start=2, end=8, distance=0, strand='+', id=1)])");
  matcher
      .def("__init__", build_motifs, "motifs"_a, "k"_a = 0, nb::kw_only(), "both_strands"_a = false,
           "all_ends"_a = false, "substitutions_only"_a = false)
      .def("find_all", find_all_motifs, "sequence"_a, "The matches, ordered by end, start, id, strand.");
  def_basics(matcher, "sequence");
}

const Binding kApproximateBinding("approximate", [](nb::module_& module) {
  bind_text(module);
  bind_motifs(module);
});

}  // namespace
}  // namespace sennit::python
