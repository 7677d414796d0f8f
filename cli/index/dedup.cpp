// sennit index dedup: writes the corpus again, in the form it was read in, without its repeats.
#include <cerrno>

#include "frame/command.hpp"
#include "frame/utf8.hpp"
#include "index/json_lines.hpp"
#include "index/report.hpp"
#include "index/source_records.hpp"
#include "index/tokens.hpp"
#include "os/atomic_file.hpp"

namespace sennit::cli {
namespace {

namespace fs = std::filesystem;

/// Where a source goes inside the output folder. It is written unpacked, and an array or a table as JSON
/// Lines.
fs::path relative_path(std::string_view name, bool is_json) {
  fs::path path;
  for (const fs::path& part : fs::path(name).relative_path()) {
    if (part != "." && part != ".." && !part.empty()) path /= part;
  }
  for (const char* packed : {".gz", ".bgz", ".zst", ".xz", ".bz2", ".lz4"}) {
    if (path.extension() != packed) continue;
    path.replace_extension();
    break;
  }
  if (is_json && (path.extension() == ".npy" || path.extension() == ".parquet"))
    path.replace_extension(".jsonl");
  return path;
}

/// A folder that appears whole or not at all, filled one file after another.
class AtomicFolder {
 public:
  explicit AtomicFolder(const std::string& path)
      : target_(path.substr(0, path.find_last_not_of('/') + 1)),
        temporary_(os::temporary_path(target_.parent_path())) {
    if (fs::exists(path) && !(fs::is_directory(path) && fs::is_empty(path)))
      throw ArgumentError(path + " exists; --folder needs a new or empty folder");
    std::error_code error;
    if (!fs::create_directories(temporary_, error))
      throw IoError(path, error ? error : std::make_error_code(std::errc::file_exists));
  }
  AtomicFolder(const AtomicFolder&) = delete;
  AtomicFolder& operator=(const AtomicFolder&) = delete;
  ~AtomicFolder() {
    std::error_code ignored;
    fs::remove_all(temporary_, ignored);
  }

  /// Ends the file before. If `path` is taken, a number is added to it.
  Output& create(const fs::path& path) {
    end_file();
    const fs::path wanted = temporary_ / path;
    std::error_code reported_by_open;
    fs::create_directories(wanted.parent_path(), reported_by_open);
    for (std::size_t copy = 1; !file_; ++copy) {
      const std::string name = wanted.string() + (copy == 1 ? "" : "." + std::to_string(copy));
      file_ = os::create_new(name);
      if (!file_ && errno != EEXIST) throw os::system_error((target_ / path).string());
    }
    return output_.emplace(file_.get(), (target_ / path).string());
  }

  void commit() {
    end_file();
    std::error_code error;
    fs::rename(temporary_, target_, error);
    if (error) throw IoError(target_.string(), error);
  }

 private:
  void end_file() {
    if (output_) output_->flush();
    file_ = os::Descriptor();
  }

  fs::path target_;
  fs::path temporary_;
  os::Descriptor file_;
  std::optional<Output> output_;
};

class Dedup final : public Command {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Removes every passage of at least --min-length that the corpus has had before. A line stays a "
        "line,\n"
        "even if nothing is left of it. Of JSON Lines only the indexed field is written, unless --records "
        "is\n"
        "given: that reads the sources again, and refuses any that has changed since it was indexed.");
    declare_index(arguments, index_folder_);
    declare_min_length(arguments, options_);
    arguments.option("-o,--output", "FILE", file_name_, "Write to FILE (default: standard output)");
    arguments.option("--folder", "FOLDER", folder_name_,
                     "Write each source to a file of its name in a new FOLDER");
    arguments.flag("--records", rewrites_records_,
                   "Write the sources' whole records, with only the indexed field changed");
    arguments.flag("--json", json_, "Write one JSON object for each document, with its name");
    arguments.example("sennit index dedup --records --min-length 100 web.index -o clean.jsonl");
    arguments.example("sennit index dedup books.index --folder clean-books");
  }

  int run() override {
    if (folder_name_ && (file_name_ || json_)) throw UsageError("--folder excludes -o and --json");
    if (rewrites_records_ && json_) throw UsageError("--records and --json exclude each other");
    if (folder_name_ && folder_name_->empty()) throw UsageError("the folder's name is empty");
    const Index index = Index::open(index_folder_);
    std::optional<os::AtomicFile> file;
    if (file_name_ && *file_name_ != "-") {
      for (const fs::path& part : fs::directory_iterator(index_folder_)) {
        const bool is_read = part.extension() == ".shard" || part.filename() == "manifest.sennit";
        if (const auto status = os::status(part); status && is_read) require_not_output(*status, part);
      }
      file.emplace(*file_name_, os::AtomicFile::Special::write_directly);
      output_ = &file_output_.emplace(file->descriptor(), *file_name_);
    }
    if (folder_name_) folder_.emplace(*folder_name_);

    // A compressed index is slow to read, and dedup is about to refuse it.
    if (rewrites_records_ && !index.options().compressed) SourceRecords::check_all(index);

    const std::size_t removed = write_corpus(index);
    if (file_output_) file_output_->flush();
    if (file) file->commit();
    if (folder_) folder_->commit();
    const std::size_t size = holds_tokens(index) ? index.stats().tokens : index.stats().bytes;
    if (file || folder_) standard_output() << "removed " << share_of(removed, size, unit_of(index)) << '\n';
    return kSuccess;
  }

