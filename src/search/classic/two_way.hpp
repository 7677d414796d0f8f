// Two-Way (Crochemore and Perrin 1991): cut the pattern at a critical position, where no repetition shorter
// than its period spans the cut. Match the right part forwards; a mismatch shifts past all that matched. Then
// match the left part backwards, and shift by the period. O(n + m) time, constant space.
#pragma once

#include <algorithm>
#include <functional>

#include "search/classic/window.hpp"

namespace sennit::detail::search {

class TwoWay {
 public:
  explicit TwoWay(std::string_view pattern) : pattern_(pattern) {
    // The later of the greatest suffixes under the two orders of bytes starts at a critical position.
    const Suffix ascending = greatest_suffix(pattern, std::less{});
    const Suffix descending = greatest_suffix(pattern, std::greater{});
    const Suffix right = ascending.start > descending.start ? ascending : descending;
    cut_ = right.start;
    if (pattern.substr(right.period).starts_with(pattern.substr(0, cut_))) {
      shift_ = right.period;
      overlap_ = pattern.size() - right.period;
    } else {
      shift_ = std::max(cut_, pattern.size() - cut_) + 1;  // The period is at least this.
    }
  }

  void search(std::string_view text, std::size_t start, auto&& report, auto& observer) const {
    search(text, start, report, observer, [](char) { return false; });
  }

  /// Also passes over each window whose last byte `is_foreign`: one that the pattern lacks.
  void search(std::string_view text, std::size_t start, auto&& report, auto& observer,
              auto is_foreign) const {
    const std::string_view pattern = pattern_;
    const std::size_t cut = cut_;
    for (std::size_t known = 0; start + pattern.size() <= text.size();) {
      if (is_foreign(text[start + pattern.size() - 1])) {
        start += pattern.size();
        known = 0;
        continue;
      }
      const std::size_t end = match_forward(text, start, pattern, std::max(cut, known), observer);
      if (end < pattern.size()) {
        start += end - cut + 1;
        known = 0;
        continue;
      }
      const bool found = known >= cut || match_backward(text, start, pattern, known, cut, observer) == known;
      if (found && !report(start)) return;
      start += shift_;
      known = overlap_;
    }
  }

  void describe(auto& observer) const {
    observer.number("critical position", cut_);
    observer.number("shift once the right part matches", shift_);
    observer.number("bytes known to match after that shift", overlap_);
  }

 private:
  struct Suffix {
    std::size_t start;
    std::size_t period;
  };

  static Suffix greatest_suffix(std::string_view pattern, auto less) {
    Suffix best = {0, 1};
    for (std::size_t rival = 1, equal = 0; rival + equal < pattern.size();) {
      const std::uint8_t ours = byte_at(pattern, best.start + equal);
      const std::uint8_t theirs = byte_at(pattern, rival + equal);
      if (less(ours, theirs)) {
        best = {rival++, 1};
        equal = 0;
      } else if (ours != theirs || ++equal == best.period) {
        rival += ours != theirs ? equal + 1 : equal;
        if (ours != theirs) best.period = rival - best.start;
        equal = 0;
      }
    }
    return best;
  }

  std::string_view pattern_;
  std::size_t cut_;
  std::size_t shift_;
  std::size_t overlap_ = 0;
};

}  // namespace sennit::detail::search
