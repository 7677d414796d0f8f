// A wildcard segment that fits at every place of a text, or all but fits.
#include "sennit/wildcard.hpp"

#include <gtest/gtest.h>

#include <string>

#include "support/strings.hpp"
#include "work/work.hpp"

namespace sennit {
namespace {

/// With 64 rows to a step, 8 times the rows add few steps to a character; one row at a time they would take 8
/// times as many.
TEST(Work, OfWildcardsGrowsByAStepFor64Rows) {
  constexpr std::size_t kText = 20000;
  for (const std::string letter : {"a", "ß"}) {
    const std::string text = test::repeat(letter, kText);
    const WildcardOptions options = {.unit = Unit::code_points, .overlapping = true, .ignore_case = true};
    const auto run = [&](std::size_t rows) {
      const std::string pattern = test::repeat(letter + "?", rows / 2).append(letter);
      EXPECT_EQ(find_wildcard(text, pattern, options).size(), kText - rows);
      EXPECT_EQ(find_wildcard(text, "*" + pattern + "?*", {Unit::code_points}).size(), 1U);
      EXPECT_EQ(find_wildcard(text, pattern, {.unit = Unit::code_points, .whole_words = true}).size(), 0U);
    };
    EXPECT_LT(test::growth_of_work(128, run), 2.5) << letter;
  }
}

}  // namespace
}  // namespace sennit
