#include "sennit/matcher.hpp"

#include "matcher/core.hpp"
#include "matcher/search.hpp"
#include "matcher/stream_search.hpp"

namespace sennit {

using namespace detail;

namespace {

using matcher::Batch;
using matcher::WindowedSearch;

matcher::BatchVisitor collect_into(std::vector<Match>& matches, const matcher::StreamSearch& search) {
  return [&](const Batch& batch) {
    for (const Match& match : batch.matches) {
      matches.push_back({search.offset() + match.start, search.offset() + match.end, match.id});
    }
    return true;
  };
}

}  // namespace

Matcher::Matcher(std::shared_ptr<const matcher::Core> core) : core_(std::move(core)) {}

Matcher::Matcher(std::span<const std::string_view> patterns, const MatcherOptions& options)
    : core_(std::make_shared<matcher::Core>(matcher::PatternSet(patterns, options.whole_lines), options)) {}

Matcher::Matcher(std::span<const std::string> patterns, const MatcherOptions& options)
    : Matcher(std::vector<std::string_view>(patterns.begin(), patterns.end()), options) {}

Matcher::Matcher(std::initializer_list<std::string_view> patterns, const MatcherOptions& options)
    : Matcher(std::span(patterns.begin(), patterns.size()), options) {}

bool Matcher::contains(std::string_view text) const {
  return find(text).has_value();
}

std::size_t Matcher::count(std::string_view text) const {
  return core_->rules_out(text) ? 0 : WindowedSearch(*core_, options().kind).count(text);
}

std::optional<Match> Matcher::find(std::string_view text) const {
  std::optional<Match> first;
  if (core_->rules_out(text)) return first;
  WindowedSearch(*core_, options().kind).expect_early_stop().run(text, true, [&](const Batch& batch) {
    if (!batch.matches.empty()) first = batch.matches.front();
    return !first.has_value();
  });
  return first;
}

std::vector<Match> Matcher::find_all(std::string_view text) const {
  std::vector<Match> matches;
  if (core_->rules_out(text)) return matches;
  WindowedSearch(*core_, options().kind).run(text, true, [&](const Batch& batch) {
    matches.insert(matches.end(), batch.matches.begin(), batch.matches.end());
    return true;
  });
  return matches;
}

std::vector<std::size_t> Matcher::tally(std::string_view text) const {
  std::vector<std::size_t> counts(size());
  scan(text, [&](std::span<const Match> matches) {
    for (const Match& match : matches) ++counts[match.id];
    return true;
  });
  return counts;
}

void Matcher::scan(std::string_view text, const std::function<bool(std::span<const Match>)>& visit) const {
  if (core_->rules_out(text)) return;
  WindowedSearch(*core_, options().kind).run(text, true, [&](const Batch& batch) {
    return batch.matches.empty() || visit(batch.matches);
  });
}

void Matcher::scan_lines(std::string_view text, const std::function<bool(std::span<const Line>)>& visit,
                         char terminator) const {
  const auto byte = static_cast<std::uint8_t>(terminator);
  if (byte >= 0x80 || unicode::kIsAsciiWord[byte]) {
    throw ArgumentError("a line terminator must be ASCII, and not a letter, a digit or '_'");
  }
  if (terminator != '\n' && terminator != '\0' &&
      fold(std::string(2, terminator), {.ignore_spacing = options().ignore_spacing,
                                        .ignore_punctuation = options().ignore_punctuation}) !=
          std::string(2, terminator))
    throw ArgumentError("ignore_spacing or ignore_punctuation would leave the line terminator out");
  if (options().whole_lines && core_->terminator() != terminator)
    throw ArgumentError("with whole_lines, the line terminator must be that of line_end");
  if (core_->some_key_holds(terminator))
    throw ArgumentError("a pattern holds the line terminator, so no line can match it");
  WindowedSearch(*core_, MatchKind::overlapping).run_lines(text, terminator, visit);
}

std::size_t Matcher::size() const noexcept {
  return core_->patterns().size();
}

std::string_view Matcher::pattern(std::size_t id) const {
  if (id >= size())
    throw ArgumentError("there is no pattern " + std::to_string(id) + " among " + std::to_string(size()));
  return core_->patterns().at(static_cast<matcher::PatternId>(id));
}

const MatcherOptions& Matcher::options() const noexcept {
  return core_->options();
}
Algorithm Matcher::algorithm() const noexcept {
  return core_->line_set() != nullptr ? Algorithm::rabin_karp : core_->engines().algorithm();
}
std::size_t Matcher::memory_usage() const noexcept {
  return core_->memory_usage();
}

void Matcher::record_statistics() const noexcept {
  if (core_->line_set() == nullptr) core_->engines().counters().start();
}

std::vector<EngineStatistics> Matcher::statistics() const {
  if (core_->line_set() != nullptr) return {{.engine = "line-set"}};
  return core_->engines().counters().read(algorithm_name(options().algorithm));
}

MatchStream Matcher::stream() const {
  return MatchStream(core_);
}

MatchStream::MatchStream(std::shared_ptr<const matcher::Core> core) {
  const MatchKind kind = core->options().kind;
  search_ = std::make_unique<matcher::StreamSearch>(std::move(core), kind);
}

MatchStream::MatchStream(MatchStream&&) noexcept = default;
MatchStream& MatchStream::operator=(MatchStream&&) noexcept = default;
MatchStream::~MatchStream() = default;

std::vector<Match> MatchStream::feed(std::string_view chunk) {
  std::vector<Match> matches;
  search_->feed(chunk, collect_into(matches, *search_));
  return matches;
}

std::vector<Match> MatchStream::finish() {
  std::vector<Match> matches;
  search_->finish(collect_into(matches, *search_));
  return matches;
}

std::size_t MatchStream::settled() const noexcept {
  return search_->settled();
}

}  // namespace sennit
