// Cuts the table into strips of rows that fit the first cache and narrow lanes.
#include "alignment/sweep.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <optional>
#include <utility>

#include "alignment/lane_memory.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::alignment {
namespace {

/// How far the cell above a strip may move from the base, and how much the scores in one of its columns may
/// differ. Together they leave 16-bit lanes room for one more step.
constexpr Score kMostDrift = 4000;
constexpr std::size_t kNarrowSpread = 24'000;
/// With 16-bit lanes, H, E and the profiles of four bases then take 24 KB of the first cache.
constexpr std::size_t kMostStripRows = 2048;
/// Strips are multiples of this, which every vector divides, so that only the last is padded.
constexpr std::size_t kLeastStripRows = 64;

struct Strip {
  const Scoring& scoring;
  Codes a;
  Codes b;  ///< The strip's rows.
  std::size_t first_row;
  BestRow best_row;
};

/// The scores of a character against a strip's rows, plus a skew, in striped order. Each is made when it is
/// first needed and kept in a direct-mapped cache, so the size of the alphabet does not matter.
template <class Lane>
class StripProfiles {
 public:
  StripProfiles(const Strip& strip, std::size_t lanes, int skew)
      : scoring_(strip.scoring),
        skew_(skew),
        lanes_(lanes),
        rows_(strip.b.size()),
        striped_((rows_ + lanes - 1) / lanes * lanes, 0),
        memory_(kSlots * striped_.size()) {
    for (std::size_t lane = 0, row = 0; row < rows_; ++lane) {
      for (std::size_t at = lane; at < striped_.size() && row < rows_; at += lanes)
        striped_[at] = strip.b[row++];
    }
    // No character has its neighbour's slot.
    for (std::size_t slot = 0; slot < kSlots; ++slot) held_[slot] = static_cast<char32_t>(slot + 1);
  }

  const Lane* of(char32_t character) {
    Lane* const profile = memory_.data() + character % kSlots * striped_.size();
    if (std::exchange(held_[character % kSlots], character) != character) [[unlikely]]
      fill(character, profile);
    return profile;
  }

 private:
  /// The letters of both cases have a slot each.
  static constexpr std::size_t kSlots = 64;

  [[gnu::noinline]] void fill(char32_t character, Lane* profile) const {
    const int skew = skew_;
    const std::size_t size = striped_.size();
    const char32_t* const rows = striped_.data();
    if (scoring_.letters() != 0) {
      const int* const scores = scoring_.row(character);
      for (std::size_t at = 0; at < size; ++at) profile[at] = static_cast<Lane>(scores[rows[at]] + skew);
    } else {
      const auto match = static_cast<Lane>(scoring_.match() + skew);
      const auto mismatch = static_cast<Lane>(scoring_.mismatch() + skew);
      for (std::size_t at = 0; at < size; ++at) profile[at] = rows[at] == character ? match : mismatch;
    }
    // Padding that costs the surcharge never outscores the last row, so F passes through it unchanged.
    const std::size_t rows_per_lane = size / lanes_;
    for (std::size_t lane = lanes_, row = size; row > rows_;) {
      --lane;
      for (std::size_t step = rows_per_lane; step-- > 0 && row > rows_; --row)
        profile[step * lanes_ + lane] = static_cast<Lane>(-scoring_.gap_surcharge());
    }
  }

  const Scoring& scoring_;
  int skew_;
  std::size_t lanes_;
  std::size_t rows_;
  std::u32string striped_;
  LaneMemory<Lane> memory_;
  char32_t held_[kSlots];
};

/// What the strips of a local sweep in bytes hand down, as scores plus `zero`.
struct ByteSweep {
  std::uint8_t zero;
  std::uint8_t best;
  std::vector<std::uint8_t> last_row;
  std::vector<std::uint8_t> gaps_below;  ///< F in the row after the last.
};

}  // namespace
}  // namespace sennit::detail::alignment

