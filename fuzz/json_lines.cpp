// The reader of JSON Lines: any texts and tokens come back, however they are spelt and nested, and any file
// is read or refused.
#include "index/json_lines.hpp"

#include "frame/files.hpp"

namespace sennit::fuzz::json_lines_target {
namespace {

struct Spelling {
  std::string_view json;
  std::string_view text;
};

constexpr Spelling kSpellings[] = {{"a", "a"},
                                   {"\\u0061", "a"},
                                   {"é", "é"},
                                   {"\\u00E9", "é"},
                                   {"\\n", "\n"},
                                   {"\\\"", "\""},
                                   {"\\\\", "\\"},
                                   {"\\/", "/"},
                                   {"\\ud83d\\ude00", "😀"},
                                   {"\\udc00", "\uFFFD"},
                                   {"\\u0000", {"\0", 1}},
                                   {"\\ud83dx", "\uFFFDx"},
                                   {"}", "}"}};
const Alphabet kOtherMembers = {"", R"("id": -1.5e+3, )", R"("texts":"\"",)", R"("in":{"text":[null,{}]},)"};
const Alphabet kLineEnds = {"\n", "\r\n", "\r"};
const Alphabet kFileTokens = {
    "{\"text\":", "\"",   "}",        "\n",           "{",          "[", "]", ",", ":", "\\", "\\ud83d",
    "1",          "null", "{\"in\":", "\"in.text\":", "4294967296", "0"};

/// A record is `before`, the value and `after`.
struct Nesting {
  std::string_view field;
  std::string_view before;
  std::string_view after;
};

constexpr Nesting kNestings[] = {{"text", R"("text": )", ""},
                                 {"a.b", R"("a.b":)", R"(,"a":{"b":"not this"})"},
                                 {"a.b", R"("a":{"b":[1,"x"],"b":2},"a.b":)", ""},
                                 {"a.b", R"("a":{"bb":1,"b" : )", R"(},"b":"not this")"},
                                 {"a.b.c", R"("a":null,"a.b":{"c":)", "}"},
                                 {"a.1.c", R"("a":[{"c":"not this"},{"c":)", "},null]"}};
constexpr std::uint32_t kTokenIds[] = {0, 1, 10, 65535, 65536, 4294967295};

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

/// Returns the JSON.
std::string draw_value(Bytes& bytes, cli::HeldDocument& value) {
  value.is_tokens = bytes.flag();
  std::string json = value.is_tokens ? "[" : "\"";
  for (std::size_t left = bytes.size(20); left > 0; --left) {
    if (value.is_tokens) {
      value.tokens.push_back(bytes.pick(kTokenIds));
      json.append(std::to_string(value.tokens.back())).append(left == 1 ? "" : bytes.flag() ? "," : " , ");
    } else {
      const Spelling& spelling = bytes.pick(kSpellings);
      json += spelling.json;
      value.text += spelling.text;
    }
  }
  return json + (value.is_tokens ? "]" : "\"");
}

void check_round_trip(Bytes& bytes) {
  const Nesting& nesting = bytes.pick(kNestings);
  // Puts the lines across the edge of the reader's buffer, which takes most of a run's time.
  std::string file(bytes.below(8) == 1 ? (32 << 10) - bytes.below(100) : 0, ' ');
  std::vector<cli::HeldDocument> values(bytes.between(1, 4));
  std::vector<std::pair<std::uint64_t, std::uint64_t>> spans;
  for (cli::HeldDocument& value : values) {
    file.append("{").append(bytes.pick(kOtherMembers)).append(nesting.before);
    const std::string json = draw_value(bytes, value);
    spans.emplace_back(file.size(), file.size() + json.size());
    file.append(json).append(nesting.after).append("}").append(bytes.pick(kLineEnds));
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