  /// Returns how much was removed.
  std::size_t write_corpus(const Index& index) {
    Progress progress("Finding repeats", index.stats().bytes);
    options_.progress = report_to(progress);
    const auto write = [&](std::size_t document, auto piece) {
      if (document != document_) start_document(index, document);
      write_piece(piece);
    };
    const std::size_t removed =
        holds_tokens(index) ? index.dedup_tokens(write, options_) : index.dedup(write, options_);
    end_document(index);
    end_records();
    return removed;
  }

  void start_document(const Index& index, std::size_t document) {
    end_document(index);
    const DocumentSource source = index.source(document);
    const bool starts_source = document == 0 || !continues_source(index.source(document - 1), source);
    document_ = document;
    source_ = source;
    if (holds_tokens(index) && source_.field.empty()) source_.field = "tokens";
    if (starts_source) start_source(index, document);
    if (std::exchange(lacks_line_end_, false)) *output_ << '\n';
    kept_.start(source_);
    has_tokens_ = false;
    if (holds_documents() || source_.field.empty()) return;
    *output_ << "{\"";
    write_json_escaped(*output_, source_.field);
    *output_ << (holds_tokens(index) ? "\":[" : "\":\"");
  }

  void start_source(const Index& index, std::size_t document) {
    end_records();
    if (rewrites_records_) records_ = std::make_unique<SourceRecords>(index, document);
    if (!folder_) return;
    const fs::path path = relative_path(source_.name, !records_ && !source_.field.empty());
    output_ = &folder_->create(path.empty() ? fs::path(std::to_string(document)) : path);
    lacks_line_end_ = false;
    if (records_ && records_->has_byte_order_mark()) *output_ << kByteOrderMark;
  }

  bool holds_documents() const { return json_ || rewrites_records_; }

  void write_piece(std::string_view piece) {
    if (holds_documents()) {
      kept_.extend(piece);
    } else if (!source_.field.empty()) {
      write_json_escaped(*output_, piece);
    } else {
      *output_ << piece;
      lacks_line_end_ = source_.line == 0 && !piece.empty() && !piece.ends_with('\n');
    }
  }

  void write_piece(TokenSpan piece) {
    if (holds_documents()) return kept_.extend_tokens(piece, 32);
    for (const std::uint32_t token : piece)
      *output_ << (std::exchange(has_tokens_, true) ? "," : "") << token;
  }

  void end_document(const Index& index) {
    if (!document_) return;
    if (records_) {
      records_->write_record(*output_, kept_);
    } else if (json_) {
      Json object;
      object.field("document", *document_).field("name", index.name(*document_));
      object.field("removed", index.document_size(*document_) - kept_.text.size() - kept_.tokens.size());
      *output_ << (holds_tokens(index) ? add_tokens(object, "tokens", kept_.tokens)
                                       : object.field("text", kept_.text));
    } else if (!source_.field.empty()) {
      *output_ << (holds_tokens(index) ? "]}\n" : "\"}\n");
    } else if (source_.line != 0) {
      *output_ << '\n';
    }
  }

  void end_records() {
    if (records_) lacks_line_end_ = !std::exchange(records_, nullptr)->write_rest(*output_);
  }

  std::string index_folder_;
  std::optional<std::string> file_name_;
  std::optional<std::string> folder_name_;
  PassageOptions options_;
  bool rewrites_records_ = false;
  bool json_ = false;

  std::optional<AtomicFolder> folder_;
  std::optional<Output> file_output_;
  Output* output_ = &standard_output();
  std::unique_ptr<SourceRecords> records_;
  /// The document being written and, if holds_documents(), what is kept of it so far.
  std::optional<std::size_t> document_;
  DocumentSource source_;
  HeldDocument kept_;
  bool has_tokens_ = false;
  /// The last source ends in mid-line, and so would run into the next.
  bool lacks_line_end_ = false;
};

const Registration<Dedup> dedup_command("index dedup",
                                        "Write the corpus without the later copies of long repeats");

}  // namespace
}  // namespace sennit::cli
