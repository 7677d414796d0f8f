#include "sennit/wildcard.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "approximate/batches.hpp"
#include "approximate/wildcard_keys.hpp"
#include "sennit/finder.hpp"
#include "shared/hash_table.hpp"
#include "threads/cancel.hpp"
#include "unicode/spellings.hpp"

namespace sennit {

using namespace detail;

namespace detail::approximate {

/// An exact search for the patterns' keys picks the places, or the lines, in which each is tried.
class WildcardList {
 public:
  WildcardList(std::span<const std::string_view> patterns, const WildcardOptions& options)
      : rules_(Rules::of(options)),
        overlapping_(options.overlapping),
        spellings_(patterns, options.normalize, rules_.folding()) {
    patterns_.reserve(spellings_.all().size());
    for (std::size_t id = 0; id < spellings_.all().size(); ++id) {
      threads::poll_cancelled(16 * spellings_.all()[id].size());
      const bool has_key = !patterns_.emplace_back(spellings_.all()[id], id, rules_).key().empty();
      (has_key ? keyed_ : keyless_).push_back(id);
    }
    choose_rare_keys(patterns_);
    if (keyed_.size() > 1) keys_.emplace(patterns_, keyed_, rules_.on_bytes());
  }

  bool matches(std::string_view original) const {
    const Subject subject(original, rules_);
    const Line all = {0, subject.text().size()};
    if (line_at(subject.text(), 0, 0) != all) return false;
    const auto matches_all = [&](std::size_t id) { return patterns_[id].matches(subject, all); };
    if (std::ranges::any_of(keyless_, matches_all)) return true;
    if (!keys_) return std::ranges::any_of(keyed_, matches_all);
    bool found = false;
    for_each_keyed(subject, [&](Line, std::size_t id) { found = found || matches_all(id); }, nullptr);
    return found;
  }

  void scan(std::string_view text, const std::function<bool(std::span<const Match>)>& visit) const {
    constexpr std::size_t kBatchBytes = std::size_t{128} << 10;
    std::size_t start = 0;
    do {
      const std::size_t cut =
          rules_.has_lines() ? text.find(rules_.terminator(), start + kBatchBytes) : text.npos;
      const std::size_t end = cut == text.npos ? text.size() : cut + 1;
      const std::vector<Match> matches = find_in_lines(text.substr(start, end - start), start);
      if (!matches.empty() && !visit(matches)) return;
      threads::poll_cancelled(end - start);
      start = end;
    } while (start < text.size());
  }

  std::size_t size() const { return spellings_.listed(); }

 private:
  /// Adds `base` to the offsets.
  std::vector<Match> find_in_lines(std::string_view original, std::size_t base) const {
    const Subject subject(original, rules_);
    const std::string_view text = subject.text();
    std::vector<Match> matches;
    const auto search = [&](Line line, std::size_t id) {
      patterns_[id].find(subject, rules_, line, matches);
    };
    for_each_keyed(subject, search, &matches);
    // A terminator starts no line after it; a text that is not cut into lines is one even if empty.
    for (std::size_t at = 0; !keyless_.empty() && at < text.size() + (rules_.has_lines() ? 0 : 1);) {
      const Line line = line_at(text, at, at);
      for (const std::size_t id : keyless_) search(line, id);
      at = next_start(text, line);
    }
    choose(matches);
    for (Match& match : matches)
      match = {base + subject.original_start(match.start), base + subject.original_end(match.end),
               spellings_.origin(match.id)};
    if (overlapping_ && spellings_.has_others()) {
      choose(matches);
      matches.erase(std::unique(matches.begin(), matches.end()), matches.end());
    }
    return matches;
  }

  /// The line that holds `at`, which starts no earlier than `floor`.
  Line line_at(std::string_view text, std::size_t at, std::size_t floor) const {
    if (!rules_.has_lines()) return {0, text.size()};
    const char terminator = rules_.terminator();
    const std::size_t start = floor + (rfind(text.substr(floor, at - floor), {&terminator, 1}) + 1);
    const std::size_t end = std::min(text.find(terminator, at), text.size());
    return {start, end > start && rules_.ends_line(text, end - 1) ? end - 1 : end};
  }

  static std::size_t next_start(std::string_view text, Line line) {
    return line.end + (text.substr(line.end).starts_with('\r') ? 2 : 1);
  }

