// A table of primer pairs gives back the pairs that were written, however it is laid out. After damage it
// gives sequences of codes, or an error.
#include "motif/sequence_table.hpp"

#include <algorithm>

#include "frame/fuzz.hpp"
#include "sennit/error.hpp"

namespace sennit::fuzz::sequence_table_target {
namespace {

const Alphabet kPairNames = {"p1", "ACTB", "16S-V4", "pair", "7", "é", "forward"};
const Alphabet kPrimerLetters = {"A", "c", "G", "T"};
const Alphabet kTableDamage = {"\"", ",", "\t", " ", "\n", "#", "5'", "-3'", "name", "ACGTAC", "r", "\xC3"};

void check(Bytes& bytes) {
  const char delimiter = bytes.pick(std::string_view("\t,; "));
  const std::string line_end = bytes.flag() ? "\r\n" : "\n";
  const std::string quote = delimiter != ' ' && bytes.flag() ? "\"" : "";
  const bool has_header = bytes.flag();
  const bool is_swapped = has_header && bytes.flag();
  const bool has_notes = bytes.flag();
  const std::size_t damages = bytes.flag() ? bytes.size(4) : 0;
  std::string text;
  const auto add_row = [&](const std::string& name, const std::string& forward, const std::string& reverse,
                           const std::string& note) {
    std::vector<std::string> cells = {name, is_swapped ? reverse : forward, is_swapped ? forward : reverse};
    if (has_notes) cells.push_back(note);
    for (const std::string& cell : cells) text.append(quote).append(cell).append(quote).push_back(delimiter);
    text.replace(text.size() - 1, 1, line_end);
  };
  if (has_header && bytes.flag()) text.append("Primers").append(line_end);
  if (has_header) add_row("Name", "Forward", "Reverse", "Species");
  std::vector<cli::NamedSequences> written(bytes.between(1, 4));
  for (auto& [name, primers] : written) {
    name = bytes.pick(kPairNames);
    primers = {bytes.text(20, kPrimerLetters) + "GATTACAGY", bytes.text(20, kPrimerLetters) + "CCTAGGTTI"};
    add_row(name, primers[0], primers[1], "human");
    if (bytes.flag()) text.append(bytes.flag() ? "# a remark" : "").append(line_end);
  }
  for (std::size_t i = 0; i < damages; ++i)
    text.replace(bytes.below(text.size() + 1), bytes.size(20), bytes.text(4, kTableDamage));

  const auto kind = damages > 0 ? static_cast<cli::TableOf>(bytes.below(3)) : cli::TableOf::primer_pairs;
  try {
    const auto read = cli::parse_sequence_table(text, "table", {.encoding = "", .warns = false}, kind);
    for (const auto& [name, sequences] : read) {
      require(!name.empty() && name.find_first_of("\t\r\n") == std::string::npos, "a name does not fit BED");
      require(sequences.size() == (kind == cli::TableOf::primer_pairs ? 2 : 1) &&
                  std::ranges::none_of(sequences, &std::string::empty),
              "a sequence is missing");
    }
    const auto are_equal = [](const auto& a, const auto& b) {
      return a.name == b.name && a.sequences == b.sequences;
    };
    require(damages > 0 || std::ranges::equal(read, written, are_equal), "the pairs changed");
  } catch (const FormatError& error) {
    require(damages > 0, error.what());
  }
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::sequence_table_target
