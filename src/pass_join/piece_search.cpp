// Which pieces must a query look up, and where in itself?
//
// Read a word's pieces from the left, adding up (errors in the piece - 1). The sum ends at -s or below,
// and a piece that takes it to a new low has no error. Keep the first s such pieces. Then each gap of g
// pieces before a kept one has exactly g errors, so it shifts what follows by at most g; and the errors
// that remain must make up the rest of the difference in length.
//
// A swap of neighbours across a cut is charged to the piece on the left. The piece on the right is then
// whole but for its first character, which stands one place early in the query.
#include "pass_join/piece_search.hpp"

#include <algorithm>
#include <cstdlib>

#include "pass_join/piece_plan.hpp"
#include "shared/hash_table.hpp"
#include "threads/cancel.hpp"

#define SENNIT_KERNEL "pass_join/piece_search_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::pass_join {
namespace {

constexpr std::size_t kBatchProbes = 256;
constexpr std::size_t kWidestVectorLanes = 16;

}  // namespace

PieceSearch::PieceSearch(const PieceIndex& index, bool transpositions)
    : index_(index), transpositions_(transpositions) {
  probes_.reserve(kBatchProbes / 4);
}

std::span<const std::uint32_t> PieceSearch::candidates(std::string_view query, std::size_t k) {
  add(start(query, 0).characters().size(), k, 0);
  return finish();
}

const HashedWord& PieceSearch::start(std::string_view query, std::size_t least_id) {
  query_.assign(query);
  least_id_ = least_id;
  found_count_ = distinct_count_ = 0;
  return query_;
}

void PieceSearch::add(std::size_t length, std::size_t errors, std::uint32_t exact_key) {
  length_ = static_cast<std::ptrdiff_t>(length);
  const auto k = static_cast<std::ptrdiff_t>(errors);
  const std::uint32_t signature = query_.signature(length);
  auto group = std::ranges::lower_bound(index_.groups, length - std::min(length, errors), {},
                                        &PieceIndex::Group::length);
  for (; group != index_.groups.end() && group->length <= length + errors; ++group) {
    const auto growth = static_cast<std::ptrdiff_t>(length - group->length);
    Target target = {group->kept == 0 ? nullptr : &index_.cuts[group->first_cut], growth, 0, 0};
    if (index_.has_signatures(*group)) {
      target.signature = signature;
      target.most_flips = 2 * k - std::abs(growth);  // An insertion or deletion flips one bit, not two.
    }
    const std::uint64_t key = length_key(group->length, exact_key);
    static_assert(kMostKept == 2);
    if (group->kept == 0) add_probe(target, key);
    if (group->kept == 1) add_probes<1>(target, 0, 0, k, key);
    if (group->kept == 2) add_probes<2>(target, 0, 0, k, key);
  }
}

std::span<const std::uint32_t> PieceSearch::finish() {
  run_probes();
  keep_distinct();
  return {found_.data(), found_count_};
}

/// Every way to keep kKept more pieces from `piece` on, when what came before has moved it by `shift`.
template <std::size_t kKept>
void PieceSearch::add_probes(const Target& target, std::size_t piece, std::ptrdiff_t shift,
                             std::ptrdiff_t errors_left, std::uint64_t key) {
  if constexpr (kKept == 0) {
    add_probe(target, key);
  } else {
    for (std::ptrdiff_t gap = 0; gap <= errors_left; ++gap, ++piece) {
      const std::ptrdiff_t left = errors_left - gap;
      const std::ptrdiff_t start = target.cuts[piece];
      const std::ptrdiff_t end = target.cuts[piece + 1];
      const std::ptrdiff_t least = std::max({shift - gap, target.growth - left, -start});
      const std::ptrdiff_t most = std::min({shift + gap, target.growth + left, length_ - end});
      for (std::ptrdiff_t moved = least; moved <= most; ++moved) {
        add_probes<kKept - 1>(target, piece + 1, moved, left,
                              extend_key(key, piece, query_.piece(start + moved, end + moved)));
        if (transpositions_ && std::abs(moved - shift) < gap && start + moved > 0) {
          add_probes<kKept - 1>(target, piece + 1, moved, left,
                                extend_key(key, piece, query_.swapped_piece(start + moved, end + moved)));
        }
      }
    }
  }
}

inline void PieceSearch::add_probe(const Target& target, std::uint64_t key) {
  const auto bucket = static_cast<std::uint32_t>(index_.bucket_of(key));
  __builtin_prefetch(&index_.starts[bucket]);
  probes_.push_back({bucket, 0, PieceIndex::seal(target.signature, key), target.most_flips});
  if (probes_.size() == kBatchProbes) run_probes();
}

// In stages, so that the cache misses of all the probes overlap.
void PieceSearch::run_probes() {
  for (Probe& probe : probes_) {
    probe.end = index_.starts[probe.start + 1];
    probe.start = index_.starts[probe.start];
    __builtin_prefetch(index_.signatures.data() + probe.start);
    __builtin_prefetch(index_.signatures.data() + probe.end);
  }
  // Repetitive words are found by probe after probe; this bounds the memory that takes.
  constexpr std::size_t kManyFound = 1 << 16;
  for (std::size_t first = 0, end = 0; first < probes_.size(); first = end) {
    std::size_t entries = 0;
    for (; end < probes_.size() && entries < kManyFound; ++end)
      entries += probes_[end].end - probes_[end].start;
    threads::poll_cancelled(entries + 8 * (end - first));
    const std::size_t room = found_count_ + entries + kWidestVectorLanes;
    if (room > found_.size()) found_.resize(std::max(room, 2 * found_.size()));
    found_count_ =
        SENNIT_DISPATCH(filter_entries)(std::span(probes_).subspan(first, end - first),
                                        index_.signatures.data(), index_.ids.data(), &found_[found_count_]) -
        found_.data();
    if (found_count_ > 2 * distinct_count_ + kManyFound) keep_distinct();
  }
  probes_.clear();
}

void PieceSearch::keep_distinct() {
  constexpr std::uint32_t kFree = UINT32_MAX;
  seen_.assign(3 * found_count_ + 1, kFree);
  distinct_count_ = 0;
  for (const std::uint32_t id : std::span(found_.data(), found_count_)) {
    const std::size_t slot =
        linear_probe(home_slot(id * kFibonacciMultiplier, seen_.size()), seen_.size(),
                     [&](std::size_t at) { return int{seen_[at] == kFree} | int{seen_[at] == id}; });
    found_[distinct_count_] = id;
    distinct_count_ += (seen_[slot] == kFree) & (id >= least_id_);
    seen_[slot] = id;
  }
  found_count_ = distinct_count_;
}

}  // namespace sennit::detail::pass_join
