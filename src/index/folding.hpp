// Folded text, with the way to and from offsets in the original.
//
// Each character of which folding leaves something has a mark in both texts: a set bit at its first byte.
// The k-th mark of one text belongs to the k-th of the other, so an offset crosses by a rank and a select.
// Unlike the matcher's notes of a window, marks can be saved, and they do not depend on Unicode's tables.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "unicode/fold_table.hpp"
#include "unicode/utf8.hpp"

namespace sennit::detail::indexing {

/// A view of a bit for each offset of a text, its end included. The bits come in blocks: the number of marks
/// before the block, then its words. Damage gives wrong offsets, but none past the end.
class Marks {
 public:
  static constexpr std::size_t kBlockBits = 512;
  static constexpr std::size_t kBlockWords = 1 + kBlockBits / 64;

  static std::size_t words_for(std::size_t text_size) { return (text_size / kBlockBits + 1) * kBlockWords; }
  static std::size_t word_of(std::size_t at) { return at / 64 + at / kBlockBits + 1; }

  Marks() = default;
  Marks(const std::uint64_t* words, std::size_t text_size) : words_(words), text_size_(text_size) {}

  bool operator[](std::size_t at) const {
    return at >= text_size_ || (words_[word_of(at)] >> at % 64 & 1) != 0;
  }
  /// The offset in `other` of the character that holds offset `at` here.
  std::size_t cross(std::size_t at, const Marks& other) const;

 private:
  std::size_t select(std::size_t rank) const;

  const std::uint64_t* words_ = nullptr;
  std::size_t text_size_ = 0;
};

/// What folding must know of the text so far. It is the section "state" of a shard.
struct FoldState {
  bool after_space = false;
  bool after_bad_byte = false;
};

/// Folds as sennit::fold does, in chunks, and marks both texts.
class MarkingFolder {
 public:
  /// The room that any one character needs.
  static constexpr std::size_t kMostFoldedBytes = sizeof(unicode::FoldTable::Folded::bytes);

  struct Progress {
    std::size_t read;
    std::size_t written;
  };

  explicit MarkingFolder(const FoldOptions& options, FoldState state = {});

  /// Folds characters of `text`, which ends with a whole one, for as long as they fit.
  Progress fold(std::string_view text, std::span<char> out);
  /// Passes over one byte in both texts, which ends a document.
  void skip_separator();
  FoldState state() const { return state_; }

  /// After this, the marks can be read.
  void finish();
  const std::vector<std::uint64_t>& folded_words() const { return folded_.words; }
  const std::vector<std::uint64_t>& original_words() const { return original_.words; }

 private:
  struct Side {
    void make_room(std::size_t more);
    void mark(std::size_t at, bool is_marked) {
      words[Marks::word_of(size + at)] |= std::uint64_t{is_marked} << (size + at) % 64;
    }

    std::vector<std::uint64_t> words;
    std::size_t size = 0;
  };

  struct Ascii {
    char folded;
    bool is_punctuation;
    bool is_space;
  };

  bool keeps(Ascii ascii, FoldState& state) const;
  std::size_t fold_beyond_ascii(std::string_view bytes, char32_t character, FoldState& state,
                                char* out) const;

  const unicode::FoldTable& table_;
  std::array<Ascii, 128> ascii_;
  FoldState state_;
  Side folded_;
  Side original_;
};

/// Where a match ends in the original, if its last character is at `last` and the next marked one at `next`.
/// As in a matcher, it takes in the accents and spaces that were dropped there, but no punctuation.
template <class CharacterAt>
std::size_t end_of_match(const FoldOptions& options, std::size_t last, std::size_t next,
                         CharacterAt character_at) {
  const unicode::FoldTable& table = unicode::FoldTable::of(options);
  std::size_t at = last;
  while (at < next) {
    const unicode::Character character = character_at(at);
    if (at != last && table.removes_as_punctuation(character.value)) break;
    at += character.length;
  }
  return at;
}

}  // namespace sennit::detail::indexing
