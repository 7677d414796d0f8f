#include "approximate/motif/sites.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include "threads/cancel.hpp"

namespace sennit::detail::motif {
namespace {

/// `ends` are one motif's, in order. An end that is not among them is further than any that is.
bool closes_minimum(std::span<const ApproximateMatch> ends, std::size_t at, std::size_t period) {
  const auto are_neighbours = [&](std::size_t one, std::size_t next) {
    return ends[one].end + 1 == ends[next].end + (next == 0 ? period : 0);
  };
  const std::size_t distance = ends[at].distance;
  if (const std::size_t next = at + 1 == ends.size() ? 0 : at + 1;
      are_neighbours(at, next) && ends[next].distance <= distance) {
    const auto is_level = [&](const ApproximateMatch& end) { return end.distance == distance; };
    return next == 0 && ends.size() == period && std::ranges::all_of(ends, is_level);
  }
  while (true) {
    const std::size_t before = (at == 0 ? ends.size() : at) - 1;
    if (!are_neighbours(before, at)) return true;
    if (ends[before].distance != distance) return ends[before].distance > distance;
    at = before;
  }
}

}  // namespace

void order_matches(Matches& matches) {
  const auto precedes = [](const ApproximateMatch& a, const ApproximateMatch& b) {
    return std::tie(a.end, a.start, a.id) < std::tie(b.end, b.start, b.id);
  };
  threads::CancelPoll poll;
  if (!std::ranges::is_sorted(matches, precedes))
    std::ranges::sort(matches, threads::polling(poll, precedes));
}

void keep_local_minima(Matches& ends, std::size_t period) {
  threads::CancelPoll poll;
  std::ranges::sort(ends, threads::polling(poll, [](const ApproximateMatch& a, const ApproximateMatch& b) {
                      return std::tie(a.id, a.end) < std::tie(b.id, b.end);
                    }));
  Matches sites;
  for (auto first = ends.begin(), last = first; first != ends.end(); first = last) {
    last = std::find_if(first, ends.end(), [&](const ApproximateMatch& end) { return end.id != first->id; });
    const std::span<const ApproximateMatch> of_motif(first, last);
    for (std::size_t at = 0; at < of_motif.size(); ++at) {
      if (closes_minimum(of_motif, at, period)) sites.push_back(of_motif[at]);
    }
  }
  ends.swap(sites);
}

}  // namespace sennit::detail::motif
