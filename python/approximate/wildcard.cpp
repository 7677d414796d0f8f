#include "sennit/wildcard.hpp"

#include "approximate/common.hpp"

namespace sennit::python {
namespace {

nb::object match_list(const std::vector<Match>& matches, const Characters& text) {
  if (matches.empty()) return nb::list();
  const nb::object type = nb::module_::import_("sennit").attr("Match");
  return list_of(matches, text, [&](std::size_t start, std::size_t end, const Match& match) {
    return type(start, end, match.id);
  });
}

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
  const OneShot call(Text(text), Text(pattern, "pattern"), {ignore_case, ignore_accents, false, false, {}},
                     false);
  return interruptible(
      call.cost(), [call] { return wildcard_match(call.text.bytes(), call.pattern.bytes(), call.options); });
}

nb::object find_once(nb::handle text, nb::handle pattern, bool overlapping, bool ignore_case,
                     bool ignore_accents, bool whole_words, bool whole_lines, nb::handle line_end) {
  const Rules rules = {ignore_case, ignore_accents, whole_words, whole_lines, to_line_end(line_end)};
  const OneShot call(Text(text), Text(pattern, "pattern"), rules, overlapping);
  const auto matches = interruptible(
      call.cost(), [call] { return find_wildcard(call.text.bytes(), call.pattern.bytes(), call.options); });
  return match_list(matches, call.text);
}

class PyWildcardMatcher {
 public:
  PyWildcardMatcher(nb::handle patterns, bool overlapping, bool ignore_case, bool ignore_accents,
                    bool whole_words, bool whole_lines, nb::handle line_end)
      : patterns_(patterns, "patterns"),
        overlapping_(overlapping),
        rules_{ignore_case, ignore_accents, whole_words, whole_lines, to_line_end(line_end)},
        matcher_(patterns_.encoded(),
                 rules_.apply(WildcardOptions{.overlapping = overlapping}, patterns_.kind())) {}

  const WildcardMatcher& matcher() const { return matcher_; }
  const PatternList& patterns() const { return patterns_; }
  Characters accept(nb::handle text) const { return patterns_.accept(text); }

  bool matches(nb::handle given) const {
    return patterns_.run(matcher_, &WildcardMatcher::matches, accept(given));
  }

  nb::object find_all(nb::handle given) const {
    const Characters text = accept(given);
    return match_list(patterns_.run(matcher_, &WildcardMatcher::find_all, text), text);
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
  with_rules([&](const auto&... extra) { module.def("find_wildcard", find_once, extra...); },
             R"(The matches within the text, leftmost and then longest.

>>> sennit.find_wildcard("a cat, a cot", "c?t")
[Match(start=2, end=5, id=0), Match(start=9, end=12, id=0)])",
             "text"_a, "pattern"_a, nb::kw_only(), "overlapping"_a = false);

  nb::class_<PyWildcardMatcher> matcher(module, "WildcardMatcher", R"(A list of wildcard patterns, prepared.

>>> sennit.WildcardMatcher(["*.c", "*.h"]).matches("main.c")
True)");
  with_rules([&](auto init, const auto&... extra) { matcher.def(std::move(init), extra...); },
             nb::init<nb::handle, bool, bool, bool, bool, bool, nb::handle>(), "patterns"_a, nb::kw_only(),
             "overlapping"_a = false);
  matcher
      .def("matches", &PyWildcardMatcher::matches, "text"_a, "Whether some pattern matches the whole text.")
      .def("find_all", &PyWildcardMatcher::find_all, "text"_a,
           "The matches within the text, ordered by end, start, id.");
  def_basics(matcher, "text");
}

const Binding kBinding("wildcard", bind);

}  // namespace
}  // namespace sennit::python
