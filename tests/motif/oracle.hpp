// Motifs and amplicons, straight from the definitions. The fuzz targets use these too.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/amplicon.hpp"
#include "sennit/motif.hpp"

namespace sennit::test {

std::vector<MotifMatch> naive_motifs(std::string_view text, const std::vector<std::string>& motifs,
                                     std::size_t k, const MotifOptions& options);

std::vector<Amplicon> naive_amplicons(std::string_view text, const std::vector<PrimerPair>& pairs,
                                      std::size_t k, const AmpliconOptions& options);

/// Of a motif, in capitals.
std::string naive_reverse_complement(std::string_view motif);

}  // namespace sennit::test
