// The two alphabets of motifs. Each byte is a set of bases or of amino acids.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace sennit::detail::motif {

struct Codes {
  static const Codes& of(bool protein);

  /// Whether `code`, in a motif, allows all that `letter`, in a sequence, may be.
  bool accepts(char code, char letter) const {
    const std::uint32_t set = sets[static_cast<std::uint8_t>(letter)];
    return set != 0 && (set & ~sets[static_cast<std::uint8_t>(code)]) == 0;
  }

  /// Empty for a byte that is no code.
  std::array<std::uint32_t, 256> sets;
};

/// `motif` with N for inosine. Throws ArgumentError, which calls it `noun` and `id`, if it has at most k
/// codes or a byte that is none.
std::string checked_motif(std::string_view motif, std::size_t k, bool protein, std::string_view noun,
                          std::size_t id);

/// Keeps case, and bytes that are no codes.
std::string reverse_complement(std::string_view bases);

/// Whether a protein motif has a code for more than one amino acid.
bool is_ambiguous_protein(std::string_view motif);

/// Protein in a reduced alphabet, spelt as DNA. What matches as protein matches in this form too.
std::string reduced_sequence(std::string_view protein);
std::string reduced_motif(std::string_view protein);

}  // namespace sennit::detail::motif
