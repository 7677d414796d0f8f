// The Aho-Corasick automaton that Matcher builds, laid open for drawing and teaching.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

namespace sennit {

struct AhoCorasickState {
  /// The state that this one extends by the byte `label`. The root is its own parent.
  std::size_t parent;
  char label;
  /// The state of the longest proper suffix that is also a prefix of a pattern.
  std::size_t failure;
  /// The patterns that this state spells. Those of its failure chain end here too.
  std::vector<std::size_t> ids;
};

/// The root first, then by depth. Linear time. Throws ArgumentError as Matcher does.
std::vector<AhoCorasickState> aho_corasick_states(std::span<const std::string_view> patterns);

}  // namespace sennit
