// Search with errors, for text and for DNA motifs.
#include "sennit/approximate.hpp"

#include "approximate/common.hpp"
#include "sennit/error.hpp"
#include "sennit/motif.hpp"

namespace sennit::python {
namespace {

NamedTuple site_type;
NamedTuple approximate_match_type;
NamedTuple motif_match_type;

std::size_t cost_of(const Characters& text, const Characters& pattern) {
  return text.bytes().size() * (1 + pattern.bytes().size() / 16);
}

nb::object find_approximate_once(nb::handle text_object, nb::handle pattern_object, nb::handle k,
                                 bool all_ends, bool substitutions_only, bool ignore_case,
                                 bool ignore_accents, bool whole_words, bool whole_lines,
                                 nb::handle line_end) {
  const Text given(text_object);
  const Text given_pattern(pattern_object, "pattern");
  given.require(given_pattern.kind(), "the text", "the pattern");
  const Characters text(given);
  const Characters pattern(given_pattern);
  const Rules rules = {ignore_case, ignore_accents, whole_words, whole_lines, to_line_end(line_end)};
  const auto options = rules.apply(
      ApproximateOptions{.all_ends = all_ends, .substitutions_only = substitutions_only}, given.kind());
  const auto matches = interruptible(cost_of(text, pattern), [=, errors = to_size(k, "k")] {
    return find_approximate(text.bytes(), pattern.bytes(), errors, options);
  });
  return list_of(matches, text, [](std::size_t start, std::size_t end, const ApproximateMatch& match) {
    return site_type(start, end, match.distance);
  });
}

class PyApproximateMatcher {
 public:
  PyApproximateMatcher(nb::handle patterns, nb::handle k, bool all_ends, bool substitutions_only,
                       bool ignore_case, bool ignore_accents, bool whole_words, bool whole_lines,
                       nb::handle line_end)
      : patterns_(patterns, "patterns"),
        k_(to_size(k, "k")),
        rules_{ignore_case, ignore_accents, whole_words, whole_lines, to_line_end(line_end)},
        options_(
            rules_.apply(ApproximateOptions{.all_ends = all_ends, .substitutions_only = substitutions_only},
                         patterns_.kind())),
        matcher_(patterns_.encoded(), k_, options_) {}

  const ApproximateMatcher& matcher() const { return matcher_; }
  const PatternList& patterns() const { return patterns_; }
  Characters accept(nb::handle text) const { return patterns_.accept(text); }

  nb::object find_all(nb::handle given) const {
    const Characters text = accept(given);
    const auto matches = patterns_.run(matcher_, &ApproximateMatcher::find_all, text);
    return list_of(matches, text, [](std::size_t start, std::size_t end, const ApproximateMatch& match) {
      return approximate_match_type(start, end, match.distance, match.id);
    });
  }

  nb::object reduce() const {
    const nb::dict keywords = rules_.keywords();
    keywords["k"] = k_;
    keywords["all_ends"] = options_.all_ends;
    keywords["substitutions_only"] = options_.substitutions_only;
    return patterns_.reduce(nb::type<PyApproximateMatcher>(), keywords);
  }

 private:
  PatternList patterns_;
  std::size_t k_;
  Rules rules_;
  ApproximateOptions options_;
  ApproximateMatcher matcher_;
};

/// Motifs are searched in bytes, so a str beyond ASCII would have its errors miscounted.
Characters sequence_of(const Text& text) {
  if (!text.units().is_utf8) throw ArgumentError("the sequence holds a character that is not ASCII");
  return Characters(text);
}

nb::object motif_list(const std::vector<MotifMatch>& matches) {
  return to_list(matches, [](const MotifMatch& match) {
    return motif_match_type(match.start, match.end, match.distance,
                            make_text({&match.strand, 1}, TextKind::str), match.id);
  });
}

nb::object find_motif_once(nb::handle sequence_object, nb::handle motif_object, nb::handle k,
                           bool both_strands, bool all_ends, bool substitutions_only) {
  const Characters sequence = sequence_of(Text(sequence_object, "sequence"));
  const Characters motif(Text(motif_object, "motif"));
  return motif_list(interruptible(cost_of(sequence, motif), [=, errors = to_size(k, "k")] {
    return find_motif(sequence.bytes(), motif.bytes(), errors, {both_strands, all_ends, substitutions_only});
  }));
}

class PyMotifMatcher {
 public:
  PyMotifMatcher(nb::handle motifs, nb::handle k, bool both_strands, bool all_ends, bool substitutions_only)
      : motifs_(motifs, "motifs"),
        k_(to_size(k, "k")),
        options_{both_strands, all_ends, substitutions_only},
        matcher_(motifs_.encoded(), k_, options_) {}

  const MotifMatcher& matcher() const { return matcher_; }
  const PatternList& patterns() const { return motifs_; }
  Characters accept(nb::handle text) const { return sequence_of(Text(text, "sequence")); }

  nb::object find_all(nb::handle given) const {
    return motif_list(motifs_.run(matcher_, &MotifMatcher::find_all, accept(given)));
  }

  nb::object reduce() const {
    const nb::dict keywords;
    keywords["k"] = k_;
    keywords["both_strands"] = options_.both_strands;
    keywords["all_ends"] = options_.all_ends;
    keywords["substitutions_only"] = options_.substitutions_only;
    return motifs_.reduce(nb::type<PyMotifMatcher>(), keywords);
  }

 private:
  PatternList motifs_;
  std::size_t k_;
  MotifOptions options_;
  MotifMatcher matcher_;
};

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
             nb::kw_only());

  nb::class_<PyApproximateMatcher> matcher(module, "ApproximateMatcher",
                                           R"(A list of patterns, prepared for search with up to k errors.

>>> sennit.ApproximateMatcher(["chair", "table"], 1).find_all("a cable")
[ApproximateMatch(start=2, end=7, distance=1, id=1)])");
  with_rules([&](auto init, const auto&... extra) { matcher.def(std::move(init), extra...); },
             nb::init<nb::handle, nb::handle, bool, bool, bool, bool, bool, bool, nb::handle>(), "patterns"_a,
             "k"_a, "all_ends"_a = false, "substitutions_only"_a = false, nb::kw_only());
  def_basics(matcher, "text");
  matcher.def("find_all", &PyApproximateMatcher::find_all, "text"_a,
              "The matches of every pattern, ordered by end, start, id. They may overlap.");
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
      .def(nb::init<nb::handle, nb::handle, bool, bool, bool>(), "motifs"_a, "k"_a = 0, nb::kw_only(),
           "both_strands"_a = false, "all_ends"_a = false, "substitutions_only"_a = false)
      .def("find_all", &PyMotifMatcher::find_all, "sequence"_a,
           "The matches, ordered by end, start, id, strand.");
  def_basics(matcher, "sequence");
}

const Binding kBinding("approximate", [](nb::module_& module) {
  bind_text(module);
  bind_motifs(module);
});

}  // namespace
}  // namespace sennit::python
