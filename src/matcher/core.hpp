// What a Matcher holds: its patterns, and the engines for them.
//
// Engines match bytes exactly. They hold keys: every spelling of every pattern, folded if the options say so.
// They see text that is folded alike, so the options work with every engine.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>

#include "matcher/edge_rules.hpp"
#include "matcher/engines.hpp"
#include "matcher/line_set.hpp"
#include "sennit/matcher.hpp"
#include "unicode/fold_table.hpp"

namespace sennit::detail::matcher {

class Core {
 public:
  /// Throws ArgumentError for options that do not go together. A saved matcher gives `backing`, which keeps
  /// its memory alive, and any `tables` that save wrote, with its has_origins().
  Core(PatternSet patterns, const MatcherOptions& options, std::shared_ptr<const void> backing = nullptr,
       TableReader* tables = nullptr, bool has_origins = false);
  /// Writes nothing if loading is to build the engines again.
  void save(TableWriter& writer) const;

  const MatcherOptions& options() const { return options_; }
  const PatternSet& patterns() const { return patterns_; }
  const PatternSet& keys() const { return folding_ != nullptr || has_origins_ ? keys_ : patterns_; }
  /// Whether keys and patterns differ in number or order, and then the pattern that a key spells.
  bool has_origins() const { return has_origins_; }
  PatternId origin(std::size_t key) const { return origins_[key]; }
  const Duplicates& duplicates() const { return duplicates_; }

  /// Null if the text is searched as it is.
  const unicode::FoldTable* folding() const { return folding_; }
  /// Whether a key could match part of a character, which folding must then rule out.
  bool has_broken_keys() const { return has_broken_keys_; }
  const EdgeRules& edge_rules() const { return edge_rules_; }
  /// How many bytes before an edge its test may read.
  std::size_t context() const { return options_.whole_hosts ? kHostContext : unicode::kMaxCharacterBytes; }
  bool some_key_holds(char byte) const;
  std::optional<char> terminator() const;

  /// With whole_lines there is a line set, and otherwise there are engines.
  const LineSet* line_set() const { return line_set_.get(); }
  const Engines& engines() const { return *engines_; }
  /// True only if `text` has no match. Spares most short texts the set-up of a search.
  bool rules_out(std::string_view text) const {
    return folding_ == nullptr && engines_ != nullptr && engines_->rules_out(text);
  }
  std::size_t memory_usage() const;

 private:
  void make_keys();
  void load_keys(TableReader& tables);

  std::shared_ptr<const void> backing_;
  std::string word_characters_;
  MatcherOptions options_;
  EdgeRules edge_rules_;
  PatternSet patterns_;
  const unicode::FoldTable* folding_ = nullptr;
  PatternSet keys_;
  bool has_origins_;
  Table<PatternId> origins_;
  bool has_broken_keys_ = false;
  Duplicates duplicates_;
  std::unique_ptr<const LineSet> line_set_;
  std::unique_ptr<const Engines> engines_;
  mutable std::array<std::atomic<std::uint8_t>, 256> holds_byte_{};  // 0 until asked, then 1 + the answer.
};

}  // namespace sennit::detail::matcher
