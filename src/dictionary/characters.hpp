// The fuzzy searches count errors in code points.
#pragma once

#include <cstddef>
#include <cstdint>

#include "unicode/code_points.hpp"

namespace sennit::detail::dictionary {

/// A word, by its position in a list, and its distance from a query.
struct Neighbour {
  std::uint32_t id;
  std::size_t distance;
};

}  // namespace sennit::detail::dictionary
