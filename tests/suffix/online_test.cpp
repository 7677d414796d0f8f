// The suffix tree and the suffix automaton.
#include <gtest/gtest.h>

#include <map>

#include "sennit/error.hpp"
#include "sennit/suffix_automaton.hpp"
#include "sennit/suffix_tree.hpp"
#include "suffix/naive.hpp"
#include "support/strings.hpp"

namespace sennit::test {
namespace {

template <class Structure>
bool finds(const Structure& structure, std::string_view text, std::string_view pattern) {
  const std::vector<std::size_t> starts = naive_locate(text, pattern);
  return structure.locate(pattern) == starts && structure.count(pattern) == starts.size() &&
         structure.contains(pattern) == !starts.empty();
}

template <class Structure>
class Online : public testing::Test {};
using Structures = testing::Types<SuffixTree, SuffixAutomaton>;
TYPED_TEST_SUITE(Online, Structures);

TYPED_TEST(Online, EveryShortPatternInEveryShortText) {
  const std::vector<std::string> patterns = all_strings("abc", 3);
  for (const std::string& text : all_strings("abc", 6)) {
    const TypeParam structure(text);
    for (const std::string& pattern : patterns)
      ASSERT_TRUE(finds(structure, text, pattern)) << text << ' ' << pattern;
  }
}

TYPED_TEST(Online, AnswersBetweenAppends) {
  Random random(1);
  const std::string_view alphabets[] = {"a", std::string_view("\0\xFF", 2), "acgt", "abcdefghijklmnop"};
  for (int round = 0; round < 80; ++round) {
    const std::string_view alphabet = random.pick(alphabets);
    TypeParam bytes;
    TypeParam symbols;
    std::string text;
    const auto sample = [&] {
      return text.substr(random.between(0, text.size()), random.below(12)) +
             random.string(random.below(3), alphabet);
    };
    for (int step = 0; step < 50; ++step) {
      const std::string more = sample();
      text += more;
      bytes.append(more);
      symbols.append(widen(more));
      ASSERT_EQ(bytes.size(), text.size());

      const std::string pattern = sample();
      ASSERT_TRUE(finds(bytes, text, pattern)) << text << ' ' << pattern;
      ASSERT_EQ(symbols.locate(widen(pattern)), naive_locate(text, pattern));
      ASSERT_EQ(symbols.count(widen(pattern)), bytes.count(pattern));
      ASSERT_EQ(symbols.contains(widen(pattern)), bytes.contains(pattern));

      const std::string other = sample() + "z" + sample() + sample();
      const std::string_view common =
          naive_longest(other, [&](std::string_view part) { return text.find(part) != std::string::npos; });
      ASSERT_TRUE(same_view(bytes.longest_common_substring(other), common)) << text << ' ' << other;
      ASSERT_EQ(symbols.longest_common_substring(widen(other)).size(), common.size());
    }
  }
}

TYPED_TEST(Online, DepthNeedsNoStack) {
  const TypeParam structure(std::string(200'000, 'a') + "b");
  EXPECT_EQ(structure.count("aa"), 199'999U);
}

TEST(SuffixTree, SortsEveryStringOfUpToTenOverThreeLetters) {
  for (const std::string& text : all_strings("abc", 10))
    ASSERT_EQ(SuffixTree(text).suffix_array(), naive_suffix_array(text)) << text;
}

TEST(SuffixTree, EdgesAndLinksSpellTheRightStrings) {
  for (const std::string& stem : all_strings("abc", 6)) {
    const std::string text = stem + "$";
    const SuffixTree tree(text);
    std::vector<std::string> paths(tree.node_count());
    std::vector<std::uint32_t> leaves;
    for (std::vector<std::size_t> stack = {SuffixTree::kRoot}; !stack.empty();) {
      const std::size_t node = stack.back();
      stack.pop_back();
      ASSERT_EQ(tree.depth(node), paths[node].size());
      const std::vector<SuffixTree::Edge> edges = tree.children(node);
      if (edges.empty()) leaves.push_back(text.size() - tree.depth(node));
      ASSERT_EQ(tree.suffix_link(node).has_value(), node != SuffixTree::kRoot && edges.size() > 1);
      for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
        paths[edge->target] = paths[node] + text.substr(edge->start, edge->end - edge->start);
        stack.push_back(edge->target);
      }
    }
    ASSERT_EQ(leaves, naive_suffix_array(text));
    for (std::size_t node = 0; node < paths.size(); ++node) {
      if (const auto link = tree.suffix_link(node)) {
        ASSERT_EQ(paths[*link], paths[node].substr(1));
      }
    }
    ASSERT_THROW(tree.children(tree.node_count()), ArgumentError);
  }
}

TEST(SuffixTree, AppendsItsOwnText) {
  SuffixTree tree("abc");
  tree.append(tree.text());
  EXPECT_EQ(tree.suffix_array(), naive_suffix_array("abcabc"));
}

TEST(SuffixAutomaton, CountsTheEndsOfEveryStringOfUpToTenOverThreeLetters) {
  for (const std::string& text : all_strings("abc", 10)) {
    const std::string_view tail = std::string_view(text).substr(text.size() * 3 / 4);
    ASSERT_EQ(SuffixAutomaton(text).locate(tail), naive_locate(text, tail)) << text;
  }
}

TEST(SuffixAutomaton, HasOneStatePerSetOfEnds) {
  for (const std::string& text : all_strings("abc", 6)) {
    const SuffixAutomaton automaton(text);
    const std::vector<std::size_t> finals = automaton.final_states();
    std::map<std::vector<std::size_t>, std::size_t> states;
    for (std::vector<std::pair<std::size_t, std::string>> stack = {{0, ""}}; !stack.empty();) {
      const auto [state, path] = stack.back();
      stack.pop_back();
      std::vector<std::size_t> ends = naive_locate(text, path);
      for (std::size_t& end : ends) end += path.size();
      ASSERT_FALSE(ends.empty());
      ASSERT_EQ(states.emplace(ends, state).first->second, state);
      ASSERT_EQ(std::ranges::count(finals, state), text.ends_with(path));
      ASSERT_LE(path.size(), automaton.length(state));
      ASSERT_EQ(automaton.suffix_link(state).has_value(), !path.empty());
      if (const auto link = automaton.suffix_link(state)) {
        ASSERT_GT(path.size(), automaton.length(*link));
      }
      for (const auto [symbol, target] : automaton.transitions(state))
        stack.emplace_back(target, path + static_cast<char>(symbol));
    }
    ASSERT_EQ(states.size(), automaton.state_count());
    ASSERT_THROW(automaton.length(automaton.state_count()), ArgumentError);
  }
}

}  // namespace
}  // namespace sennit::test
