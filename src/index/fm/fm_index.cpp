#include "index/fm/fm_index.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "simd/prefetch.hpp"
#include "simd/words.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::indexing::fm {
namespace {

/// Chains of steps that run together: enough to hide a miss, and their blocks still fit the L1 cache.
constexpr std::size_t kChains = 64;
/// What one rank query counts for in a CancelPoll.
constexpr std::size_t kStepCost = 32;

}  // namespace
}  // namespace sennit::detail::indexing::fm

#define SENNIT_KERNEL "index/fm/rank_kernel.hpp"
#include "simd/for_each_level.hpp"
#define SENNIT_KERNEL "index/fm/query_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::indexing::fm {

Range FmIndex::find(std::string_view pattern) const {
  return SENNIT_DISPATCH(find_rows)(tables_, pattern);
}

void FmIndex::find(std::span<const std::string_view> patterns, Range* rows) const {
  for (std::size_t at = 0; at < patterns.size(); at += kChains) {
    SENNIT_DISPATCH(find_rows_together)(
        tables_, patterns.subspan(at, std::min(kChains, patterns.size() - at)), rows + at);
  }
}

std::vector<Follower> FmIndex::followers(std::string_view pattern) const {
  const Range rows = pattern.empty() ? Range{0, size() / unit() + 1} : find(pattern);
  std::vector<Follower> found;
  if (rows.size() != 0) SENNIT_DISPATCH(list_followers)(tables_, rows, 0, {}, found);
  return found;
}

void FmIndex::locate(std::span<std::uint32_t> rows, std::size_t length) const {
  for (std::size_t at = 0; at < rows.size(); at += kChains) {
    const std::span<std::uint32_t> chains = rows.subspan(at, std::min(kChains, rows.size() - at));
    threads::poll_cancelled(kStepCost * kLocateGap / 2 * chains.size());
    SENNIT_DISPATCH(lengths_of_rows)(tables_, chains);
    for (std::uint32_t& end : chains) {
      tables_.require(length <= end);
      end -= length;
    }
  }
}

std::string_view FmIndex::view(Range range, std::string& scratch) const {
  tables_.require(range.begin <= range.end && range.end <= size());
  if (range.size() == 0) return {};
  if (range.end <= tables_.head.size()) return tables_.head.substr(range.begin, range.size());
  const std::size_t tail_begin = size() - tables_.tail.size();
  if (range.begin >= tail_begin) return tables_.tail.substr(range.begin - tail_begin, range.size());

  const std::size_t begin = range.begin - range.begin % kReadGap;
  scratch.resize(range.end - begin);
  for (std::size_t at = 0; at < scratch.size(); at += kChains * kReadGap) {
    const std::size_t count = std::min(kChains * kReadGap, scratch.size() - at);
    threads::poll_cancelled(kStepCost * count);
    SENNIT_DISPATCH(decode_gaps)(tables_, begin + at, count, scratch.data() + at);
  }
  return scratch.erase(0, range.begin - begin);
}

}  // namespace sennit::detail::indexing::fm
