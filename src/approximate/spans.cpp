#include "approximate/spans.hpp"

#include <algorithm>
#include <bit>

#include "approximate/columns.hpp"
#include "pass_join/piece_search.hpp"

namespace sennit::detail::approximate {
namespace {

/// Estimated cycles to look one span up.
std::size_t span_cost(std::size_t k) {
  return 60 * (k + 1) * (k + 1);
}

bool is_separator(char byte) {
  const auto value = static_cast<std::uint8_t>(byte);
  return value < 0x80 && !unicode::kIsAsciiWord[value];
}

/// The index reads UTF-8, so it is given seven bits of each byte of a sketch.
void append_as_ascii(std::string_view sketch, std::string& to) {
  const std::size_t start = to.size();
  to += sketch;
  for (char& byte : std::span(to).subspan(start)) byte &= 0x7F;
}

}  // namespace

bool SpanFilter::suits(const Pattern& pattern, const Query& query) {
  // Pieces of this length are rare enough, and a long pattern makes each word the start of many spans.
  constexpr std::size_t kRarePiece = 5;
  // Beyond this the index keeps one piece, and is no better than a search for pieces.
  constexpr std::size_t kMostWordErrors = 3;
  // A line costs its hashing even if only one long pattern is near its length.
  constexpr std::size_t kLongestLine = 1024;
  if (query.on_bases) return false;
  if (query.rules.whole_lines) return pattern.size() <= kLongestLine && query.k <= kMostCheckedErrors;
  return query.rules.whole_words && query.k <= kMostWordErrors && pattern.size() < kRarePiece * (query.k + 1);
}

double SpanFilter::pass_cost(const Query& query) {
  const double characters_a_span = query.rules.whole_lines ? 24 : 3;
  return static_cast<double>(span_cost(query.k)) / characters_a_span;
}

SpanFilter::SpanFilter(std::span<const Pattern> patterns, std::span<const std::size_t> ids,
                       const Query& query)
    : query_(query),
      ids_(ids.begin(), ids.end()),
      table_(make_table(patterns)),
      index_({table_.data(), table_.size()}) {}

pass_join::PieceIndex::Table SpanFilter::make_table(std::span<const Pattern> patterns) {
  std::size_t total = 0;
  for (const std::size_t id : ids_) total += patterns[id].size();
  letters_.reserve(total);
  words_.reserve(ids_.size());
  for (const std::size_t id : ids_) {
    const std::string_view sketch = patterns[id].sketch();
    append_as_ascii(sketch, letters_);
    words_.push_back(std::string_view(letters_).substr(letters_.size() - sketch.size()));
    longest_ = std::max(longest_, sketch.size() + query_.k);
    if (query_.rules.whole_lines) continue;
    const std::size_t separators = std::ranges::count_if(sketch, is_separator);
    const std::size_t letters = sketch.size() - separators;
    most_separators_ = std::max(most_separators_, separators + query_.k);
    fewest_letters_ = std::min(fewest_letters_, letters - std::min(letters, query_.k));
  }
  return pass_join::PieceIndex::build(words_, query_.k);
}

/// The lengths, in order, of the spans from `start` that may be matches.
void SpanFilter::list_lengths(const Chunk& chunk, std::size_t start,
                              std::vector<std::size_t>& lengths) const {
  const Rules& rules = query_.rules;
  const std::string_view rest = chunk.sketch().substr(start, longest_);
  lengths.clear();
  if (rules.whole_lines) {
    std::size_t length = std::min(rules.has_lines() ? rest.find(rules.terminator()) : rest.npos, rest.size());
    if (length > 0 && chunk.may_end(start + length - 1)) --length;  // The line ends in CR LF.
    if (length > 0 && chunk.may_end(start + length)) lengths.push_back(length);
    return;
  }
  std::size_t separators = 0;
  for (std::size_t length = 1; length <= rest.size(); ++length) {
    if (is_separator(rest[length - 1])) {
      if (++separators > most_separators_) return;
      if (rules.has_lines() && rest[length - 1] == rules.terminator()) return;
    }
    if (length - separators >= fewest_letters_ && chunk.may_end(start + length)) lengths.push_back(length);
  }
}

/// With the text as the rows of Myers's table, a word's last column has its distance to each of the spans.
/// `places` is lent for the rows of each character, and is zero before and after.
void SpanFilter::check_words(std::span<const std::uint32_t> words, std::string_view text, std::size_t start,
                             std::span<const std::size_t> lengths, std::span<std::uint64_t, 128> places,
                             Candidates& candidates) const {
  if (words.empty()) return;
  if (text.size() > 64) {
    for (const std::uint32_t word : words) candidates.propose(ids_[word], static_cast<std::ptrdiff_t>(start));
    return;
  }
  for (const std::uint32_t word : words) __builtin_prefetch(words_[word].data());
  for (std::size_t row = 0; row < text.size(); ++row) places[text[row]] |= std::uint64_t{1} << row;
  for (const std::uint32_t word : words) {
    const std::size_t size = words_[word].size();
    ColumnWord column = kRising;
    for (const char letter : words_[word]) {
      Horizontal<std::uint64_t> across = {};
      column.step(places[letter], across);
    }
    for (const std::size_t length : lengths) {
      if (length + query_.k < size || length > size + query_.k) continue;
      const std::size_t distance =
          size + std::popcount(column.vp << (64 - length)) - std::popcount(column.vn << (64 - length));
      if (distance <= query_.k) candidates.keep(ids_[word], start + length);
    }
  }
  for (const char letter : text) places[letter] = 0;
  candidates.spend(4 * words.size() * text.size());
}

bool SpanFilter::find(const Chunk& chunk, Candidates& candidates) const {
  const Rules& rules = query_.rules;
  const std::string_view sketch = chunk.sketch();
  const auto next_start = [&](std::size_t start) {
    if (!rules.whole_lines) return start + 1;
    return std::min(rules.has_lines() ? sketch.find(rules.terminator(), start) : sketch.npos, sketch.size()) +
           1;
  };
  pass_join::PieceSearch search(index_, false);
  std::vector<std::size_t> lengths;
  std::string longest_span;
  std::uint64_t places[128] = {};
  for (std::size_t start = 0; start < sketch.size(); start = next_start(start)) {
    if (!chunk.may_start(start)) continue;
    list_lengths(chunk, start, lengths);
    if (lengths.empty()) continue;
    longest_span.clear();
    append_as_ascii(sketch.substr(start, lengths.back()), longest_span);
    search.start(longest_span, 0);
    for (const std::size_t length : lengths) search.add(length, query_.k, 0);
    check_words(search.finish(), longest_span, start, lengths, places, candidates);
    candidates.spend(lengths.size() * span_cost(query_.k));
    if (!candidates.is_within_budget(start)) return false;
  }
  return true;
}

}  // namespace sennit::detail::approximate
