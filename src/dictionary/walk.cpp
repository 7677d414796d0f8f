// Words with a common prefix share the rows of the edit-distance table for that prefix, and once a row
// has no cell within k, every word with its prefix is skipped.
//
// Only the 2k + 1 cells around the diagonal can be within k. A row keeps them as one bit mask for each
// number of errors: bit b of mask e says that the prefix, of length n, is within e errors of the query's
// first n + b - k characters.
#include "dictionary/walk.hpp"

#include <array>
#include <bit>
#include "threads/cancel.hpp"

namespace sennit::detail::dictionary {
namespace {

struct Row {
  char32_t character;
  std::uint32_t equal;  ///< The cells whose last query character is `character`.
  std::array<std::uint16_t, kMostWalkErrors + 1> within;
};

class Table {
 public:
  Table(std::string_view query, std::size_t k, bool transpositions) : k_(k), transpositions_(transpositions) {
    unicode::decode_into(query, padded_);
    length_ = padded_.size();
    // Cells past either end of the query meet a character that no word has.
    constexpr char32_t kNoCharacter = UINT32_MAX;
    padded_.insert(0, k, kNoCharacter).append(2 * k + 1, kNoCharacter);
    Row& first = rows_.emplace_back();
    for (std::size_t errors = 0; errors <= k; ++errors)
      first.within[errors] = ((2 << errors) - 1) << k & band(0);
  }

  /// Makes row `length` that of the prefix which ends in `character`. Returns false if it is out of reach.
  bool extend(std::size_t length, char32_t character) {
    if (length < rows_.size() && rows_[length].character == character) return true;
    rows_.resize(length);
    Row row = {character, 0, {}};
    for (std::size_t cell = 0; cell <= 2 * k_; ++cell)
      row.equal |= std::uint32_t{padded_[length - 1 + cell] == character} << cell;
    const Row& above = rows_[length - 1];
    const std::uint32_t swapped = transpositions_ && length >= 2 ? row.equal << 1 & above.equal >> 1 : 0;
    const std::uint32_t cells = band(length);
    row.within[0] = above.within[0] & row.equal;
    for (std::size_t errors = 1; errors <= k_; ++errors) {
      const std::uint32_t before = above.within[errors - 1];
      std::uint32_t reached =
          (above.within[errors] & row.equal) | before | before >> 1 | row.within[errors - 1] << 1;
      if (swapped != 0) reached |= rows_[length - 2].within[errors - 1] & swapped;
      row.within[errors] = reached & cells;
    }
    if (row.within[k_] == 0) return false;
    rows_.push_back(row);
    return true;
  }

  /// The distance of the prefix in row `length` from the whole query, or k + 1 if it is more than k.
  std::size_t distance(std::size_t length) const {
    const std::size_t cell = length_ + k_ - length;
    if (cell > 2 * k_) return k_ + 1;
    std::size_t errors = 0;
    while (errors <= k_ && (rows_[length].within[errors] >> cell & 1) == 0) ++errors;
    return errors;
  }

 private:
  /// The cells of row `length` that do not pass the end of the query.
  std::uint32_t band(std::size_t length) const {
    return (std::uint32_t{1} << std::min(2 * k_ + 1, length_ + k_ + 1 - length)) - 1;
  }

  std::size_t k_;
  bool transpositions_;
  std::size_t length_;
  std::u32string padded_;
  std::vector<Row> rows_;
};

}  // namespace

std::vector<Neighbour> walk(const WordList& words, std::string_view query, std::size_t k,
                            bool transpositions) {
  std::vector<Neighbour> found;
  Table table(query, k, transpositions);
  WordCursor cursor(words);
  threads::CancelPoll poll;
  for (cursor.seek(0); !cursor.at_end(); poll.advance(32)) {
    const std::string_view word = cursor.word();
    std::size_t at = 0;
    std::size_t length = 0;
    bool in_reach = true;
    // In a later word, a bad byte may start a good character, so such a prefix says nothing of others.
    bool has_bad_byte = false;
    while (in_reach && at < word.size()) {
      const unicode::Character character = unicode::decode(word, at);
      at += character.length;
      has_bad_byte |= character.value >= unicode::kBadByte;
      in_reach = table.extend(++length, character.value);
    }
    if (const std::size_t distance = in_reach ? table.distance(length) : k + 1; distance <= k)
      found.push_back({static_cast<std::uint32_t>(cursor.id()), distance});
    if (in_reach || has_bad_byte) {
      cursor.next();
    } else {
      cursor.skip_prefix(at);
    }
  }
  return found;
}

}  // namespace sennit::detail::dictionary
