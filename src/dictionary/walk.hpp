// Suggestions without an index: the sorted words are walked as if they were a trie.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "dictionary/characters.hpp"
#include "dictionary/word_hash.hpp"
#include "dictionary/word_list.hpp"

namespace sennit::detail::dictionary {

/// With more errors than this, hardly any prefix can be ruled out.
inline constexpr std::size_t kMostWalkErrors = 7;

/// The words within k <= kMostWalkErrors errors of `query`, by id.
std::vector<Neighbour> walk(const WordList& words, const WordHash& hash, std::string_view query,
                            std::size_t k, bool transpositions);

}  // namespace sennit::detail::dictionary
