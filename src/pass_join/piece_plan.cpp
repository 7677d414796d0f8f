#include "pass_join/piece_plan.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "unicode/code_points.hpp"

namespace sennit::detail::pass_join {
namespace {

/// About 16 * log2(value), in integers so that every CPU saves the same file.
std::uint64_t scaled_log(std::uint64_t value) {
  const int whole = std::bit_width(value) - 1;
  return 16 * whole + (value << 4 >> whole & 15);
}

/// For each position, how well its character tells the words apart: the logarithm of the odds against
/// two of them agreeing there, plus a little so that none counts for nothing.
std::vector<std::uint64_t> information(std::span<const std::string_view> words,
                                       std::span<const std::uint32_t> ids, std::size_t length) {
  constexpr std::size_t kLeastSample = 32;
  constexpr std::size_t kMostSample = 512;
  std::vector<std::uint64_t> amounts(length, 1);
  if (ids.size() < kLeastSample) return amounts;

  const std::size_t sample = std::min(ids.size(), kMostSample);
  std::vector<std::array<std::uint16_t, 64>> counts(length);
  std::u32string characters;
  for (std::size_t i = 0; i < sample; ++i) {
    unicode::decode_into(words[ids[i * ids.size() / sample]], characters);
    for (std::size_t at = 0; at < length; ++at) ++counts[at][characters[at] % 64];
  }
  for (std::size_t at = 0; at < length; ++at) {
    std::uint64_t agreeing = 0;
    for (const std::uint64_t count : counts[at]) agreeing += count * count;
    amounts[at] += scaled_log(sample * sample) - scaled_log(agreeing);
  }
  return amounts;
}

}  // namespace

std::size_t choose_kept(std::size_t length, std::size_t count, std::size_t k) {
  // Nothing of so short a word need survive; and about k * k / 2 probes cost more than a few words.
  if (length <= k || count <= k * k / 4) return 0;
  if (k == 0) return 1;
  // Keeping more pieces makes keys rarer, but their number grows as a power of k.
  if (k <= 3) return std::min(kMostKept, length - k);
  // One character is found nearly everywhere.
  return length >= 2 * (k + 1) ? 1 : 0;
}

// Pieces get equal information, not equal length: a piece that lay within what all the words share,
// such as "https://www." or "@example.com", would make every word a candidate.
void append_cuts(std::span<const std::string_view> words, std::span<const std::uint32_t> ids,
                 std::size_t length, std::size_t pieces, std::vector<std::uint32_t>& cuts) {
  const std::vector<std::uint64_t> amounts = information(words, ids, length);
  std::uint64_t left = 0;
  for (const std::uint64_t amount : amounts) left += amount;
  std::size_t at = 0;
  for (; pieces > 0; --pieces) {
    cuts.push_back(at);
    std::uint64_t taken = amounts[at++];
    while (length - at >= pieces && taken + amounts[at] / 2 < left / pieces) taken += amounts[at++];
    left -= taken;
  }
  cuts.push_back(length);
}

}  // namespace sennit::detail::pass_join
