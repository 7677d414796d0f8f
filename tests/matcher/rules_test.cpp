// The options that came after case, accents and words.
#include <algorithm>

#include "matcher/oracle.hpp"
#include "sennit/approximate.hpp"
#include "sennit/error.hpp"
#include "sennit/unicode.hpp"
#include "sennit/wildcard.hpp"
#include "storage/container.hpp"
#include "support/test_data.hpp"

namespace sennit::test {
namespace {

using Matches = std::vector<Match>;
using Strings = std::vector<std::string>;

void check_streams(const Matcher& matcher, const Case& c, Random& random) {
  const std::string replaced = naive_replace(c);
  ASSERT_EQ(matcher.replace(c.text, number_tag), replaced) << describe(c);
  const std::string redacted = naive_redact(c);
  ASSERT_EQ(matcher.redact(c.text, "<>"), redacted) << describe(c);
  ReplaceStream redacting =
      matcher.redact_stream([&](const Match& match, std::string_view stretch, std::string& out) {
        out += stretch == c.text.substr(match.start, match.end - match.start) ? "<>" : "wrong span";
      });
  std::string masked;
  MatchStream stream = matcher.stream();
  ReplaceStream replacing = matcher.replace_stream(number_tag);
  const std::size_t longest_chunk = random.below(2) == 0 ? 3 : c.text.size() / 2 + 2;
  Matches found;
  std::string output;
  for (std::size_t at = 0; at < c.text.size();) {
    const std::string chunk = c.text.substr(at, random.below(longest_chunk + 1));
    at += chunk.size();
    for (const Match& match : stream.feed(chunk)) found.push_back(match);
    output += replacing.feed(chunk);
    masked += redacting.feed(chunk);
  }
  for (const Match& match : stream.finish()) found.push_back(match);
  ASSERT_EQ(found, naive_matches(c)) << describe(c);
  ASSERT_EQ(output + replacing.finish(), replaced) << describe(c);
  ASSERT_EQ(masked + redacting.finish(), redacted) << describe(c);
}

TEST(Rules, AllTogetherInEveryCallAndWhenSaved) {
  Random random(1);
  for (int round = 0; round < 2400; ++round) {
    const Case c =
        random_case_with_rules(random, round % 400 == 0 ? 5000 : random.below(round % 20 == 0 ? 400 : 40));
    Matcher matcher(c.patterns, c.options);
    if (round % 3 == 0) matcher = Matcher::from_bytes(matcher.to_bytes());
    ASSERT_EQ(matcher.size(), c.patterns.size());
    ASSERT_TRUE(agrees(matcher, c));
    ASSERT_NO_FATAL_FAILURE(check_streams(matcher, c, random));
  }
}

TEST(Rules, OnePatternAlgorithmsObeyThem) {
  Random random(2);
  for (int round = 0; round < 600; ++round) {
    Case c = random_case_with_rules(random, 40);
    if (c.options.whole_lines || c.patterns.empty()) continue;
    c.patterns.resize(1);
    c.options.normalize = true;
    c.options.algorithm = random.pick(std::array{Algorithm::kmp, Algorithm::boyer_moore, Algorithm::probes});
    ASSERT_TRUE(agrees(Matcher::from_bytes(Matcher(c.patterns, c.options).to_bytes()), c));
  }
}

TEST(Rules, SpellingsAreTheNormalForms) {
  EXPECT_EQ(other_spellings("plain"), Strings{});
  EXPECT_EQ(other_spellings("\u212B"), (Strings{"\u00C5", "A\u030A"}));
  EXPECT_EQ(other_spellings("\u1E0B\u0323"), (Strings{"\u1E0D\u0307", "d\u0323\u0307"}));
  EXPECT_EQ(other_spellings("\u0958"), Strings{"\u0915\u093C"});
  EXPECT_EQ(other_spellings("한"), Strings{"\u1112\u1161\u11AB"});
  EXPECT_EQ(other_spellings("é", {.ignore_accents = true}), Strings{});
  EXPECT_EQ(other_spellings("a\nb\r\n"), Strings{"a\r\nb\r\n"});
  EXPECT_EQ(composed("e\u0301\xFF"), "e\u0301\xFF");
}

TEST(Rules, InexactMatchersNormalizeToo) {
  using Sites = std::vector<ApproximateMatch>;
  const ApproximateMatcher cafe({"tea", "café"}, 1, {.unit = Unit::code_points, .normalize = true});
  EXPECT_EQ(cafe.find_all("cafe\u0301"), (Sites{{0, 6, 0, 1}}));
  EXPECT_EQ(cafe.size(), 2);
  EXPECT_EQ(WildcardMatcher({"*é*"}, {.overlapping = true, .normalize = true}).find_all("é e\u0301"),
            (Matches{{0, 6, 0}}));
}

TEST(Rules, HostsAreWhole) {
  const auto check = [](std::string_view pattern, const Strings& hits, const Strings& misses) {
    const Matcher matcher({pattern}, {.whole_hosts = true});
    for (const std::string& text : hits) EXPECT_TRUE(matcher.contains(text)) << text;
    for (const std::string& text : misses) EXPECT_FALSE(matcher.contains(text)) << text;
  };
  check("go.example",
        {"go.example", "CDN.Go.Example", "to go.example.", "ann@go.example", "https://go.example:8080/a",
         "访问go.example吧"},
        {"cargo.example", "lets-go.example", "a_go.example", "égo.example", "go.example.bad.test",
         "go.example-cdn.test", "go.examples"});
  check("192.0.2.1",
        {"192.0.2.1", "192.0.2.1:443", "src=192.0.2.1.", "::ffff:192.0.2.1", "192.0.2.1/32",
         "192.0.2.0-192.0.2.1", "IP 192.0.2.1.443 > "},
        {"192.0.2.17", "2192.0.2.1", "1.3.192.0.2.1", "192.0.2.1.5", "192.0.2.1.5.7", "192.0.2.1.55.7",
         "192.0.2.1.nip.example", "v192.0.2.1"});
  check(
      "2001:db8::1",
      {"[2001:db8::1]:80", "[IPv6:2001:DB8::1]", "2001:db8::1: refused", "2001:db8::1%eth0", "2001:db8::1."},
      {"2001:db8::1:5", "2001:db8::1f", "1:2001:db8::1", "2001:db8::1.2.3.4"});
  check("::1", {"from ::1 port"}, {"fe80::1", "::1:2"});
  check(".example", {"go.example"}, {"go.examples"});
  check("bad.example/", {"http://bad.example/x"}, {"notbad.example/"});
  check("192.0.2.1.nip.example", {"a.192.0.2.1.nip.example"}, {});
}

TEST(Rules, LongListsOfHosts) {
  Random random(3);
  std::ptrdiff_t rounds_by_labels = 0;
  const Strings joints = {".", ".", ".", "-", "_", " ", " ", "\n", ":", "/", "é", "東", ""};
  for (int round = 0; round < 12; ++round) {
    const std::string_view letters =
        std::array{"ab1", "abcdefgXYZ012", "0123456789", "0123456789a"}[round / 3];
    const auto label = [&] {
      return random.string(random.between(1, random.below(8) == 0 ? 40 : 3), letters);
    };
    Case c = {{},
              "",
              {.kind = random.pick(kKinds),
               .ignore_case = round % 5 == 1,
               .ignore_accents = round % 5 == 2,
               .whole_hosts = true}};
    for (std::size_t i = random.between(300, 500); i-- > 0;) {
      std::string host = round % 4 == 3 && i % 2 == 0 ? "www.site" : label();
      for (std::size_t k = random.between(2, 5); k-- > 0;)
        host += (random.below(5) == 0 ? random.pick(joints) : ".") + label();
      c.patterns.push_back(host);
    }
    while (c.text.size() < (round == 10 ? 18'000U : 2500U))
      c.text += (random.below(2) == 0 ? random.pick(c.patterns) : label()) + random.pick(joints);
    const Matcher matcher = Matcher::from_bytes(Matcher(c.patterns, c.options).to_bytes());
    matcher.record_statistics();
    ASSERT_TRUE(agrees(matcher, c));
    const auto engines = matcher.statistics();
    rounds_by_labels += std::ranges::count(engines, "label-pairs", &EngineStatistics::engine);
    ASSERT_NO_FATAL_FAILURE(check_streams(matcher, c, random));
  }
  EXPECT_GE(rounds_by_labels, 9);
}

TEST(Rules, WorkedExamples) {
  EXPECT_EQ(Matcher({"law"}, {.whole_words = true, .word_characters = std::string(1, '-')})
                .find_all("mother-in-law, law"),
            (Matches{{15, 18, 0}}));
  EXPECT_EQ(Matcher({"Mara Lind"}, {.ignore_spacing = true})
                .replace("Mara  Lind, Mara\n  Lind, Mara\u00A0Lind, MaraLind", "X"),
            "X, X, X, MaraLind");
  EXPECT_EQ(Matcher({"Acme Inc"}, {.ignore_punctuation = true}).find_all("(Acme, Inc.)"),
            (Matches{{1, 10, 0}}));
  EXPECT_EQ(
      Matcher({"Mara Lind", "Lind Okafor"}, {.whole_words = true}).redact("To Mara Lind Okafor.", "[name]"),
      "To [name].");
  const Matcher colour({"colour"}, {.ignore_case = true});
  EXPECT_EQ(colour.replace("Colour colour COLOUR cOlour", "color", {.keep_case = true}),
            "Color color COLOR color");
  ReplaceStream stream =
      colour.replace_stream([](auto&, auto, std::string& output) { output += "hue"; }, {.keep_case = true});
  const std::string start = stream.feed("a COLOUR");
  EXPECT_EQ(start + stream.finish(), "a HUE");
}

TEST(Rules, ThoseThatDoNotGoTogetherAreRefusedByName) {
  const auto refusal = [](std::string_view pattern, const MatcherOptions& options) -> std::string {
    try {
      Matcher({pattern}, options).scan_lines("", [](auto) { return true; }, ';');
    } catch (const ArgumentError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_EQ(refusal("a", {.word_characters = "-"}), "word_characters needs whole_words");
  EXPECT_EQ(refusal("a", {.whole_lines = true, .whole_hosts = true}),
            "whole_hosts does not go with whole_lines");
  EXPECT_EQ(refusal("a", {.whole_hosts = true, .ignore_spacing = true}),
            "whole_hosts does not go with ignore_spacing");
  EXPECT_EQ(refusal("a", {.whole_hosts = true, .ignore_punctuation = true}),
            "whole_hosts does not go with ignore_punctuation");
  EXPECT_EQ(refusal("...", {.ignore_punctuation = true}),
            "pattern 0 is empty once its punctuation is removed");
  EXPECT_TRUE(refusal("a", {.ignore_punctuation = true}).ends_with("would leave the line terminator out"));
  EXPECT_TRUE(
      refusal("a", {.algorithm = Algorithm::qgram, .whole_lines = true}).starts_with("algorithm 'qgram'"));
}

TEST(Rules, FormatVersion2Opens) {
  const Matcher names = Matcher::load(data_path("matcher-v2.sennit"));
  EXPECT_EQ(names.find_all("Jose\u0301  O'Neil, in-law, law"), (Matches{{0, 14, 0}, {24, 27, 1}}));
  EXPECT_EQ(names.size(), 2);
  EXPECT_EQ(names.options().word_characters, "-");
}

TEST(Rules, ASavedFileHasTheLowestVersionThatReadsRight) {
  const auto version = [](std::string_view pattern, const MatcherOptions& options) {
    const std::string bytes = Matcher({pattern}, options).to_bytes();
    return detail::storage::Container::from_bytes(bytes, detail::storage::FileKind::matcher, 2)
        .format_version();
  };
  EXPECT_EQ(version("café", {.ignore_case = true}), 1);
  EXPECT_EQ(version("tea", {.normalize = true}), 1);
  EXPECT_EQ(version("café", {.normalize = true}), 2);
  EXPECT_EQ(version("tea", {.whole_hosts = true}), 2);
  EXPECT_EQ(version("tea", {.whole_words = true, .word_characters = "-"}), 2);
  EXPECT_EQ(version("tea", {.whole_lines = true}), 2);
}

}  // namespace
}  // namespace sennit::test
