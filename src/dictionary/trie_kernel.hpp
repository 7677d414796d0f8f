// Walks a key down the trie: at each node, match the label, then take the child for the next byte.
//
// Labels are compared eight bytes at a time and children found with one vector comparison, so that a
// step has no branch that depends on their lengths.

inline dictionary::Descent descend(const dictionary::TrieNodes& nodes, std::string_view key) {
  // A key's last bytes are read by shifting the word that ends where the key does.
  const std::uint64_t short_key = simd::load_word_partial(key.data(), key.size());
  const char* const readable = key.size() < 8 ? reinterpret_cast<const char*>(&short_key) : key.data();
  const std::size_t last_word = std::max<std::size_t>(key.size(), 8) - 8;

  dictionary::Descent at;
  while (true) {
    const dictionary::Place node = nodes.follow(at.link);
    const auto header = nodes.header(node);
    const char* const first_bytes = nodes.first_bytes(node);
    const char* const label = first_bytes + header.capacity;

    const std::size_t most = std::min<std::size_t>(header.label_size, key.size() - at.matched);
    const std::size_t word_start = std::min(at.matched, last_word);
    const std::uint64_t word = simd::load_word(readable + word_start) >> (8 * (at.matched - word_start) & 63);
    std::size_t shared = std::min<std::size_t>(most, std::countr_zero(word ^ simd::load_word(label)) / 8);
    if (shared != header.label_size) {
      if (shared == 8) shared = std::mismatch(label + 8, label + most, &key[at.matched] + 8).first - label;
      at.label_left = header.label_size - shared;
      if (at.label_left != 0) {
        at.matched += shared;
        return at;
      }
    }
    at.matched += header.label_size;
    at.last_key_size = header.is_key != 0 ? at.matched : at.last_key_size;
    at.last_key = header.is_key != 0 ? node : at.last_key;
    if (at.matched == key.size()) return at;

    // Bytes past the last child may match too, but only after every real one.
    const Bytes wanted = splat(static_cast<std::uint8_t>(key[at.matched]));
    std::size_t skipped = 0;
    Mask hits = equal_mask(load(first_bytes), wanted);
    while (hits == 0) {
      skipped += kVectorBytes;
      if (skipped >= header.children) return at;
      hits = equal_mask(load(first_bytes + skipped), wanted);
    }
    const std::size_t child = skipped + std::countr_zero(hits);
    if (child >= header.children) return at;
    at.parent_link = std::exchange(at.link, node + header.first_link() + child);
    ++at.matched;
  }
}
