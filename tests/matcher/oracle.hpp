// The matching rules done the slow, obvious way, and the random cases that the tests share.
#pragma once

#include <gtest/gtest.h>

#include <ostream>
#include <string>
#include <vector>

#include "sennit/matcher.hpp"
#include "support/strings.hpp"

namespace sennit {

inline void PrintTo(const Match& match, std::ostream* out) {
  *out << match.start << "-" << match.end << "#" << match.id;
}
inline void PrintTo(const Line& line, std::ostream* out) {
  *out << line.start << "-" << line.end;
}

namespace test {

inline constexpr MatchKind kKinds[] = {MatchKind::longest, MatchKind::first, MatchKind::overlapping};
inline constexpr Algorithm kListAlgorithms[] = {Algorithm::automatic, Algorithm::small_set, Algorithm::qgram,
                                                Algorithm::aho_corasick, Algorithm::rabin_karp};

inline constexpr LineEnd kLineEnds[] = {LineEnd::none, LineEnd::lf, LineEnd::lf_or_crlf, LineEnd::nul};

inline constexpr std::string_view kWordCharacters[] = {"", "-", "-.", "— ", "東€"};
inline const std::vector<std::string> kGaps = {
    " ", "  ", "\t", "\u00A0", ".", "-", "_", "—", "€", ", ", std::string(70, '.')};
inline const std::vector<std::string> kHostPieces = {".", ".",  ":",       "::",   "-", "_",   "/",
                                                     "1", "53", "1.2.3.4", "db8:", "x", "X.y", "東"};

struct Case {
  std::vector<std::string> patterns;
  std::string text;
  MatcherOptions options;
};

std::string describe(const Case& c);
std::vector<Match> naive_matches(const Case& c);
/// With "<id>" for each match.
std::string naive_replace(const Case& c);
/// With "<>" for each run of bytes that lie in occurrences.
std::string naive_redact(const Case& c);

/// Any kind, options and algorithm, on about `characters` awkward characters.
Case random_unicode_case(Random& random, std::size_t characters);

/// Likewise with the rules for spellings, lines, hosts, spacing and punctuation, on characters that bear on
/// those.
Case random_case_with_rules(Random& random, std::size_t characters);

/// Checks every one-shot call of `matcher` against the oracle.
testing::AssertionResult agrees(const Matcher& matcher, const Case& c);
inline testing::AssertionResult agrees(const Case& c) {
  return agrees(Matcher(c.patterns, c.options), c);
}

}  // namespace test
/// A replacement that shows which pattern matched.
inline void number_tag(const Match& match, std::string_view /*matched*/, std::string& output) {
  output += "<" + std::to_string(match.id) + ">";
}

}  // namespace sennit
