// Whatever plan a text leads to, its filters find every occurrence and nothing else.
#include "matcher/plan.hpp"

#include <set>
#include <tuple>

#include "matcher/failureless.hpp"
#include "matcher/oracle.hpp"
#include "support/guarded.hpp"

namespace sennit::test {
namespace {

using namespace detail::matcher;
using Occurrences = std::multiset<std::tuple<std::size_t, std::size_t, std::size_t>>;

struct Keys {
  explicit Keys(const std::vector<std::string>& patterns)
      : set(std::vector<std::string_view>(patterns.begin(), patterns.end())), duplicates(set) {}

  PatternSet set;
  Duplicates duplicates;
  std::vector<PatternId> ids = duplicates.distinct_ids(set);
};

Occurrences naive_occurrences(const Keys& keys, std::string_view text) {
  Occurrences all;
  for (PatternId id : keys.ids) {
    for (std::size_t at = text.find(keys.set[id]); at != text.npos; at = text.find(keys.set[id], at + 1))
      all.emplace(at, at + keys.set[id].size(), id);
  }
  return all;
}

Occurrences filtered(const Keys& keys, const Filters& filters, std::string_view text) {
  std::vector<Hit> hits;
  Scan scan = {text, keys.set, hits, INT64_MAX, SIZE_MAX, true};
  for (const auto& filter : filters) filter->scan(scan);
  Occurrences all;
  for (const Hit& hit : hits) all.emplace(hit.start, hit.end, hit.id);
  return all;
}

/// Fields of random length, joined by `joint`, which a few lack.
std::string shaped(Random& random, std::string_view alphabet, char joint, std::size_t longest_field) {
  std::string value = random.string(random.between(1, longest_field), alphabet);
  for (std::size_t fields = random.below(40) == 0 ? 0 : random.between(1, 3); fields > 0; --fields)
    value += joint + random.string(random.below(longest_field + 1), alphabet);
  return value;
}

struct ShapedCase {
  ShapedCase(Random& random, std::size_t count, std::size_t text_size) {
    const std::string_view alphabet = random.pick(std::vector<std::string_view>{"0123456789", "ab", ""});
    const std::size_t longest_field = random.pick(std::vector<std::size_t>{3, 3, 9, 300});
    joint = random.pick(std::string_view(".@\0\xff", 4));
    while (patterns.size() < count) patterns.push_back(shaped(random, alphabet, joint, longest_field));
    while (text.size() < text_size) {
      text += random.below(4) == 0 ? random.pick(patterns) : shaped(random, alphabet, joint, longest_field);
      text += random.string(random.below(random.below(8) == 0 ? 300 : 20), "xyz ");
    }
  }

