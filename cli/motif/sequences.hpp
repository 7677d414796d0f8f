// FASTA and FASTQ, read in batches of whole records. Either may wrap its lines, and one input may hold both.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/source.hpp"

namespace sennit::cli {

/// Records, laid out so that many short ones can be searched in one call.
class Sequences {
 public:
  struct Record {
    std::size_t start;  ///< In bases().
    std::size_t end;
    std::size_t text_start;
    std::size_t text_end;
  };

  std::span<const Record> records() const { return records_; }
  /// Their sequences without blanks, each followed by a line feed.
  std::string_view bases() const { return {bases_.data(), records_.empty() ? 0 : records_.back().end + 1}; }
  std::string_view bases(const Record& record) const {
    return {bases_.data() + record.start, record.end - record.start};
  }
  /// The header's first word.
  std::string_view name(const Record& record) const;
  /// All that the input has from the header to the next one, if the reader keeps it.
  std::string_view text(const Record& record) const {
    return {text_.data() + record.text_start, record.text_end - record.text_start};
  }

 private:
  friend class SequenceReader;

  Buffer text_;
  Buffer bases_;
  std::vector<Record> records_;
};

struct SequenceReaderOptions {
  /// Only LF ends a line.
  bool raw = false;
  bool keeps_text = false;
  /// What is read at a time, and the least bases in any batch but the last. A batch of short reads then stays
  /// in the second-level cache until it is searched.
  std::size_t step = std::size_t{128} << 10;
};

class SequenceReader {
 public:
  /// As Source::read.
  using Read = std::function<std::size_t(char*, std::size_t)>;

  /// Messages call the input `name`.
  SequenceReader(Read read, std::string name, const SequenceReaderOptions& options)
      : read_(std::move(read)), name_(std::move(name)), options_(options) {}

  /// Fills `batch`, and returns whether another follows. Throws FormatError, which names the line, and what
  /// `read` throws; `batch` then holds the records before the fault.
  bool next(Sequences& batch);

 private:
  enum class Expected { header, fasta_bases, fastq_bases, qualities };

  void start_batch(Sequences& batch);
  bool fill_batch();
  void drop_parsed_bases();
  void reserve_bases(std::size_t size);
  void parse(bool is_last);
  void add_plain_reads();
  void add_plain_lines();
  void add_line(std::string_view line);
  void open(std::string_view header, std::size_t text_start);
  void add_bases(std::string_view line);
  void add_qualities(std::string_view line);
  void close();
  std::string open_name() const;
  [[noreturn]] void refuse(const std::string& fault) const;

  Read read_;
  std::string name_;
  SequenceReaderOptions options_;
  /// The text from the first header that no batch has yet.
  std::string carried_;
  std::size_t line_ = 0;  ///< The number of the last line parsed.
  std::size_t line_width_ = 0;

  // These describe the batch being filled.
  Sequences* batch_ = nullptr;
  Expected expected_ = Expected::header;
  std::size_t text_size_ = 0;
  std::size_t parsed_ = 0;
  std::size_t searched_ = 0;  ///< No line end lies in [parsed_, searched_).
  std::size_t bases_size_ = 0;
  std::size_t header_line_ = 0;
  std::size_t header_end_ = 0;
  std::size_t qualities_left_ = 0;
};

/// Whether the start of `letters` is amino acids, many of whose letters are also codes of bases.
bool seems_protein(std::string_view letters);

/// `text` without the spaces and tabs around it.
std::string_view without_blanks(std::string_view text);

}  // namespace sennit::cli
