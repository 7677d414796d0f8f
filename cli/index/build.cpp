// sennit index build, add, join and compact: the subcommands that write an index.
#include <algorithm>
#include <future>

#include "frame/command.hpp"
#include "index/documents.hpp"
#include "index/report.hpp"
#include "index/writer_sink.hpp"
#include "input/archive.hpp"
#include "input/walk.hpp"

namespace sennit::cli {
namespace {

/// Calls `tick` each second until `work` is done, since a shard that is being sorted reports nothing.
void run_with_ticks(const std::function<void()>& work, const std::function<void()>& tick) {
  std::future<void> result = std::async(std::launch::async, work);
  while (result.wait_for(std::chrono::seconds(1)) != std::future_status::ready) tick();
  result.get();
}

/// What the library may take of --memory.
std::size_t memory_for_shards(std::size_t memory) {
  // The program itself, and the buffers for unpacking and decoding.
  constexpr std::size_t kOwnMemory = std::size_t{16} << 20;
  return memory > 2 * kOwnMemory ? memory - kOwnMemory : std::min(memory, kOwnMemory);
}

class Write : public Command {
 protected:
  void declare_corpus(Arguments& arguments) {
    arguments.positional("PATH", paths_, "Files, or folders to read whole; - is standard input").required();
    declare_documents(arguments, documents_);
    filter_.declare(arguments);
    declare_memory(arguments, memory_);
    declare_threads(arguments, options_.threads);
    arguments.heading("Saved with the index, and kept by add");
    arguments.flag("-i,--ignore-case", options_.ignore_case, "Ignore case, in every script");
    arguments.flag("--ignore-accents", options_.ignore_accents, "Ignore accents");
    arguments.flag("--ignore-spacing", options_.ignore_spacing, "Let any run of white space equal one space");
    arguments.flag("--ignore-punctuation", options_.ignore_punctuation, "Ignore punctuation");
    arguments.flag("--compressed", options_.compressed, "An FM-index: smaller than the text, but slower");
    const auto set_bits = [this](const std::string& bits) {
      options_.token_bits = parse_choice(bits, {"16", "32"}) == 0 ? 16 : 32;
    };
    arguments
        .option("--token-bits", "N", set_bits, "16 or 32 (default: as in the first .npy file; 32 for JSON)")
        .suggest("16 32");
  }

  Index write(bool append) {
    options_.append = append;
    options_.memory = memory_for_shards(memory_);
    const std::uint64_t total = survey();
    IndexWriter writer(folder_, options_);
    WriterSink sink(writer);
    Progress reading("Indexing", total);
    UnreadFiles unread;
    const auto read_file = [&](const std::string& path) {
      // In a folder of texts, an array is one more file.
      documents_.arrays = sink.holds_tokens() || has_only_npy_files_ || std::ranges::count(paths_, path) != 0;
      std::uint64_t reported = 0;  // Of the file, which the members of an archive share.
      const auto visit = [&](std::unique_ptr<Input> input) {
        const PackedFormat* format = input->packed_format();
        refuse_unread(input->name(), format);
        if (format != nullptr) unread.add(input->name(), *format);
        sink.on_progress = [&] {
          if (const std::uint64_t position = input->stored_position(); position != reported)
            reading.advance(position - std::exchange(reported, position));
        };
        read_documents(*input, documents_, sink);
        return true;
      };
      // The filters choose among the members even of an archive that is named.
      const bool is_included = filter_.wants(path.substr(path.rfind('/') + 1), false);
      for_each_input(path, documents_.input, {.visit = visit, .filter = &filter_},
                     is_included       ? Wanted::all
                     : is_wanted(path) ? Wanted::unless_archive
                                       : Wanted::included_members);
    };
    run_with_ticks([&] { for_each_file(read_file); }, [&] { reading.advance(0); });
    sink.finish();
    unread.warn_of_them();
    Progress sorting("Sorting the last shard", 0, "s");
    std::vector<Index> committed;
    run_with_ticks([&] { committed.push_back(writer.commit()); }, [&] { sorting.advance(1); });
    return committed.front();
  }

  std::string folder_;
  IndexOptions options_;

 private:
  /// Reports a missing or packed file before the work starts. Returns the files' size, or 0 if it is unknown.
  std::uint64_t survey() {
    std::uint64_t total = 0;
    bool is_known = true;
    bool has_file = false;
    for_each_file([&](const std::string& path) {
      const std::optional<os::FileStatus> status =
          path == "-" ? os::status(os::kStandardInput) : os::status(path);
      if (!status) throw os::system_error(path);
      total += status->size;
      is_known &= status->type == os::FileType::regular;
      has_file = true;
      has_only_npy_files_ &= path.find(".npy", path.rfind('/') + 1) != std::string::npos;
      if (!documents_.input.raw && path != "-" && status->type == os::FileType::regular && is_wanted(path))
        refuse_unread(path, stored_format(path));
    });
    if (!has_file)
      throw ArgumentError("no file to index in " + paths_[0] +
                          (paths_.size() > 1 ? " or the other folders" : ""));
    return is_known ? total : 0;
  }

