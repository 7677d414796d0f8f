// sennit index continuations.
#include <algorithm>
#include <map>

#include "index/query.hpp"
#include "index/report.hpp"

namespace sennit::cli {
namespace {

class Continuations final : public Query {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Prints a count, a tab and the character or token that follows PATTERN so often, commonest first.\n"
        "With several patterns, a tab and the pattern come next. The exit code is 1 if nothing follows.");
    declare_query(arguments);
    arguments.option("-m,--max-count", "N", limit_, "Only the N commonest for each pattern");
    arguments.example("sennit index continuations -m 10 tokens.index '464 3797'",
                      "An n-gram model's next token");
  }

  int run() override {
    const Index index = open();
    bool found = false;
    for (std::size_t id = 0; id < patterns_.size(); ++id) {
      for (const Continuation& continuation : continuations_of(index, id)) {
        print(id, continuation);
        found = true;
      }
    }
    return found ? kSuccess : kNothingFound;
  }

  std::vector<Continuation> continuations_of(const Index& index, std::size_t id) const {
    if (patterns_.are_tokens()) return index.continuations(patterns_.tokens()[id], {.limit = limit_});
    std::vector<std::string> spellings = patterns_.spellings_of(id);
    spellings.emplace_back(patterns_.texts()[id]);
    std::map<std::uint32_t, std::size_t> counts;
    for (const std::string& spelling : spellings) {
      for (const auto [next, count] : index.continuations(spelling)) counts[next] += count;
    }
    std::vector<Continuation> all;
    all.reserve(counts.size());
    for (const auto& [next, count] : counts) all.push_back({next, count});
    std::ranges::sort(all, [](const Continuation& a, const Continuation& b) {
      return a.count != b.count ? a.count > b.count : a.next < b.next;
    });
    all.resize(std::min(all.size(), limit_));
    return all;
  }

  void print(std::size_t id, const Continuation& continuation) const {
    const bool is_token = patterns_.are_tokens();
    const std::string next = is_token
                                 ? std::to_string(continuation.next)
                                 : encode_utf8(std::u32string(1, static_cast<char32_t>(continuation.next)));
    if (json_) {
      Json object = patterns_.json(id);
      is_token ? object.field("next", continuation.next) : object.field("next", next);
      standard_output() << patterns_.row(id).describe(object.field("count", continuation.count));
      return;
    }
    standard_output() << continuation.count << '\t' << one_line(next);
    if (!patterns_.is_one_operand()) standard_output() << '\t' << patterns_.shown(id);
    standard_output() << patterns_.row(id).tabbed() << '\n';
  }

  std::size_t limit_ = SIZE_MAX;
};

const Registration<Continuations> continuations_command("index continuations",
                                                        "List what follows a pattern, and how often");

}  // namespace
}  // namespace sennit::cli
