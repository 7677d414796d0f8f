#include "sennit/wildcard.hpp"

#include "approximate/common.hpp"

namespace sennit::python {
namespace {

/// The arguments of a one-shot call.
struct OneShot {
  OneShot(const Text& given, const Text& given_pattern, const Rules& rules, bool overlapping)
      : text(given),
        pattern(given_pattern),
        options(rules.apply(WildcardOptions{.overlapping = overlapping}, given.kind())) {
    given.require(given_pattern.kind(), "the text", "the pattern");
  }

  std::size_t cost() const { return text.bytes().size() * (1 + pattern.bytes().size() / 16); }

  Characters text;
  Characters pattern;
  WildcardOptions options;
};

bool match_once(nb::handle text, nb::handle pattern, bool ignore_case, bool ignore_accents) {
  const OneShot call(Text(text), Text(pattern, "pattern"), {ignore_case, ignore_accents, false, false, {}}, false);
  return interruptible(call.cost(), [call] { return wildcard_match(call.text.bytes(), call.pattern.bytes(), call.options); });
}

nb::object find_once(nb::handle text, nb::handle pattern, bool overlapping, bool ignore_case, bool ignore_accents,
                     bool whole_words, bool whole_lines, nb::handle line_end) {
  const Rules rules = {ignore_case, ignore_accents, whole_words, whole_lines, to_line_end(line_end)};
  const OneShot call(Text(text), Text(pattern, "pattern"), rules, overlapping);
  const auto matches =
      interruptible(call.cost(), [call] { return find_wildcard(call.text.bytes(), call.pattern.bytes(), call.options); });
  return list_of(matches, call.text,
                 [](std::size_t start, std::size_t end, const Match&) -> nb::object { return nb::make_tuple(start, end); });
}

class PyWildcardMatcher {
 public:
  PyWildcardMatcher(nb::handle patterns, bool overlapping, bool ignore_case, bool ignore_accents, bool whole_words,
                    bool whole_lines, nb::handle line_end)
      : patterns_(patterns, "patterns"),
        overlapping_(overlapping),
        rules_{ignore_case, ignore_accents, whole_words, whole_lines, to_line_end(line_end)},
        matcher_(patterns_.encoded(), rules_.apply(WildcardOptions{.overlapping = overlapping}, patterns_.kind())) {}

  bool matches(nb::handle given) const {
    const Characters text = patterns_.accept(given);
    return interruptible(patterns_.cost(text), [text, matcher = matcher_] { return matcher.matches(text.bytes()); });
  }

  nb::object find_all(nb::handle given) const {
    const Characters text = patterns_.accept(given);
    const auto matches =
        interruptible(patterns_.cost(text), [text, matcher = matcher_] { return matcher.find_all(text.bytes()); });
    return list_of(matches, text, [](std::size_t start, std::size_t end, const Match& match) -> nb::object {
      return nb::make_tuple(start, end, match.id);
    });
  }

  nb::object reduce() const {
    const nb::dict keywords = rules_.keywords();
    keywords["overlapping"] = overlapping_;
    return patterns_.reduce(nb::type<PyWildcardMatcher>(), keywords);
  }

 private:
  PatternList patterns_;
  bool overlapping_;
  Rules rules_;
  WildcardMatcher matcher_;
};

void bind(nb::module_& module) {
  module.def("wildcard_match", match_once, "text"_a, "pattern"_a, nb::kw_only(), "ignore_case"_a = false,
             "ignore_accents"_a = false,
             R"(Whether the pattern matches the whole text: ? is any character, * any run, and \ escapes.

>>> sennit.wildcard_match("report.txt", "*.t?t")
True)");
  with_rules([&](auto... extra) { module.def("find_wildcard", find_once, extra...); },
             R"(The (start, end) of each match, leftmost and then longest.

>>> sennit.find_wildcard("a cat, a cot", "c?t")
[(2, 5), (9, 12)])",
             "text"_a, "pattern"_a, nb::kw_only(), "overlapping"_a = false);

  nb::class_<PyWildcardMatcher> matcher(module, "WildcardMatcher", R"(A list of wildcard patterns, prepared.

>>> sennit.WildcardMatcher(["*.c", "*.h"]).matches("main.c")
True)");
  with_rules([&](auto... extra) { matcher.def(std::move(extra)...); }, nb::init<nb::handle, bool, bool, bool, bool, bool, nb::handle>(),
             "patterns"_a, nb::kw_only(), "overlapping"_a = false);
  matcher.def("matches", &PyWildcardMatcher::matches, "text"_a, "Whether some pattern matches the whole text.")
      .def("find_all", &PyWildcardMatcher::find_all, "text"_a, "The (start, end, id) of each match.")
      .def("__reduce__", &PyWildcardMatcher::reduce);
}

const Binding kBinding("wildcard", bind);

}  // namespace
}  // namespace sennit::python
