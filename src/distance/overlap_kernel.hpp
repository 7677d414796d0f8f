// Plainly: for each letter of the query, count it in the choice, and add up the lesser of the two counts.
// Here the choice lies in a vector or a few, so a count is a comparison, and no branch depends on its length.

using Test = distance::OverlapFilter::Test;

/// The text from `start` on, then zeros. It has 8 bytes or more, and nothing past it is read.
template <std::size_t... kLane>
SENNIT_INLINE Bytes load_padded(std::string_view text, std::size_t start, std::index_sequence<kLane...>) {
  const std::size_t last = text.size() - 8;
  const auto word = [&](std::size_t at) {
    const auto beyond = static_cast<std::ptrdiff_t>(at - last);
    return simd::load_word(text.data() + last + (beyond & beyond >> 63));
  };
  const Vec<std::uint64_t> words = {word(start + 8 * kLane)...};
  const Vec<std::int64_t> surplus = Vec<std::int64_t>{8 * kLane...} + static_cast<std::int64_t>(start - last);
  return (Bytes)(words >> (Vec<std::uint64_t>)((surplus & (surplus > 0) & 7) << 3) &
                 (Vec<std::uint64_t>)(surplus < 8));
}

template <std::size_t kVectors>
SENNIT_INLINE bool may_overlap(std::string_view text, const Test& test) {
  Bytes parts[kVectors] = {};
  if (text.size() < 8) {
    parts[0] = (Bytes)Vec<std::uint64_t>{simd::load_word_partial(text.data(), text.size())};
  } else {
    for (std::size_t v = 0; v < kVectors; ++v)
      parts[v] = load_padded(text, v * kVectorBytes, std::make_index_sequence<kLanes<std::uint64_t>>());
  }
  std::uint32_t overlap = 0;
#pragma GCC unroll 4
  for (const auto& letter : test.singles) {
    Bytes found = {};
    for (const Bytes part : parts) found |= (Bytes)(part == load(&letter));
    overlap += sign_mask(found) != 0;
  }
  const std::size_t repeated = test.repeats.size();
#pragma GCC unroll 2
  for (std::size_t i = 0; i < repeated; ++i) {
    std::uint32_t found = 0;
    for (const Bytes part : parts) found += std::popcount(equal_mask(part, load(&test.repeated[i])));
    overlap += std::min(found, test.repeats[i]);
  }
  Mask high = 0;
  std::size_t printing = 0;
  for (const Bytes part : parts) {
    high |= sign_mask(part);
    printing += std::popcount(sign_mask((Bytes)((Vec<std::int8_t>)part > ' ')));
  }
  if (test.is_utf8 && high != 0) return true;
  if (!test.spaces) return overlap >= test.least_by_length[text.size()];
  // The sorted form scores best if it has no more than the printing bytes, and spaces that all match.
  const std::size_t spaces = std::min(*test.spaces, text.size() - printing);
  return overlap + spaces >= test.least_by_length[printing + spaces];
}

std::uint64_t passing_choices(const Sequence* choices, std::span<const std::uint16_t> some,
                              const Test& test) {
  std::uint64_t passing = 0;
  for (std::size_t i = 0; i < some.size(); ++i) {
    const Sequence& choice = choices[some[i]];
    const std::string_view text = {static_cast<const char*>(choice.data()), choice.size()};
    const bool passes = choice.width() != 1 || choice.is_signed() ||
                        text.size() > distance::OverlapFilter::kMaxLength ||
                        (text.size() <= kVectorBytes
                             ? may_overlap<1>(text, test)
                             : may_overlap<distance::OverlapFilter::kMaxLength / kVectorBytes>(text, test));
    passing |= std::uint64_t{passes} << i;
  }
  return passing;
}
