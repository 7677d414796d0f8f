#include "approximate/motif/search.hpp"

#include <algorithm>
#include <cstring>
#include <string>
#include <utility>
#include <vector>

#include "sennit/error.hpp"
#include "threads/parallel.hpp"

namespace sennit::detail::motif {
namespace {

/// A text with a line made from each sequence of another.
struct Excerpts {
  struct Origin {
    std::size_t start;  ///< Of the sequence.
    std::size_t size;
    std::size_t excerpt_start;
    std::size_t excerpt_end;
  };

  /// A line is the first or last `reach` letters of its sequence, and on a circle then all of them.
  Excerpts(std::string_view sequences, std::size_t reach, Edge edge, bool circular) {
    // One move of a fixed size copies a barcode, where a call would take as long as searching it.
    constexpr std::size_t kMove = 32;
    constexpr std::size_t kGrowth = 4096;
    threads::CancelPoll poll;
    std::size_t used = 0;
    for (std::size_t start = 0; start < sequences.size();) {
      poll.reach(start);
      const std::size_t size = std::min(sequences.find('\n', start), sequences.size()) - start;
      const std::size_t length = std::min(size, reach);
      const std::size_t from = edge == Edge::start ? start : start + size - length;
      const std::size_t end = used + length + (circular ? size : 0);
      if (text.size() < end + kMove) text.resize(end + kGrowth);
      if (length <= kMove && from + kMove <= sequences.size()) {
        std::memcpy(&text[used], &sequences[from], kMove);
      } else {
        sequences.copy(&text[used], length, from);
      }
      if (circular) sequences.copy(&text[used + length], size, start);
      text[end] = '\n';
      origins.push_back({start, size, used, end});
      used = end + 1;
      start += size + 1;
    }
    text.resize(used);
  }

  /// Calls visit(origin, matches) for each line that has any. It may change them.
  template <class Visit>
  void search(const LinearSearch& search, Visit visit) const {
    auto origin = origins.begin();
    Matches matches;
    search.scan(text, [&](std::span<const ApproximateMatch> batch) {
      for (const ApproximateMatch& match : batch) {
        if (origin->excerpt_end < match.end) {
          if (!matches.empty()) visit(*origin, matches);
          matches.clear();
          while (origin->excerpt_end < match.end) ++origin;
        }
        matches.push_back(match);
      }
      return true;
    });
    if (!matches.empty()) visit(*origin, matches);
  }

  std::string text;
  std::vector<Origin> origins;
};

}  // namespace

Search::Search(std::span<const std::string_view> motifs, std::size_t k, const MotifOptions& options,
               const Query& tuned)
    : options_(options), query_(tuned), size_(motifs.size()), strands_(options.both_strands ? 2 : 1) {
  const bool is_anchored = options.anchor != Anchor::none;
  if (options.protein && options.both_strands)
    throw ArgumentError("protein and both_strands exclude each other");
  if (options.circular && is_anchored) throw ArgumentError("circular and anchor exclude each other");
  query_.k = k;
  // Without errors every occurrence is wanted, and a site would stand for a whole run of them.
  query_.by_windows = options.substitutions_only || k == 0;
  query_.all_ends = options.all_ends;
  query_.protein = options.protein;
  query_.threads = threads::thread_count(options.threads);

  std::vector<std::string> lists[2];
  for (std::size_t id = 0; id < motifs.size(); ++id) {
    const std::string& motif =
        lists[0].emplace_back(checked_motif(motifs[id], k, options.protein, "motif", id));
    if (options.both_strands) lists[is_anchored ? 1 : 0].push_back(reverse_complement(motif));
  }
  Query linear = query_;
  linear.all_ends = options.circular || (options.all_ends && !is_anchored);
  for (std::size_t i = 0; i < (is_anchored ? strands_ : 1); ++i)
    searches_[i] = std::make_unique<LinearSearch>(std::move(lists[i]), linear);
}

void Search::scan(std::string_view text,
                  const std::function<bool(std::span<const MotifMatch>)>& visit) const {
  std::vector<MotifMatch> named;
  const auto name_strands = [&](std::span<const ApproximateMatch> batch) {
    named.clear();
    const std::size_t strand_bit = strands_ - 1;
    for (const auto& [start, end, distance, id] : batch)
      named.push_back({start, end, distance, (id & strand_bit) == 0 ? '+' : '-', id >> strand_bit});
    return visit(named);
  };
  if (!options_.circular && options_.anchor == Anchor::none) return searches_[0]->scan(text, name_strands);

  Matches matches;
  if (options_.circular) {
    matches = find_on_circles(*searches_[0], text);
  } else {
    for (std::size_t strand = 0; strand < strands_; ++strand)
      find_at_edges(*searches_[strand], strand, text, matches);
  }
  order_matches(matches);
  if (!matches.empty()) name_strands(matches);
}

void Search::find_at_edges(const LinearSearch& search, std::size_t strand, std::string_view text,
                           Matches& matches) const {
  const Edge edge = (options_.anchor == Anchor::start) == (strand == 0) ? Edge::start : Edge::end;
  const Excerpts edges(text, search.reach(), edge, false);
  EdgeAligner aligner(query_);
  edges.search(search, [&](const Excerpts::Origin& origin, Matches& near) {
    const auto add = [&](std::size_t id, Fit fit) {
      const std::size_t start = origin.start + (edge == Edge::start ? 0 : origin.size - fit.length);
      matches.push_back({start, start + fit.length, fit.distance, id * strands_ + strand});
    };
    if (query_.by_windows) {
      for (const auto& [start, end, distance, id] : near) {
        if (edge == Edge::start ? start == origin.excerpt_start : end == origin.excerpt_end)
          add(id, {end - start, distance});
      }
      return;
    }
    // A motif that matches at the edge has a site near it, but that may be another alignment.
    std::ranges::sort(near, {}, &ApproximateMatch::id);
    const std::string_view sequence = text.substr(origin.start, origin.size);
    for (std::size_t i = 0; i < near.size(); ++i) {
      const std::size_t id = near[i].id;
      if (i > 0 && near[i - 1].id == id) continue;
      if (query_.all_ends && edge == Edge::start) {
        for (const Fit fit : aligner.all(search.motifs()[id], sequence, edge)) add(id, fit);
      } else if (const std::optional<Fit> fit = aligner.best(search.motifs()[id], sequence, edge)) {
        add(id, *fit);
      }
    }
  });
}

Matches Search::find_on_circles(const LinearSearch& search, std::string_view text) const {
  const Excerpts circles(text, search.reach(), Edge::end, true);
  EdgeAligner aligner(query_);
  Matches matches;
  circles.search(search, [&](const Excerpts::Origin& origin, Matches& ends) {
    const std::size_t period = origin.size;
    const std::size_t first = origin.excerpt_end - period;
    std::size_t kept = 0;
    for (ApproximateMatch match : ends) {
      if (match.end <= first) continue;
      if (match.end - match.start > period) {
        const std::string_view turn = std::string_view(circles.text).substr(match.end - period, period);
        const std::optional<Fit> fit = aligner.best(search.motifs()[match.id], turn, Edge::end);
        if (!fit) continue;
        match = {match.end - fit->length, match.end, fit->distance, match.id};
      }
      ends[kept++] = match;
    }
    ends.resize(kept);
    if (query_.wants_sites()) keep_local_minima(ends, period);
    for (const auto& [start, end, distance, id] : ends) {
      const std::size_t moved = origin.start + (start < first ? start + period : start) - first;
      matches.push_back({moved, moved + end - start, distance, id});
    }
  });
  return matches;
}

}  // namespace sennit::detail::motif
