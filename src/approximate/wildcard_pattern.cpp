#include "approximate/wildcard_pattern.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "sennit/error.hpp"
#include "sennit/finder.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::approximate {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

/// Places segments in one line.
class Placer {
 public:
  Placer(const Subject& subject, Line line) : subject_(subject), text_(subject.text().substr(0, line.end)) {}

  /// Where the runs end if they start at `start`, or kNone.
  std::size_t end_of(std::span<const PlainRun> runs, std::size_t start) const {
    return follow(runs, start) == runs.size() ? start : kNone;
  }

  /// Hands over the places from `from` on, in order, until `visit` returns false. Where a run fails, the
  /// segment leaps to that run's next occurrence. If that proves slower than Shift-And, the latter takes
  /// over.
  template <class Visit>
  void for_each_place(const Segment& segment, std::size_t from, const Visit& visit) const {
    std::size_t compared = 0;
    for (std::size_t start = from; start <= text_.size();) {
      if (is_slower_than_shift_and(segment, compared, start - from))
        return shift_and_places(subject_, segment, {start, text_.size()}, std::cref(visit));
      std::size_t at = start;
      const std::size_t failed = follow(segment.runs, at);
      compared += at - start;
      threads::poll_cancelled(at - start + 8);
      if (failed == segment.runs.size()) {
        if (!visit(Line{start, at})) return;
        start = after(start);
        continue;
      }
      const std::size_t skipped =
          at < text_.size() ? sennit::find(text_.substr(at + 1), segment.runs[failed].plain) : kNone;
      if (skipped == kNone) return;
      start = std::max(after(start), start_before(std::span(segment.runs).first(failed), at + 1 + skipped));
    }
  }

  /// Where the middle segments end if each takes its first place from `from` on, or kNone.
  std::size_t place_all(std::span<const Segment> segments, std::size_t from) const {
    for (const Segment& segment : segments) {
      for_each_place(segment, std::exchange(from, kNone), [&](Line place) {
        from = place.end;
        return false;
      });
      if (from == kNone) break;
    }
    return from;
  }

  /// Whether the segment ends at `end` and starts no earlier than `from`.
  bool ends_at(const Segment& segment, std::size_t from, std::size_t end) const {
    const std::size_t start = start_before(segment.runs, end);
    return start >= from && end_of(segment.runs, start) == end;
  }

  /// An edge before which no runs that end at or after `end` can start; exact if they do end there.
  std::size_t start_before(std::span<const PlainRun> runs, std::size_t end) const {
    std::size_t at = subject_.edge_up_to(end);
    for (std::size_t i = runs.size(); i-- > 0;) {
      for (std::size_t gap = runs[i].gap; gap > 0 && at > 0; --gap) at = subject_.edge_up_to(at - 1);
      at = subject_.edge_up_to(at - std::min(at, runs[i].plain.size()));
    }
    return at;
  }

 private:
  /// Once `compared` bytes have brought the segment `advance` bytes on.
  static bool is_slower_than_shift_and(const Segment& segment, std::size_t compared, std::size_t advance) {
    // In the time that it takes to compare a byte: making the masks, for the segment and for each of its
    // rows, and a step apart from the words of its state.
    constexpr std::size_t kSetUp = 1024;
    constexpr std::size_t kRowSetUp = 8;
    constexpr std::size_t kStep = 16;
    return compared > kSetUp + kRowSetUp * segment.size + advance * (kStep + segment.size / 256) &&
           segment.size <= UINT32_MAX;
  }

  std::size_t after(std::size_t at) const { return at < text_.size() ? subject_.edge_after(at) : at + 1; }

  /// Moves `at` over the runs that fit, and returns their number. It ends at the line's end if a gap does.
  std::size_t follow(std::span<const PlainRun> runs, std::size_t& at) const {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const PlainRun& run = runs[i];
      if (!text_.substr(at).starts_with(run.plain) || !subject_.is_edge(at + run.plain.size())) return i;
      at += run.plain.size();
      for (std::size_t gap = run.gap; gap > 0; --gap) {
        if (at == text_.size()) return i;
        at = subject_.edge_after(at);
      }
    }
    return runs.size();
  }

  const Subject& subject_;
  std::string_view text_;
};

}  // namespace

