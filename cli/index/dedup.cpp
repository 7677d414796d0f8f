// sennit index dedup: writes the corpus again, in the form it was read in, without its repeats.
#include <cerrno>

#include "frame/command.hpp"
#include "index/json_lines.hpp"
#include "index/report.hpp"
#include "os/atomic_file.hpp"

namespace sennit::cli {
namespace {

namespace fs = std::filesystem;

/// Where a source goes inside the output folder. It is written unpacked.
fs::path relative_path(std::string_view name) {
  fs::path path;
  for (const fs::path& part : fs::path(name).relative_path()) {
    if (part != "." && part != ".." && !part.empty()) path /= part;
  }
  for (const char* packed : {".gz", ".bgz", ".zst", ".xz", ".bz2", ".lz4"}) {
    if (path.extension() == packed) return path.replace_extension();
  }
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
        "Removes every passage of at least --min-length bytes that the corpus has had before. A line stays "
        "a\n"
        "line, even if nothing is left of it; of JSON Lines, only the indexed field is written.");
    declare_index(arguments, index_folder_);
    declare_min_length(arguments, options_);
    arguments.option("-o,--output", "FILE", file_name_, "Write to FILE (default: standard output)");
    arguments.option("--folder", "FOLDER", folder_name_,
                     "Write each source to a file of its name in a new FOLDER");
    arguments.flag("--json", json_, "Write one JSON object for each document, with its name");
    arguments.example("sennit index dedup --min-length 100 web.index -o clean.jsonl");
    arguments.example("sennit index dedup books.index --folder clean-books");
  }

  int run() override {
    if (folder_name_ && (file_name_ || json_)) throw UsageError("--folder excludes -o and --json");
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

    Progress progress("Finding repeats", index.stats().bytes);
    options_.progress = report_to(progress);
    const auto write = [&](std::size_t document, std::string_view piece) {
      if (document != document_) start_document(index, document);
      write_piece(piece);
    };
    const std::size_t removed = index.dedup(write, options_);
    end_document(index);

    if (file_output_) file_output_->flush();
    if (file) file->commit();
    if (folder_) folder_->commit();
    if (file || folder_)
      standard_output() << "removed " << share_of_bytes(removed, index.stats().bytes) << '\n';
    return kSuccess;
  }

  void start_document(const Index& index, std::size_t document) {
    end_document(index);
    const DocumentSource source = index.source(document);
    if (folder_ && (source.name != source_.name || source.line <= source_.line || document == 0)) {
      const fs::path path = relative_path(source.name);
      output_ = &folder_->create(path.empty() ? fs::path(std::to_string(document)) : path);
    } else if (std::exchange(lacks_line_end_, false)) {
      *output_ << '\n';
    }
    document_ = document;
    source_ = source;
    if (json_ || source.field.empty()) return;
    *output_ << "{\"";
    write_json_escaped(*output_, source.field);
    *output_ << "\":\"";
  }

  void write_piece(std::string_view piece) {
    if (json_) {
      text_ += piece;
    } else if (!source_.field.empty()) {
      write_json_escaped(*output_, piece);
    } else {
      *output_ << piece;
      lacks_line_end_ = source_.line == 0 && !piece.empty() && !piece.ends_with('\n');
    }
  }

  void end_document(const Index& index) {
    if (!document_) return;
    if (json_) {
      Json object;
      object.field("document", *document_).field("name", index.name(*document_));
      *output_
          << object.field("removed", index.document_size(*document_) - text_.size()).field("text", text_);
      text_.clear();
    } else if (!source_.field.empty()) {
      *output_ << "\"}\n";
    } else if (source_.line != 0) {
      *output_ << '\n';
    }
  }

  std::string index_folder_;
  std::optional<std::string> file_name_;
  std::optional<std::string> folder_name_;
  PassageOptions options_;
  bool json_ = false;

  std::optional<AtomicFolder> folder_;
  std::optional<Output> file_output_;
  Output* output_ = &standard_output();
  /// The document being written, and for --json its text so far.
  std::optional<std::size_t> document_;
  DocumentSource source_;
  std::string text_;
  /// The last document was a file that ends in mid-line, and so would run into the next.
  bool lacks_line_end_ = false;
};

const Registration<Dedup> dedup_command("index dedup",
                                        "Write the corpus without the later copies of long repeats");

}  // namespace
}  // namespace sennit::cli