  /// Calls visit(line, id) at most once for a line and a pattern with a key, and wherever the line has a
  /// match. With `matches`, those of a list's patterns that can be tried at their keys go there instead.
  void for_each_keyed(const Subject& subject, const std::function<void(Line, std::size_t)>& visit,
                      std::vector<Match>* matches) const {
    if (keyed_.empty()) return;
    const std::string_view text = subject.text();
    Line line = {};
    std::size_t next = 0;
    const auto move_to = [&](std::size_t at) {
      line = line_at(text, at, next);
      next = next_start(text, line);
    };
    if (!keys_) {
      const std::string_view key = patterns_[keyed_.front()].key();
      for (std::size_t skipped = 0;
           next < text.size() && (skipped = find(text.substr(next), key)) != text.npos;) {
        move_to(next + skipped);
        visit(line, keyed_.front());
      }
      return;
    }
    // For each pattern visited, the start of the line after.
    IntegerMap<std::size_t, std::size_t> tried_until;
    keys_->scan(subject, [&](Line key, std::span<const std::uint64_t> ids) {
      if (key.end > next) move_to(key.end - 1);
      if (key.start < line.start || key.end > line.end) return;
      for (const std::size_t id : ids) {
        if (matches != nullptr && patterns_[id].is_found_by_key()) {
          patterns_[id].find_at(subject, rules_, line, key, *matches);
        } else if (std::exchange(tried_until[id + 1], next) != next) {
          visit(line, id);
        }
      }
    });
  }

  void choose(std::vector<Match>& matches) const {
    const auto order = [&](const Match& match) {
      return overlapping_ ? std::tuple(match.end, match.start, match.id)
                          : std::tuple(match.start, ~match.end, match.id);
    };
    if (patterns_.size() > 1) std::ranges::sort(matches, {}, order);
    if (overlapping_) return;
    std::size_t kept = 0;
    for (const Match& match : matches) {
      const bool is_free =
          kept == 0 || (match.start >= matches[kept - 1].end && match.start > matches[kept - 1].start);
      if (is_free) matches[kept++] = match;
    }
    matches.resize(kept);
  }

  Rules rules_;
  bool overlapping_;
  unicode::SpelledList spellings_;
  std::vector<WildcardPattern> patterns_;
  std::vector<std::size_t> keyless_;
  std::vector<std::size_t> keyed_;
  /// Of keyed_, if there are several.
  std::optional<WildcardKeys> keys_;
};

}  // namespace detail::approximate

bool wildcard_match(std::string_view text, std::string_view pattern, const WildcardOptions& options) {
  return approximate::WildcardList({&pattern, 1}, options).matches(text);
}

std::vector<Match> find_wildcard(std::string_view text, std::string_view pattern,
                                 const WildcardOptions& options) {
  return approximate::all_matches<Match>(approximate::WildcardList({&pattern, 1}, options), text);
}

WildcardMatcher::WildcardMatcher(std::span<const std::string_view> patterns, const WildcardOptions& options)
    : list_(std::make_shared<approximate::WildcardList>(patterns, options)) {}

WildcardMatcher::WildcardMatcher(std::span<const std::string> patterns, const WildcardOptions& options)
    : WildcardMatcher(std::vector<std::string_view>(patterns.begin(), patterns.end()), options) {}

WildcardMatcher::WildcardMatcher(std::initializer_list<std::string_view> patterns,
                                 const WildcardOptions& options)
    : WildcardMatcher(std::span(patterns.begin(), patterns.end()), options) {}

bool WildcardMatcher::matches(std::string_view text) const {
  return list_->matches(text);
}

bool WildcardMatcher::contains(std::string_view text) const {
  return approximate::has_match(*list_, text);
}

std::size_t WildcardMatcher::count(std::string_view text) const {
  return approximate::count_matches(*list_, text);
}

std::vector<Match> WildcardMatcher::find_all(std::string_view text) const {
  return approximate::all_matches<Match>(*list_, text);
}

void WildcardMatcher::scan(std::string_view text,
                           const std::function<bool(std::span<const Match>)>& visit) const {
  list_->scan(text, visit);
}

std::size_t WildcardMatcher::size() const noexcept {
  return list_->size();
}

}  // namespace sennit
