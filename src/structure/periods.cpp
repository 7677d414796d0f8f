#include "sennit/periods.hpp"

#include <algorithm>

namespace sennit {

std::vector<std::size_t> prefix_function(std::string_view s) {
  std::vector<std::size_t> border(s.size());
  for (std::size_t i = 1, length = 0; i < s.size(); ++i) {
    while (length > 0 && s[i] != s[length]) length = border[length - 1];
    if (s[i] == s[length]) ++length;
    border[i] = length;
  }
  return border;
}

std::vector<std::size_t> z_array(std::string_view s) {
  std::vector<std::size_t> z(s.size(), s.size());
  for (std::size_t i = 1, box_start = 0, box_end = 0; i < s.size(); ++i) {
    std::size_t length = i < box_end ? std::min(z[i - box_start], box_end - i) : 0;
    while (i + length < s.size() && s[length] == s[i + length]) ++length;
    z[i] = length;
    if (i + length > box_end) {
      box_start = i;
      box_end = i + length;
    }
  }
  return z;
}

}  // namespace sennit