#define SENNIT_KERNEL "alignment/sweep_kernel.hpp"
#include "simd/for_each_level.hpp"
#define SENNIT_KERNEL "alignment/byte_sweep_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::alignment {
namespace {

/// The skewed scores of row 0 or column 0.
std::vector<Score> first_edge(std::size_t length, Score slope, Score surcharge) {
  std::vector<Score> edge(length + 1);
  for (std::size_t i = 1; i <= length; ++i) edge[i] = static_cast<Score>(i) * slope - surcharge;
  return edge;
}

void remove_skew(std::vector<Score>& edge, std::size_t other_length, Score extend) {
  for (std::size_t i = 0; i < edge.size(); ++i) edge[i] -= static_cast<Score>(i + other_length) * extend;
}

/// The best local score, if it fits 8-bit lanes, as that of unrelated sequences does. Related ones mostly
/// overflow within a few columns.
std::optional<Score> local_score_in_bytes(const Scoring& scoring, Codes a, Codes b) {
  const int bias = std::max(scoring.gap_open() + scoring.gap_extend(), -scoring.lowest());
  // Gaps that never fade would run through every lane in every column.
  if (bias + scoring.highest() > INT8_MAX || scoring.gap_extend() == 0) return std::nullopt;
  const auto zero = static_cast<std::uint8_t>(bias);
  const std::vector<std::uint8_t> zeros(a.size() + 1, zero);
  ByteSweep swept = {zero, zero, zeros, zeros};
  for (std::size_t first = 0; first < b.size(); first += 2 * kMostStripRows) {
    const Codes strip = b.substr(first, 2 * kMostStripRows);
    threads::poll_cancelled(strip.size() * (a.size() / 32 + 4));
    if (!SENNIT_DISPATCH(sweep_strip_in_bytes)({scoring, a, strip, first, BestRow::skip}, swept))
      return std::nullopt;
  }
  return swept.best - bias;
}

}  // namespace

Sweep sweep(const Scoring& scoring, Codes a, Codes b, Start start, BestRow best_row) {
  const bool is_local = start == Start::anywhere;
  const bool has_free_edges = is_local || start == Start::edges;
  const Score extend = scoring.gap_extend();
  const Score surcharge = scoring.gap_surcharge();
  Sweep swept;
  swept.last_row = first_edge(a.size(), has_free_edges ? extend : 0, has_free_edges ? 0 : surcharge);
  swept.last_column =
      first_edge(b.size(), has_free_edges ? extend : 0, start == Start::corner ? surcharge : 0);
  swept.last_column[0] = swept.last_row.back();
  swept.last_row_in_gap = swept.last_row;
  for (Score& score : swept.last_row_in_gap) score -= surcharge;

  // No skewed score is further from its neighbour's, even with the skewed 0 of a local alignment taken off.
  const auto step =
      static_cast<std::size_t>(std::max({scoring.highest(), -scoring.lowest(), 1}) + surcharge + 3 * extend);
  const std::size_t narrow_rows = kNarrowSpread / step / kLeastStripRows * kLeastStripRows;
  const std::size_t rows = narrow_rows != 0 ? std::min(narrow_rows, kMostStripRows) : kMostStripRows / 2;
  const auto kernel = narrow_rows != 0 ? (is_local ? SENNIT_DISPATCH(sweep_strip<std::int16_t, true>)
                                                   : SENNIT_DISPATCH(sweep_strip<std::int16_t, false>))
                                       : (is_local ? SENNIT_DISPATCH(sweep_strip<std::int32_t, true>)
                                                   : SENNIT_DISPATCH(sweep_strip<std::int32_t, false>));
  for (std::size_t first = 0; first < b.size(); first += rows) {
    const Codes strip = b.substr(first, rows);
    threads::poll_cancelled(strip.size() * (a.size() / 16 + 4));
    kernel({scoring, a, strip, first, best_row}, swept);
  }

  swept.last_row_in_gap[0] = swept.last_row[0];
  remove_skew(swept.last_row, b.size(), extend);
  remove_skew(swept.last_row_in_gap, b.size(), extend);
  remove_skew(swept.last_column, a.size(), extend);
  return swept;
}

Cell best_on_edges(const Sweep& swept, std::size_t first) {
  const std::size_t columns = swept.last_row.size() - 1;
  const std::size_t rows = swept.last_column.size() - 1;
  Cell best = {std::numeric_limits<Score>::min()};
  for (std::size_t column = first; column < columns; ++column) {
    if (swept.last_row[column] > best.score) best = {swept.last_row[column], column, rows};
  }
  for (std::size_t row = first; row <= rows; ++row) {
    if (swept.last_column[row] > best.score) best = {swept.last_column[row], columns, row};
  }
  return best;
}

Cell best_end(const Scoring& scoring, Codes a, Codes b, BestRow best_row) {
  if (scoring.mode() == AlignmentMode::global)
    return {sweep(scoring, a, b, Start::corner).last_row.back(), a.size(), b.size()};
  if (a.empty() || b.empty()) return {};
  if (scoring.mode() == AlignmentMode::local) return sweep(scoring, a, b, Start::anywhere, best_row).best;
  return best_on_edges(sweep(scoring, a, b, Start::edges), 1);
}

Score best_score(const Scoring& scoring, Codes a, Codes b) {
  if (scoring.mode() == AlignmentMode::local) {
    if (const std::optional<Score> score = local_score_in_bytes(scoring, a, b)) return *score;
  }
  return best_end(scoring, a, b, BestRow::skip).score;
}

}  // namespace sennit::detail::alignment
