// A folded copy of a text, for searches that compare bytes, with the way back to the original.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "find/searches/searches.hpp"

namespace sennit::cli {

class Folded {
 public:
  /// Copies nothing if the options fold nothing.
  Folded(std::string_view original, const MatcherOptions& options);

  std::string_view text() const { return is_copy_ ? folded_ : original_; }

  /// Moves a hit in text() to the original. Returns false if it starts or ends inside what one
  /// character folds to, or fails the whole-word test.
  bool accept(Hit& hit) const;

 private:
  /// Maps offsets one character at a time, which only a text beyond ASCII with a hit pays for.
  void map_offsets() const;

  std::string_view original_;
  const MatcherOptions& options_;
  bool is_copy_;
  bool keeps_offsets_;
  std::string folded_;
  mutable std::vector<std::size_t> origins_;
};

}  // namespace sennit::cli
