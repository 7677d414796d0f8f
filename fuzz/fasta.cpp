// The FASTA and FASTQ parser gives back the records that were written, and stays sound after any lines.
#include <algorithm>
#include <utility>

#include "frame/fuzz.hpp"
#include "motif/sequences.hpp"
#include "sennit/error.hpp"

namespace sennit::fuzz::fasta_target {
namespace {

using Records = std::vector<std::pair<std::string, std::string>>;

const Alphabet kBases = {"A", "c", "N", "-"};
const Alphabet kQualities = {"@", "+", ">", "I", ";", "#"};

void add_wrapped(const std::string& text, std::size_t width, std::vector<std::string>& lines) {
  for (std::size_t at = 0; at < text.size(); at += width) lines.push_back(text.substr(at, width));
}

std::vector<std::string> write(const Records& records, Bytes& bytes) {
  std::vector<std::string> lines;
  for (const auto& [name, bases] : records) {
    const bool is_fastq = bytes.flag();
    lines.push_back(std::string(is_fastq ? "@" : ">").append(name).append(bytes.flag() ? " a remark" : ""));
    const bool wraps = bytes.flag();
    add_wrapped(bases, wraps ? bytes.between(1, 80) : bases.size(), lines);
    if (bytes.below(4) == 1) lines.emplace_back(bytes.below(3), ' ');
    if (!is_fastq) continue;
    lines.emplace_back("+");
    std::string qualities = bytes.text(bases.size(), kQualities);
    qualities.resize(bases.size(), '@');
    add_wrapped(qualities, wraps ? bytes.between(1, 80) : bases.size(), lines);
  }
  return lines;
}

void take(const cli::Sequences& sequences, Records& records, std::string& text) {
  std::size_t next = 0;
  for (const cli::Sequences::Record& record : sequences.records()) {
    require(record.start == next && sequences.bases().find('\n', record.start) == record.end,
            "the records do not tile the bases");
    const std::string_view name = sequences.name(record);
    require(!name.empty() && name.find_first_of(" \t\n") == std::string::npos, "a name is not one word");
    records.emplace_back(name, sequences.bases(record));
    text += sequences.text(record);
    next = record.end + 1;
  }
  require(next == sequences.bases().size(), "bases belong to no record");
}

struct Reading {
  Records records;
  std::string text;
  std::string fault;
};

Reading read_records(std::string_view file, const cli::SequenceReaderOptions& options) {
  const auto read = [&](char* to, std::size_t capacity) {
    const std::size_t count = file.copy(to, capacity);
    file.remove_prefix(count);
    return count;
  };
  cli::SequenceReader reader(read, "file", options);
  cli::Sequences sequences;
  Reading reading;
  try {
    while (reader.next(sequences)) take(sequences, reading.records, reading.text);
  } catch (const FormatError& error) {
    reading.fault = error.what();
  }
  take(sequences, reading.records, reading.text);
  return reading;
}

void check(Bytes& bytes) {
  const std::size_t damages = bytes.flag() ? bytes.size(4) : 0;
  const cli::SequenceReaderOptions options = {.keeps_text = bytes.flag(), .step = 1 + bytes.size(2000)};
  const std::string_view line_end = bytes.flag() ? "\n" : bytes.flag() ? "\r\n" : "\r";
  const bool has_last_end = bytes.flag();
  Records written(bytes.size(6));
  for (auto& [name, bases] : written) {
    name = bytes.text(5, kQualities) + "x";
    bases = bytes.text(200, std::span(kBases).first(bytes.flag() ? 3 : 4));
  }
  std::vector<std::string> lines = write(written, bytes);
  for (std::size_t i = 0; i < damages && !lines.empty(); ++i) {
    std::string& line = lines[bytes.below(lines.size())];
    line = bytes.text(20, bytes.flag() ? kQualities : bytes.alphabet());
    std::erase_if(line, [](char byte) { return byte == '\n' || byte == '\r'; });
  }

  std::string file;
  std::string with_returns;
  for (const std::string& line : lines) {
    file.append(line).append(has_last_end || &line != &lines.back() || line.empty() ? line_end : "");
    with_returns.append(line).append("\r\n");
  }

  const Reading reading = read_records(file, options);
  require(damages > 0 || reading.fault.empty(), reading.fault);
  require(damages > 0 || reading.records == written, "the records changed");
  require(damages > 0 || !options.keeps_text || reading.text == file, "the records' text changed");
  // With CRLF and in one step, the reader takes none of its short cuts.
  const Reading plain = read_records(with_returns, {.keeps_text = true, .step = with_returns.size() + 1});
  require(reading.records == plain.records && reading.fault == plain.fault, "a short cut changed the result");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::fasta_target
