// The reader of JSON Lines: any texts and tokens come back, however they are spelt and nested, and any file
// is read or refused.
#include "index/json_lines.hpp"

#include "frame/files.hpp"
#include "frame/json_records.hpp"

namespace sennit::fuzz::json_lines_target {
namespace {

const Alphabet kFileTokens = {
    "{\"text\":", "\"",   "}",        "\n",           "{",          "[", "]", ",", ":", "\\", "\\ud83d",
    "1",          "null", "{\"in\":", "\"in.text\":", "4294967296", "0"};

struct JsonDocuments : cli::DocumentSink {
  void start(const DocumentSource& source) override {
    all.emplace_back();
    last_line = source.line;
  }
  void extend(std::string_view piece) override { all.back().extend(piece); }
  void extend_tokens(cli::TokenSpan piece, unsigned bits) override { all.back().extend_tokens(piece, bits); }

  std::vector<cli::HeldDocument> all;
  std::size_t last_line = 0;
};

void check_round_trip(Bytes& bytes) {
  const Nesting& nesting = bytes.pick(kNestings);
  // Puts the lines across the edge of the reader's buffer, which takes most of a run's time.
  std::string file(bytes.below(8) == 1 ? (32 << 10) - bytes.below(100) : 0, ' ');
  std::vector<cli::HeldDocument> values(bytes.between(1, 4));
  std::vector<std::pair<std::uint64_t, std::uint64_t>> spans;
  for (cli::HeldDocument& value : values) {
    const JsonRecord record = draw_record(bytes, nesting, bytes.flag(), value);
    file += record.before;
    spans.emplace_back(file.size(), file.size() + record.value.size());
    file.append(record.value).append(record.after);
  }
  cli::Input input(as_file(file), {});
  std::string observed;
  cli::ByteStream stream(input, [&](std::string_view fetched) { observed += fetched; });
  JsonDocuments found;
  cli::JsonLinesReader reader(stream, "name", nesting.field, found);
  for (std::size_t i = 0; i < values.size(); ++i) {
    require(reader.read_record() && found.all.size() == i + 1, "a record is not one document");
    const cli::HeldDocument& document = found.all.back();
    require(document.text == values[i].text && document.tokens == values[i].tokens, "a value differs");
    require(document.is_tokens == values[i].is_tokens && document.is_text != document.is_tokens,
            "the kind differs");
    require(reader.value_span() == spans[i], "the value is elsewhere");
    require(found.last_line == i + 1, "lines are counted wrongly");
  }
  require(!reader.read_record() && observed == file, "the file does not end");
}

void check_any_text(Bytes& bytes) {
  const std::string_view field = bytes.flag() ? "in.text" : "text";
  try {
    cli::Input input(as_file(bytes.text(60, bytes.alphabet(kFileTokens))), {});
    cli::ByteStream stream(input);
    JsonDocuments documents;
    cli::read_json_lines(stream, "name", field, documents);
  } catch (const FormatError& error) {
    require(std::string_view(error.what()).starts_with("name:"), "the message does not name the line");
  }
}

void check(Bytes& bytes) {
  check_round_trip(bytes);
  check_any_text(bytes);
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::json_lines_target
