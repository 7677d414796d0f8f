// -x: each line is looked up in a hash set of the patterns. With -i or --ignore-accents, both are folded.
#include <algorithm>
#include <array>
#include <utility>

#include "find/searches/folded.hpp"
#include "find/searches/string_set.hpp"

namespace sennit::cli {
namespace {

class LineSetSearch final : public Search {
 public:
  LineSetSearch(PatternSpan patterns, const FindOptions& options)
      : Search(options.terminator),
        matching_(options.matching),
        trims_returns_(!options.input.raw && options.terminator == '\n'),
        some_end_in_return_(
            std::ranges::any_of(patterns, [](auto pattern) { return pattern.ends_with('\r'); })),
        set_(folds(matching_) ? fold_all(patterns) : patterns) {}

  void scan(std::string_view text, const HitVisitor& visit) const override {
    const Folded folded(text, matching_);
    const std::string_view keys_text = folded.text();
    std::array<Line, StringSet::kBatch> lines;
    std::array<std::string_view, StringSet::kBatch> keys;
    std::size_t count = 0;
    // Folding keeps the terminators, so the two texts have the same lines.
    std::size_t start = 0;
    for_each_line(keys_text, terminator(), [&](Line key) {
      lines[count] = folds(matching_) ? Line{start, text.find(terminator(), start)} : key;
      start = lines[count].end + 1;
      keys[count++] = slice(keys_text, key);
      if (count == lines.size() || start == text.size()) {
        look_up(text, lines, std::span(keys).first(count), visit);
        count = 0;
      }
    });
  }

  void find_lines(std::string_view text, std::vector<Line>& lines) const override {
    scan(text, [&](std::span<const Hit> hits) {
      for (const Hit& hit : hits)
        lines.push_back({hit.start, hit.end + (text[hit.end] == terminator() ? 0 : 1)});
    });
  }

 private:
  PatternSpan fold_all(PatternSpan patterns) {
    std::vector<std::size_t> ends;
    ends.reserve(patterns.size());
    for (const std::string_view pattern : patterns) {
      ends.push_back(folded_bytes_.append(fold(pattern, folding_of(matching_))).size());
    }
    folded_patterns_.reserve(patterns.size());
    std::size_t start = 0;
    for (const std::size_t end : ends) {
      folded_patterns_.push_back(slice(folded_bytes_, {std::exchange(start, end), end}));
    }
    return folded_patterns_;
  }

  void look_up(std::string_view text, std::span<const Line> lines, std::span<std::string_view> keys,
               const HitVisitor& visit) const {
    const auto has_return = [&](std::size_t i) {
      return trims_returns_ && slice(text, lines[i]).ends_with('\r');
    };
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i].remove_suffix(has_return(i) ? 1 : 0);
    std::array<std::size_t, StringSet::kBatch> ids;
    set_.find(keys, ids);

    std::array<Hit, StringSet::kBatch> hits;
    std::size_t count = 0;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      std::size_t end = lines[i].end - (has_return(i) ? 1 : 0);
      if (some_end_in_return_ && end < lines[i].end && ids[i] == StringSet::kAbsent) {
        ids[i] = set_.find({keys[i].data(), keys[i].size() + 1});
        end = lines[i].end;
      }
      hits[count] = {lines[i].start, end, ids[i]};
      count += ids[i] != StringSet::kAbsent ? 1 : 0;
    }
    visit(std::span(hits).first(count));
  }

  MatcherOptions matching_;
  bool trims_returns_;
  bool some_end_in_return_;
  std::string folded_bytes_;
  std::vector<std::string_view> folded_patterns_;
  StringSet set_;
};

}  // namespace

std::unique_ptr<Search> line_set_search(PatternSpan patterns, const FindOptions& options) {
  return std::make_unique<LineSetSearch>(patterns, options);
}

}  // namespace sennit::cli
