// One wildcard pattern, matched within one line.
//
// The stars cut the pattern into segments of fixed length. Placing each middle segment as early as it can go
// leaves the most room for the rest, so no choice is ever taken back.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "approximate/segment.hpp"
#include "sennit/matcher.hpp"

namespace sennit::detail::approximate {

class WildcardPattern {
 public:
  /// Throws ArgumentError, which names `id`, if the pattern ends in a lone backslash.
  WildcardPattern(std::string_view pattern, std::size_t id, const Rules& rules);

  struct RunPlace {
    std::size_t segment = 0;
    std::size_t run = 0;
  };

  const std::vector<Segment>& segments() const { return segments_; }
  /// A run of plain characters, folded, which every match holds: the longest, until another is set.
  std::string_view key() const { return segments_[key_.segment].runs[key_.run].plain; }
  RunPlace key_place() const { return key_; }
  void set_key(RunPlace place) { key_ = place; }

  bool matches(const Subject& subject, Line line) const;
  /// Appends every match in the line or, for a pattern with a star, the leftmost and longest.
  void find(const Subject& subject, const Rules& rules, Line line, std::vector<Match>& matches) const;

  /// Whether find_at may be used: the pattern has no star, and is short enough to try at each of its keys.
  bool is_found_by_key() const;
  /// Appends the match, if any, whose key is the one at `key`. That lies within the line, between edges.
  void find_at(const Subject& subject, const Rules& rules, Line line, Line key,
               std::vector<Match>& matches) const;

 private:
  std::vector<Segment> segments_;
  std::size_t id_;
  RunPlace key_;
};

}  // namespace sennit::detail::approximate
