#include "suffix/packed_text.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "threads/cancel.hpp"

namespace sennit::detail::suffix {

PackedText::PackedText(std::span<const std::uint8_t> text, const std::array<std::uint8_t, 256>& ranks,
                       std::size_t symbols)
    : size_(text.size()), bits_(std::bit_width((symbols - 1) | 1)), bytes_(size_ / 8 * bits_ + 8) {
  // Eight symbols fill whole bytes. With a table for each of their places, none needs a shift.
  std::uint32_t placed[8][256];
  for (std::size_t place = 0; place < 8; ++place) {
    for (std::size_t byte = 0; byte < 256; ++byte)
      placed[place][byte] = std::uint32_t{ranks[byte]} << place * bits_;
  }
  const std::size_t groups = size_ / 8 + 1;
  threads::cancellable_for(0, groups, [&, to = bytes_.data(), bits = bits_](std::size_t group) {
    std::uint32_t word = 0;
    if (group != 0 && group + 1 != groups) [[likely]] {
      for (std::size_t place = 0; place < 8; ++place) word |= placed[place][text[8 * group + place - 1]];
    } else {
      for (std::size_t at = std::max<std::size_t>(8 * group, 1); at < 8 * group + 8 && at <= text.size();
           ++at)
        word |= placed[at % 8][text[at - 1]];
    }
    std::memcpy(to + group * bits, &word, sizeof word);
  });
}

}  // namespace sennit::detail::suffix
