// An index that narrows a list of words to those that may be within k errors of a query.
//
// By the pigeonhole principle, as in Pass-Join (Li, Deng, Wang and Feng 2011), which has s = 1.
// Cut a word into k + s pieces: k errors leave at least s of them whole. So each word is filed under
// every choice of s pieces, and a query looks up the parts of itself that could be those pieces. With
// s = 2 and k = 2 that is six entries a word, however long it is, and each key holds half the word.
//
// An entry also has a signature: one bit per class of characters, set if the word has an odd number of
// them. An error flips at most two bits, which rules out most entries without reading their words.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "os/pages.hpp"
#include "storage/container.hpp"

namespace sennit::detail::pass_join {

/// A string in the forms that keys are made from. Reusing one saves allocations.
class HashedWord {
 public:
  void assign(std::string_view text);

  const std::u32string& characters() const { return characters_; }
  /// Of the first `length` characters.
  std::uint32_t signature(std::size_t length) const { return prefixes_[length].signature; }
  /// A hash of the characters [start, end), which does not depend on where they stand.
  std::uint64_t piece(std::size_t start, std::size_t end) const {
    return prefixes_[end].hash - prefixes_[start].hash * prefixes_[end - start].power;
  }
  /// Likewise, with the first of them replaced by the one before it.
  std::uint64_t swapped_piece(std::size_t start, std::size_t end) const {
    return piece(start, end) +
           (std::uint64_t{characters_[start - 1]} - characters_[start]) * prefixes_[end - start - 1].power;
  }

 private:
  struct Prefix {
    std::uint64_t hash;
    std::uint64_t power;
    std::uint32_t signature;
  };

  std::u32string characters_;
  std::vector<Prefix> prefixes_;
};

/// The key of the first piece kept is extended from the word's length, and in a join its exact key.
constexpr std::uint64_t extend_key(std::uint64_t key, std::size_t piece, std::uint64_t piece_hash) {
  const std::uint64_t mixed = (key + piece_hash + (std::uint64_t{piece} << 32)) * 0x9E3779B97F4A7C15;
  return (mixed ^ mixed >> 32) * 0xD1B54A32D192ED03;
}
constexpr std::uint64_t length_key(std::size_t length, std::uint32_t exact_key) {
  return extend_key(length, exact_key, 0);
}

/// A view of a table, which is one array so that it can be saved and mapped as it is.
struct PieceIndex {
  using Table = os::PageArray<std::uint32_t>;
  static constexpr std::uint32_t kLayout = 1;
  /// No word is longer, so a larger k changes nothing.
  static constexpr std::size_t kMostErrors = INT32_MAX;

  /// The words of one length.
  struct Group {
    std::uint32_t length;
    std::uint32_t kept;       ///< The s above.
    std::uint32_t first_cut;  ///< Of k + kept + 1, unless kept is 0.
  };

  /// Throws ArgumentError for words of 2 GiB or more in all, or for 2^32 entries.
  /// With `exact_keys`, a search seldom finds the words of another key.
  static Table build(std::span<const std::string_view> words, std::size_t k,
                     std::span<const std::uint32_t> exact_keys = {});
  /// Throws FormatError unless a search of `table` stays within it and gives ids below `words`.
  static void validate(std::span<const std::uint32_t> table, std::size_t words,
                       const storage::Container& file);
  explicit PieceIndex(std::span<const std::uint32_t> table);

  /// Where in `starts` a key's entries are found.
  std::size_t bucket_of(std::uint64_t key) const { return (key >> 32) * (starts.size() - 1) >> 32; }
  /// Mixing the key in makes the entries of other keys in the bucket fail the signature test.
  static std::uint32_t seal(std::uint32_t signature, std::uint64_t key) {
    return signature ^ static_cast<std::uint32_t>(key >> 8);
  }

  /// With many errors the test is too lax even for that, so a signature of 0 turns it into one of the key.
  bool has_signatures(const Group& group) const { return k <= 5 || group.kept == 0; }

  std::size_t k;
  std::span<const Group> groups;  ///< By length.
  std::span<const std::uint32_t> cuts;
  std::span<const std::uint32_t> starts;
  /// By entry. A whole vector may be read from any of them.
  std::span<const std::uint32_t> signatures;
  std::span<const std::uint32_t> ids;
};

}  // namespace sennit::detail::pass_join
