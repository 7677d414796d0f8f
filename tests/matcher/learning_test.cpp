// A matcher changes its engines to suit the text, and never its answers.
#include <thread>

#include "matcher/oracle.hpp"
#include "sennit/cancel.hpp"

namespace sennit::test {
namespace {

constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";

EngineStatistics total(const Matcher& matcher, std::string_view engine = "") {
  EngineStatistics sum;
  for (const EngineStatistics& each : matcher.statistics()) {
    if (!engine.empty() && each.engine != engine) continue;
    sum.bytes += each.bytes;
    sum.candidates += each.candidates;
    sum.matches += each.matches;
    sum.work += each.work;
  }
  return sum;
}

std::vector<std::string> words(Random& random, std::size_t count, std::size_t shortest, std::size_t longest) {
  std::vector<std::string> list(count);
  for (std::string& word : list) word = random.string(random.between(shortest, longest), kLetters);
  return list;
}

/// Each pattern is a rare-looking half and a common-looking one, and the text is full of the first halves.
Case misleading_case(Random& random, MatchKind kind) {
  Case c = {{}, "", {.kind = kind}};
  for (int i = 0; i < 12; ++i)
    c.patterns.push_back(random.string(10, "QXZJKVW") + random.string(10, "etaoinshr"));
  while (c.text.size() < 200'000)
    c.text += random.pick(c.patterns).substr(0, random.below(100) == 0 ? 20 : 12) +
              random.string(random.below(30), " .");
  return c;
}

TEST(Learning, TheFirstPlanForMailAddressesLooksOnlyAroundTheAtSign) {
  Random random(9);
  const std::vector<std::string> domains = {"@gmail.com", "@outlook.com", "@example.org"};
  std::vector<std::string> addresses = words(random, 30'000, 2, 12);
  for (std::string& address : addresses) address += random.pick(domains);
  const Matcher matcher(addresses);
  matcher.record_statistics();
  EXPECT_EQ(matcher.count("session opened for " + addresses[7] + " from 10.0.0.1"), 1U);
  EXPECT_EQ(total(matcher, "required-byte").bytes, total(matcher).bytes);
}

TEST(Learning, DropsAnchorsThatTheTextIsFullOf) {
  Random random(1);
  for (MatchKind kind : kKinds) {
    const Case c = misleading_case(random, kind);
    const Matcher matcher(c.patterns, c.options);
    const std::string saved = matcher.to_bytes();
    const std::vector<Match> expected = naive_matches(c);
    matcher.record_statistics();
    const auto candidates_of_a_pass = [&] {
      const std::size_t before = total(matcher).candidates;
      EXPECT_EQ(matcher.find_all(c.text), expected);
      return total(matcher).candidates - before;
    };
    const std::size_t at_first = candidates_of_a_pass();
    EXPECT_GT(at_first, 20 * expected.size());
    for (int pass = 0; pass < 200; ++pass) ASSERT_EQ(matcher.count(c.text), expected.size());
    // Not as few as the matches: a plan may accept some candidates for a cheaper scan.
    EXPECT_LT(candidates_of_a_pass(), at_first / 2);
    EXPECT_TRUE(matcher.to_bytes() == saved);
  }
}

TEST(Learning, WorksFromShortTextsAndWhileThreadsSearch) {
  Random random(2);
  const Case c = misleading_case(random, MatchKind::longest);
  const Matcher matcher(c.patterns, c.options);
  const std::size_t unlearned = matcher.memory_usage();
  const Case line = {c.patterns, c.text.substr(0, 300) + c.patterns[3], c.options};
  const std::size_t expected = naive_matches(line).size();
  std::vector<std::jthread> threads(3);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      for (int call = 0; call < 30'000; ++call) ASSERT_EQ(matcher.count(line.text), expected);
    });
  }
  threads.clear();
  EXPECT_GT(matcher.memory_usage(), unlearned);
}

TEST(Engines, AddressesAreSoughtOnlyAroundTheirDots) {
  Random random(3);
  const auto address = [&] {
    std::string dotted = std::to_string(random.below(256));
    for (int field = 1; field < 4; ++field) dotted += "." + std::to_string(random.below(256));
    return dotted;
  };
  Case c;
  while (c.patterns.size() < 3000) c.patterns.push_back(address());
  while (c.text.size() < 30'000)
    c.text +=
        "2026-03-14 12:00:01.250 from " + (random.below(9) == 0 ? random.pick(c.patterns) : address()) + "\n";
  const Matcher matcher(c.patterns);
  ASSERT_TRUE(agrees(Matcher::from_bytes(matcher.to_bytes()), c));
  EXPECT_TRUE(matcher.statistics().empty());
  matcher.record_statistics();
  const std::size_t count = matcher.count(c.text);
  ASSERT_EQ(matcher.statistics().size(), 1);
  const EngineStatistics sought = total(matcher, "required-byte");
  EXPECT_GE(sought.matches, count);
  EXPECT_LT(sought.candidates, 3 * count);
}

TEST(Engines, AVocabularyIsWalkedWithoutFailureLinks) {
  Random random(4);
  std::vector<std::string> vocabulary = words(random, 1500, 1, 4);
  for (const std::string& word : words(random, 1500, 170, 190)) vocabulary.push_back(word);
  std::string text;
  while (text.size() < 18'000)
    text += random.pick(vocabulary).substr(0, random.below(9) == 0 ? 200 : 6) +
            random.string(random.below(2), " \n");
  for (MatchKind kind : kKinds) {
    for (const bool whole_words : {false, true}) {
      MatcherOptions options = {.kind = kind, .whole_words = whole_words};
      const Matcher matcher = Matcher::from_bytes(Matcher(vocabulary, options).to_bytes());
      matcher.record_statistics();
      options.algorithm = Algorithm::qgram;
      const Matcher filters(vocabulary, options);
      ASSERT_EQ(matcher.find_all(text), filters.find_all(text));
      ASSERT_EQ(matcher.count(text), filters.count(text));
      ASSERT_EQ(matcher.redact(text, "#"), filters.redact(text, "#"));
      EXPECT_GT(total(matcher, "failureless").bytes, text.size());
    }
  }
}

TEST(Engines, WorkGrowsLinearlyWhereFiltersAndWalksWouldNot) {
  Random random(5);
  const std::vector<std::string> too_many_for_rows = words(random, 1400, 190, 200);
  for (const MatchKind kind : {MatchKind::longest, MatchKind::overlapping}) {
    for (const bool is_large : {false, true}) {
      const auto work = [&](std::size_t size) {
        std::vector<std::string> patterns = is_large ? too_many_for_rows : std::vector<std::string>();
        for (std::size_t run = 1; run < 20; ++run)
          patterns.push_back(std::string(size / 100 + run, 'a') + "b" + std::string(size / 100, 'a'));
        const Matcher matcher(patterns, {.kind = kind});
        matcher.record_statistics();
        EXPECT_EQ(matcher.count(std::string(size, 'a')), 0);
        EXPECT_GT(total(matcher, "aho-corasick").bytes, 0);
        return total(matcher).work;
      };
      EXPECT_LT(work(400'000), 12 * work(50'000));
    }
  }
}

TEST(Engines, StopWhenCancelled) {
  Random random(6);
  const std::string text = random.string(2'000'000, kLetters);
  const std::vector<std::string> list = words(random, 20'000, 20, 30);
  for (const Algorithm algorithm : kListAlgorithms) {
    const Matcher matcher({"needle", "thread"}, {.algorithm = algorithm});
    const CancelScope scope([] { return true; });
    EXPECT_THROW(matcher.count(text), Cancelled);
  }
  const CancelScope scope([] { return true; });
  EXPECT_THROW(Matcher(list, {.algorithm = Algorithm::qgram}), Cancelled);
  EXPECT_THROW(Matcher(list, {.algorithm = Algorithm::aho_corasick}), Cancelled);
}

}  // namespace
}  // namespace sennit::test