  char joint;
  std::vector<std::string> patterns;
  std::string text;
};

TEST(Plan, FiltersAroundAByteFindAllAndStayInsideTheText) {
  Random random(1);
  GuardedMemory memory;
  for (int round = 0; round < 60; ++round) {
    const ShapedCase c(random, random.between(1, 60), 9000);
    const Keys keys(c.patterns);
    std::vector<PatternId> others = keys.ids;
    const std::vector<double> shares = {0.5, 0.875, 1};
    const auto forecast =
        round % 2 == 0 ? guess_from_keys(keys.set) : measure_on_sample(keys.set, keys.ids, c.text, 4000);
    Plan plan = plan_around_byte(keys.set, others, c.joint, std::span(shares).subspan(round % 3), *forecast);
    for (Plan::Part& part : plan_by_length(keys.set, others, Algorithm::qgram, *forecast).parts)
      plan.parts.push_back(std::move(part));
    const Filters filters = build_filters(plan, *forecast);
    ASSERT_EQ(filtered(keys, filters, c.text), naive_occurrences(keys, c.text)) << round;
    for (std::size_t size = round % 3; size < 200; size += 3) {
      const std::string text = c.text.substr(0, size) + random.pick(c.patterns);
      const Occurrences expected = naive_occurrences(keys, text);
      ASSERT_EQ(filtered(keys, filters, memory.at_end(text)), expected) << round << " " << size;
      ASSERT_EQ(filtered(keys, filters, memory.at_start(text)), expected) << round << " " << size;
    }
  }
}

TEST(Plan, FromASampleFindsAllInAnyText) {
  Random random(2);
  for (int round = 0; round < 24; ++round) {
    const ShapedCase c(random, 1 + random.below(std::size_t{2} << round % 10), 12'000);
    const Keys keys(c.patterns);
    const std::string sample = round % 4 == 0 ? random.string(4000, "xyz") : c.text.substr(0, 4000);
    const auto forecast = measure_on_sample(keys.set, keys.ids, sample, 2000);
    std::vector<PatternId> others = keys.ids;
    Plan plan = round % 2 == 0 ? Plan() : plan_by_leads(keys.set, others, random.between(3, 6), *forecast);
    for (Plan::Part& part : plan_filters(keys.set, others, Algorithm::automatic, *forecast).parts)
      plan.parts.push_back(std::move(part));
    ASSERT_EQ(filtered(keys, build_filters(plan, *forecast), c.text), naive_occurrences(keys, c.text))
        << round;
  }
}

TEST(Plan, KeysThatCrowdABucketAreAllFound) {
  Random random(5);
  GuardedMemory memory;
  for (int round = 0; round < 100; ++round) {
    // Every key has the gram of dots, and the long ones differ only where a fingerprint does not look.
    const std::string dots(random.between(8, 9), '.');
    const auto value = [&] {
      if (random.below(4) == 0) return "aaaaaaaa" + random.string(6, "a.") + dots;
      return random.string(random.below(4), "a.b") + dots + random.string(random.below(3), "a.");
    };
    std::vector<std::string> patterns(random.between(20, 600));
    std::ranges::generate(patterns, value);
    std::string text = dots;
    while (text.size() < 3000) text += value() + random.string(random.below(3), "a.b");
    text += dots;
    const Keys keys(patterns);
    const std::size_t stride = random.between(1, 7);
    const QgramShape shape = QgramShape::fit(keys.ids.size(), random.between(1, 9 - stride), stride);
    const Plan plan = {.parts = {{shape, keys.ids}}};
    const Filters filters = build_filters(plan, *guess_from_keys(keys.set));
    ASSERT_EQ(filtered(keys, filters, round % 2 == 0 ? memory.at_start(text) : memory.at_end(text)),
              naive_occurrences(keys, text))
        << round;
  }
}

TEST(Plan, EveryShapeOfSmallSet) {
  Random random(3);
  for (std::uint32_t width = 1; width <= SmallSetShape::kWidest; ++width) {
    for (std::uint32_t high = 0; high <= (width <= SmallSetShape::kWidestWithHighNibbles ? 1U : 0U); ++high) {
      std::vector<std::string> patterns(20);
      for (std::string& pattern : patterns) pattern = random.string(random.between(width, 9), "aqb\xe1");
      std::string text;
      while (text.size() < 6000) text += random.pick(patterns) + random.string(random.below(200), "ab..");
      const Keys keys(patterns);
      const Plan plan = {.parts = {{SmallSetShape{width, high}, keys.ids}}};
      ASSERT_EQ(filtered(keys, build_filters(plan, *guess_from_keys(keys.set)), text),
                naive_occurrences(keys, text));
    }
  }
}

TEST(Plan, ASmallSetRulesOutShortTextsThatLackItsKeys) {
  GuardedMemory memory;
  for (std::uint32_t width = 1; width <= SmallSetShape::kWidest; ++width) {
    const std::vector<std::string> patterns = {std::string("needl\xe9ss").substr(0, width)};
    const Keys keys(patterns);
    const Plan plan = {.parts = {{SmallSetShape{width, 0}, keys.ids}}};
    const Filters filters = build_filters(plan, *guess_from_keys(keys.set));
    for (std::size_t size = 0; size < 150; ++size) {
      const std::string blank(size, '.');
      ASSERT_TRUE(filters[0]->rules_out(memory.at_start(blank)) &&
                  filters[0]->rules_out(memory.at_end(blank)));
      for (std::size_t at = 0; at + width <= size; ++at) {
        ASSERT_FALSE(filters[0]->rules_out(memory.at_end(std::string(blank).replace(at, width, patterns[0]))))
            << width << " bytes at " << at << " of " << size;
      }
    }
  }
}

TEST(FailurelessAutomaton, GivesTheLongestKeyAtEveryPosition) {
  Random random(4);
  GuardedMemory memory(10'000);
  for (int round = 0; round < 400; ++round) {
    const std::string_view alphabet = round % 3 == 0   ? "ab"
                                      : round % 3 == 1 ? std::string_view("ab\0\xe4\x80", 5)
                                                       : "abcdefgh";
    std::vector<std::string> patterns(random.between(1, 60));
    for (std::string& pattern : patterns)
      pattern = random.string(random.between(1, round % 7 == 0 ? 90 : 7), alphabet);
    std::string text;
    const std::size_t size = round % 20 == 0 ? 9000 : random.below(150);
    while (text.size() < size)
      text += random.below(2) == 0 ? random.pick(patterns)
                                   : random.string(random.below(4), round % 2 == 0 ? "a " : alphabet);
    const Keys keys(patterns);
    std::vector<std::size_t> starting(text.size());
    std::vector<std::size_t> ending(text.size());
    for (const auto& [start, end, id] : naive_occurrences(keys, text)) {
      starting[start] = std::max(starting[start], end - start);
      ending[end - 1] = std::max(ending[end - 1], end - start);
    }

    for (Direction direction : {Direction::forwards, Direction::backwards}) {
      const FailurelessAutomaton automaton(
          build_automaton(keys.set, keys.duplicates, direction, Links::parent, {}), direction);
      const std::string_view guarded = round % 4 < 2 ? memory.at_end(text) : memory.at_start(text);
      const auto lengths = [&](Needed needed) {
        std::vector<std::uint32_t> outputs(text.size(), 1);
        automaton.scan(guarded, outputs.data(), needed, SIZE_MAX);
        std::vector<std::size_t> found(text.size());
        for (std::size_t at = 0; at < text.size(); ++at)
          found[at] = automaton.tables().outputs[outputs[at]].length;
        return found;
      };
      ASSERT_EQ(lengths(Needed::all), direction == Direction::forwards ? ending : starting) << round;
      if (direction == Direction::forwards) {
        const auto first = std::ranges::find_if(ending, [](std::size_t length) { return length != 0; });
        if (const std::size_t end = automaton.first_end(guarded); end != 0) {
          ASSERT_EQ(end, first - ending.begin() + 1);
        }
        continue;
      }
      const std::vector<std::size_t> greedy = lengths(Needed::greedy);
      for (std::size_t at = 0; at < text.size(); at += std::max<std::size_t>(1, starting[at]))
        ASSERT_EQ(greedy[at], starting[at]) << round << " at " << at;
    }
  }
}

}  // namespace
}  // namespace sennit::test
