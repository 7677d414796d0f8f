// What counts as one character. Offsets count bytes either way.
#pragma once

namespace sennit {

enum class Unit {
  bytes,
  /// Of UTF-8. A byte that is not part of a valid sequence is one character, equal only to itself.
  code_points,
};

}  // namespace sennit
