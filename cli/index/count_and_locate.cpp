// sennit index count and locate.
#include <algorithm>
#include <tuple>

#include "frame/color.hpp"
#include "frame/utf8.hpp"
#include "index/query.hpp"
#include "index/report.hpp"

namespace sennit::cli {
namespace {

class Count final : public Query {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Occurrences may overlap. One PATTERN gives its count; otherwise each count is followed by a tab\n"
        "and its pattern. The exit code is 1 if all counts are 0.");
    declare_query(arguments);
    declare_threads(arguments, options_.threads);
    arguments.example("sennit index count books.index 'to be or not'");
    arguments.example("sennit index count --json books.index -f quotes.txt");
  }

  int run() override {
    const Index index = open();
    std::vector<std::size_t> counts = patterns_.are_tokens() ? index.count(patterns_.tokens(), options_)
                                                             : index.count(patterns_.texts(), options_);
    if (!patterns_.are_tokens()) add_other_spellings(index, counts);
    for (std::size_t id = 0; id < counts.size(); ++id) {
      if (json_) {
        standard_output() << patterns_.row(id).describe(patterns_.json(id).field("count", counts[id]));
      } else {
        standard_output() << counts[id] << (patterns_.is_one_operand() ? "" : "\t" + patterns_.shown(id))
                          << patterns_.row(id).tabbed() << '\n';
      }
    }
    return std::ranges::any_of(counts, std::identity()) ? kSuccess : kNothingFound;
  }

  void add_other_spellings(const Index& index, std::vector<std::size_t>& counts) const {
    std::vector<std::string> spellings;
    std::vector<std::size_t> origins;
    for (std::size_t id = 0; id < counts.size(); ++id) {
      std::ranges::move(patterns_.spellings_of(id), std::back_inserter(spellings));
      origins.resize(spellings.size(), id);
    }
    const std::vector<std::string_view> others(spellings.begin(), spellings.end());
    const std::vector<std::size_t> more = index.count(others, options_);
    for (std::size_t i = 0; i < more.size(); ++i) counts[origins[i]] += more[i];
  }

  QueryOptions options_;
};

class Locate final : public Query {
  struct Match {
    Location location;
    std::size_t length;
  };

  void declare(Arguments& arguments) override {
    arguments.description(
        "Prints NAME:OFFSET:TEXT for each occurrence, by pattern and then in the order of the corpus.\n"
        "OFFSET counts the bytes or tokens of the document. The exit code is 1 if there is none.");
    declare_query(arguments);
    arguments.option("-m,--max-count", "N", options_.limit, "Only the first N places of each pattern");
    arguments.option("-C,--context", "N", context_,
                     "Show up to N bytes or tokens on each side (default: 30)");
    declare_color(arguments, color_);
    arguments.example("sennit index locate -m 10 books.index 'white whale'");
  }

  int run() override {
    const Index index = open();
    style_ = use_color(color_) ? "01;31" : "";
    bool found = false;
    for (std::size_t id = 0; id < patterns_.size(); ++id)
      found |= patterns_.are_tokens() ? locate_tokens(index, id) : locate_text(index, id);
    return found ? kSuccess : kNothingFound;
  }

  bool locate_text(const Index& index, std::size_t id) const {
    std::vector<Match> matches;
    add_matches(index, patterns_.texts()[id], matches);
    for (const std::string& spelling : patterns_.spellings_of(id)) add_matches(index, spelling, matches);
    for (const Match& match : matches) print_text(index, id, match);
    return !matches.empty();
  }

  bool locate_tokens(const Index& index, std::size_t id) const {
    const Tokens pattern = patterns_.tokens()[id];
    const std::vector<Location> locations = index.locate(pattern, options_);
    for (const Location location : locations) print_tokens(index, id, {location, pattern.ids.size()});
    return !locations.empty();
  }

  void add_matches(const Index& index, std::string_view pattern, std::vector<Match>& matches) const {
    const std::ptrdiff_t old_size = std::ssize(matches);
    for (const Location location : index.locate(pattern, options_))
      matches.push_back({location, index.match_length(location, pattern)});
    std::inplace_merge(matches.begin(), matches.begin() + old_size, matches.end(),
                       [](const Match& a, const Match& b) {
                         return std::tie(a.location.document, a.location.offset) <
                                std::tie(b.location.document, b.location.offset);
                       });
    matches.resize(std::min(matches.size(), options_.limit));
  }

  void print_text(const Index& index, std::size_t id, const Match& match) const {
    const auto [document, offset] = match.location;
    const std::size_t lead = std::min(context_, offset);
    const std::size_t end = offset + match.length;
    const std::size_t trail = std::min(context_, index.document_size(document) - end);
    const std::string around = index.read({document, offset - lead}, lead + match.length + trail);
    const std::string_view whole = whole_characters(around);
    const std::size_t cut = whole.data() - around.data();
    const std::string_view view = around;
    const std::string_view before = view.substr(0, lead).substr(std::min(cut, lead));
    const std::string_view text = view.substr(lead, match.length);
    const std::string_view after =
        whole.substr(std::min(whole.size(), std::max(cut, lead + match.length) - cut));
    if (json_) {
      Json object = patterns_.json(id);
      describe(object, index, match.location);
      standard_output() << patterns_.row(id).describe(
          object.field("before", before).field("text", text).field("after", after));
      return;
    }
    std::string line = describe(index, match.location) + ":" + one_line(before);
    append_styled(line, style_, one_line(text));
    standard_output() << line << one_line(after) << '\n';
  }

  void print_tokens(const Index& index, std::size_t id, const Match& match) const {
    const auto [document, offset] = match.location;
    const std::size_t lead = std::min(context_, offset);
    const std::vector<std::uint32_t> before = index.read_tokens({document, offset - lead}, lead);
    const std::vector<std::uint32_t> tokens = index.read_tokens(match.location, match.length);
    const std::vector<std::uint32_t> after = index.read_tokens({document, offset + match.length}, context_);
    if (json_) {
      Json object = patterns_.json(id);
      add_tokens(describe(object, index, match.location), "before", before);
      add_tokens(object, "tokens", tokens);
      standard_output() << patterns_.row(id).describe(add_tokens(object, "after", after));
      return;
    }
    std::string line = describe(index, match.location) + ":" + spell_tokens(before);
    if (!before.empty() && !tokens.empty()) line += ' ';
    append_styled(line, style_, spell_tokens(tokens));
    if (!after.empty() && lead + match.length != 0) line += ' ';
    standard_output() << line << spell_tokens(after) << '\n';
  }

  QueryOptions options_;
  std::size_t context_ = 30;
  ColorChoice color_ = ColorChoice::automatic;
  std::string_view style_;
};

const Registration<Count> count_command("index count", "Count the occurrences of patterns in an index");
const Registration<Locate> locate_command("index locate", "List where patterns occur, with context");

}  // namespace
}  // namespace sennit::cli
