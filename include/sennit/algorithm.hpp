// The exact-search algorithms that can be asked for by name. All give the same answers.
#pragma once

#include <string_view>

namespace sennit {

enum class Algorithm {
  automatic,  ///< The fastest for the input, and linear on every input.
  // For one pattern (Finder).
  naive,
  kmp,
  z,
  boyer_moore,
  horspool,
  sunday,
  two_way,
  probes,    ///< Vector comparison of a few rare bytes of the pattern.
  sampling,  ///< Looks at one q-gram in each stretch as long as the pattern.
  // For one pattern or a list.
  rabin_karp,
  // For a list (Matcher).
  aho_corasick,
  small_set,  ///< Vector table lookups on a few bytes of each pattern.
  qgram,      ///< Hashed q-grams of the text, tested in a Bloom filter.
};

/// The name used by the command and by Python: "auto", "kmp", "boyer-moore", ...
std::string_view algorithm_name(Algorithm algorithm) noexcept;

/// The inverse of algorithm_name; `_` may stand for `-`. Throws ArgumentError, which lists the names.
Algorithm parse_algorithm(std::string_view name);

}  // namespace sennit
