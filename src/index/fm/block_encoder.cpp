#include "index/fm/block_encoder.hpp"

#include <algorithm>
#include <cstring>
#include <functional>

#include "simd/words.hpp"

namespace sennit::detail::indexing::fm {
namespace {

/// A query pays for each level that it visits, so a level must save half a bit a digit. On English that
/// costs 0.02 bits a symbol.
constexpr std::size_t kHalfBitsPerVisit = 1;

struct Shape {
  std::size_t cost;
  unsigned levels;
  unsigned log_widths;
};

/// The cheapest levels for some symbols. `tails` has the occurrences of each symbol and all rarer ones.
Shape cheapest_shape(std::span<const std::uint16_t> tails, unsigned most_levels) {
  const auto level_cost = [&](unsigned log_width) {
    return tails[0] * ((std::size_t{2} << log_width) + kHalfBitsPerVisit);
  };
  unsigned enough = 0;
  while (tails.size() > escape_digit(enough) + 1) ++enough;
  Shape best = {level_cost(enough), 1, enough};
  for (unsigned log_width = 0; log_width < std::min(enough, 3U) && most_levels > 1; ++log_width) {
    const Shape rest = cheapest_shape(tails.subspan(escape_digit(log_width)), most_levels - 1);
    const std::size_t cost = level_cost(log_width) + rest.cost;
    if (cost < best.cost) best = {cost, rest.levels + 1, rest.log_widths << 2 | log_width};
  }
  return best;
}

/// Packs whole bytes' worth of digits, lowest bits first, and returns their end. Reads and writes up to
/// seven bytes more.
std::uint8_t* pack_digits(const std::uint8_t* digits, std::size_t count, unsigned log_width,
                          std::uint8_t* to) {
  const unsigned width = 1U << log_width;
  for (std::size_t i = 0; i < count; i += 8) {
    // Each step joins neighbouring fields into one of twice the width.
    std::uint64_t word = simd::load_word(digits + i);
    word = (word & 0x00FF00FF00FF00FF) | (word & 0xFF00FF00FF00FF00) >> (8 - width);
    word = (word & 0x0000FFFF0000FFFF) | (word & 0xFFFF0000FFFF0000) >> (16 - 2 * width);
    word = (word & 0x00000000FFFFFFFF) | (word & 0xFFFFFFFF00000000) >> (32 - 4 * width);
    std::memcpy(to + i / 8 * width, &word, sizeof word);
  }
  return to + count * width / 8;
}

/// What a level has to code: symbols by their place in the block's order, less those of earlier levels.
struct LevelInput {
  std::array<std::uint8_t, kBlock> places;
  std::size_t size = kBlock;
  std::size_t middle = kMiddle;

  /// Leaves what escapes.
  void descend(std::uint8_t escape) {
    std::size_t kept = 0;
    const auto keep_escapes = [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        const std::uint8_t place = places[i];
        places[kept] = place - escape;
        kept += place >= escape;
      }
      return kept;
    };
    const std::size_t first_half = keep_escapes(0, middle);
    size = keep_escapes(middle, size);
    middle = first_half;
  }
};

using Histogram = std::array<std::uint16_t, 256>;

/// Of each half. The BWT is full of runs, on which one table would wait for its own last store.
std::array<Histogram, 2> count_halves(std::span<const std::uint8_t, kBlock> symbols) {
  constexpr std::size_t kParts = 4;
  std::array<Histogram, kParts> parts = {};
  for (std::size_t i = 0; i < kBlock / kParts; ++i) {
    for (std::size_t part = 0; part < kParts; ++part) ++parts[part][symbols[part * (kBlock / kParts) + i]];
  }
  std::array<Histogram, 2> halves;
  for (std::size_t symbol = 0; symbol < 256; ++symbol) {
    halves[0][symbol] = parts[0][symbol] + parts[1][symbol];
    halves[1][symbol] = parts[2][symbol] + parts[3][symbol];
  }
  return halves;
}

/// Writes the levels of `entry.shape` from `to` on, notes their middles, and returns their end.
std::uint8_t* write_levels(LevelInput& input, BlockEntry& entry, const std::uint8_t* block,
                           std::uint8_t* to) {
  for (unsigned level = 0; level < entry.levels(); ++level) {
    const unsigned log_width = entry.log_width(level);
    const auto escape = static_cast<std::uint8_t>(escape_digit(log_width));
    // Zeros before the digits put the middle at the start of a byte.
    const std::size_t per_byte = 8 >> log_width;
    const std::size_t lead = -input.middle % per_byte;
    std::array<std::uint8_t, kBlock + 24> digits = {};
    for (std::size_t i = 0; i < input.size; ++i) digits[lead + i] = std::min(input.places[i], escape);
    entry.middles[level] = to - block + (lead + input.middle) / per_byte;
    to = pack_digits(digits.data(), (lead + input.size + per_byte - 1) / per_byte * per_byte, log_width, to);
    if (level + 1 < entry.levels()) input.descend(escape);
  }
  return to;
}

}  // namespace

std::string_view BlockEncoder::encode(std::span<const std::uint8_t, kBlock> symbols) {
  const std::size_t alphabet = counts_.size();
  if (entries_.size() % kBlocksPerSuperblock == 0) {
    ranks_.insert(ranks_.end(), counts_.begin(), counts_.end());
    presence_.resize(ranks_.size());
  }
  const std::size_t superblock = ranks_.size() - alphabet;

  const std::array<Histogram, 2> halves = count_halves(symbols);
  std::array<std::uint32_t, 256> by_count;  // The count above the symbol.
  std::size_t distinct = 0;
  for (std::uint32_t symbol = 0; symbol < alphabet; ++symbol) {
    const std::uint32_t count = halves[0][symbol] + halves[1][symbol];
    by_count[distinct] = count << 8 | symbol;
    distinct += count != 0;
  }
  std::sort(by_count.begin(), by_count.begin() + distinct, std::greater());

  std::array<std::uint8_t, 256> place_of;
  Histogram tails = {};
  for (std::size_t place = 0, left = kBlock; place < distinct; ++place) {
    const auto symbol = static_cast<std::uint8_t>(by_count[place]);
    const auto rank =
        static_cast<std::uint16_t>(counts_[symbol] + halves[0][symbol] - ranks_[superblock + symbol]);
    bytes_[place] = symbol;
    std::memcpy(&bytes_[distinct + sizeof rank * place], &rank, sizeof rank);
    place_of[symbol] = place;
    tails[place] = left;
    left -= by_count[place] >> 8;
    counts_[symbol] += by_count[place] >> 8;
    presence_[superblock + symbol] |= std::uint64_t{1} << entries_.size() % kBlocksPerSuperblock;
  }

  BlockEntry entry = {offset_, {}, static_cast<std::uint8_t>(distinct - 1), 0};
  std::uint8_t* end = bytes_.data() + 3 * distinct;
  if (distinct > 1) {
    const Shape shape = cheapest_shape({tails.data(), distinct}, kMostLevels);
    entry.shape = shape.log_widths << 2 | shape.levels;
    LevelInput input;
    for (std::size_t i = 0; i < kBlock; ++i) input.places[i] = place_of[symbols[i]];
    end = write_levels(input, entry, bytes_.data(), end);
  }
  entries_.push_back(entry);
  const std::size_t size = end - bytes_.data();
  offset_ += size;
  return {reinterpret_cast<const char*>(bytes_.data()), size};
}

void BlockEncoder::finish() {
  ranks_.insert(ranks_.end(), counts_.begin(), counts_.end());
}

}  // namespace sennit::detail::indexing::fm
