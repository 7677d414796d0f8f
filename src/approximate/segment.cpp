// Shift-And (Baeza-Yates and Gonnet 1992): bit r of the state says that the first r + 1 rows of the segment
// end here. A plain row takes a code point of the folded text, and a `?` all that one character folded to.
//
// So places differ in length, and the state does not know where they start. But a later end has a later
// start, and the same automaton run backwards meets the starts in the order of the ends.
#include "approximate/segment.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "approximate/row_masks.hpp"
#include "threads/cancel.hpp"
#include "unicode/code_points.hpp"

namespace sennit::detail::approximate {
namespace {

class ShiftAnd {
 public:
  /// `gaps` tells for each row of the pattern whether it is a `?`.
  ShiftAnd(const Pattern& pattern, const std::vector<bool>& gaps, bool on_bytes, RowMasks::Order order)
      : on_bytes_(on_bytes),
        is_backwards_(order == RowMasks::Order::backwards),
        last_row_(pattern.size() - 1),
        masks_(order),
        gaps_(last_row_ / 64 + 1),
        state_(gaps_.size()) {
    masks_.assign(pattern);
    for (std::size_t row = 0; row <= last_row_; ++row)
      gaps_[row / 64] |= std::uint64_t{gaps[is_backwards_ ? last_row_ - row : row]} << row % 64;
  }

  void restart() { std::fill_n(state_.begin(), std::exchange(used_, 0), 0); }

  /// Takes what one character folded to, and returns whether the whole segment ends with it.
  bool step(std::string_view character) {
    poll_.advance(used_ + 4);
    const auto [symbol, length] = on_bytes_ ? unicode::Character{static_cast<std::uint8_t>(character[0]), 1}
                                            : unicode::decode(character, 0);
    if (length == character.size()) {
      shift(1, [&, fits = masks_.of(symbol)](std::size_t word) { return fits[word] | gaps_[word]; });
    } else {
      step_over_several(character);
    }
    while (used_ > 0 && state_[used_ - 1] == 0) --used_;
    return (state_.back() >> last_row_ % 64 & 1) != 0;
  }

 private:
  template <class Fits>
  void shift(std::uint64_t carry, Fits fits) {
    used_ = std::min(used_ + 1, state_.size());
    std::uint64_t* const state = state_.data();
    for (std::size_t word = used_ - 1; word > 0; --word)
      state[word] = (state[word] << 1 | state[word - 1] >> 63) & fits(word);
    state[0] = (state[0] << 1 | carry) & fits(0);
  }

  void step_over_several(std::string_view character) {
    unicode::decode_into(character, symbols_);
    if (is_backwards_) std::ranges::reverse(symbols_);
    other_state_ = state_;
    shift(1, [&](std::size_t word) { return gaps_[word]; });
    state_.swap(other_state_);
    std::uint64_t may_start = 1;
    for (const char32_t symbol : symbols_) {
      shift(std::exchange(may_start, 0),
            [&, fits = masks_.of(symbol)](std::size_t word) { return fits[word] & ~gaps_[word]; });
    }
    for (std::size_t word = 0; word < used_; ++word) state_[word] |= other_state_[word];
  }

  bool on_bytes_;
  bool is_backwards_;
  std::size_t last_row_;
  RowMasks masks_;
  std::vector<std::uint64_t> gaps_;
  std::vector<std::uint64_t> state_;
  /// The words of the state after these are zero.
  std::size_t used_ = 0;
  std::vector<std::uint64_t> other_state_;
  std::u32string symbols_;
  threads::CancelPoll poll_;
};

}  // namespace

void shift_and_places(const Subject& subject, const Segment& segment, Line range,
                      const std::function<bool(Line)>& visit) {
  const bool on_bytes = subject.on_bytes();
  std::string rows;
  std::vector<bool> gaps;
  std::u32string symbols;
  for (const PlainRun& run : segment.runs) {
    rows.append(run.plain).append(run.gap, '?');
    if (!on_bytes) unicode::decode_into(run.plain, symbols);
    gaps.insert(gaps.end(), on_bytes ? run.plain.size() : symbols.size(), false);
    gaps.insert(gaps.end(), run.gap, true);
  }
  const Pattern pattern(rows, {.rules = {.unit = on_bytes ? Unit::bytes : Unit::code_points}});
  ShiftAnd forwards(pattern, gaps, on_bytes, RowMasks::Order::forwards);
  ShiftAnd backwards(pattern, gaps, on_bytes, RowMasks::Order::backwards);

  const std::string_view text = subject.text();
  std::vector<Line> places;
  for (std::size_t at = range.start; at < range.end; places.clear()) {
    // Going on for a segment's length after the first end pays for the way back.
    for (std::size_t left = pattern.size(); at < range.end && left > 0; left -= places.empty() ? 0 : 1) {
      const std::size_t start = std::exchange(at, subject.edge_after(at));
      if (forwards.step(text.substr(start, at - start))) places.push_back({0, at});
    }
    if (places.empty()) return;
    backwards.restart();
    for (std::size_t back = places.back().end, unknown = places.size(); unknown > 0;) {
      const std::size_t end = std::exchange(back, subject.edge_up_to(back - 1));
      if (backwards.step(text.substr(back, end - back))) places[--unknown].start = back;
    }
    if (!std::ranges::all_of(places, std::cref(visit))) return;
  }
}

}  // namespace sennit::detail::approximate
