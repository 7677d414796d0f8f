#include "sennit/wildcard.hpp"

#include "approximate/common.hpp"

namespace sennit::python {
namespace {

using PyWildcardMatcher = Prepared<WildcardMatcher>;

nb::object match_list(const std::vector<Match>& matches, const Text& text) {
  if (matches.empty()) return nb::list();
  const nb::object type = nb::module_::import_("sennit").attr("Match");
  return list_of(matches, text, [&](std::size_t start, std::size_t end, const Match& match) {
    return type(start, end, match.id);
  });
}

bool match_once(nb::handle text_object, nb::handle pattern_object, bool ignore_case, bool ignore_accents) {
  const Text pattern = read_characters(pattern_object, "pattern");
  const Text text = read_characters(text_object, "text", pattern.kind(), "the pattern");
  const auto options =
      Rules{ignore_case, ignore_accents, false, false, {}}.apply(WildcardOptions{}, text.kind());
  return search_in(text, pattern.size(), [&, sought = pattern.bytes()](auto bytes) {
    return wildcard_match(bytes, sought, options);
  });
}

nb::object find_once(nb::handle text_object, nb::handle pattern_object, bool overlapping, bool ignore_case,
                     bool ignore_accents, bool whole_words, bool whole_lines, nb::handle line_end,
                     bool normalize) {
  const Text pattern = read_characters(pattern_object, "pattern");
  const Text text = read_characters(text_object, "text", pattern.kind(), "the pattern");
  const Rules rules = {ignore_case, ignore_accents,        whole_words,
                       whole_lines, to_line_end(line_end), normalize};
  const auto options = rules.apply(WildcardOptions{.overlapping = overlapping}, text.kind());
  const auto find = [&, sought = pattern.bytes()](auto bytes) {
    return find_wildcard(bytes, sought, options);
  };
  return match_list(search_in(text, pattern.size(), find), text);
}

void build(PyWildcardMatcher* self, nb::handle patterns, bool overlapping, bool ignore_case,
           bool ignore_accents, bool whole_words, bool whole_lines, nb::handle line_end, bool normalize) {
  const Column column(patterns, "patterns");
  const Rules rules = {ignore_case, ignore_accents,        whole_words,
                       whole_lines, to_line_end(line_end), normalize};
  const nb::dict keywords = rules.keywords();
  keywords["overlapping"] = overlapping;
  new (self) PyWildcardMatcher(column, keywords,
                               rules.apply(WildcardOptions{.overlapping = overlapping}, column.kind()));
}

bool matches(const PyWildcardMatcher& self, nb::handle text) {
  return self.run(&WildcardMatcher::matches, self.accept(text));
}

nb::object find_all(const PyWildcardMatcher& self, nb::handle given) {
  const Text text = self.accept(given);
  return match_list(self.run(&WildcardMatcher::find_all, text), text);
}

void bind(nb::module_& module) {
  module.def("wildcard_match", match_once, "text"_a, "pattern"_a, nb::kw_only(), "ignore_case"_a = false,
             "ignore_accents"_a = false,
             R"(Whether the pattern matches the whole text: ? is any character, * any run, and \ escapes.

>>> sennit.wildcard_match("report.txt", "*.t?t")
True)");
  with_rules([&](const auto&... extra) { module.def("find_wildcard", find_once, extra...); },
             R"(The matches within the text, leftmost and then longest.

>>> sennit.find_wildcard("a cat, a cot", "c?t")
[Match(start=2, end=5, id=0), Match(start=9, end=12, id=0)])",
             "text"_a, "pattern"_a, nb::kw_only(), "overlapping"_a = false);

  nb::class_<PyWildcardMatcher> matcher(module, "WildcardMatcher", R"(A list of wildcard patterns, prepared.

>>> sennit.WildcardMatcher(["*.c", "*.h"]).matches("main.c")
True)");
  with_rules([&](const auto&... extra) { matcher.def("__init__", build, extra...); }, "patterns"_a,
             nb::kw_only(), "overlapping"_a = false);
  matcher.def("matches", matches, "text"_a, "Whether some pattern matches the whole text.")
      .def("find_all", find_all, "text"_a, "The matches within the text, ordered by end, start, id.");
  def_basics(matcher, "text");
}

const Binding kWildcardBinding("wildcard", bind);

}  // namespace
}  // namespace sennit::python
