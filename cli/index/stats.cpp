// sennit index stats and verify.
#include "frame/command.hpp"
#include "index/report.hpp"

namespace sennit::cli {
namespace {

class Stats final : public Command {
  void declare(Arguments& arguments) override {
    declare_index(arguments, folder_);
    declare_json(arguments, json_);
    arguments.example("sennit index stats books.index");
  }

  int run() override {
    const Index index = Index::open(folder_);
    const IndexStats& stats = index.stats();
    const IndexOptions options = index.options();
    Json object;
    const auto add = [&](std::string_view name, std::size_t figure) {
      object.field(name, figure);
      if (!json_) standard_output() << name << ": " << figure << '\n';
    };
    const auto add_if_set = [&](std::string_view name, bool is_set) {
      if (!is_set) return;
      object.field(name, true);
      if (!json_) standard_output() << name << ": true\n";
    };
    add("documents", stats.documents);
    add("bytes", stats.bytes);
    holds_tokens(index) ? add("tokens", stats.tokens) : add("characters", stats.characters);
    add("shards", stats.shards);
    add("index_bytes", stats.index_bytes);
    if (holds_tokens(index)) add("token_bits", options.token_bits);
    add_if_set("ignore_case", options.ignore_case);
    add_if_set("ignore_accents", options.ignore_accents);
    add_if_set("ignore_spacing", options.ignore_spacing);
    add_if_set("ignore_punctuation", options.ignore_punctuation);
    add_if_set("compressed", options.compressed);
    if (json_) standard_output() << object;
    return kSuccess;
  }

  std::string folder_;
  bool json_ = false;
};

class Verify final : public Command {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Reads the whole index. Damage gives exit code 2 and a message that names the file.");
    declare_index(arguments, folder_);
    declare_json(arguments, json_);
    arguments.example("sennit index verify books.index");
  }

  int run() override {
    const Index index = Index::open(folder_);
    Progress progress("Verifying", index.stats().bytes);
    index.verify(report_to(progress));
    if (json_) {
      standard_output() << Json().field("ok", true).field("shards", index.stats().shards);
    } else {
      standard_output() << "ok: " << counted(index.stats().shards, "shard") << '\n';
    }
    return kSuccess;
  }

  std::string folder_;
  bool json_ = false;
};

const Registration<Stats> stats_command("index stats", "Show the size of an index");
const Registration<Verify> verify_command("index verify", "Check an index against its checksums");

}  // namespace
}  // namespace sennit::cli
