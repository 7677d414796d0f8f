// Folding and word edges one character at a time, straight from the database's lists.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "sennit/unicode.hpp"
#include "unicode/ucd.hpp"
#include "unicode/utf8.hpp"

namespace sennit::test {

using namespace detail;

/// Characters on which folding and word edges are easy to get wrong, and broken UTF-8.
inline const std::vector<std::string> kAwkwardCharacters = {"a",      "A",
                                                            "s",      "S",
                                                            "k",      "i",
                                                            "I",      "e",
                                                            " ",      " ",
                                                            "-",      "_",
                                                            "7",      "ß",
                                                            "ẞ",      "ſ",
                                                            "\u212A", "İ",
                                                            "é",      "É",
                                                            "\u0301", "\u0307",
                                                            "ж",      "Ж",
                                                            "ﬃ",      "f",
                                                            "ΐ",      "ι",
                                                            "ᾳ",      "Ⱥ",
                                                            "ⱥ",      "ł",
                                                            "東",     "か",
                                                            "ー",     "ไ",
                                                            "€",      "𐐀",
                                                            "𐐨",      "\xC3",
                                                            "\xA9",   "\xD0",
                                                            "\xB6",   "\xE2\x82",
                                                            "\xFF",   std::string(1, '\0')};

struct NaiveCharacter {
  std::size_t start;
  std::u32string folded;
  unicode::WordClass word_class;
  char32_t value = 0;
  bool is_removed_punctuation = false;
};

inline std::u32string naive_apply(std::span<const unicode::Mapping> mappings, const std::u32string& text) {
  std::u32string result;
  for (char32_t c : text) {
    const auto found = std::ranges::lower_bound(mappings, c, {}, &unicode::Mapping::from);
    if (found == mappings.end() || found->from != c) {
      result += c;
    } else {
      result.append(found->to, std::ranges::find(found->to, 0));
    }
  }
  return result;
}

inline unicode::WordClass naive_word_class(char32_t c) {
  const auto runs = unicode::class_runs();
  return (std::ranges::upper_bound(runs, c, {}, &unicode::ClassRun::first) - 1)->word_class;
}

/// With `ascii`, every byte from 0x80 up is a bad one. The characters of `line_end` are not spacing.
inline std::vector<NaiveCharacter> naive_characters(std::string_view text, const FoldOptions& options,
                                                    std::u32string_view line_end = {}) {
  std::vector<NaiveCharacter> characters;
  characters.reserve(text.size() + 1);
  bool after_bad_byte = false;
  bool after_space = false;
  for (std::size_t at = 0; at < text.size();) {
    const auto [value, length] = unicode::decode(options.ascii ? text.substr(0, at + 1) : text, at);
    std::u32string folded(1, value);
    if (options.ignore_accents) folded = naive_apply(unicode::accent_removal(), folded);
    if (options.ignore_case) folded = naive_apply(unicode::case_folding(), folded);
    if (options.ignore_accents) folded = naive_apply(unicode::accent_removal(), folded);
    if (folded.empty() && after_bad_byte) folded = value;
    const bool is_punctuation = options.ignore_punctuation && !after_bad_byte &&
                                std::ranges::binary_search(unicode::punctuation(), value);
    if (is_punctuation) folded.clear();
    if (options.ignore_spacing && std::ranges::binary_search(unicode::white_space(), value) &&
        line_end.find(value) == line_end.npos)
      folded = after_space ? U"" : U" ";
    characters.push_back({at, folded, naive_word_class(value), value, is_punctuation});
    after_bad_byte = value >= unicode::kBadByte && !options.ascii;
    after_space = folded.empty() ? after_space : folded == U" ";
    at += length;
  }
  return characters;
}

inline std::string to_utf8(std::u32string_view text) {
  std::string result;
  for (char32_t c : text) {
    char bytes[unicode::kMaxCharacterBytes];
    result.append(bytes, unicode::encode(c, bytes));
  }
  return result;
}

inline std::string naive_fold(std::string_view text, const FoldOptions& options) {
  std::string result;
  for (const NaiveCharacter& character : naive_characters(text, options)) result += to_utf8(character.folded);
  return result;
}

}  // namespace sennit::test
