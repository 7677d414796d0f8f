// A one-pattern algorithm under options that it does not know: it lists every occurrence of each
// spelling in the folded text, and the whole-word test and the choice among matches come afterwards.
#include "find/searches/folded.hpp"
#include "sennit/finder.hpp"

namespace sennit::cli {
namespace {

class ClassicSearch final : public Search {
 public:
  ClassicSearch(PatternSpan patterns, const FindOptions& options)
      : Search(options.terminator), matching_(options.matching) {
    for (const std::string_view pattern : patterns) {
      const Folded folded(pattern, matching_);
      if (folded.text().empty()) throw ArgumentError("the pattern is empty once its accents are removed");
      finders_.emplace_back(folded.text(), FinderOptions{true, matching_.algorithm});
    }
  }

  void scan(std::string_view text, const HitVisitor& visit) const override {
    const Folded folded(text, matching_);
    std::vector<Hit> hits;
    for (std::size_t id = 0; id < finders_.size(); ++id) {
      for (const std::size_t start : finders_[id].find_all(folded.text())) {
        Hit hit = {start, start + finders_[id].pattern().size(), id};
        if (folded.accept(hit)) hits.push_back(hit);
      }
    }
    choose_hits(hits, matching_.kind);
    visit(hits);
  }

 private:
  MatcherOptions matching_;
  std::vector<Finder> finders_;
};

}  // namespace

std::unique_ptr<Search> classic_search(PatternSpan patterns, const FindOptions& options) {
  return std::make_unique<ClassicSearch>(patterns, options);
}

}  // namespace sennit::cli
