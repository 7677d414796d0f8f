// Words with a common prefix share the rows of the edit-distance table for that prefix, and once a row
// has no cell within k, every word with its prefix is skipped.
//
// Only the 2k + 1 cells around the diagonal can be within k. A row keeps them as one bit mask for each
// number of errors: bit b of mask e says that the prefix, of length n, is within e errors of the query's
// first n + b - k characters.
//
// A prefix that has used all k errors can only go on as the query does. Those few words are looked up in the
// hash table, which spares the walk its last and widest level.
#include "dictionary/walk.hpp"

#include <algorithm>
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

  bool has_errors_left(std::size_t length) const { return k_ > 0 && rows_[length].within[k_ - 1] != 0; }

  /// For a prefix that has just used its last error, each way to go on: `visit(j, false)` for the query from
  /// its character j, and `visit(j, true)` for the same without character j + 1, which ends the prefix.
  void for_each_completion(std::size_t length, auto visit) const {
    for (unsigned cells = rows_[length].within[k_]; cells != 0; cells &= cells - 1)
      visit(length + std::countr_zero(cells) - k_, false);
    if (!transpositions_ || k_ == 0) return;
    for (unsigned cells = rows_[length - 1].within[k_ - 1] & rows_[length].equal >> 1; cells != 0;
         cells &= cells - 1)
      visit(length - 1 + std::countr_zero(cells) - k_, true);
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

/// Where each character starts, and the last ends. Empty for a text with a bad byte, which might join the
/// bytes that are put beside it.
std::vector<std::size_t> character_starts(std::string_view text) {
  std::vector<std::size_t> starts = {0};
  while (starts.back() < text.size()) {
    const unicode::Character character = unicode::decode(text, starts.back());
    if (character.value >= unicode::kBadByte) return {};
    starts.push_back(starts.back() + character.length);
  }
  return starts;
}

/// Words that end sooner than this are walked in less time than their completions are looked up.
constexpr std::size_t kBlocksWorthLookups = 2;

}  // namespace

std::vector<Neighbour> walk(const WordList& words, const WordHash& hash, std::string_view query,
                            std::size_t k, bool transpositions) {
  std::vector<Neighbour> found;
  Table table(query, k, transpositions);
  WordCursor cursor(words);
  const std::vector<std::size_t> starts = character_starts(query);
  std::string completed;
  const auto look_up_completions = [&](std::string_view prefix, std::size_t length) {
    table.for_each_completion(length, [&](std::size_t from, bool is_swapped) {
      completed.assign(prefix).append(query.substr(starts[from]));
      if (is_swapped)
        completed.erase(prefix.size() + starts[from + 1] - starts[from], starts[from + 2] - starts[from + 1]);
      if (const auto id = hash.find(completed)) found.push_back({static_cast<std::uint32_t>(*id), k});
    });
  };
  threads::CancelPoll poll;
  for (cursor.seek(0); !cursor.at_end(); poll.advance(32)) {
    const std::string_view word = cursor.word();
    std::size_t at = 0;
    std::size_t length = 0;
    bool in_reach = true;
    // In a later word, a bad byte may start a good character, so such a prefix says nothing of others.
    bool has_bad_byte = false;
    bool may_look_up = !starts.empty();
    while (in_reach && at < word.size()) {
      const unicode::Character character = unicode::decode(word, at);
      at += character.length;
      has_bad_byte |= character.value >= unicode::kBadByte;
      in_reach = table.extend(++length, character.value);
      if (!in_reach || !may_look_up || table.has_errors_left(length)) continue;
      may_look_up = false;
      if (!has_bad_byte && cursor.shares_prefix_for(at, kBlocksWorthLookups)) {
        look_up_completions(word.substr(0, at), length);
        in_reach = false;
      }
    }
    if (const std::size_t distance = in_reach ? table.distance(length) : k + 1; distance <= k)
      found.push_back({static_cast<std::uint32_t>(cursor.id()), distance});
    if (in_reach || has_bad_byte) {
      cursor.next();
    } else {
      cursor.skip_prefix(at);
    }
  }
  std::ranges::sort(found, {}, &Neighbour::id);
  return found;
}

}  // namespace sennit::detail::dictionary
