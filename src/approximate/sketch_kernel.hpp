// The passes over a chunk that make its sketch.

bool is_ascii(std::string_view text) {
  Bytes seen{};
  std::size_t at = 0;
#pragma GCC unroll 4
  for (; at + kVectorBytes <= text.size(); at += kVectorBytes) seen |= load(text.data() + at);
  return sign_mask(seen | load_partial(text.data() + at, text.size() - at)) == 0;
}

/// Writes one base of each code, or kNoBase. A code matches only where each of its bases does, so any one of
/// them can stand for it. May write a vector past the end.
void sketch_bases(std::string_view text, char* to) {
  using approximate::kNoBase;
  // For the 32 bytes from '@'. A look-up outside a table gives zero, which the XOR turns into kNoBase.
  std::uint8_t table[32];
  for (unsigned i = 0; i < 32; ++i) {
    const unsigned set = approximate::kBases['@' + i];
    table[i] = static_cast<std::uint8_t>(set == 0 ? 0 : (set & -set) ^ kNoBase);
  }
  const Bytes first = repeat16(table);
  const Bytes second = repeat16(table + 16);
  for (std::size_t at = 0; at < text.size(); at += kVectorBytes) {
    const std::size_t left = text.size() - at;
    const Bytes bytes = left >= kVectorBytes ? load(text.data() + at) : load_partial(text.data() + at, left);
    const Bytes low = bytes & 15;
    const Bytes column = bytes & 0xD0;
    const Bytes bases =
        (lookup16(first, low) & (Bytes)(column == '@')) | (lookup16(second, low) & (Bytes)(column == 'P'));
    store(to + at, bases ^ kNoBase);
  }
}
