// A directed graph with labels, printed as Graphviz DOT or as JSON Lines.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace sennit::cli {

/// Labels and notes are any bytes; printing escapes them.
struct Picture {
  struct Node {
    std::string label;
    bool is_final;
    /// The words that end here.
    std::vector<std::string> words = {};
  };
  struct Edge {
    std::size_t from;
    std::size_t to;
    std::string label;
  };
  /// A failure or suffix link.
  struct Link {
    std::size_t from;
    std::size_t to;
  };

  /// Node 0 is the root.
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<Link> links;
  /// How to read the picture, a line each.
  std::vector<std::string> caption;
  /// Drawn from the top down, with each node's edges in order; otherwise from left to right.
  bool is_ordered_tree = false;

  /// DOT leaves out links to the root, which would hide the rest.
  void print(bool json) const;
};

}  // namespace sennit::cli
