#include <map>
#include <thread>

#include "matcher/oracle.hpp"
#include "sennit/automaton.hpp"
#include "sennit/error.hpp"
#include "support/guarded.hpp"

namespace sennit::test {
namespace {

using Matches = std::vector<Match>;

TEST(Matcher, WorkedExamples) {
  EXPECT_EQ(Matcher({"net", "network"}).find_all("network"), (Matches{{0, 7, 1}}));
  EXPECT_EQ(Matcher({"net", "network"}, {.kind = MatchKind::first}).find_all("network"),
            (Matches{{0, 3, 0}}));
  EXPECT_EQ(Matcher({"he", "she", "his", "hers"}, {.kind = MatchKind::overlapping}).find_all("ahishers"),
            (Matches{{1, 4, 2}, {3, 6, 1}, {4, 6, 0}, {4, 8, 3}}));
  EXPECT_EQ(Matcher({"new", "new york"}, {.whole_words = true}).find_all("new yorker"), (Matches{{0, 3, 0}}));
  EXPECT_EQ(Matcher({"strasse", "s"}, {.ignore_case = true}).find_all("İ Straße ß"), (Matches{{3, 10, 0}}));
  EXPECT_EQ(Matcher({"cafe"}, {.ignore_accents = true}).find_all("café cafe\u0301"),
            (Matches{{0, 5, 0}, {6, 12, 0}}));
  EXPECT_EQ(Matcher({"a", "b", "a"}, {.kind = MatchKind::overlapping}).tally("aab"),
            (std::vector<std::size_t>{2, 1, 2}));
}

TEST(Matcher, NoPatternsMatchNothing) {
  for (Algorithm algorithm : kListAlgorithms) {
    for (MatchKind kind : kKinds)
      EXPECT_TRUE(agrees({{}, "some text", {.kind = kind, .algorithm = algorithm}}));
  }
}

template <class Call>
std::string message_of(Call call) {
  try {
    call();
  } catch (const ArgumentError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Matcher, ErrorsNameTheirCause) {
  EXPECT_EQ(message_of([] { return Matcher({"a", ""}); }), "pattern 1 is empty");
  EXPECT_EQ(message_of([] { return Matcher({"\u0301"}, {.ignore_accents = true}); }),
            "pattern 0 is empty once its accents are removed");
  EXPECT_TRUE(message_of([] {
                return Matcher({"a"}, {.algorithm = Algorithm::kmp});
              }).starts_with("algorithm 'kmp'"));
  EXPECT_EQ(message_of([] { return Matcher({"a"}).pattern(1); }), "there is no pattern 1 among 1");
  EXPECT_THROW(Matcher({"a\nb"}).scan_lines("a", [](auto) { return true; }), ArgumentError);
  const std::string megabyte(1 << 20, 'a');
  EXPECT_EQ(message_of([&] { return Matcher(std::vector<std::string_view>(2048, megabyte)); }),
            "the patterns pass a matcher's limit of 2 GiB in all");
}

TEST(Matcher, EveryTinyInput) {
  const std::vector<std::string> strings = all_strings("a ", 3);
  const std::vector<std::string> texts = all_strings("a ", 5);
  std::size_t turn = 0;
  for (std::size_t i = 1; i < strings.size(); ++i) {
    for (std::size_t j = 1; j < strings.size(); ++j) {
      for (Algorithm algorithm : kListAlgorithms) {
        Case c = {{strings[i], strings[j]},
                  "",
                  {.kind = kKinds[turn % 3], .whole_words = turn % 2 == 0, .algorithm = algorithm}};
        const Matcher matcher(c.patterns, c.options);
        for (const std::string& text : texts) {
          c.text = text;
          ASSERT_TRUE(agrees(matcher, c));
        }
        ++turn;
      }
    }
  }
}

TEST(Matcher, RandomUnicodeUnderAllOptions) {
  Random random(1);
  for (int round = 0; round < 4000; ++round)
    ASSERT_TRUE(agrees(random_unicode_case(random, random.below(60))));
  for (int round = 0; round < 20; ++round) ASSERT_TRUE(agrees(random_unicode_case(random, 20'000)));
}

/// Random patterns, and a text of them, of near misses and of noise.
Case planted_case(Random& random, std::size_t patterns, std::size_t shortest, std::size_t longest,
                  std::string_view alphabet, std::size_t text_size) {
  Case c;
  for (std::size_t i = 0; i < patterns; ++i)
    c.patterns.push_back(random.string(random.between(shortest, longest), alphabet));
  while (c.text.size() < text_size) {
    std::string planted = random.pick(c.patterns);
    if (random.below(3) == 0) planted[random.below(planted.size())] ^= 1;
    c.text += planted + random.string(random.below(40), alphabet) + (random.below(4) == 0 ? "\n" : "");
  }
  c.options.kind = random.pick(kKinds);
  return c;
}

TEST(Matcher, ListsOfEveryShape) {
  Random random(2);
  const std::vector<std::string_view> alphabets = {"ab", "ACGT", "abcdefghijklmnopqrstuvwxyz", ""};
  for (int round = 0; round < 250; ++round) {
    const std::size_t shortest = 1 + random.below(random.below(4) == 0 ? 300 : 20);
    Case c = planted_case(random, 1 + random.below(std::size_t{1} << random.below(10)), shortest,
                          shortest + random.below(std::size_t{1} << random.below(7)), random.pick(alphabets),
                          round % 25 == 0 ? 40'000 : 1500);
    c.options.algorithm = kListAlgorithms[round / 25 % 5];
    ASSERT_TRUE(agrees(c));
  }
}

TEST(Matcher, ListsTooLargeForTheSmallTables) {
  Random random(3);
  for (Algorithm algorithm : {Algorithm::automatic, Algorithm::aho_corasick}) {
    for (MatchKind kind : {MatchKind::longest, MatchKind::overlapping}) {
      Case c = algorithm == Algorithm::automatic
                   ? planted_case(random, 20'000, 20, 22, "0123456789abcdef", 20'000)
                   : planted_case(random, 3000, 2, 14, "", 20'000);
      c.options = {.kind = kind, .algorithm = algorithm};
      ASSERT_TRUE(agrees(c));
    }
  }
}

TEST(Matcher, FindsAMatchAcrossEveryInnerEdge) {
  // Chunks of probes, batches of vectors and windows all end at or just past multiples of 2,048.
  const std::string pattern = "a fairly long needle";
  for (Algorithm algorithm : kListAlgorithms) {
    for (MatchKind kind : {MatchKind::longest, MatchKind::overlapping}) {
      const Matcher matcher({pattern, "zq"}, {.kind = kind, .algorithm = algorithm});
      for (std::size_t shift = 0; shift < 100; ++shift) {
        std::string text(2048 * 17, '.');
        Matches expected;
        for (std::size_t start = 2048 - 50 + shift; start + 100 < text.size(); start += 2048) {
          text.replace(start, pattern.size(), pattern);
          expected.push_back({start, start + pattern.size(), 0});
        }
        ASSERT_EQ(matcher.find_all(text), expected) << algorithm_name(algorithm);
      }
    }
  }
}

TEST(Matcher, StaysInsideItsTextAtEveryLengthAndOffset) {
  GuardedMemory memory;
  Random random(4);
  for (Algorithm algorithm : kListAlgorithms) {
    for (std::size_t length : {1, 2, 3, 4, 5, 6, 7, 8, 9, 17, 40}) {
      Case c = planted_case(random, 12, length, length, "ACGT", 0);
      c.options = {.kind = random.pick(kKinds), .ignore_case = length % 4 == 1, .algorithm = algorithm};
      const Matcher matcher(c.patterns, c.options);
      for (std::size_t size = 0; size <= 200; ++size) {
        c.text = (c.patterns[0] + std::string(size - std::min(size, 2 * length), '.') + c.patterns[1])
                     .substr(0, size);
        const Matches expected = naive_matches(c);
        for (std::size_t gap : {std::size_t{0}, size % 64}) {
          ASSERT_EQ(matcher.find_all(memory.at_end(c.text, gap)), expected) << describe(c);
          ASSERT_EQ(matcher.find_all(memory.at_start(c.text, gap)), expected) << describe(c);
        }
      }
    }
  }
}

TEST(Matcher, ChoosesItsEngineByTheList) {
  Random random(5);
  const auto words = [&](std::size_t count, std::size_t shortest) {
    return planted_case(random, count, shortest, shortest + 4, "abcdefghijklmnopqrstuvwxyz", 0).patterns;
  };
  EXPECT_EQ(Matcher(words(5000, 8)).algorithm(), Algorithm::qgram);
  EXPECT_EQ(Matcher(words(50'000, 1)).algorithm(), Algorithm::aho_corasick);
  std::vector<std::string> with_short_one = words(5000, 12);
  with_short_one.emplace_back("q");
  EXPECT_EQ(Matcher(with_short_one).algorithm(), Algorithm::qgram);
}

TEST(Matcher, HandsHostileTextToTheAutomatonAndOnlyThat) {
  Random random(6);
  for (MatchKind kind : kKinds) {
    Case c = {{"b"}, "", {.kind = kind}};
    for (std::size_t run = 1; run < 40; ++run)
      c.patterns.push_back(std::string(300, 'a') + "c" + std::string(run, 'a'));
    const Matcher matcher(c.patterns, c.options);
    const std::size_t without_automaton = matcher.memory_usage();
    EXPECT_EQ(matcher.count(random.string(100'000, "acdefgh")), 0);
    EXPECT_EQ(matcher.memory_usage(), without_automaton);

    // Hostile, then friendly, so that the filters take over again.
    const std::string text =
        std::string(200'000, 'a') + "caa" + std::string(600'000, '.') + c.patterns[1] + "b";
    MatcherOptions forced = c.options;
    forced.algorithm = Algorithm::aho_corasick;
    EXPECT_EQ(matcher.find_all(text), Matcher(c.patterns, forced).find_all(text));
    EXPECT_EQ(matcher.count(text), kind == MatchKind::overlapping ? 4 : 3);
    EXPECT_GT(matcher.memory_usage(), without_automaton);
  }
}

TEST(Matcher, NestedPatternsCostNoMoreThanTheirMatches) {
  // Listing every occurrence first would take 2,000 million steps.
  std::vector<std::string> runs;
  for (std::size_t length = 1; length <= 1000; ++length) runs.emplace_back(length, 'a');
  const std::string text(2'000'000, 'a');
  EXPECT_EQ(Matcher(runs).count(text), 2000);
  EXPECT_EQ(Matcher(runs, {.kind = MatchKind::overlapping}).count(text), 2'000'000'000 - 999 * 1000 / 2);
  EXPECT_EQ(Matcher({"a", std::string(50'000, 'a') + "b"}).count(std::string_view(text).substr(0, 500'000)),
            500'000);
}

TEST(Matcher, ScanStopsWhenToldAndMayCallAMatcher) {
  const Matcher matcher({"ab"});
  const std::string text = repeat("ab\n", 100'000);
  std::size_t batches = 0;
  matcher.scan(text, [&](std::span<const Match> matches) {
    EXPECT_EQ(matcher.count("xxab"), 1);
    EXPECT_EQ(matches.front(), (Match{0, 2, 0}));
    return ++batches == 0;
  });
  matcher.scan_lines(text, [&](std::span<const Line>) { return ++batches == 0; });
  EXPECT_EQ(batches, 2);
}

TEST(Matcher, ThreadsShareOneWhileItBuildsItsAutomaton) {
  const Matcher matcher({"a", "aa", "aaa", "aaaa"});
  const std::string text(200'000, 'a');
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) thread = std::jthread([&] { EXPECT_EQ(matcher.count(text), 50'000); });
}

TEST(AhoCorasickStates, SpellThePrefixesAndTheirFailures) {
  const std::vector<std::string_view> patterns = {"he", "she", "his", "hers", "he"};
  std::vector<std::string> spelled;
  std::map<std::string, std::string> failures;
  std::map<std::string, std::vector<std::size_t>> ids;
  for (const AhoCorasickState& state : aho_corasick_states(patterns)) {
    spelled.push_back(spelled.empty() ? "" : spelled[state.parent] + state.label);
    failures[spelled.back()] = spelled[state.failure];
    if (!state.ids.empty()) ids[spelled.back()] = state.ids;
  }
  EXPECT_EQ(failures, (decltype(failures){{"", ""},
                                          {"h", ""},
                                          {"s", ""},
                                          {"he", ""},
                                          {"hi", ""},
                                          {"sh", "h"},
                                          {"her", ""},
                                          {"his", "s"},
                                          {"she", "he"},
                                          {"hers", "s"}}));
  EXPECT_EQ(ids, (decltype(ids){{"he", {0, 4}}, {"she", {1}}, {"his", {2}}, {"hers", {3}}}));
}

}  // namespace
}  // namespace sennit::test
