// Pictures of the library's tries and automata, taken by walking them.
#include "explain/picture.hpp"
#include "explain/topics.hpp"
#include "sennit/automaton.hpp"
#include "sennit/sequence.hpp"
#include "sennit/suffix_automaton.hpp"
#include "sennit/suffix_tree.hpp"
#include "sennit/trie.hpp"

namespace sennit::cli {
namespace {

std::vector<std::uint32_t> symbols_of(std::string_view text) {
  const std::u32string characters = decode_utf8(text);
  return {characters.begin(), characters.end()};
}

std::string text_of(Symbols symbols) {
  return encode_utf8(std::u32string(symbols.begin(), symbols.end()));
}

void add_subtree(const Trie::Node& node, const std::string& key, Picture& picture) {
  const std::size_t id = picture.nodes.size();
  picture.nodes.push_back({"", node.value().has_value()});
  if (node.value()) picture.nodes[id].words = {key};
  for (const Trie::Node& child : node.children()) {
    picture.edges.push_back({id, picture.nodes.size(), child.label()});
    add_subtree(child, key + child.label(), picture);
  }
}

}  // namespace

void explain_trie(const Question& question) {
  Trie trie;
  for (const std::string& word : question.operands) trie.insert(word);
  Picture picture;
  picture.is_ordered_tree = true;
  add_subtree(trie.root(), "", picture);
  picture.caption = {"A path-compressed trie. Boxes are keys."};
  picture.print(question.json);
}

void explain_aho_corasick(const Question& question) {
  const std::vector<std::string_view> patterns(question.operands.begin(), question.operands.end());
  Picture picture;
  for (const AhoCorasickState& state : aho_corasick_states(patterns)) {
    const std::size_t id = picture.nodes.size();
    std::vector<std::string> words;
    if (!state.ids.empty()) words.emplace_back(patterns[state.ids[0]]);
    if (id != 0) {
      const std::vector<std::string>& inherited = picture.nodes[state.failure].words;
      words.insert(words.end(), inherited.begin(), inherited.end());
      picture.edges.push_back({state.parent, id, {state.label}});
      picture.links.push_back({id, state.failure});
    }
    picture.nodes.push_back({std::to_string(id), !words.empty(), words});
  }
  picture.caption = {"Aho-Corasick. A box lists the patterns that end in its state.",
                     "Dashed: failure links. A state without one fails to state 0."};
  picture.print(question.json);
}

void explain_suffix_tree(const Question& question) {
  const SuffixTree tree(symbols_of(question.operands[0]));
  Picture picture;
  picture.is_ordered_tree = true;
  std::size_t leaves = 0;
  for (std::size_t node = 0; node < tree.node_count(); ++node) {
    const std::vector<SuffixTree::Edge> children = tree.children(node);
    const bool is_leaf = children.empty() && node != SuffixTree::kRoot;
    leaves += is_leaf ? 1 : 0;
    picture.nodes.push_back({is_leaf ? std::to_string(tree.size() - tree.depth(node)) : "", is_leaf});
    for (const auto [target, start, end] : children)
      picture.edges.push_back({node, target, text_of(tree.text().subspan(start, end - start))});
    if (const auto link = tree.suffix_link(node)) picture.links.push_back({node, *link});
  }
  picture.caption = {"A suffix tree. A leaf shows where its suffix starts.",
                     "Dashed: suffix links. An inner node without one links to the root."};
  if (leaves < tree.size()) {
    picture.caption.push_back("The suffixes from " + std::to_string(leaves) +
                              " on have no leaf: end the text with a new character for that.");
  }
  picture.print(question.json);
}

void explain_suffix_automaton(const Question& question) {
  const SuffixAutomaton automaton(symbols_of(question.operands[0]));
  Picture picture;
  for (std::size_t state = 0; state < automaton.state_count(); ++state) {
    picture.nodes.push_back({std::to_string(state), false});
    for (const auto [symbol, target] : automaton.transitions(state))
      picture.edges.push_back({state, target, text_of({&symbol, 1})});
    if (const auto link = automaton.suffix_link(state)) picture.links.push_back({state, *link});
  }
  for (const std::size_t state : automaton.final_states()) picture.nodes[state].is_final = true;
  picture.caption = {"A suffix automaton. The suffixes end in the double circles.",
                     "Dashed: suffix links. A state without one links to state 0."};
  picture.print(question.json);
}

}  // namespace sennit::cli
