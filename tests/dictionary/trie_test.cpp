#include "sennit/trie.hpp"

#include <gtest/gtest.h>

#include <map>

#include "support/guarded.hpp"
#include "support/strings.hpp"

namespace sennit {
namespace {

using Model = std::map<std::string, std::uint64_t>;
using Items = std::vector<std::pair<std::string, std::uint64_t>>;

static_assert(std::input_iterator<Trie::Iterator>);

Items items_of(const Trie& trie, std::string_view prefix = {}) {
  Items items;
  for (const auto [key, value] : trie.items(prefix)) items.emplace_back(key, value);
  return items;
}

/// Collects the keys below `node` and checks that its paths are compressed.
void collect(const Trie::Node& node, const std::string& above, Items& items) {
  const std::string key = above + node.label();
  if (const auto value = node.value()) items.emplace_back(key, *value);
  EXPECT_TRUE(key.empty() || node.value() || node.children().size() >= 2) << key;
  for (const Trie::Node& child : node.children()) collect(child, key, items);
}

void expect_same_keys(const Trie& trie, const Model& model) {
  const Items expected(model.begin(), model.end());
  Items drawn;
  collect(trie.root(), "", drawn);
  ASSERT_EQ(drawn, expected);
  ASSERT_EQ(items_of(trie), expected);
  ASSERT_EQ(trie.size(), model.size());
}

void expect_same_answers(const Trie& trie, const Model& model, std::string_view query) {
  Items below;
  Items above;
  for (const auto& item : model) {
    if (item.first.starts_with(query)) below.emplace_back(item);
    if (query.starts_with(item.first)) above.emplace_back(item);
  }
  const bool present = !below.empty() && below[0].first == query;
  ASSERT_EQ(trie.contains(query), present);
  ASSERT_EQ(trie.get(query), present ? std::optional(below[0].second) : std::nullopt);
  ASSERT_EQ(trie.starts_with(query), !below.empty());
  ASSERT_EQ(items_of(trie, query), below);
  const auto longest = trie.longest_prefix(query);
  ASSERT_EQ(longest.has_value(), !above.empty());
  if (longest) {
    ASSERT_EQ(std::pair(std::string(longest->key), longest->value), above.back());
  }
}

TEST(Trie, EverySetOfTinyKeys) {
  const auto keys = test::all_strings({"\0\xFF", 2}, 2);
  const auto queries = test::all_strings({"\0\xFF", 2}, 3);
  Trie trie;
  Model model;
  // A Gray code reaches every subset by one insertion or removal at a time.
  for (std::size_t step = 1; step < 2U << keys.size(); ++step) {
    for (const std::string& query : queries) expect_same_answers(trie, model, query);
    const std::string& key = keys[std::countr_zero(step) % keys.size()];
    if (model.emplace(key, step % 3).second) {
      ASSERT_TRUE(trie.insert(key, step % 3));
    } else {
      model.erase(key);
      ASSERT_TRUE(trie.erase(key));
    }
    expect_same_keys(trie, model);
  }
}

TEST(Trie, RandomChangesMatchAMap) {
  test::Random random(1);
  test::GuardedMemory memory;
  for (const std::string_view alphabet : {"ab", "abcdefghijklmnopqrstuvwxyz\x80\xFF", ""}) {
    std::vector<std::string> pool(1);
    while (pool.size() < 1500) {
      const std::string& stem = random.pick(pool);
      pool.push_back(stem.substr(0, random.below(stem.size() + 1)) +
                     random.string(random.below(random.below(9) == 0 ? 500 : 12), alphabet));
    }
    Trie trie;
    Model model;
    for (std::size_t step = 0; step < 12'000; ++step) {
      const std::string& key = random.pick(pool);
      const std::string_view guarded = step % 2 == 0 ? memory.at_end(key) : memory.at_start(key);
      const std::uint64_t value = random.below(2) * random.below(SIZE_MAX);
      const bool shrinking = step / 3000 % 2 == 1;
      if (random.below(10) < (shrinking ? 9 : 1)) {
        ASSERT_EQ(trie.erase(guarded), model.erase(key) == 1);
      } else if (random.below(2) == 0) {
        ASSERT_EQ(trie.insert(guarded, value), model.emplace(key, value).second);
      } else {
        ASSERT_EQ(trie.insert_or_assign(guarded, value), model.insert_or_assign(key, value).second);
      }
      if (step % 40 == 0) expect_same_answers(trie, model, random.pick(pool));
      if (step % 1000 == 0) expect_same_keys(trie, model);
    }
    expect_same_keys(Trie(trie), model);
  }
}

TEST(Trie, HoldsAMegabyteKeyAndADeepChain) {
  const std::string huge(1 << 20, 'a');
  Trie trie;
  trie.insert(huge, 7);
  for (std::size_t size = 3000; size > 0; --size) trie.insert(huge.substr(0, size) + 'b');
  const Trie copy = trie;
  EXPECT_EQ(copy.get(huge), 7);
  EXPECT_EQ(items_of(copy).size(), 3001);
  EXPECT_FALSE(copy.contains(huge.substr(1)));
  EXPECT_TRUE(trie.erase(huge));
  EXPECT_LT(trie.memory_usage(), huge.size() / 4);
}

TEST(Trie, CopiesAreIndependent) {
  Trie trie;
  trie.insert("car");
  Trie copy;
  copy = trie;
  copy.insert("cart");
  EXPECT_EQ(trie.size(), 1);
  trie = std::move(copy);
  EXPECT_EQ(trie.size(), 2);
  trie.clear();
  EXPECT_FALSE(trie.erase("car") || trie.starts_with(""));
  EXPECT_TRUE(trie.insert("car"));
}

}  // namespace
}  // namespace sennit
