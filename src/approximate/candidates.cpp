#include "approximate/candidates.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace sennit::detail::approximate {
namespace {

bool has_few_misfits(const Pattern& pattern, const char* window, std::size_t k) {
  constexpr std::uint64_t kLowBits = 0x7F7F7F7F7F7F7F7F;
  std::size_t errors = 0;
  for (std::size_t row = 0; row < pattern.size(); row += 8) {
    const std::uint64_t misfits = pattern.misfits(row, window + row);
    const std::uint64_t ones = ((((misfits & kLowBits) + kLowBits) | misfits) & ~kLowBits) >> 7;
    errors += ones * 0x0101010101010101 >> 56;
    if (errors > k && row >= 16) return false;
  }
  return errors <= k;
}

/// Whether the pattern aligns within k errors, and within k diagonals of `window`. For each number of errors,
/// keeps the furthest row reached on each diagonal (Landau and Vishkin). It needs no table of the pattern.
[[gnu::always_inline]] inline bool aligns_nearby(const Pattern& pattern, const char* window, std::size_t k) {
  std::size_t furthest[2 * kMostCheckedErrors + 2] = {};
#pragma GCC unroll 3
  for (std::size_t errors = 0; errors <= k; ++errors) {
    std::size_t before = 0;
#pragma GCC unroll 5
    for (std::size_t diagonal = 0; diagonal <= 2 * k; ++diagonal) {
      std::size_t row =
          errors == 0 ? 0 : std::max(before, std::max(furthest[diagonal], furthest[diagonal + 1]) + 1);
      std::uint64_t misfits = 0;
      while ((misfits = pattern.misfits(row, window - k + diagonal + row)) == 0) {
        row += 8;
        if (row >= pattern.size()) return true;
      }
      before = std::exchange(furthest[diagonal], row + std::countr_zero(misfits) / 8);
    }
  }
  return false;
}

/// False only if no match passes through the diagonal that puts the pattern's start at `start`.
bool may_match(const Pattern& pattern, const Query& query, const Chunk& chunk, std::ptrdiff_t start) {
  // At the edge of a chunk, a longer pattern goes to the verifier unchecked.
  constexpr std::size_t kMostCopied = 256;
  const std::size_t k = query.k;
  const bool by_windows = query.substitutions_only || k == 0;
  if (!by_windows && k > kMostCheckedErrors) return true;
  char spare[kMostCopied];
  const char* const text =
      chunk.padded(start - static_cast<std::ptrdiff_t>(k), pattern.size() + 2 * k + 8, spare);
  if (text == nullptr) return true;
  if (by_windows) return has_few_misfits(pattern, text + k, k);
  // The usual numbers of errors have their loops unrolled.
  if (k == 1) return aligns_nearby(pattern, text + 1, 1);
  if (k == 2) return aligns_nearby(pattern, text + 2, 2);
  return aligns_nearby(pattern, text + k, k);
}

}  // namespace

std::size_t check_cost(const Pattern& pattern, const Query& query) {
  constexpr std::size_t kFinding = 40;
  if (query.substitutions_only) return kFinding + pattern.size() / 2;
  if (query.k > kMostCheckedErrors) return kFinding + 16 * pattern.size();
  return kFinding + 6 * (2 * query.k + 1) * (query.k + 1) + pattern.size() / 2;
}

double chance_of_few_misses(std::size_t rows, double miss, std::size_t most) {
  if (most >= rows) return 1;
  double term = 1;
  for (std::size_t row = 0; row < rows; ++row) term *= 1 - miss;
  double chance = term;
  for (std::size_t misses = 1; misses <= most; ++misses) {
    term *= miss / (1 - miss) * static_cast<double>(rows + 1 - misses) / static_cast<double>(misses);
    chance += term;
  }
  return chance;
}

void Candidates::restart(double budget) {
  budget_ = budget;
  spent_ = 0;
  waiting_count_ = 0;
  kept_.clear();
}

void Candidates::check_waiting() {
  const auto waiting = std::span(waiting_).first(std::exchange(waiting_count_, 0));
  for (const Place place : waiting) patterns_[place.id].prefetch();
  for (const Place place : waiting) check(place);
}

void Candidates::check(Place place) {
  const Pattern& pattern = patterns_[place.id];
  const std::ptrdiff_t slack = query_.substitutions_only ? 0 : static_cast<std::ptrdiff_t>(query_.k);
  const std::ptrdiff_t end = place.start + std::ssize(pattern);
  const EndRange ends = {static_cast<std::size_t>(std::max<std::ptrdiff_t>(end - slack, chunk_.first_end())),
                         std::min<std::size_t>(end + slack, chunk_.size())};
  if (ends.first > ends.last) return;
  // The pieces of one match come one after another.
  if (!kept_.empty() && kept_.back().id == place.id) {
    EndRange& known = kept_.back().ends;
    if (ends.first <= known.last && known.first <= ends.last) {
      known = {std::min(known.first, ends.first), std::max(known.last, ends.last)};
      return;
    }
  }
  spend(check_cost(pattern, query_));
  if (may_match(pattern, query_, chunk_, place.start)) kept_.push_back({place.id, ends});
}

void Candidates::verify(Verifier& verifier) {
  check_waiting();
  std::ranges::sort(kept_, threads::polling(poll_, [](const Kept& a, const Kept& b) {
                      return std::pair(a.id, a.ends.first) < std::pair(b.id, b.ends.first);
                    }));
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    const std::size_t id = kept_[i].id;
    ranges_.push_back(kept_[i].ends);
    if (i + 1 < kept_.size() && kept_[i + 1].id == id) continue;
    poll_.advance(ranges_.size() * patterns_[id].size());
    verifier.verify(patterns_[id], id, ranges_);
    ranges_.clear();
  }
}

}  // namespace sennit::detail::approximate
