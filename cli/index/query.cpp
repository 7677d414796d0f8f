#include "index/query.hpp"

#include "index/report.hpp"

namespace sennit::cli {

void IndexPatterns::load(const Index& index, InputOptions input) {
  const IndexOptions options = index.options();
  are_tokens_ = holds_tokens(index);
  // Commas and spaces between ids are no sign of a table.
  input.warns = !are_tokens_;
  for (const std::string& operand : operands) written_.add(input.list.refang ? refanged(operand) : operand);
  for (const std::string& list : lists) written_.add({PatternSource::Kind::list, list}, input);
  has_spellings_ = !are_tokens_ && !input.raw && !written_.are_plain();
  folding_ = {.ignore_case = options.ignore_case,
              .ignore_accents = options.ignore_accents,
              .ignore_spacing = options.ignore_spacing,
              .ignore_punctuation = options.ignore_punctuation};
  if (!are_tokens_) return;
  for (const std::string_view text : texts()) ids_.push_back(parse_tokens(text));
  for (const std::vector<std::uint32_t>& ids : ids_) tokens_.emplace_back(ids);
}

std::vector<std::string> IndexPatterns::spellings_of(std::size_t id) const {
  if (!has_spellings_) return {};
  std::vector<std::string> spellings = other_spellings(texts()[id], folding_);
  // A spelling that puts a CR before the pattern matches only where the pattern does.
  if (fold(texts()[id], folding_).starts_with('\n'))
    std::erase_if(spellings, [&](const std::string& text) { return fold(text, folding_).starts_with('\r'); });
  return spellings;
}

std::string IndexPatterns::shown(std::size_t id) const {
  return are_tokens_ ? spell_tokens(ids_[id]) : one_line(texts()[id]);
}

Json IndexPatterns::json(std::size_t id) const {
  Json object;
  return are_tokens_ ? add_tokens(object, "pattern", ids_[id]) : object.field("pattern", texts()[id]);
}

void Query::declare_query(Arguments& arguments) {
  arguments.usage("[OPTIONS] INDEX (PATTERN... | -f LIST)");
  declare_index(arguments, folder_);
  arguments.positional("PATTERN", patterns_.operands, kPatternHelp);
  arguments.option("-f,--file", "LIST", patterns_.lists, "Take patterns from LIST, one to a line");
  declare_list(arguments, input_.list);
  declare_json(arguments, json_);
  declare_input(arguments, input_);
}

Index Query::open() {
  if (!patterns_.is_named()) throw UsageError(std::string(kNoPatterns));
  Index index = Index::open(folder_);
  patterns_.load(index, input_);
  return index;
}

}  // namespace sennit::cli
