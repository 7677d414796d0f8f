// sennit explain: picks the topic, and refuses what is too large to read.
#include <algorithm>
#include <cstdint>

#include "explain/topics.hpp"
#include "frame/command.hpp"
#include "sennit/sequence.hpp"

namespace sennit::cli {
namespace {

/// Characters in each operand, or in all the words of a list. Past this, a table is wider than any screen
/// and Graphviz takes long.
constexpr std::size_t kLimit = 200;
constexpr std::size_t kAny = SIZE_MAX;

struct Topic {
  std::string_view name;
  std::string_view operands;
  std::size_t fewest;
  std::size_t most;
  /// Null for a search.
  void (*explain)(const Question&);
};

constexpr Topic search(std::string_view name) {
  return {name, "PATTERN [TEXT]", 1, 2, nullptr};
}

constexpr Topic kTopics[] = {
    search("naive"),
    search("kmp"),
    search("z"),
    search("rabin-karp"),
    search("boyer-moore"),
    search("horspool"),
    search("sunday"),
    search("two-way"),
    {"manacher", "TEXT", 1, 1, explain_manacher},
    {"suffix-array", "TEXT", 1, 1, explain_suffix_array},
    {"levenshtein", "A B", 2, 2, explain_levenshtein},
    {"trie", "WORD...", 1, kAny, explain_trie},
    {"aho-corasick", "PATTERN...", 1, kAny, explain_aho_corasick},
    {"suffix-tree", "TEXT", 1, 1, explain_suffix_tree},
    {"suffix-automaton", "TEXT", 1, 1, explain_suffix_automaton},
};

std::string topic_names(std::string_view separator) {
  std::string names;
  for (const Topic& topic : kTopics) names.append(names.empty() ? "" : separator).append(topic.name);
  return names;
}

const Topic& topic_named(std::string name) {
  const std::string as_given = name;
  std::ranges::replace(name, '_', '-');
  for (const Topic& topic : kTopics) {
    if (topic.name == name) return topic;
  }
  throw UsageError("cannot explain '" + as_given + "'; choose from " + topic_names(", "));
}

void check_size(const Topic& topic, std::span<const std::string> operands) {
  const bool is_list = topic.most == kAny;
  std::size_t size = 0;
  for (const std::string& operand : operands) {
    const std::size_t characters = decode_utf8(operand).size();
    size = is_list ? size + characters : std::max(size, characters);
  }
  if (size <= kLimit) return;
  throw ArgumentError("too large to draw: " + std::to_string(size) + " characters, and the limit is " +
                      std::to_string(kLimit) + (is_list ? " in all" : " in each argument"));
}

class Explain final : public Command {
  void declare(Arguments& arguments) override {
    arguments.usage("[OPTIONS] ALGORITHM ARGS...");
    arguments.description(
        "Tables and every step of a search:\n"
        "  naive, kmp, z, rabin-karp, boyer-moore, horspool, sunday, two-way   PATTERN [TEXT]\n"
        "Tables:\n"
        "  manacher, suffix-array                                              TEXT\n"
        "  levenshtein                                                         A B\n"
        "Pictures, in Graphviz DOT:\n"
        "  trie, aho-corasick                                                  WORD...\n"
        "  suffix-tree, suffix-automaton                                       TEXT\n"
        "A text, or a whole list of words, may have 200 characters.");
    arguments.positional("ALGORITHM", name_, "One of the names above").required().suggest(topic_names(" "));
    arguments.positional("ARGS", operands_, "The strings themselves, not files");
    arguments.flag("--overlapping", overlapping_, "Let a search find matches that overlap");
    arguments.flag("--json", json_, "Print JSON Lines");
    arguments.example("sennit explain kmp ABABAC ABABABAC", "The prefix function, then each comparison");
    arguments.example("sennit explain suffix-array banana");
    arguments.example("sennit explain aho-corasick he she his hers | dot -Tsvg > automaton.svg");
  }

  int run() override {
    const Topic& topic = topic_named(name_);
    if (operands_.size() < topic.fewest || operands_.size() > topic.most)
      throw UsageError(name_ + " takes " + std::string(topic.operands));
    if (overlapping_ && topic.explain != nullptr)
      throw UsageError("--overlapping does not apply to " + name_);
    check_size(topic, operands_);
    if (topic.explain != nullptr) {
      topic.explain({operands_, json_});
    } else {
      explain_search({operands_, json_}, {overlapping_, parse_algorithm(topic.name)});
    }
    return kSuccess;
  }

  std::string name_;
  std::vector<std::string> operands_;
  bool overlapping_ = false;
  bool json_ = false;
};

const Registration<Explain> registration("explain", "Show how an algorithm works on a small input");

}  // namespace
}  // namespace sennit::cli
