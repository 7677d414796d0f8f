#include "index/documents.hpp"

#include "frame/output.hpp"
#include "frame/utf8.hpp"
#include "index/byte_stream.hpp"
#include "index/json_lines.hpp"
#include "index/npy.hpp"
#include "index/source_stamp.hpp"
#include "input/archive.hpp"

namespace sennit::cli {
namespace {

/// Passes documents on, and judges their encoding by the first bytes beyond ASCII.
class EncodingCheck final : public DocumentSink {
 public:
  explicit EncodingCheck(DocumentSink& next) : next_(next) {}

  void start(const DocumentSource& source) override { next_.start(source); }

  void extend(std::string_view piece) override {
    constexpr std::size_t kSample = 256;
    if (sample_.size() < kSample) sample_ += piece.substr(sample_.empty() ? ascii_prefix(piece) : 0, kSample);
    next_.extend(piece);
  }

  void extend_tokens(TokenSpan piece, unsigned bits) override { next_.extend_tokens(piece, bits); }

  bool saw_code_page() const {
    return sample_.find('\0') == std::string::npos && looks_like_code_page(sample_);
  }

 private:
  DocumentSink& next_;
  std::string sample_;
};

void read_whole(ByteStream& bytes, std::string_view name, DocumentSink& sink) {
  sink.start({name});
  sink.extend({});
  while (!bytes.ahead().empty()) sink.extend(bytes.take(bytes.ahead().size()));
}

void read_lines(ByteStream& bytes, std::string_view name, bool raw, DocumentSink& sink) {
  // Bounds the search for an LF, which lines that end with CR would otherwise repeat over a whole chunk.
  constexpr std::size_t kStep = 1024;
  for (std::size_t line = 1; !bytes.ahead().empty(); ++line) {
    sink.start({name, line});
    sink.extend({});
    if (!raw) bytes.accept(kByteOrderMark);
    while (true) {
      std::string_view piece = bytes.ahead().substr(0, kStep);
      piece = piece.substr(0, piece.find('\n'));
      if (!raw) piece = piece.substr(0, piece.find('\r'));
      if (piece.empty()) break;
      sink.extend(bytes.take(piece.size()));
    }
    bytes.accept("\r");
    bytes.accept("\n");
  }
}

}  // namespace

void declare_documents(Arguments& arguments, DocumentOptions& options) {
  const auto refuse_both = [&] {
    if (options.lines && options.field) throw UsageError("--lines and --field exclude each other");
  };
  const auto set_lines = [&, refuse_both] {
    options.lines = true;
    refuse_both();
  };
  const auto set_field = [&, refuse_both](const std::string& name) {
    if (name.empty()) throw UsageError("the field's name is empty");
    options.field = name;
    refuse_both();
  };
  arguments.flag("--lines", set_lines, "Each line is a document (default: each file)");
  arguments.option("--field", "NAME", set_field,
                   "Read JSON Lines; this field, such as meta.text, is a document");
  declare_archives(arguments, options.input);
  declare_input(arguments, options.input);
  options.input.packed = InputOptions::Packed::leave_to_caller;
}

void read_documents(Input& input, const DocumentOptions& options, DocumentSink& sink) {
  SourceStamp stamp = options.field ? SourceStamp::of(input.name(), options.input) : SourceStamp();
  ByteStream bytes(input, [&](std::string_view fetched) {
    if (options.field) stamp.extend(fetched);
  });
  if (!options.input.raw && bytes.ahead(kNpySignature.size()).starts_with(kNpySignature)) {
    if (options.arrays) return read_npy(bytes, input.name(), sink);
    warn("warning: " + input.name() + " is a NumPy array among texts, so it is read as bytes, not tokens");
  }
  EncodingCheck check(sink);
  if (options.field) {
    if (read_json_lines(bytes, input.name(), *options.field, check)) sink.end_source(stamp);
  } else if (options.lines) {
    read_lines(bytes, input.name(), options.input.raw, check);
  } else {
    read_whole(bytes, input.name(), check);
  }
  if (!options.input.raw && check.saw_code_page()) warn(code_page_hint(input.name()));
}

}  // namespace sennit::cli
