// sennit index overlap: what each document of some files shares with the corpus.
#include <algorithm>
#include <memory>

#include "frame/command.hpp"
#include "index/documents.hpp"
#include "index/report.hpp"
#include "index/tokens.hpp"
#include "input/archive.hpp"
#include "input/lines.hpp"
#include "input/walk.hpp"

namespace sennit::cli {
namespace {

/// The line end that all lines of the corpus have; empty if there is no such one, or if it does not matter.
std::string_view sole_line_end(const Index& index) {
  if (holds_tokens(index) || index.options().ignore_spacing) return "";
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
  if (!index.options().ignore_case && !index.options().ignore_accents && !index.options().ignore_punctuation)
    overlap.coverage = static_cast<double>(overlap.covered) / static_cast<double>(text.size());
  return overlap;
}

double parse_share(std::string_view text) {
  const double share =
      text.ends_with('%') ? parse_real(text.substr(0, text.size() - 1)) / 100 : parse_real(text);
  if (share < 0 || share > 1) throw UsageError("a share is from 0 to 1, or from 0% to 100%");
  return share;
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
    arguments.option(
        "--min-coverage", "SHARE", [this](const std::string& share) { min_coverage_ = parse_share(share); },
        "End with how many documents are covered at least this much: 0.8 or 80%");
    declare_documents(arguments, documents_);
    declare_json(arguments, json_);
    arguments.example("sennit index overlap books.index essay.txt");
    arguments.example("sennit index overlap --field question --json train.index test.jsonl",
                      "How much of each test question is in the training set");
    arguments.example("sennit index overlap --field question --min-coverage 80% train.index test.jsonl",
                      "How many of the questions have leaked");
  }

  int run() override {
    index_ = std::make_unique<Index>(Index::open(folder_));
    if (!documents_.input.raw) line_end_ = sole_line_end(*index_);
    documents_.arrays = holds_tokens(*index_);
    summary_ = OverlapSummary(min_coverage_.value_or(0));
    Progress progress("Looking up");
    options_.progress = [&](std::size_t done, std::size_t /*total*/) { progress.set(size_ + done); };
    UnreadFiles unread;
    const auto visit = [&](std::unique_ptr<Input> input) {
      if (input->packed_format() != nullptr) unread.add(input->name(), *input->packed_format());
      read_documents(*input, documents_, *this);
      return true;
    };
    for (const std::string& path : list_files(paths_)) for_each_input(path, documents_.input, {visit});
    unread.warn_of_them();
    finish_document();
    if (!json_) standard_output() << "covered " << share_of(covered_, size_, unit_of(*index_)) << '\n';
    if (min_coverage_) print_summary(*min_coverage_);
    return covered_ != 0 ? kSuccess : kNothingFound;
  }

  void start(const DocumentSource& source) override {
    finish_document();
    name_ = name_of(source);
    document_.start(source);
  }

  void extend(std::string_view piece) override {
    if (holds_tokens(*index_)) throw FormatError(name_ + " is text, and the index holds tokens");
    document_.extend(piece);
  }

  void extend_tokens(TokenSpan piece, unsigned bits) override {
    if (!holds_tokens(*index_)) throw FormatError(name_ + " is tokens, and the index holds text");
    document_.extend_tokens(piece, bits);
  }

  void finish_document() {
    if (name_.empty()) return;
    const Overlap overlap = holds_tokens(*index_)
                                ? index_->overlap(Tokens(document_.tokens), options_)
                                : find_overlap(*index_, document_.text, line_end_, options_);
    const bool is_contaminated = summary_.add(overlap);
    json_ ? print_json(overlap, is_contaminated) : print_text(overlap);
    size_ += document_size();
    covered_ += overlap.covered;
  }

  std::size_t document_size() const { return document_.text.size() + document_.tokens.size(); }
  std::string_view text_of(const Passage& passage) const {
    return std::string_view(document_.text).substr(passage.start, passage.end - passage.start);
  }
  TokenSpan tokens_of(const Passage& passage) const {
    return TokenSpan(document_.tokens).subspan(passage.start, passage.end - passage.start);
  }

  void print_text(const Overlap& overlap) const {
    for (const Passage& passage : overlap.passages) {
      standard_output() << one_line(name_) << ':' << passage.start << '-' << passage.end << '\t'
                        << describe(*index_, passage.first) << '\t'
                        << (document_.is_tokens ? excerpt(tokens_of(passage)) : excerpt(text_of(passage)))
                        << '\n';
    }
  }

  void print_json(const Overlap& overlap, bool is_contaminated) const {
    std::vector<Json> passages;
    for (const Passage& passage : overlap.passages) {
      Json& object = passages.emplace_back().field("start", passage.start).field("end", passage.end);
      describe(object, *index_, passage.first);
      document_.is_tokens ? add_tokens(object, "tokens", tokens_of(passage))
                          : object.field("text", text_of(passage));
    }
    Json object;
    object.field("name", name_).field(holds_tokens(*index_) ? "tokens" : "bytes", document_size());
    object.field("covered", overlap.covered).field("share", overlap.coverage);
    if (min_coverage_) object.field("contaminated", is_contaminated);
    standard_output() << object.field("passages", passages);
  }

  void print_summary(double min_coverage) const {
    if (json_) {
      Json figures;
      figures.field("min_coverage", min_coverage).field("documents", summary_.documents());
      figures.field("contaminated", summary_.contaminated()).field("share", summary_.share());
      standard_output() << Json().field("summary", figures);
      return;
    }
    standard_output() << "contaminated "
                      << share_of(summary_.contaminated(), summary_.documents(), "document")
                      << ", each at least " << fixed(100 * min_coverage, 1) << "% covered\n";
  }

  std::string folder_;
  std::vector<std::string> paths_;
  PassageOptions options_;
  std::optional<double> min_coverage_;
  DocumentOptions documents_;
  bool json_ = false;

  std::unique_ptr<Index> index_;
  std::string_view line_end_;
  /// The document being read.
  std::string name_;
  HeldDocument document_;
  /// Of the documents before it, in bytes or tokens.
  std::size_t size_ = 0;
  std::size_t covered_ = 0;
  OverlapSummary summary_{0};
};

const Registration<FindOverlap> overlap_command("index overlap",
                                                "Show what a file shares with an index's corpus");

}  // namespace
}  // namespace sennit::cli
