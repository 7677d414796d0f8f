#include "matcher/oracle.hpp"
#include "sennit/error.hpp"

namespace sennit::test {
namespace {

TEST(Stream, AnyChunksGiveTheOneShotResult) {
  Random random(1);
  for (int round = 0; round < 2500; ++round) {
    Case c = random_unicode_case(random, round % 10 == 0 ? 1500 : random.below(80));
    if (round % 50 == 0) c.patterns.push_back("a" + c.text.substr(100, 400));
    const Matcher matcher(c.patterns, c.options);
    const std::vector<Match> expected = naive_matches(c);
    const std::string replaced = naive_replace(c);
    ASSERT_EQ(matcher.replace(c.text, number_tag), replaced) << describe(c);

    MatchStream stream = matcher.stream();
    ReplaceStream replacing = matcher.replace_stream(number_tag);
    for (std::size_t longest_chunk : {std::size_t{2}, c.text.size() / 2 + 2}) {
      std::vector<Match> found;
      std::string output;
      for (std::size_t at = 0; at < c.text.size();) {
        const std::string chunk = c.text.substr(at, random.below(longest_chunk + 1));
        at += chunk.size();
        for (const Match& match : stream.feed(chunk)) found.push_back(match);
        output += replacing.feed(chunk);
        ASSERT_LE(stream.settled(), found.size() < expected.size() ? expected[found.size()].start : at);
      }
      for (const Match& match : stream.finish()) found.push_back(match);
      ASSERT_EQ(found, expected) << describe(c);
      ASSERT_EQ(output + replacing.finish(), replaced) << describe(c);
    }
  }
}

TEST(Stream, HoldsBackLittleMoreThanTheLongestPattern) {
  for (std::size_t longest : {5, 1000}) {
    for (MatchKind kind : kKinds) {
      MatchStream stream =
          Matcher({std::string(longest, 'a') + "b"}, {.kind = kind, .ignore_case = true}).stream();
      std::size_t fed = 0;
      for (std::size_t size : {1, 7, 100, 50'000, 3, 900, 900, 900, 900}) {
        EXPECT_TRUE(stream.feed(std::string(size, 'a')).empty());
        fed += size;
        EXPECT_LE(fed - stream.settled(), 2 * longest + 8);
      }
    }
  }
}

TEST(Stream, ReportsAnOverlappingMatchWithItsLastByte) {
  MatchStream stream = Matcher({"abc", "longer one"}, {.kind = MatchKind::overlapping}).stream();
  EXPECT_TRUE(stream.feed("xab").empty());
  EXPECT_EQ(stream.feed("c"), (std::vector<Match>{{1, 4, 0}}));
}

TEST(Replace, OnePassWithEachFormOfReplacement) {
  const Matcher matcher({"ab", "cd"});
  EXPECT_EQ(matcher.replace("abcdcdab", std::vector<std::string>{"", "ab"}), "abab");
  EXPECT_EQ(matcher.replace("-ab-cd-", std::vector<std::string_view>{"1", "2"}), "-1-2-");
  EXPECT_EQ(matcher.replace("abxcd", "*"), "*x*");
  EXPECT_THROW(matcher.replace("ab", std::vector<std::string>{"only one"}), ArgumentError);

  ReplaceStream stream =
      Matcher({"oslo"}, {.ignore_case = true})
          .replace_stream([](const Match& match, std::string_view matched, std::string& output) {
            output += std::string(matched) + "@" + std::to_string(match.start);
          });
  std::string output = stream.feed("İİ and then, at last, Os");
  output += stream.feed("lo!");
  EXPECT_EQ(output + stream.finish(), "İİ and then, at last, Oslo@24!");
}

}  // namespace
}  // namespace sennit::test
