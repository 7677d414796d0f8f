// --wildcard.
#include "sennit/wildcard.hpp"

#include "find/searches/inexact_options.hpp"
#include "find/searches/searches.hpp"

namespace sennit::cli {
namespace {

class WildcardSearch final : public Search {
 public:
  WildcardSearch(PatternSpan patterns, const WildcardOptions& options, char line_end)
      : Search(line_end), matcher_(patterns, options), overlapping_(options.overlapping) {}

  void scan(std::string_view text, const HitVisitor& visit) const override {
    std::vector<Hit> hits;
    matcher_.scan(text, [&](std::span<const Match> matches) {
      hits.clear();
      for (const Match& match : matches) hits.push_back({match.start, match.end, match.id});
      visit(hits);
      return true;
    });
  }

  bool reports_equal_patterns() const override { return overlapping_; }

 private:
  WildcardMatcher matcher_;
  bool overlapping_;
};

}  // namespace

std::unique_ptr<Search> wildcard_search(PatternSpan patterns, const FindOptions& options) {
  auto rules = inexact_options<WildcardOptions>(options);
  rules.overlapping = options.matching.kind == MatchKind::overlapping;
  return std::make_unique<WildcardSearch>(patterns, rules, options.terminator);
}

}  // namespace sennit::cli
