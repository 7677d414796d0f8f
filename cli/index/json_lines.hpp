// One field of each line of JSON, read and written as a stream. The JSON libraries need a whole line in
// memory, and a line may be larger than --memory.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frame/output.hpp"
#include "index/byte_stream.hpp"
#include "index/document_sink.hpp"

namespace sennit::cli {

/// Each line that is not blank must be an object with the field once: a string, an array of tokens, or null
/// (an empty document). Takes what Python writes too: NaN, Infinity, and half a surrogate pair, which becomes
/// U+FFFD. The field is a top-level key or, in a record that has no such key, a path of keys and array
/// positions with dots between them.
class JsonLinesReader {
 public:
  JsonLinesReader(ByteStream& bytes, std::string_view name, std::string_view field, DocumentSink& sink)
      : bytes_(bytes), source_{name, 0, field}, sink_(sink) {}

  /// Hands the next record's field to the sink. Returns false at the end. Throws FormatError, which names
  /// the line.
  bool read_record();

  /// Of the last record.
  std::size_t line() const { return source_.line; }
  /// Where the last record's field starts and ends in the stream, if it is a string or an array.
  std::pair<std::uint64_t, std::uint64_t> value_span() const { return value_span_; }

 private:
  /// How the field has been met in this record. A later kind overrules an earlier one.
  enum class Found { nowhere, null_on_path, nested, top_level };

  void read_object();
  /// `path` leads from here to the field; it is empty if nothing does.
  void read_value(std::size_t depth, std::string_view path);
  void read_members(std::size_t depth, std::string_view path);
  void read_member(std::size_t depth, std::string_view path, std::string_view key);
  void read_field(std::size_t depth);
  void read_tokens(std::size_t depth);
  std::optional<std::uint32_t> read_token(std::size_t depth);
  DocumentSink& field_sink() { return found_ == Found::nested ? held_ : sink_; }
  void release_held();

  void skip_literal();
  bool skip_fraction_and_exponent();
  void skip_digits(std::string_view expected);
  template <class Take>
  void read_string(Take take);
  std::string_view read_escape();

  int next();
  bool accept(std::string_view text) { return next() == text[0] && bytes_.accept(text); }
  bool is_at_digit() { return bytes_.peek() >= '0' && bytes_.peek() <= '9'; }
  bool is_at_line_end() { return next() == '\n' || next() == '\r' || next() == ByteStream::kEnd; }

  void note_problem(std::string_view problem);
  [[noreturn]] void refuse(std::string_view expected) const;
  [[noreturn]] void fail(const std::string& problem) const;

  ByteStream& bytes_;
  DocumentSource source_;
  DocumentSink& sink_;
  Found found_ = Found::nowhere;
  std::string problem_;  ///< With the field as found so far, which a top-level key may yet overrule.
  HeldDocument held_;    ///< A nested field, until the record shows that no top-level key has its name.
  std::pair<std::uint64_t, std::uint64_t> value_span_;
  std::vector<std::uint32_t> tokens_;
  char character_[4] = {};
};

/// Reads every record, and returns whether there was any.
bool read_json_lines(ByteStream& bytes, std::string_view name, std::string_view field, DocumentSink& sink);

/// Writes `text` as part of the inside of a JSON string.
void write_json_escaped(Output& output, std::string_view text);

}  // namespace sennit::cli
