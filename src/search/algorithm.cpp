#include "sennit/algorithm.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "sennit/error.hpp"

namespace sennit {
namespace {

constexpr auto kNames = std::to_array<std::string_view>(
    {"auto", "naive", "kmp", "z", "boyer-moore", "horspool", "sunday", "two-way", "probes", "sampling",
     "rabin-karp", "aho-corasick", "small-set", "qgram"});
static_assert(kNames.size() == static_cast<std::size_t>(Algorithm::qgram) + 1);

}  // namespace

std::string_view algorithm_name(Algorithm algorithm) noexcept {
  return kNames[static_cast<std::size_t>(algorithm)];
}

Algorithm parse_algorithm(std::string_view name) {
  std::string dashed(name);
  std::ranges::replace(dashed, '_', '-');
  if (const auto found = std::ranges::find(kNames, dashed); found != kNames.end()) {
    return static_cast<Algorithm>(found - kNames.begin());
  }
  std::string message = "unknown algorithm '" + std::string(name) + "'; choose one of:";
  for (std::string_view known : kNames) message.append(" ").append(known);
  throw ArgumentError(message);
}

}  // namespace sennit
