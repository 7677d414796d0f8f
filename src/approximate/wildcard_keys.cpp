#include "approximate/wildcard_keys.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "approximate/pattern.hpp"
#include "approximate/piece_cuts.hpp"
#include "shared/string_set.hpp"

namespace sennit::detail::approximate {
namespace {

/// Appends one byte for each code point, as in a sketch, and a zero for each `?` that a flank can hold.
void append_sketch(const PlainRun& run, bool with_plain, bool on_bytes, std::string& sketch) {
  for (std::size_t at = 0; with_plain && at < run.plain.size();) {
    const auto [value, length] = unicode::decode(run.plain, at);
    sketch += on_bytes ? run.plain[at] : sketch_of(value);
    at += on_bytes ? 1 : length;
  }
  sketch.append(std::min(run.gap, Flanks::kSize), '\0');
}

KeyGroups group_keys(std::span<const WildcardPattern> patterns, std::span<const std::size_t> ids,
                     bool on_bytes) {
  std::vector<std::string_view> keys;
  std::vector<Flanks> flanks(ids.size());
  std::string sketch;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const WildcardPattern& pattern = patterns[ids[i]];
    const Segment& segment = pattern.segments()[pattern.key_place().segment];
    const std::size_t key = pattern.key_place().run;
    threads::poll_cancelled(segment.size + 16);
    keys.push_back(pattern.key());

    sketch.assign(Flanks::kSize, '\0');
    for (std::size_t run = 0; run < key; ++run) append_sketch(segment.runs[run], true, on_bytes, sketch);
    const std::size_t middle = sketch.size();
    for (std::size_t run = key; run < segment.runs.size(); ++run)
      append_sketch(segment.runs[run], run != key, on_bytes, sketch);
    sketch.append(Flanks::kSize, '\0');
    sketch.copy(flanks[i].before, Flanks::kSize, middle - Flanks::kSize);
    sketch.copy(flanks[i].after, Flanks::kSize, middle);
  }
  return {keys, flanks, std::vector<std::uint64_t>(ids.begin(), ids.end())};
}

/// None if a character there folded to several, which a `?` takes as one.
std::optional<Flanks> flanks_in_text(const Subject& subject, Line key) {
  const std::string_view text = subject.text();
  const bool on_bytes = subject.on_bytes();
  Flanks flanks = {};
  if (key.start >= Flanks::kSize && key.end + Flanks::kSize <= text.size()) {
    text.copy(flanks.before, Flanks::kSize, key.start - Flanks::kSize);
    text.copy(flanks.after, Flanks::kSize, key.end);
    const bool is_ascii =
        ((simd::load_word(flanks.before) | simd::load_word(flanks.after)) & 0x8080808080808080) == 0;
    if (on_bytes || (is_ascii && subject.runs_in_step())) return flanks;
  }
  // Sketches the character text[start, end), if it is one code point.
  const auto sketch = [&](std::size_t start, std::size_t end, char& to) {
    const auto [value, length] = unicode::decode(text, start);
    to = on_bytes ? text[start] : sketch_of(value);
    return on_bytes || start + length == end;
  };
  for (std::size_t i = Flanks::kSize, at = key.start; i > 0 && at > 0;) {
    const std::size_t end = std::exchange(at, subject.edge_up_to(at - 1));
    if (!sketch(at, end, flanks.before[--i])) return {};
  }
  for (std::size_t i = 0, at = key.end; i < Flanks::kSize && at < text.size();) {
    const std::size_t start = std::exchange(at, subject.edge_after(at));
    if (!sketch(start, at, flanks.after[i++])) return {};
  }
  return flanks;
}

}  // namespace

void choose_rare_keys(std::span<WildcardPattern> patterns) {
  // Each byte makes a run about five times as rare, up to the length of a word.
  static constexpr double kChanceByLength[] = {1, 0.2, 0.04, 8e-3, 1.6e-3, 3.2e-4, 6.4e-5, 1.3e-5, 2.6e-6};
  if (patterns.size() < kLongList) return;
  const auto for_each_run = [](const WildcardPattern& pattern, const auto& take) {
    for (std::size_t segment = 0; segment < pattern.segments().size(); ++segment) {
      const std::vector<PlainRun>& runs = pattern.segments()[segment].runs;
      for (std::size_t run = 0; run < runs.size(); ++run) {
        if (!runs[run].plain.empty()) take(runs[run].plain, WildcardPattern::RunPlace{segment, run});
      }
    }
  };
  std::vector<std::string_view> runs;
  for (const WildcardPattern& pattern : patterns)
    for_each_run(pattern, [&](std::string_view plain, WildcardPattern::RunPlace) { runs.push_back(plain); });
  std::vector<std::uint32_t> firsts(runs.size());
  std::iota(firsts.begin(), firsts.end(), 0);
  std::vector<std::uint32_t> counts(runs.size(), 1);
  const StringSet<> set(runs, [&](std::size_t first, std::size_t later) { ++counts[firsts[later] = first]; });

  std::size_t index = 0;
  for (WildcardPattern& pattern : patterns) {
    double least = 0;
    for_each_run(pattern, [&](std::string_view plain, WildcardPattern::RunPlace place) {
      const double cost =
          counts[firsts[index++]] * kChanceByLength[std::min(plain.size(), std::size(kChanceByLength) - 1)];
      if (least != 0 && (cost > least || (cost == least && plain.size() <= pattern.key().size()))) return;
      least = cost;
      pattern.set_key(place);
    });
  }
}

WildcardKeys::WildcardKeys(std::span<const WildcardPattern> patterns, std::span<const std::size_t> ids,
                           bool on_bytes)
    : groups_(group_keys(patterns, ids, on_bytes)) {}

void WildcardKeys::scan(const Subject& subject,
                        const std::function<void(Line, std::span<const std::uint64_t>)>& visit) const {
  std::vector<std::uint64_t> room;
  threads::CancelPoll poll;
  groups_.matcher().scan(subject.text(), [&](std::span<const Match> keys) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      groups_.prefetch(keys.subspan(i));
      const auto [start, end, group] = keys[i];
      if (!subject.is_edge(start) || !subject.is_edge(end)) continue;
      std::span<const std::uint64_t> members = groups_.members(group);
      poll.advance(8 + members.size());
      if (const std::optional<Flanks> text = flanks_in_text(subject, {start, end}))
        members = groups_.fitting(group, {text->before, text->after, 0, 0}, room);
      if (!members.empty()) visit({start, end}, members);
    }
    return true;
  });
}

}  // namespace sennit::detail::approximate