  /// The filters do not apply to a file that is named.
  bool is_wanted(const std::string& path) const {
    return filter_.wants(path.substr(path.rfind('/') + 1), false) || std::ranges::count(paths_, path) != 0;
  }

  static void refuse_unread(const std::string& name, const PackedFormat* format) {
    if (format != nullptr && !format->is_archive)
      throw FormatError(describe_unread(name, *format, true) +
                        ", skip it with --exclude, or index its bytes with --raw");
  }

  void for_each_file(const std::function<void(const std::string&)>& visit) const {
    WalkOptions options;
    options.wanted = [this](const std::string& name, bool is_folder) {
      return filter_.opens(name, is_folder, documents_.input.archives);
    };
    for (const std::string& path : paths_) {
      if (path.empty()) throw UsageError("a PATH is empty");
      walk(path, options, [&](const std::string& file, const OpenFolder& /*folder*/) {
        if (!is_part_of_the_index(file)) visit(file);
        return true;
      });
    }
  }

  /// The index may lie inside a folder that it indexes.
  bool is_part_of_the_index(const std::string& file) const {
    if (!file.ends_with(".shard") && !file.ends_with(".sennit") && !file.ends_with(".tmp")) return false;
    std::error_code error;
    return std::filesystem::equivalent(std::filesystem::absolute(file).parent_path(), folder_, error);
  }

  std::vector<std::string> paths_;
  DocumentOptions documents_;
  FileFilter filter_;
  bool has_only_npy_files_ = true;
  std::size_t memory_ = IndexOptions().memory;
};

class Build final : public Write {
  void declare(Arguments& arguments) override {
    arguments.usage("[OPTIONS] -o INDEX PATH...");
    arguments.description("An index that is already in the folder is replaced once the new one is whole.");
    arguments.option("-o,--output", "INDEX", folder_, "The folder to write").required();
    declare_corpus(arguments);
    arguments.example("sennit index build -o books.index books/", "Each file is a document");
    arguments.example("sennit index build -o web.index --field text --memory 8G web/*.jsonl.zst");
    arguments.example("sennit index build -o tokens.index shards/*.npy", "An index of token ids");
  }

  int run() override {
    write(/*append=*/false);
    return kSuccess;
  }
};

class Add final : public Write {
  void declare(Arguments& arguments) override {
    arguments.description("The documents become new shards. Queries go on working meanwhile.");
    declare_index(arguments, folder_);
    declare_corpus(arguments);
    arguments.example("sennit index add logs.index --lines today.log.gz");
  }

  int run() override {
    const Index index = write(/*append=*/true);
    if (index.should_compact(options_)) {
      warn("note: every query visits each of " + counted(index.stats().shards, "shard") +
           "; `sennit index compact " + folder_ + "` would merge most of them");
    }
    return kSuccess;
  }
};

class Join final : public Command {
  void declare(Arguments& arguments) override {
    arguments.usage("-o INDEX PART...");
    arguments.description("Shards are hard-linked or else copied, so the parts may then be deleted.");
    arguments.option("-o,--output", "INDEX", folder_, "The folder to write; it may be a part").required();
    arguments.positional("PART", parts_, "Indexes, in the order of their documents").required();
    arguments.example("sennit index join -o all.index part-*.index");
  }

  int run() override {
    Index::join(std::vector<std::filesystem::path>(parts_.begin(), parts_.end()), folder_);
    return kSuccess;
  }

  std::string folder_;
  std::vector<std::string> parts_;
};

class Compact final : public Command {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Each add leaves at least one more shard, and every query visits them all. Merging them changes no\n"
        "answer. Queries go on working meanwhile, and a failure leaves the index as it was.");
    declare_index(arguments, folder_);
    declare_memory(arguments, options_.memory);
    declare_threads(arguments, options_.threads);
    arguments.example("sennit index compact --memory 8G logs.index");
  }

  int run() override {
    options_.memory = memory_for_shards(options_.memory);
    const std::size_t before = Index::open(folder_).stats().shards;
    std::size_t after = 0;
    Progress merging("Merging");
    run_with_ticks([&] { after = Index::compact(folder_, options_, report_to(merging)).stats().shards; },
                   [&] { merging.advance(0); });
    standard_output() << counted(before, "shard") << " before, " << after << " now\n";
    return kSuccess;
  }

  std::string folder_;
  IndexOptions options_;
};

const Registration<Build> build_command("index build", "Index a corpus, to query it in microseconds");
const Registration<Add> add_command("index add", "Add documents to an index");
const Registration<Join> join_command("index join", "Make one index of several that were built apart");
const Registration<Compact> compact_command("index compact",
                                            "Merge the small shards that many adds have left");

}  // namespace
}  // namespace sennit::cli
