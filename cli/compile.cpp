// sennit compile: builds a list's Matcher once, for find --matcher to map.
#include "frame/command.hpp"
#include "patterns/patterns.hpp"

namespace sennit::cli {
namespace {

class Compile final : public Command {
  void declare(Arguments& arguments) override {
    arguments.usage("[OPTIONS] (-f LIST | -e PATTERN...) -o FILE");
    declare_pattern_sources(arguments, sources_);
    declare_list(arguments, input_.list);
    arguments.option("-o,--output", "FILE", output_, "Where to save the matcher").required();
    declare_matching(arguments, matching_);
    declare_engine(arguments, matching_, Algorithms::for_lists);
    declare_input(arguments, input_);
    arguments.example("sennit compile -i -f hashes.txt -o hashes.sennit", "Prepare once, search often");
    arguments.example("sennit find --matcher hashes.sennit access.log");
  }

  int run() override {
    if (sources_.empty()) throw UsageError("no patterns given; use -f or -e");
    apply_raw(input_, matching_);
    Patterns patterns;
    for (const PatternSource& source : sources_) patterns.add_nonempty(source, input_);
    Matcher(patterns.all(), matching_).save(output_);
    return kSuccess;
  }

  std::vector<PatternSource> sources_;
  std::string output_;
  MatcherOptions matching_;
  InputOptions input_;
};

const Registration<Compile> compile_command("compile", "Save a list of patterns, ready for find --matcher");

}  // namespace
}  // namespace sennit::cli