WildcardPattern::WildcardPattern(std::string_view pattern, std::size_t id, const Rules& rules)
    : segments_(1), id_(id) {
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    std::vector<PlainRun>& runs = segments_.back().runs;
    if (pattern[at] == '*') {
      segments_.emplace_back();
    } else if (pattern[at] == '?') {
      ++runs.back().gap;
    } else {
      if (pattern[at] == '\\') ++at;
      if (at == pattern.size())
        throw ArgumentError(describe("pattern", id, pattern) +
                            " ends in a lone backslash; write \\\\ to match one");
      if (runs.back().gap > 0) runs.emplace_back();
      runs.back().plain += pattern[at];
    }
  }
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    for (std::size_t j = 0; j < segments_[i].runs.size(); ++j) {
      PlainRun& run = segments_[i].runs[j];
      if (rules.folds()) run.plain = rules.folded(run.plain);
      segments_[i].size += run.plain.size() + run.gap;
      if (run.plain.size() > key().size()) key_ = {i, j};
    }
  }
}

bool WildcardPattern::matches(const Subject& subject, Line line) const {
  const Placer placer(subject, line);
  const std::size_t head_end = placer.end_of(segments_.front().runs, line.start);
  if (segments_.size() == 1 || head_end == kNone) return head_end == line.end;
  const std::size_t from = placer.place_all(std::span(segments_).subspan(1, segments_.size() - 2), head_end);
  return from != kNone && placer.ends_at(segments_.back(), from, line.end);
}

void WildcardPattern::find(const Subject& subject, const Rules& rules, Line line,
                           std::vector<Match>& matches) const {
  threads::poll_cancelled(line.end - line.start + 8);
  if (rules.whole_lines) {
    if (this->matches(subject, line)) matches.push_back({line.start, line.end, id_});
    return;
  }
  const Placer placer(subject, line);
  const std::string_view text = subject.text();
  std::optional<Line> head;
  placer.for_each_place(segments_.front(), line.start, [&](Line place) {
    if (!rules.may_start(text, place.start)) return true;
    if (segments_.size() > 1) {
      head = place;
    } else if (rules.may_end(text, place.end)) {
      matches.push_back({place.start, place.end, id_});
    }
    return !head;
  });
  if (!head) return;

  // If the first head leads to no match, a later one, which leaves less room, cannot.
  const std::size_t from = placer.place_all(std::span(segments_).subspan(1, segments_.size() - 2), head->end);
  if (from == kNone) return;
  const Segment& last = segments_.back();
  std::size_t end = placer.ends_at(last, from, line.end) ? line.end : kNone;
  if (end == kNone) {
    placer.for_each_place(last, from, [&](Line tail) {
      if (rules.may_end(text, tail.end)) end = tail.end;
      return true;
    });
  }
  if (end != kNone) matches.push_back({head->start, end, id_});
}

bool WildcardPattern::is_found_by_key() const {
  // Trying a longer one at each key could take longer than Shift-And.
  constexpr std::size_t kLongestTried = 64;
  return segments_.size() == 1 && segments_.front().size <= kLongestTried;
}

void WildcardPattern::find_at(const Subject& subject, const Rules& rules, Line line, Line key,
                              std::vector<Match>& matches) const {
  const Placer placer(subject, line);
  const std::span<const PlainRun> runs = segments_.front().runs;
  const std::size_t start = placer.start_before(runs.first(key_.run), key.start);
  if (start < line.start || placer.end_of(runs.first(key_.run), start) != key.start) return;
  const std::size_t end = placer.end_of(runs.subspan(key_.run), key.start);
  if (end != kNone && rules.may_start(subject.text(), start) && rules.may_end(subject.text(), end))
    matches.push_back({start, end, id_});
}

}  // namespace sennit::detail::approximate
