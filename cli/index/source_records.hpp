// Reads a source of JSON Lines again, in step with the documents that an index took from it, to write its
// records with another value in their field.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "index/json_lines.hpp"
#include "index/source_stamp.hpp"
#include "sennit/index.hpp"

namespace sennit::cli {

/// Whether the document from `next` came from the same reading of a source as the one before it.
inline bool continues_source(const DocumentSource& before, const DocumentSource& next) {
  return next.name == before.name && next.field == before.field && next.line > before.line;
}

/// Holds one record at a time. Throws Error if the source cannot be read again, or is not what was indexed.
class SourceRecords {
 public:
  /// The source that starts with `document`.
  SourceRecords(const Index& index, std::size_t document);

  /// Reads every source of the index, and writes nothing.
  static void check_all(const Index& index);

  bool has_byte_order_mark() const;
  /// Writes up to the next record's field, and `kept` as its value. A value that has lost nothing keeps its
  /// spelling.
  void write_record(Output& output, const HeldDocument& kept);
  /// After the last record. Returns whether the output ends a line.
  bool write_rest(Output& output);

 private:
  std::unique_ptr<Input> open() const;
  void observe(std::string_view bytes);
  void read_record();
  void read_end();
  bool read_next();
  /// The bytes that have not been taken before, up to `position` of the source.
  std::string_view take_until(std::uint64_t position);
  [[noreturn]] void refuse(const std::string& difference) const;

  const Index& index_;
  DocumentSource source_;
  std::size_t document_;
  std::size_t end_;                  ///< The first document of the next source.
  std::vector<SourceStamp> stamps_;  ///< In order. There are several if workers shared the source.
  std::size_t stamps_checked_ = 0;
  SourceStamp seen_;  ///< Of the next stamp's stretch, so far.
  bool has_wrong_checksum_ = false;

  std::string buffer_;  ///< The source from `buffer_start_`, as far as it has been fetched.
  std::uint64_t buffer_start_ = 0;
  std::uint64_t taken_ = 0;
  std::unique_ptr<Input> input_;
  std::unique_ptr<ByteStream> bytes_;
  HeldDocument field_;
  std::unique_ptr<JsonLinesReader> reader_;
};

}  // namespace sennit::cli
