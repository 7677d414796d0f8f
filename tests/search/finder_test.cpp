#include "sennit/finder.hpp"

#include <gtest/gtest.h>

#include "sennit/error.hpp"
#include "support/guarded.hpp"
#include "support/strings.hpp"

namespace sennit {
namespace {

using Starts = std::vector<std::size_t>;
constexpr std::size_t kNone = std::string_view::npos;
constexpr Algorithm kAlgorithms[] = {Algorithm::automatic,   Algorithm::probes,    Algorithm::sampling,
                                     Algorithm::naive,       Algorithm::kmp,       Algorithm::z,
                                     Algorithm::boyer_moore, Algorithm::horspool,  Algorithm::sunday,
                                     Algorithm::two_way,     Algorithm::rabin_karp};

Starts expected_starts(std::string_view text, std::string_view pattern, bool overlapping) {
  const std::size_t step = overlapping || pattern.empty() ? 1 : pattern.size();
  Starts starts;
  for (std::size_t at = text.find(pattern); at != kNone; at = text.find(pattern, at + step))
    starts.push_back(at);
  return starts;
}

/// Every method of `finder` against std::string_view.
testing::AssertionResult agrees(const Finder& finder, std::string_view text, std::size_t from) {
  const std::string_view pattern = finder.pattern();
  const Starts starts = expected_starts(text, pattern, finder.options().overlapping);
  const char* wrong = finder.find_all(text) != starts                         ? "find_all"
                      : finder.count(text) != starts.size()                   ? "count"
                      : finder.contains(text) == starts.empty()               ? "contains"
                      : finder.find(text, from) != text.find(pattern, from)   ? "find"
                      : finder.rfind(text) != text.rfind(pattern)             ? "rfind"
                      : finder.rfind(text, from) != text.rfind(pattern, from) ? "rfind from"
                                                                              : nullptr;
  if (wrong == nullptr) return testing::AssertionSuccess();
  return testing::AssertionFailure() << wrong << " with " << algorithm_name(finder.options().algorithm)
                                     << ", overlapping " << finder.options().overlapping << ", from " << from
                                     << ": '" << pattern.substr(0, 200) << "' (" << pattern.size() << ") in '"
                                     << text.substr(0, 200) << "' (" << text.size() << ")";
}

TEST(Finder, EveryTinyInput) {
  const auto texts = test::all_strings("a\xFF", 8);
  for (const std::string& pattern : test::all_strings("a\xFF", 5)) {
    for (Algorithm algorithm : kAlgorithms) {
      for (bool overlapping : {false, true}) {
        const Finder finder(pattern, {overlapping, algorithm});
        for (std::size_t i = 0; i < texts.size(); ++i) ASSERT_TRUE(agrees(finder, texts[i], i % 10));
      }
    }
  }
}

TEST(Finder, RandomRepetitiveTexts) {
  test::Random random(1);
  for (int round = 0; round < 400; ++round) {
    std::string text = test::repeat(random.string(random.between(1, 9), "abc"), random.between(20, 90));
    for (int edits = round % 8; edits > 0; --edits) text[random.below(text.size())] = 'b';
    const std::string pattern = text.substr(random.below(text.size()), random.between(1, 40));
    for (Algorithm algorithm : kAlgorithms)
      ASSERT_TRUE(agrees(Finder(pattern, {round % 3 == 0, algorithm}), text, random.below(text.size())));
  }
}

}  // namespace
}  // namespace sennit
