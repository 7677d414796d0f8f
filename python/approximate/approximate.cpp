// Search with errors.
#include "sennit/approximate.hpp"

#include "approximate/common.hpp"

namespace sennit::python {

namespace {

using PyApproximateMatcher = Prepared<ApproximateMatcher>;

NamedTuple site_type;
NamedTuple approximate_match_type;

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

const Binding kApproximateBinding("approximate", bind_text);

}  // namespace
}  // namespace sennit::python
