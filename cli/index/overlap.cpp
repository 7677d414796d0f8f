// sennit index overlap: what each document of some files shares with the corpus.
#include <algorithm>
#include <memory>

#include "frame/command.hpp"
#include "index/documents.hpp"
#include "index/report.hpp"
#include "input/archive.hpp"
#include "input/lines.hpp"
#include "input/walk.hpp"

namespace sennit::cli {
namespace {

/// The line end that all lines of the corpus have; empty if there is no such one.
std::string_view sole_line_end(const Index& index) {
  const std::size_t lines = index.count("\n");
  const std::size_t with_return = index.count("\r\n");
  if (lines == 0) return "";
  if (with_return == lines) return "\r\n";
  return with_return == 0 ? "\n" : "";
}

/// Turns rising offsets in with_line_ends(text, line_end) into offsets in `text`.
class OriginalOffsets {
 public:
  OriginalOffsets(std::string_view text, std::string_view line_end) : text_(text), line_end_(line_end) {}

  std::size_t operator()(std::size_t offset) {
    while (converted_ < offset) {
      if (text_.substr(original_).starts_with("\r\n")) ++original_;
      converted_ += text_[original_++] == '\n' ? line_end_.size() : 1;
    }
    return original_;
  }

 private:
  std::string_view text_;
  std::string_view line_end_;
  std::size_t original_ = 0;
  std::size_t converted_ = 0;
};

/// As if the lines of `text` ended with `line_end`, unless that is empty. The offsets are those of `text`.
Overlap find_overlap(const Index& index, std::string_view text, std::string_view line_end,
                     const PassageOptions& options) {
  if (line_end.empty() || text.find(line_end == "\n" ? "\r\n" : "\n") == std::string_view::npos)
    return index.overlap(text, options);
  Overlap overlap = index.overlap(with_line_ends(text, line_end), options);
  OriginalOffsets start(text, line_end);
  OriginalOffsets end(text, line_end);
  overlap.covered = 0;
  std::size_t covered_to = 0;
  for (Passage& passage : overlap.passages) {
    passage = {start(passage.start), end(passage.end), passage.first};
    overlap.covered += passage.end - std::max(passage.start, covered_to);
    covered_to = passage.end;
  }
  return overlap;
}

class FindOverlap final : public Command, DocumentSink {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Prints each longest passage of FILE that is in the corpus: NAME:START-END, its first NAME:OFFSET "
        "in\n"
        "the corpus and its opening, with tabs between. The last line has the share covered. --json gives\n"
        "one object for each document of FILE. The exit code is 1 if nothing is shared.");
    declare_index(arguments, folder_);
    arguments.positional("FILE", paths_, "Files or folders; - is standard input").required();
    declare_min_length(arguments, options_);
    declare_documents(arguments, documents_);
    declare_json(arguments, json_);
    arguments.example("sennit index overlap books.index essay.txt");
    arguments.example("sennit index overlap --field question --json train.index test.jsonl",
                      "How much of each test question is in the training set");
  }

  int run() override {
    index_ = std::make_unique<Index>(Index::open(folder_));
    if (!documents_.input.raw) line_end_ = sole_line_end(*index_);
    Progress progress("Looking up");
    options_.progress = [&](std::size_t done, std::size_t /*total*/) { progress.set(bytes_ + done); };
    UnreadFiles unread;
    const auto visit = [&](std::unique_ptr<Input> input) {
      if (input->packed_format() != nullptr) unread.add(input->name(), *input->packed_format());
      read_documents(*input, documents_, *this);
      return true;
    };
    for (const std::string& path : list_files(paths_)) for_each_input(path, documents_.input, {visit});
    unread.warn_of_them();
    finish_document();
    if (!json_) standard_output() << "covered " << share_of_bytes(covered_, bytes_) << '\n';
    return covered_ != 0 ? kSuccess : kNothingFound;
  }

  void start(const DocumentSource& source) override {
    finish_document();
    name_ = std::string(source.name) + (source.line == 0 ? "" : ":" + std::to_string(source.line));
    text_.clear();
  }

  void extend(std::string_view piece) override { text_ += piece; }

  void finish_document() {
    if (name_.empty()) return;
    const Overlap overlap = find_overlap(*index_, text_, line_end_, options_);
    json_ ? print_json(overlap) : print_text(overlap);
    bytes_ += text_.size();
    covered_ += overlap.covered;
  }

  std::string_view text_of(const Passage& passage) const {
    return std::string_view(text_).substr(passage.start, passage.end - passage.start);
  }

  void print_text(const Overlap& overlap) const {
    for (const Passage& passage : overlap.passages) {
      standard_output() << one_line(name_) << ':' << passage.start << '-' << passage.end << '\t'
                        << describe(*index_, passage.first) << '\t' << excerpt(text_of(passage)) << '\n';
    }
  }

  void print_json(const Overlap& overlap) const {
    std::vector<Json> passages;
    for (const Passage& passage : overlap.passages) {
      Json& object = passages.emplace_back().field("start", passage.start).field("end", passage.end);
      describe(object, *index_, passage.first).field("text", text_of(passage));
    }
    const double share =
        static_cast<double>(overlap.covered) / static_cast<double>(std::max<std::size_t>(text_.size(), 1));
    Json object;
    object.field("name", name_).field("bytes", text_.size()).field("covered", overlap.covered);
    standard_output() << object.field("share", share).field("passages", passages);
  }

  std::string folder_;
  std::vector<std::string> paths_;
  PassageOptions options_;
  DocumentOptions documents_;
  bool json_ = false;

  std::unique_ptr<Index> index_;
  std::string_view line_end_;
  /// The document being read.
  std::string name_;
  std::string text_;
  /// Of the documents before it.
  std::size_t bytes_ = 0;
  std::size_t covered_ = 0;
};

const Registration<FindOverlap> overlap_command("index overlap",
                                                "Show what a file shares with an index's corpus");

}  // namespace
}  // namespace sennit::cli
