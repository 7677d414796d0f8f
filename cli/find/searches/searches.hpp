// The implementations of Search, among which make_search chooses.
#pragma once

#include "find/search.hpp"

namespace sennit::cli {

/// The next three take no pattern that is empty or holds the terminator.
std::unique_ptr<Search> matcher_search(Matcher matcher, char terminator);
/// One pattern, compared byte for byte.
std::unique_ptr<Search> finder_search(std::string_view pattern, const FindOptions& options);
/// A few patterns, each with a one-pattern algorithm, under any options.
std::unique_ptr<Search> classic_search(PatternSpan patterns, const FindOptions& options);

/// Any patterns. Those that the others cannot take are dealt with here, and the rest by make_rest's result.
std::unique_ptr<Search> empty_pattern_search(
    PatternSpan patterns, const FindOptions& options,
    const std::function<std::unique_ptr<Search>(PatternSpan)>& make_rest);
/// -x: any patterns, each equal to a whole line.
std::unique_ptr<Search> line_set_search(PatternSpan patterns, const FindOptions& options);
/// -k and --wildcard, under any options.
std::unique_ptr<Search> approximate_search(const Patterns& patterns, const FindOptions& options);
std::unique_ptr<Search> wildcard_search(PatternSpan patterns, const FindOptions& options);

/// Sorts `hits`, every occurrence of some patterns, and keeps those that `kind` reports.
void choose_hits(std::vector<Hit>& hits, MatchKind kind);

}  // namespace sennit::cli
