#include "explain/picture.hpp"

#include "explain/visible.hpp"
#include "frame/json.hpp"

namespace sennit::cli {
namespace {

/// Graphviz reads escapes and HTML entities even between quotes.
std::string dot_text(std::string_view text) {
  std::string result;
  for (const char c : visible_with_spaces(text)) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
    if (c == '&') result += "amp;";
  }
  return result;
}

void print_dot(const Picture& picture, Output& output) {
  output << "digraph {\n  graph [" << (picture.is_ordered_tree ? "ordering=out" : "rankdir=LR")
         << ", nodesep=0.4, ranksep=0.35, fontname=Helvetica, fontsize=11, label=\"";
  for (const std::string& line : picture.caption) output << "\\n" << line;
  output
      << "\"]\n"
         "  node [shape=circle, style=filled, fillcolor=white, width=0.35, margin=0.02, fontname=Helvetica, "
         "fontsize=11]\n"
         "  edge [arrowsize=0.7, fontname=Helvetica]\n";
  for (std::size_t id = 0; id < picture.nodes.size(); ++id) {
    const Picture::Node& node = picture.nodes[id];
    output << "  " << id << " [label=\"" << dot_text(node.label);
    for (const std::string& word : node.words)
      output << (node.label.empty() && &word == node.words.data() ? "" : "\\n") << dot_text(word);
    output << '"' << (node.is_final ? ", peripheries=2, fillcolor=\"#dbeafe\"" : "");
    output << (node.words.empty() ? "" : ", shape=box, style=\"filled,rounded\", height=0.3, margin=0.06")
           << "]\n";
  }
  for (const auto& [from, to, label] : picture.edges)
    output << "  " << from << " -> " << to << " [label=\" " << dot_text(label) << "\"]\n";
  for (const auto [from, to] : picture.links) {
    if (to != 0)
      output << "  " << from << " -> " << to << " [style=dashed, color=\"#c2410c\", constraint=false]\n";
  }
  output << "}\n";
}

void print_json(const Picture& picture, Output& output) {
  for (std::size_t id = 0; id < picture.nodes.size(); ++id) {
    const auto& [label, is_final, words] = picture.nodes[id];
    output << Json()
                  .field("type", "node")
                  .field("id", id)
                  .field("label", label)
                  .field("final", is_final)
                  .field("words", words);
  }
  for (const auto& [from, to, label] : picture.edges)
    output << Json().field("type", "edge").field("from", from).field("to", to).field("label", label);
  for (const auto [from, to] : picture.links)
    output << Json().field("type", "link").field("from", from).field("to", to);
}

}  // namespace

void Picture::print(bool json) const {
  (json ? print_json : print_dot)(*this, standard_output());
}

}  // namespace sennit::cli
