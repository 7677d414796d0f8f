#include "index/folding.hpp"

#include <bit>
#include <cstring>

namespace sennit::detail::indexing {

std::size_t Marks::cross(std::size_t at, const Marks& other) const {
  if (at >= text_size_) return other.text_size_;
  const std::size_t block = at / kBlockBits * kBlockWords;
  std::size_t marks = words_[block] + std::popcount(words_[word_of(at)] << (63 - at % 64));
  for (std::size_t w = block + 1; w < word_of(at); ++w) marks += std::popcount(words_[w]);
  return other.select(marks - 1);
}

std::size_t Marks::select(std::size_t rank) const {
  std::size_t block = 0;
  for (std::size_t left = text_size_ / kBlockBits + 1; left > 1; left -= left / 2)
    block += words_[(block + left / 2) * kBlockWords] <= rank ? left / 2 : 0;
  rank -= words_[block * kBlockWords];
  for (std::size_t at = block * kBlockBits; at < (block + 1) * kBlockBits; at += 64) {
    std::uint64_t word = words_[word_of(at)];
    if (const std::size_t marks = std::popcount(word); rank >= marks) {
      rank -= marks;
      continue;
    }
    for (; rank != 0; --rank) word &= word - 1;
    return std::min(at + std::countr_zero(word), text_size_);
  }
  return text_size_;
}

MarkingFolder::MarkingFolder(const FoldOptions& options, FoldState state)
    : table_(unicode::FoldTable::of(options)), state_(state) {
  for (char32_t byte = 0; byte < ascii_.size(); ++byte) {
    const bool is_space = options.ignore_spacing && (byte == ' ' || (byte >= '\t' && byte <= '\r'));
    const bool is_lowered = options.ignore_case && byte >= 'A' && byte <= 'Z';
    const char32_t folded = is_space ? U' ' : byte | (is_lowered ? 0x20 : 0);
    ascii_[byte] = {static_cast<char>(folded), table_.removes_as_punctuation(byte), is_space};
  }
}

void MarkingFolder::Side::make_room(std::size_t more) {
  words.resize(std::max(words.size(), Marks::words_for(size + more)));
}

/// What follows a bad byte stays: without it, the bad bytes on its two sides could join into a character.
inline bool MarkingFolder::keeps(Ascii ascii, FoldState& state) const {
  const bool is_kept =
      !((ascii.is_punctuation & !state.after_bad_byte) | (ascii.is_space & state.after_space));
  state = {is_kept ? ascii.is_space : state.after_space, false};
  return is_kept;
}

/// Returns the number of bytes written.
std::size_t MarkingFolder::fold_beyond_ascii(std::string_view bytes, char32_t character, FoldState& state,
                                             char* out) const {
  const unicode::FoldTable::Folded* folded = table_.find(character);
  if (folded != nullptr && (folded->length != 0 || !state.after_bad_byte))
    bytes = {folded->bytes, folded->length};
  std::size_t size = 0;
  for (const char byte : bytes) {
    const auto value = static_cast<std::uint8_t>(byte);
    const Ascii ascii = value < 0x80 ? ascii_[value] : Ascii{byte, false, false};
    if (keeps(ascii, state)) out[size++] = ascii.folded;
  }
  state.after_bad_byte = character >= unicode::kBadByte;
  return size;
}

MarkingFolder::Progress MarkingFolder::fold(std::string_view text, std::span<char> out) {
  constexpr std::size_t kMostGrowth = 3;  // The two bytes of ΐ become six.
  original_.make_room(text.size());
  folded_.make_room(std::min(out.size(), kMostGrowth * text.size()));
  FoldState state = state_;
  std::size_t read = 0;
  std::size_t written = 0;
  while (read < text.size() && written < out.size()) {
    const unicode::Character character = unicode::decode(text, read);
    std::size_t size = 0;
    if (character.value < 0x80) {
      out[written] = ascii_[character.value].folded;
      size = keeps(ascii_[character.value], state) ? 1 : 0;
    } else {
      char bytes[kMostFoldedBytes];
      FoldState after = state;
      size = fold_beyond_ascii(text.substr(read, character.length), character.value, after, bytes);
      if (size > out.size() - written) break;
      std::copy_n(bytes, size, &out[written]);
      state = after;
    }
    original_.mark(read, size != 0);
    folded_.mark(written, size != 0);
    read += character.length;
    written += size;
  }
  state_ = state;
  original_.size += read;
  folded_.size += written;
  return {read, written};
}

void MarkingFolder::skip_separator() {
  for (Side* side : {&folded_, &original_}) {
    side->make_room(0);
    side->mark(0, true);
    ++side->size;
  }
  state_ = {};
}

void MarkingFolder::finish() {
  for (Side* side : {&folded_, &original_}) {
    side->words.resize(Marks::words_for(side->size));
    std::uint64_t marks = 0;
    for (std::size_t w = 0; w < side->words.size(); ++w) {
      if (w % Marks::kBlockWords == 0) {
        side->words[w] = marks;
      } else {
        marks += std::popcount(side->words[w]);
      }
    }
  }
}

}  // namespace sennit::detail::indexing
