// The values of --weights and --costs.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "input/table.hpp"
#include "sennit/distance.hpp"

namespace sennit::cli {

/// "INSERT,DELETE,SUBSTITUTE". Throws UsageError.
Weights parse_weights(std::string_view text);

/// Rows of an old character, a new one and a cost, perhaps under a header. `characters_of` reads a field as
/// the compared texts are read. Throws FormatError, which names the line.
CharacterCosts read_costs(TableReader& table,
                          const std::function<std::u32string(std::string)>& characters_of);

}  // namespace sennit::cli
