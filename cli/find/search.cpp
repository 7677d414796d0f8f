#include "find/search.hpp"

#include <algorithm>
#include <tuple>

#include "find/searches/searches.hpp"
#include "sennit/finder.hpp"

namespace sennit::cli {
namespace {

bool is_for_one_pattern(Algorithm algorithm) {
  return algorithm != Algorithm::automatic && algorithm != Algorithm::rabin_karp &&
         algorithm != Algorithm::aho_corasick && algorithm != Algorithm::small_set &&
         algorithm != Algorithm::qgram;
}

bool fits(const Matcher& saved, PatternSpan patterns, const MatcherOptions& wanted) {
  const auto rules = [](const MatcherOptions& options) {
    const bool ascii_matters = options.ignore_case || options.whole_words;
    return std::tuple(options.kind, options.ignore_case, options.whole_words, options.ignore_accents,
                      options.ascii && ascii_matters, options.algorithm);
  };
  return saved.size() == patterns.size() && rules(saved.options()) == rules(wanted);
}

std::unique_ptr<Search> exact_search(PatternSpan patterns, const FindOptions& options) {
  const MatcherOptions& matching = options.matching;
  const bool is_classic = is_for_one_pattern(matching.algorithm);
  const bool finder_has_it =
      is_classic || matching.algorithm == Algorithm::automatic || matching.algorithm == Algorithm::rabin_karp;
  if (patterns.size() == 1 && finder_has_it && !folds(matching) && !matching.whole_words) {
    return finder_search(patterns.front(), options);
  }
  if (is_classic) return classic_search(patterns, options);
  // Every kind selects the same lines, and this one is the quickest to build.
  MatcherOptions cheapest = matching;
  if (!options.needs_each_match()) cheapest.kind = MatchKind::overlapping;
  return matcher_search(Matcher(patterns, cheapest), options.terminator);
}

}  // namespace

std::unique_ptr<Search> make_search(const Patterns& patterns, const FindOptions& options,
                                    const std::optional<Matcher>& saved) {
  if (options.max_errors > 0U) return approximate_search(patterns, options);
  if (options.wildcard) return wildcard_search(patterns.all(), options);
  if (is_for_one_pattern(options.matching.algorithm) && patterns.listed().size() > 1) {
    throw UsageError(
        "--algorithm " + std::string(algorithm_name(options.matching.algorithm)) +
        " searches for one pattern; for a list, choose aho-corasick, rabin-karp, small-set or qgram");
  }
  if (options.whole_lines) return line_set_search(patterns.all(), options);
  if (saved && fits(*saved, patterns.all(), options.matching))
    return matcher_search(*saved, options.terminator);

  // A list has no line feeds, as they part its patterns; a saved matcher may.
  const bool may_hold_terminator = saved || options.terminator != '\n';
  const auto is_special = [&](std::string_view pattern) {
    return pattern.empty() ||
           (may_hold_terminator && pattern.find(options.terminator) != std::string_view::npos);
  };
  if (std::ranges::none_of(patterns.all(), is_special)) return exact_search(patterns.all(), options);
  return empty_pattern_search(patterns.all(), options,
                              [&](PatternSpan rest) { return exact_search(rest, options); });
}

void Search::find_lines(std::string_view text, std::vector<Line>& lines) const {
  scan(text, [&](std::span<const Hit> hits) { add_lines(text, hits, lines); });
}

Line Search::line_around(std::string_view text, std::size_t at, std::size_t floor) const {
  const std::size_t previous = rfind(text.substr(floor, at - floor), {&terminator_, 1});
  return {previous == std::string_view::npos ? floor : floor + previous + 1, text.find(terminator_, at)};
}

void Search::add_lines(std::string_view text, std::span<const Hit> hits, std::vector<Line>& lines) const {
  for (const Hit& hit : hits) {
    const std::size_t floor = lines.empty() ? 0 : lines.back().end + 1;
    if (hit.start >= floor) lines.push_back(line_around(text, hit.start, floor));
  }
}

void choose_hits(std::vector<Hit>& hits, MatchKind kind) {
  if (kind == MatchKind::overlapping) {
    std::ranges::sort(hits, {}, [](const Hit& hit) { return std::tuple(hit.end, hit.start, hit.id); });
    return;
  }
  std::ranges::sort(hits, {}, [&](const Hit& hit) {
    return std::tuple(hit.start, kind == MatchKind::longest ? ~hit.end : 0, hit.id);
  });
  std::size_t kept = 0;
  for (const Hit& hit : hits) {
    if (kept == 0 || hit.start >= hits[kept - 1].end) hits[kept++] = hit;
  }
  hits.resize(kept);
}

}  // namespace sennit::cli
