// sennit index documents.
#include "index/query.hpp"
#include "index/report.hpp"

namespace sennit::cli {
namespace {

class MatchingDocuments final : public Command {
  void declare(Arguments& arguments) override {
    arguments.usage("[OPTIONS] INDEX [--all-of] PATTERN... [--any-of PATTERN...]");
    arguments.description(
        "Prints the name of each document that holds all the patterns, in the order of the corpus. Of the\n"
        "patterns and lists after --any-of, one is enough. The exit code is 1 if there is no such document.");
    declare_index(arguments, folder_);
    Target operands = [this](const std::string& pattern) { group_->operands.push_back(pattern); };
    Target lists = [this](const std::string& list) { group_->lists.push_back(list); };
    operands.takes_many = lists.takes_many = true;
    arguments.positional("PATTERN", operands, kPatternHelp);
    arguments.option("-f,--file", "LIST", lists, "Take patterns from LIST, one to a line");
    arguments.flag(
        "--all-of", [this] { group_ = &all_of_; }, "Each pattern that follows must occur (default)");
    arguments.flag("--any-of", [this] { group_ = &any_of_; }, "One of the patterns that follow must occur");
    arguments.option("-m,--max-count", "N", options_.limit, "Only the first N documents");
    declare_list(arguments, input_.list);
    declare_json(arguments, json_);
    declare_input(arguments, input_);
    arguments.example("sennit index documents books.index whale --any-of Ahab Ishmael");
    arguments.example("sennit index documents web.index --any-of -f canaries.txt");
  }

  int run() override {
    if (!all_of_.is_named() && !any_of_.is_named()) throw UsageError(std::string(kNoPatterns));
    if (!group_->is_named()) throw UsageError("--all-of and --any-of come before their patterns");
    const Index index = Index::open(folder_);
    all_of_.load(index, input_);
    any_of_.load(index, input_);
    if (any_of_.is_named() && any_of_.size() == 0) return kNothingFound;
    options_.normalize = !input_.raw;
    const std::vector<std::size_t> documents =
        holds_tokens(index) ? index.documents(all_of_.tokens(), any_of_.tokens(), options_)
                            : index.documents(all_of_.texts(), any_of_.texts(), options_);
    for (const std::size_t document : documents) {
      if (json_) {
        standard_output() << Json().field("document", document).field("name", index.name(document));
      } else {
        standard_output() << one_line(index.name(document)) << '\n';
      }
    }
    return documents.empty() ? kNothingFound : kSuccess;
  }

  std::string folder_;
  IndexPatterns all_of_;
  IndexPatterns any_of_;
  IndexPatterns* group_ = &all_of_;
  InputOptions input_;
  DocumentQueryOptions options_;
  bool json_ = false;
};

const Registration<MatchingDocuments> matching_documents_command(
    "index documents", "List the documents that hold all or any of some patterns");

}  // namespace
}  // namespace sennit::cli
