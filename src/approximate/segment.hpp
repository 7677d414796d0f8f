// The part of a wildcard pattern between two stars, and a search for it that no text slows down.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "approximate/rules.hpp"
#include "sennit/matcher.hpp"

namespace sennit::detail::approximate {

/// Plain characters, folded, and then some `?`.
struct PlainRun {
  std::string plain;
  std::size_t gap = 0;
};

struct Segment {
  std::vector<PlainRun> runs = std::vector<PlainRun>(1);
  /// The plain bytes and the `?`.
  std::size_t size = 0;
};

/// Hands over the segment's places within `range`, whose ends are edges, in order until `visit` returns
/// false. Takes size / 64 steps a character. The size is above 0 and below 2^32.
void shift_and_places(const Subject& subject, const Segment& segment, Line range,
                      const std::function<bool(Line)>& visit);

}  // namespace sennit::detail::approximate
