// What sennit explain can show. Each function lays out what the library computes, and computes nothing
// itself.
#pragma once

#include <span>
#include <string>

#include "sennit/finder.hpp"

namespace sennit::cli {

struct Question {
  /// As many as the topic takes.
  std::span<const std::string> operands;
  bool json;
};

/// PATTERN [TEXT]
void explain_search(const Question& question, const FinderOptions& options);

/// TEXT
void explain_manacher(const Question& question);
void explain_suffix_array(const Question& question);
void explain_suffix_tree(const Question& question);
void explain_suffix_automaton(const Question& question);

/// A B
void explain_levenshtein(const Question& question);

/// WORD...
void explain_trie(const Question& question);
void explain_aho_corasick(const Question& question);

}  // namespace sennit::cli
