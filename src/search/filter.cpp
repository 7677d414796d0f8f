#include "search/filter.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <bitset>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "search/backwards.hpp"
#include "search/classic/run.hpp"
#include "search/classic/two_way.hpp"
#include "search/scan.hpp"
#include "simd/prefetch.hpp"
#include "threads/cancel.hpp"

#define SENNIT_KERNEL "search/filter_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::search {
namespace {

/// Two-Way with the bad-character rule at its simplest: no match covers a byte that the pattern lacks.
class SkippingTwoWay {
 public:
  explicit SkippingTwoWay(std::string_view pattern) : two_way_(pattern) {
    for (const char byte : pattern) bytes_[static_cast<std::uint8_t>(byte)] = true;
  }

  void search(std::string_view text, std::size_t start, auto&& report, auto& observer) const {
    two_way_.search(text, start, report, observer,
                    [this](char byte) { return !bytes_[static_cast<std::uint8_t>(byte)]; });
  }

 private:
  TwoWay two_way_;
  std::bitset<256> bytes_;
};

/// One search, in stretches. The engine is chosen again for each, as the probes have changed.
class FilteredSearch {
 public:
  FilteredSearch(const Filter& filter, std::string_view text, Hits& hits)
      : filter_(filter), scan_{text, filter.pattern, hits, filter.probes}, grams_(filter.grams) {}

  /// Adds the matches that start in [from, end).
  void run(std::size_t from, std::size_t end) {
    scan_.at = scan_.verification_cost = scan_.misses_since = from;
    scan_.misses = 0;
    if (scan_.starts() >= simd::kUncachedBytes && end - from >= simd::kPrefetchRegion)
      scan_.ahead = scan_.hits.goal() == Hits::Goal::last ? from - end : simd::kPrefetchRegion;
    while (scan_.at < end) {
      const std::size_t before = scan_.at;
      const Stop stop = filter_until(std::min(end, scan_.at + stretch_));
      if (stop == Stop::satisfied) return;
      if (stop == Stop::wasteful) recover(end);
      if (stop == Stop::at_end) fallbacks_in_a_row_ = 0;
      // What one part of the text needed should not slow down all the rest.
      if (stop == Stop::at_end && stretch_ == kLongestStretch && end - from > kLongestStretch)
        scan_.probes.drop_newest(filter_.probes.size());
      stretch_ = kLongestStretch;
      poll_.advance((scan_.at - before) / 8);
    }
  }

 private:
  static constexpr std::size_t kFirstStretch = 32 * 1024;
  static constexpr std::size_t kLongestStretch = 512 * 1024;
  static constexpr std::size_t kAmortisesGrams = 64 * 1024;
  /// Two-Way then runs for a megabyte, so that trying the filter again costs little even where it skips.
  static constexpr int kMostDoublings = 7;

  Stop filter_until(std::size_t end) {
    if (scan_.starts() < SENNIT_DISPATCH(kVectorBytes)) return SENNIT_DISPATCH(probe_few)(scan_, end);
    const bool samples =
        (grams_ != nullptr || end - scan_.at >= kAmortisesGrams) && filter_.samples_with(scan_.probes.size());
    if (!samples) return SENNIT_DISPATCH(probe)(scan_, end);
    if (grams_ == nullptr) grams_ = std::construct_at(&own_.grams, filter_.pattern);
    return SENNIT_DISPATCH(sample)(scan_, *grams_, end);
  }

  /// The filter has just learnt a probe from its failure, which is often all that a periodic text needs.
  void recover(std::size_t end) {
    if (retries_left_ > 0 && scan_.probes.size() < Probes::kMost) {
      --retries_left_;
    } else {
      fall_back(end);
    }
    scan_.verification_cost = 0;
  }

  /// Goes far enough to amortise the waste that the filter is allowed before it next gives up, and
  /// further where it keeps failing.
  void fall_back(std::size_t end) {
    const std::size_t size = filter_.pattern.size();
    if (!two_way_) two_way_.emplace(filter_.pattern);
    end = std::min(end, scan_.at + ((8 * (1024 + size)) << std::min(fallbacks_in_a_row_++, kMostDoublings)));
    scan_.at = run_classic(*two_way_, size, scan_.text.substr(0, end + size - 1), scan_.at, scan_.hits);
  }

  const Filter& filter_;
  Scan scan_;
  std::size_t stretch_ = kFirstStretch;
  int fallbacks_in_a_row_ = 0;
  std::size_t retries_left_ = Probes::kMost;  // For the whole search, which keeps it linear.
  const Grams* grams_;
  std::optional<SkippingTwoWay> two_way_;
  threads::CancelPoll poll_;
  // Not std::optional, whose whole storage GCC clears on construction.
  union Room {
    Room() {}
    Grams grams;
  } own_;
};

using OneMatch = std::size_t (*)(std::string_view, std::string_view, const Filter*);

template <bool backwards>
std::size_t choose_kernel(std::string_view text, std::string_view pattern, const Filter* prepared);

/// Set by the first call. One jump costs less than asking for the level, which a short search would notice.
template <bool backwards>
std::atomic<OneMatch> kernel = choose_kernel<backwards>;

template <bool backwards>
std::size_t choose_kernel(std::string_view text, std::string_view pattern, const Filter* prepared) {
  const OneMatch chosen = SENNIT_DISPATCH(one_match<backwards>);
  kernel<backwards>.store(chosen, std::memory_order_relaxed);
  return chosen(text, pattern, prepared);
}

}  // namespace

Filter Filter::for_one_text(std::string_view pattern, std::size_t text_size) {
  // Ranking a byte of the pattern takes as long as probing some 64 of the text.
  const std::size_t ranked = text_size / 64;
  return {pattern, Algorithm::automatic,
          ranked < 16 || pattern.size() <= 2 ? Probes(outer_pair(pattern))
                                             : Probes::rarest(pattern.substr(0, ranked))};
}

bool Filter::samples_with(std::size_t probe_count) const {
  if (algorithm == Algorithm::probes || pattern.size() < Grams::kShortestPattern) return false;
  return algorithm == Algorithm::sampling ||
         SENNIT_DISPATCH(probing_cost)(Grams::stride_for(pattern.size()), probe_count) >= 14;
}

void Filter::search(std::string_view text, std::size_t from, Hits& hits) const {
  const std::size_t starts = text.size() - pattern.size() + 1;
  FilteredSearch search(*this, text, hits);
  if (hits.goal() != Hits::Goal::last) return search.run(from, starts);
  search_backwards(starts, pattern.size(), hits,
                   [&](std::size_t begin, std::size_t end) { search.run(begin, end); });
}

std::size_t first_match(std::string_view text, std::string_view pattern, const Filter* prepared) {
  return kernel<false>.load(std::memory_order_relaxed)(text, pattern, prepared);
}

std::size_t last_match(std::string_view text, std::string_view pattern, const Filter* prepared) {
  return kernel<true>.load(std::memory_order_relaxed)(text, pattern, prepared);
}

std::size_t search_rest(std::string_view text, std::string_view pattern, const Filter* prepared,
                        bool backwards, std::size_t undecided) {
  const std::size_t size = undecided + pattern.size() - 1;
  const Filter filter = prepared != nullptr ? *prepared : Filter::for_one_text(pattern, size);
  Hits hits(backwards ? Hits::Goal::last : Hits::Goal::first, true);
  if (backwards) {
    filter.search(text.substr(0, size), 0, hits);
  } else {
    filter.search(text, text.size() - size, hits);
  }
  return hits.latest();
}

}  // namespace sennit::detail::search
