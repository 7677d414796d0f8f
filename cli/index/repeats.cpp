// sennit index repeats.
#include "frame/command.hpp"
#include "index/report.hpp"

namespace sennit::cli {
namespace {

class Repeats final : public Command {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Prints each repeated passage once, longest first: its bytes, its count, its first NAME:OFFSET and\n"
        "its opening, with tabs between. --json has the whole text. The exit code is 1 if there is none.");
    declare_index(arguments, folder_);
    declare_min_length(arguments, options_);
    arguments.option("-m,--max-count", "N", limit_, "Only the N longest");
    declare_json(arguments, json_);
    arguments.example("sennit index repeats --min-length 200 -m 20 web.index", "The longest boilerplate");
  }

  int run() override {
    const Index index = Index::open(folder_);
    Progress progress("Finding repeats", index.stats().bytes);
    options_.progress = report_to(progress);
    std::vector<Repeat> repeats = index.repeats(options_);
    repeats.resize(std::min(repeats.size(), limit_));
    for (const Repeat& repeat : repeats) {
      if (json_) {
        Json object;
        describe(object.field("length", repeat.length).field("count", repeat.count), index, repeat.first);
        standard_output() << object.field("text", index.read(repeat.first, repeat.length));
      } else {
        standard_output() << repeat.length << '\t' << repeat.count << '\t' << describe(index, repeat.first)
                          << '\t' << excerpt(index.read(repeat.first, std::min(repeat.length, kExcerptReach)))
                          << '\n';
      }
    }
    return repeats.empty() ? kNothingFound : kSuccess;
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
