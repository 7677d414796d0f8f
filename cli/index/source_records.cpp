// Each record's line and field are compared with the index, which is all that an index without stamps
// allows. The stamps' checksums cover the other fields.
#include "index/source_records.hpp"

#include <filesystem>

#include "index/report.hpp"
#include "index/tokens.hpp"
#include "input/encoding.hpp"

namespace sennit::cli {

SourceRecords::SourceRecords(const Index& index, std::size_t document)
    : index_(index), source_(index.source(document)), document_(document), end_(document) {
  if (source_.field.empty())
    throw ArgumentError("--records needs documents that were read with --field, and " + index.name(document) +
                        " was not");
  do {
    if (std::optional<SourceStamp> stamp = SourceStamp::parse(index.note(end_)))
      stamps_.push_back(std::move(*stamp));
    ++end_;
  } while (end_ < index.stats().documents && continues_source(index.source(end_ - 1), index.source(end_)));
  input_ = open();
  bytes_ = std::make_unique<ByteStream>(*input_, [this](std::string_view bytes) { observe(bytes); });
  reader_ = std::make_unique<JsonLinesReader>(*bytes_, source_.name, source_.field, field_);
}

std::unique_ptr<Input> SourceRecords::open() const {
  const SourceStamp stamp = stamps_.empty() ? SourceStamp() : stamps_.front();
  const std::string name(source_.name);
  // The current folder comes second, for a corpus that has been moved.
  for (const std::string& path : {(std::filesystem::path(stamp.folder) / name).string(), name}) {
    const std::optional<os::FileStatus> status = os::status(path);
    if (!status || status->type != os::FileType::regular) continue;
    auto input = std::make_unique<Input>(
        path, InputOptions{.encoding = stamp.encoding.empty() ? "" : iconv_name(stamp.encoding),
                           .raw = stamp.raw,
                           .packed = InputOptions::Packed::leave_to_caller});
    if (const PackedFormat* format = input->packed_format())
      throw ArgumentError("--records needs JSON Lines, and " + name + " is " + std::string(format->name));
    return input;
  }
  throw ArgumentError("--records reads each source again, and there is no file " + name +
                      (stamp.folder.empty() ? "" : " here or in " + stamp.folder));
}

void SourceRecords::check_all(const Index& index) {
  Progress progress("Checking the sources", index.stats().documents, "records");
  for (std::size_t document = 0; document < index.stats().documents;) {
    SourceRecords records(index, document);
    for (; document < records.end_; progress.set(++document)) {
      records.read_record();
      records.take_until(records.bytes_->position());
    }
    records.read_end();
  }
}

bool SourceRecords::has_byte_order_mark() const {
  return input_->format().byte_order_mark && input_->format().encoding.empty();
}

void SourceRecords::write_record(Output& output, const HeldDocument& kept) {
  read_record();
  if (kept.text.size() == field_.text.size() && kept.tokens.size() == field_.tokens.size()) {
    output << take_until(bytes_->position() - 1);
    return;
  }
  const auto [start, end] = reader_->value_span();
  output << take_until(start + 1);
  write_json_escaped(output, kept.text);
  output << spell_tokens(kept.tokens, ',');
  take_until(end - 1);
}

bool SourceRecords::write_rest(Output& output) {
  read_end();
  // write_record has left at least a byte.
  const std::string_view rest = take_until(bytes_->position());
  output << rest;
  return rest.ends_with('\n') || rest.ends_with('\r');
}

void SourceRecords::observe(std::string_view bytes) {
  const std::uint64_t position = buffer_start_ + buffer_.size();
  for (; stamps_checked_ < stamps_.size(); ++stamps_checked_) {
    const SourceStamp& stamp = stamps_[stamps_checked_];
    const std::uint64_t next = stamp.start + seen_.size;
    if (next < position || next - position > bytes.size()) break;
    seen_.extend(bytes.substr(next - position, stamp.size - seen_.size));
    if (seen_.size < stamp.size) break;
    has_wrong_checksum_ |= std::exchange(seen_, {}).crc != stamp.crc;
  }
  buffer_.erase(0, taken_ - buffer_start_);
  buffer_start_ = taken_;
  buffer_ += bytes;
}

bool SourceRecords::read_next() {
  try {
    return reader_->read_record();
  } catch (const FormatError& error) {
    refuse(error.what());
  }
}

void SourceRecords::read_record() {
  const std::size_t line = index_.source(document_).line;
  const Location start = {document_++, 0};
  if (!read_next()) refuse("it ends before line " + std::to_string(line));
  const bool is_same = holds_tokens(index_) ? !field_.is_text && field_.tokens == index_.read_tokens(start)
                                            : !field_.is_tokens && field_.text == index_.read(start);
  if (!is_same || reader_->line() != line)
    refuse("line " + std::to_string(std::min(line, reader_->line())) + " differs");
}

void SourceRecords::read_end() {
  if (read_next()) refuse("line " + std::to_string(reader_->line()) + " is new");
  if (has_wrong_checksum_ || stamps_checked_ < stamps_.size()) refuse("its checksum differs");
}

std::string_view SourceRecords::take_until(std::uint64_t position) {
  const std::uint64_t start = std::exchange(taken_, position);
  return std::string_view(buffer_).substr(start - buffer_start_, position - start);
}

void SourceRecords::refuse(const std::string& difference) const {
  throw FormatError(std::string(source_.name) + " has changed since it was indexed (" + difference +
                    "); build the index again");
}

}  // namespace sennit::cli
