// The two searches that nearly every run uses: a Matcher for a list, and a Finder for one pattern.
#include "find/searches/searches.hpp"
#include "sennit/finder.hpp"

namespace sennit::cli {
namespace {

class MatcherSearch final : public Search {
 public:
  MatcherSearch(Matcher matcher, char line_end) : Search(line_end), matcher_(std::move(matcher)) {
    // Throws now, and in every mode, if a saved pattern spans lines.
    matcher_.scan_lines({}, [](std::span<const Line>) { return false; }, line_end);
  }

  void scan(std::string_view text, const HitVisitor& visit) const override {
    std::vector<Hit> hits;
    matcher_.scan(text, [&](std::span<const Match> matches) {
      hits.clear();
      for (const Match& match : matches) hits.push_back({match.start, match.end, match.id});
      visit(hits);
      return true;
    });
  }

  void find_lines(std::string_view text, std::vector<Line>& lines) const override {
    const auto keep = [&](std::span<const Line> batch) {
      lines.insert(lines.end(), batch.begin(), batch.end());
      return true;
    };
    matcher_.scan_lines(text, keep, terminator());
  }

  std::optional<MatchStream> stream() const override { return matcher_.stream(); }
  bool reports_equal_patterns() const override { return matcher_.options().kind == MatchKind::overlapping; }

 private:
  Matcher matcher_;
};

class FinderSearch final : public Search {
 public:
  FinderSearch(std::string_view pattern, const FindOptions& options)
      : Search(options.terminator),
        kind_(options.matching.kind),
        finder_(pattern, {kind_ == MatchKind::overlapping, options.matching.algorithm}) {}

  void scan(std::string_view text, const HitVisitor& visit) const override {
    std::vector<Hit> hits;
    finder_.scan(text, [&, length = finder_.pattern().size()](std::span<const std::size_t> starts) {
      hits.clear();
      for (const std::size_t start : starts) hits.push_back({start, start + length, 0});
      visit(hits);
      return true;
    });
  }

  void find_lines(std::string_view text, std::vector<Line>& lines) const override {
    std::size_t from = 0;
    for (std::size_t at = 0; (at = finder_.find(text, from)) != std::string_view::npos;) {
      from = lines.emplace_back(line_around(text, at, from)).end + 1;
    }
  }

  std::optional<MatchStream> stream() const override {
    return Matcher({finder_.pattern()}, {.kind = kind_}).stream();
  }

 private:
  MatchKind kind_;
  Finder finder_;
};

}  // namespace

std::unique_ptr<Search> matcher_search(Matcher matcher, char terminator) {
  return std::make_unique<MatcherSearch>(std::move(matcher), terminator);
}

std::unique_ptr<Search> finder_search(std::string_view pattern, const FindOptions& options) {
  return std::make_unique<FinderSearch>(pattern, options);
}

}  // namespace sennit::cli
