// What the subcommands that look up patterns share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frame/command.hpp"
#include "index/tokens.hpp"
#include "patterns/patterns.hpp"
#include "sennit/index.hpp"

namespace sennit::cli {

/// Patterns as they were written and, for an index of tokens, as ids.
class IndexPatterns {
 public:
  /// Reads `operands` and `lists`. Call it once.
  void load(const Index& index, InputOptions input);

  std::size_t size() const { return written_.all().size(); }
  bool are_tokens() const { return are_tokens_; }
  PatternSpan texts() const { return written_.all(); }
  std::span<const Tokens> tokens() const { return tokens_; }
  const ListRow& row(std::size_t id) const { return written_.row(id); }
  /// What to look up besides the pattern.
  std::vector<std::string> spellings_of(std::size_t id) const;

  /// For plain output.
  std::string shown(std::size_t id) const;
  /// An object with the field "pattern".
  Json json(std::size_t id) const;

  bool is_named() const { return !operands.empty() || !lists.empty(); }
  bool is_one_operand() const { return operands.size() == 1 && lists.empty(); }

  std::vector<std::string> operands;
  std::vector<std::string> lists;

 private:
  Patterns written_;
  bool are_tokens_ = false;
  bool has_spellings_ = false;
  FoldOptions folding_;
  std::vector<std::vector<std::uint32_t>> ids_;
  std::vector<Tokens> tokens_;  ///< Views of `ids_`.
};

inline constexpr std::string_view kPatternHelp = "Text to look up, or token ids such as '464 3797'";
inline constexpr std::string_view kNoPatterns = "no patterns given; name some, or use -f";

class Query : public Command {
 protected:
  void declare_query(Arguments& arguments);
  /// Also loads the patterns.
  Index open();

  IndexPatterns patterns_;
  bool json_ = false;

 private:
  std::string folder_;
  InputOptions input_;
};

}  // namespace sennit::cli
