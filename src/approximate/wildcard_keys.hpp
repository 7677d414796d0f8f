// Finds where each pattern of a wildcard list may match: at one of its plain runs, its key, if the text
// beside that fits too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "approximate/key_groups.hpp"
#include "approximate/wildcard_pattern.hpp"

namespace sennit::detail::approximate {

/// Gives patterns whose longest run is in many others a rarer key, if they have one.
void choose_rare_keys(std::span<WildcardPattern> patterns);

class WildcardKeys {
 public:
  /// Of patterns[id] for each of `ids`, which have keys.
  WildcardKeys(std::span<const WildcardPattern> patterns, std::span<const std::size_t> ids, bool on_bytes);

  /// Hands over occurrences of keys in the order of their ends, each with the ids of the patterns that may
  /// match there.
  void scan(const Subject& subject,
            const std::function<void(Line, std::span<const std::uint64_t>)>& visit) const;

 private:
  KeyGroups groups_;
};

}  // namespace sennit::detail::approximate
