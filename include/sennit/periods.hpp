// How a string overlaps itself.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace sennit {

/// Entry i is the length of the longest proper prefix of s[0..i] that is also its suffix.
std::vector<std::size_t> prefix_function(std::string_view s);
/// Entry i is the length of the longest common prefix of s and s[i..]; entry 0 is the length of s.
std::vector<std::size_t> z_array(std::string_view s);

}  // namespace sennit
