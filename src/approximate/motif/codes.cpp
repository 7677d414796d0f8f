#include "approximate/motif/codes.hpp"

#include <algorithm>

#include "approximate/bases.hpp"
#include "approximate/rules.hpp"
#include "sennit/error.hpp"

namespace sennit::detail::motif {
namespace {

using approximate::kBases;
using ByteMap = std::array<char, 256>;

constexpr Codes kNucleotideCodes = [] {
  Codes codes{};
  std::ranges::copy(kBases, codes.sets.begin());
  return codes;
}();

constexpr Codes kAminoAcidCodes = [] {
  constexpr std::uint32_t kAllLetters = (1U << 26) - 1;
  Codes codes{};
  auto& sets = codes.sets;
  for (unsigned letter = 0; letter < 26; ++letter) sets['A' + letter] = 1U << letter;
  sets['B'] = sets['D'] | sets['N'];
  sets['Z'] = sets['E'] | sets['Q'];
  sets['J'] = sets['I'] | sets['L'];
  sets['X'] = kAllLetters;
  sets['*'] = kAllLetters + 1;
  for (unsigned letter = 0; letter < 26; ++letter) sets['a' + letter] = sets['A' + letter];
  return codes;
}();

constexpr ByteMap kComplementOf = [] {
  ByteMap map{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    const unsigned lower_case = byte & 0x20;
    map[byte] = static_cast<char>(
        kBases[byte] == 0 ? byte : approximate::kCodes[approximate::complement(kBases[byte])] | lower_case);
  }
  return map;
}();

constexpr ByteMap kReducedOf = [] {
  // Each class is about a quarter of a typical protein, and holds B, Z or J with what it stands for.
  constexpr std::string_view kClasses[] = {"LIJFWYC", "ADNBKH", "EQZGV", "STRPMUOX*"};
  ByteMap map{};
  map.fill('-');
  map['\n'] = '\n';
  for (std::size_t i = 0; i < 4; ++i) {
    for (const char letter : kClasses[i]) map[letter] = map[letter | 0x20] = "ACGT"[i];
  }
  return map;
}();

std::string mapped_bytes(std::string text, const ByteMap& map) {
  for (char& byte : text) byte = map[static_cast<std::uint8_t>(byte)];
  return text;
}

}  // namespace

const Codes& Codes::of(bool protein) {
  return protein ? kAminoAcidCodes : kNucleotideCodes;
}

std::string checked_motif(std::string_view motif, std::size_t k, bool protein, std::string_view noun,
                          std::size_t id) {
  const auto refuse = [&](const std::string& fault) {
    throw ArgumentError(approximate::describe(noun, id, motif) + fault);
  };
  const Codes& codes = Codes::of(protein);
  std::string checked(motif);
  for (std::size_t at = 0; at < motif.size(); ++at) {
    if (!protein && (motif[at] | 0x20) == 'i') checked[at] = 'N';
    if (codes.sets[static_cast<std::uint8_t>(checked[at])] != 0) continue;
    std::string fault =
        protein ? " has no amino acid (A to Z, or *)" : " has no IUPAC code (ACGTURYSWKMBDHVN)";
    refuse(fault.append(" at offset ").append(std::to_string(at)));
  }
  if (motif.size() <= k) {
    std::string fault = " has length ";
    refuse(fault.append(std::to_string(motif.size()) + ", and k (" + std::to_string(k) +
                        ") must be less than that"));
  }
  return checked;
}

std::string reverse_complement(std::string_view bases) {
  return mapped_bytes({bases.rbegin(), bases.rend()}, kComplementOf);
}

bool is_ambiguous_protein(std::string_view motif) {
  return motif.find_first_of("BZJXbzjx") != std::string_view::npos;
}

std::string reduced_sequence(std::string_view protein) {
  return mapped_bytes(std::string(protein), kReducedOf);
}

std::string reduced_motif(std::string_view protein) {
  std::string reduced = reduced_sequence(protein);
  for (std::size_t at = 0; at < protein.size(); ++at) {
    if ((protein[at] | 0x20) == 'x') reduced[at] = 'N';
  }
  return reduced;
}

}  // namespace sennit::detail::motif
