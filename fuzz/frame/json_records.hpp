// Lines of JSON whose field is known, for the targets that read and rewrite them.
#pragma once

#include "frame/fuzz.hpp"
#include "index/document_sink.hpp"

namespace sennit::fuzz {

struct Spelling {
  std::string_view json;
  std::string_view text;
};

inline constexpr Spelling kSpellings[] = {{"a", "a"},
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
inline const Alphabet kOtherMembers = {"", R"("id": -1.5e+3, )", R"("texts":"\"",)",
                                       R"("in":{"text":[null,{}]},)"};
inline const Alphabet kRecordEnds = {"\n", "\r\n", "\r"};

/// A record is `before`, the value and `after`.
struct Nesting {
  std::string_view field;
  std::string_view before;
  std::string_view after;
};

inline constexpr Nesting kNestings[] = {{"text", R"("text": )", ""},
                                        {"a.b", R"("a.b":)", R"(,"a":{"b":"not this"})"},
                                        {"a.b", R"("a":{"b":[1,"x"],"b":2},"a.b":)", ""},
                                        {"a.b", R"("a":{"bb":1,"b" : )", R"(},"b":"not this")"},
                                        {"a.b.c", R"("a":null,"a.b":{"c":)", "}"},
                                        {"a.1.c", R"("a":[{"c":"not this"},{"c":)", "},null]"}};
inline constexpr std::uint32_t kTokenIds[] = {0, 1, 10, 65535, 65536, 4294967295};

/// Returns the JSON.
inline std::string draw_value(Bytes& bytes, cli::HeldDocument& value) {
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

/// A line, cut at the two ends of its field.
struct JsonRecord {
  std::string before;
  std::string value;
  std::string after;
};

/// Sets `value` to what the field holds.
inline JsonRecord draw_record(Bytes& bytes, const Nesting& nesting, bool is_tokens,
                              cli::HeldDocument& value) {
  value.is_tokens = is_tokens;
  return {std::string("{").append(bytes.pick(kOtherMembers)).append(nesting.before), draw_value(bytes, value),
          std::string(nesting.after).append("}").append(bytes.pick(kRecordEnds))};
}

}  // namespace sennit::fuzz
