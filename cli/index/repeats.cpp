// sennit index repeats.
#include "frame/command.hpp"
#include "index/report.hpp"
#include "index/tokens.hpp"

namespace sennit::cli {
namespace {

class Repeats final : public Command {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Prints each repeated passage once, longest first: its length, its count, its first NAME:OFFSET and\n"
        "its opening, with tabs between. --json has the whole text. The exit code is 1 if there is none.");
    declare_index(arguments, folder_);
    declare_min_length(arguments, options_);
    arguments.option("-m,--max-count", "N", limit_, "Only the N longest");
    arguments.option(
        "--memory", "SIZE", [this](const std::string& size) { options_.memory = parse_size(size); },
        "With many shards, sort the repeated text in this much (default: 2G)");
    declare_json(arguments, json_);
    arguments.example("sennit index repeats --min-length 200 -m 20 web.index", "The longest boilerplate");
  }

  int run() override {
    const Index index = Index::open(folder_);
    Progress progress("Finding repeats", index.stats().bytes);
    options_.progress = report_to(progress);
    std::vector<Repeat> repeats = index.repeats(options_);
    repeats.resize(std::min(repeats.size(), limit_));
    for (const Repeat& repeat : repeats) json_ ? print_json(index, repeat) : print_text(index, repeat);
    return repeats.empty() ? kNothingFound : kSuccess;
  }

  static void print_json(const Index& index, const Repeat& repeat) {
    Json object;
    describe(object.field("length", repeat.length).field("count", repeat.count), index, repeat.first);
    standard_output() << (holds_tokens(index)
                              ? add_tokens(object, "tokens", index.read_tokens(repeat.first, repeat.length))
                              : object.field("text", index.read(repeat.first, repeat.length)));
  }

  static void print_text(const Index& index, const Repeat& repeat) {
    const std::string opening =
        holds_tokens(index)
            ? excerpt(index.read_tokens(repeat.first, std::min(repeat.length, kExcerptTokens + 1)))
            : excerpt(index.read(repeat.first, std::min(repeat.length, kExcerptReach)));
    standard_output() << repeat.length << '\t' << repeat.count << '\t' << describe(index, repeat.first)
                      << '\t' << opening << '\n';
  }

  std::string folder_;
  PassageOptions options_;
  std::size_t limit_ = SIZE_MAX;
  bool json_ = false;
};

const Registration<Repeats> repeats_command("index repeats",
                                            "List the long passages that occur more than once");

}  // namespace
}  // namespace sennit::cli
