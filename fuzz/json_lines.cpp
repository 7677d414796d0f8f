// The reader of JSON Lines: any texts come back, however they are escaped, and any file is read or refused.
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
const Alphabet kFileTokens = {"{\"text\":", "\"", "}",  "\n",      "{", "[",   "]",
                              ",",          ":",  "\\", "\\ud83d", "1", "null"};

struct Documents : cli::DocumentSink {
  void start(const DocumentSource& source) override {
    texts.emplace_back();
    last_line = source.line;
  }
  void extend(std::string_view piece) override { texts.back() += piece; }

  std::vector<std::string> texts;
  std::size_t last_line = 0;
};

Documents read(std::string_view file) {
  cli::Input input(as_file(file), {});
  cli::ByteStream stream(input);
  Documents documents;
  cli::read_json_lines(stream, "name", "text", documents);
  return documents;
}

void check_round_trip(Bytes& bytes) {
  // Puts the lines across the edge of the reader's buffer.
  std::string file(bytes.flag() ? (32 << 10) - bytes.below(100) : 0, ' ');
  std::vector<std::string> texts(bytes.between(1, 4));
  for (std::string& text : texts) {
    file.append("{").append(bytes.pick(kOtherMembers)).append("\"text\": \"");
    for (std::size_t left = bytes.size(20); left > 0; --left) {
      const Spelling& spelling = bytes.pick(kSpellings);
      file += spelling.json;
      text += spelling.text;
    }
    file.append("\"}").append(bytes.pick(kLineEnds));
  }
  const Documents found = read(file);
  require(found.texts == texts, "a text differs");
  require(found.last_line == texts.size(), "lines are counted wrongly");
}

void check_any_text(Bytes& bytes) {
  try {
    read(bytes.text(60, bytes.alphabet(kFileTokens)));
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
