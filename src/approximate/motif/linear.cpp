#include "approximate/motif/linear.hpp"

#include <algorithm>
#include <utility>

#include "approximate/motif/edge_aligner.hpp"
#include "threads/parallel.hpp"

namespace sennit::detail::motif {
namespace {

/// Threads start anew for each round of slices. With this many each, that costs little, and they end
/// together.
constexpr std::size_t kSlicesPerThread = 8;

/// Takes out of `ends` those before the last gap, since no end yet to come can change which of them are
/// sites. All ends up to `done` have been found, and the first `gapless` are known to hold no gap.
Matches take_settled(Matches& ends, std::size_t gapless, std::size_t done) {
  std::size_t count = ends.size();
  for (std::size_t next = done + 1; count > 0 && ends[count - 1].end + 1 >= next; next = ends[--count].end) {
    if (count <= gapless) return {};
  }
  const auto cut = ends.begin() + static_cast<std::ptrdiff_t>(count);
  Matches settled(ends.begin(), cut);
  ends.erase(ends.begin(), cut);
  return settled;
}

}  // namespace

LinearSearch::LinearSearch(std::vector<std::string> motifs, const Query& query)
    : motifs_(std::move(motifs)),
      query_(query),
      is_reduced_(query.protein && std::ranges::any_of(motifs_, is_ambiguous_protein)),
      core_(make_core()) {
  for (const std::string& motif : motifs_) reach_ = std::max(reach_, motif.size() + query.most_gaps());
}

approximate::Core LinearSearch::make_core() const {
  std::vector<std::string> reduced;
  if (is_reduced_) {
    for (const std::string& motif : motifs_) reduced.push_back(reduced_motif(motif));
  }
  const std::vector<std::string>& patterns = is_reduced_ ? reduced : motifs_;
  const bool on_bases = is_reduced_ || !query_.protein;
  return {std::vector<std::string_view>(patterns.begin(), patterns.end()),
          {.k = query_.k,
           .all_ends = query_.all_ends || (query_.wants_sites() && is_sliced()),
           .substitutions_only = query_.by_windows,
           .on_bases = on_bases,
           .rules = {.ignore_case = !on_bases, .line_end = LineEnd::lf}},
          query_.tuning};
}

void LinearSearch::scan(std::string_view text, const approximate::MatchVisitor& visit) const {
  if (!is_sliced()) return core_.scan(text, visit);
  // Each slice reads reach_ letters again.
  const std::size_t slice = std::max(query_.slice_bytes, 4 * reach_);
  Matches ends;
  for (std::size_t done = 0; done < text.size();) {
    const std::size_t left = (text.size() - done + slice - 1) / slice;
    std::vector<Matches> found(std::min(left, std::min(left, query_.threads) * kSlicesPerThread));
    threads::parallel_for(found.size(), query_.threads, [&](std::size_t i) {
      found[i] = ends_between(text, done + i * slice, done + (i + 1) * slice);
    });
    done += found.size() * slice;

    const std::size_t held = ends.size();
    for (const Matches& part : found) ends.insert(ends.end(), part.begin(), part.end());
    const bool holds_back = query_.wants_sites() && done < text.size();
    Matches matches = holds_back ? take_settled(ends, held, done) : std::exchange(ends, {});
    if (query_.wants_sites()) keep_local_minima(matches);
    order_matches(matches);
    if (!matches.empty() && !visit(matches)) return;
  }
}

Matches LinearSearch::ends_between(std::string_view text, std::size_t from, std::size_t to) const {
  const std::size_t context = std::min(from, reach_);
  const std::size_t offset = from - context;
  const std::string_view part = text.substr(offset, to - offset);
  Matches ends = is_reduced_ ? core_.find_all(reduced_sequence(part)) : core_.find_all(part);
  std::erase_if(ends, [&](const ApproximateMatch& match) { return match.end <= context; });
  if (is_reduced_) verify(part, ends);
  for (ApproximateMatch& match : ends) {
    match.start += offset;
    match.end += offset;
  }
  return ends;
}

void LinearSearch::verify(std::string_view text, Matches& candidates) const {
  EdgeAligner aligner(query_);
  std::size_t kept = 0;
  for (const ApproximateMatch candidate : candidates) {
    const std::string& motif = motifs_[candidate.id];
    const std::size_t length = std::min(candidate.end, motif.size() + query_.most_gaps());
    std::string_view before = text.substr(candidate.end - length, length);
    if (!query_.by_windows) before.remove_prefix(before.rfind('\n') + 1);
    if (const std::optional<Fit> fit = aligner.best(motif, before, Edge::end))
      candidates[kept++] = {candidate.end - fit->length, candidate.end, fit->distance, candidate.id};
  }
  candidates.resize(kept);
}

}  // namespace sennit::detail::motif
