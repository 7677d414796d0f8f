// A Trie under any series of changes, against std::map.
#include "sennit/trie.hpp"

#include <map>

#include "frame/fuzz.hpp"

namespace sennit::fuzz::trie_target {
namespace {

using Model = std::map<std::string, std::uint64_t>;

void check_queries(const Trie& trie, const Model& model, const std::string& key) {
  const auto found = model.find(key);
  require(found == model.end() ? !trie.contains(key) : trie.get(key) == found->second, "get differs");
  auto next = model.lower_bound(key);
  const auto has_next = [&] { return next != model.end() && next->first.starts_with(key); };
  require(trie.starts_with(key) == has_next(), "starts_with differs");
  for (const auto [other, value] : trie.items(key)) {
    require(has_next() && next->first == other && next->second == value, "an item differs");
    ++next;
  }
  require(!has_next() && trie.size() == model.size(), "an item is missing");

  const std::string* longest = nullptr;
  for (const auto& [other, value] : model) longest = key.starts_with(other) ? &other : longest;
  const auto item = trie.longest_prefix(key);
  require(item ? longest != nullptr && item->key == *longest : longest == nullptr, "longest_prefix differs");
}

void check(Bytes& bytes) {
  const Alphabet letters = bytes.alphabet();
  Trie trie;
  Model model;
  std::vector<std::string> keys(1);
  while (!bytes.empty() && keys.size() < 400) {
    const std::size_t action = bytes.below(5);
    const std::uint64_t value = bytes.below(3);
    std::string key = bytes.pick(keys);
    if (bytes.flag()) key.resize(bytes.below(key.size() + 1));
    if (bytes.flag()) key += bytes.text(40, letters);
    keys.push_back(key);
    if (action <= 1) require(trie.insert(key, value) == model.emplace(key, value).second, "insert differs");
    if (action == 2)
      require(trie.insert_or_assign(key, value) == model.insert_or_assign(key, value).second,
              "assign differs");
    if (action == 3) require(trie.erase(key) == (model.erase(key) == 1), "erase differs");
    check_queries(trie, model, key);
  }
  check_queries(Trie(trie), model, "");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::trie_target
