#include "approximate/pattern.hpp"

namespace sennit::detail::approximate {

Pattern::Pattern(std::string_view text, const Query& query)
    : on_bases_(query.on_bases),
      looks_like_dna_(on_bases_ || text.find_first_not_of("ACGTUNacgtun") == std::string_view::npos) {
  const bool on_bytes = on_bases_ || query.rules.on_bytes();
  if (on_bytes) size_ = static_cast<std::uint32_t>(text.size());
  for (std::size_t at = 0; !on_bytes && at < text.size(); at += unicode::decode(text, at).length) ++size_;

  rows_ = std::make_unique<char32_t[]>(mask_words() + size_);
  char* wanted = reinterpret_cast<char*>(rows_.get());
  char* cared = wanted + padded_size();
  char32_t* symbols = rows_.get() + mask_words();
  const auto add_row = [&](char32_t symbol, unsigned cared_bits, char wanted_bits) {
    *symbols++ = symbol;
    *cared++ = static_cast<char>(cared_bits);
    *wanted++ = wanted_bits;
  };
  if (on_bases_) {
    for (const char code : text) {
      const unsigned set = kBases[static_cast<std::uint8_t>(code)];
      add_row(set, ~set, 0);
    }
  } else if (on_bytes) {
    for (const char byte : text) add_row(static_cast<std::uint8_t>(byte), 0xFF, byte);
  } else {
    for (std::size_t at = 0; at < text.size();) {
      const auto [value, length] = unicode::decode(text, at);
      add_row(value, 0xFF, sketch_of(value));
      at += length;
    }
  }
}

}  // namespace sennit::detail::approximate
