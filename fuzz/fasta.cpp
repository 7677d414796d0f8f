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
    add_wrapped(bases, bytes.between(1, 80), lines);
    if (bytes.flag()) lines.emplace_back(bytes.below(3), ' ');
    if (!is_fastq) continue;
    lines.emplace_back("+");
    std::string qualities = bytes.text(bases.size(), kQualities);
    qualities.resize(bases.size(), '@');
    add_wrapped(qualities, bytes.between(1, 80), lines);
  }
  return lines;
}

void take(cli::Sequences& sequences, Records& records) {
  std::size_t next = 0;
  for (const auto& [name, start, end] : sequences.records()) {
    require(start == next && sequences.bases().find('\n', start) == end, "the records do not tile the bases");
    require(!name.empty() && name.find_first_of(" \t") == std::string::npos, "a name is not one word");
    records.emplace_back(name, sequences.bases().substr(start, end - start));
    next = end + 1;
  }
  require(next == sequences.bases().size(), "bases belong to no record");
  sequences.clear();
}

void check(Bytes& bytes) {
  const std::size_t damages = bytes.flag() ? bytes.size(4) : 0;
  const std::size_t batch = bytes.between(1, 8);
  Records written(bytes.size(6));
  for (auto& [name, bases] : written) {
    name = bytes.text(5, kQualities) + "x";
    bases = bytes.text(200, kBases);
  }
  std::vector<std::string> lines = write(written, bytes);
  for (std::size_t i = 0; i < damages && !lines.empty(); ++i) {
    std::string& line = lines[bytes.below(lines.size())];
    line = bytes.text(20, bytes.flag() ? kQualities : bytes.alphabet());
    std::erase(line, '\n');
  }

  cli::Sequences sequences;
  Records read;
  try {
    for (std::size_t i = 0; i < lines.size(); ++i) {
      sequences.add_line(lines[i]);
      if (i % batch == 0) take(sequences, read);
    }
    sequences.finish();
  } catch (const FormatError& error) {
    require(damages > 0, error.what());
  }
  take(sequences, read);
  require(damages > 0 || read == written, "the records changed");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::fasta_target
