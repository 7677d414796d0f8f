// What a Dictionary holds: a saved file, in memory or mapped, and views of its parts. One that was just
// built is read from its own bytes, so there is one way to read.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <span>

#include "dictionary/spellings.hpp"
#include "dictionary/weights.hpp"
#include "dictionary/word_hash.hpp"
#include "dictionary/word_list.hpp"
#include "pass_join/piece_index.hpp"
#include "sennit/dictionary.hpp"
#include "sennit/unicode.hpp"
#include "storage/container.hpp"

namespace sennit::detail::dictionary {

/// Version 2 is for a dictionary that folds. Any other is saved as version 1, which every release reads.
inline constexpr std::uint32_t kFormatVersion = 2;

class Core {
 public:
  static std::shared_ptr<const Core> build(std::span<const WeightedWord> words,
                                           const DictionaryOptions& options);
  /// Validates `file`, and rebuilds it in memory if its tuned sections are of other layouts, or if it was
  /// folded by another version of Unicode.
  static std::shared_ptr<const Core> open(const storage::Container& file);
  /// Throws unless the tuned sections are there.
  explicit Core(storage::Container saved);

  /// `word` as it is compared, in `buffer` if the dictionary folds.
  std::string_view key_of(std::string_view word, std::string& buffer) const {
    if (!spellings) return word;
    return buffer = fold(word, {options.ignore_case, options.ignore_accents});
  }
  /// The first id of the word, or words, with this position in `words`, which may be its size.
  std::size_t first_id(std::size_t key) const { return spellings ? spellings->first_id(key) : key; }

  /// An index that serves k errors, or null. Counts the calls that had to do without.
  const pass_join::PieceIndex* index_for(std::size_t k) const;
  std::size_t memory_usage() const;

  const storage::Container file;
  const DictionaryOptions options;
  const WordList words;  ///< Folded, if there are spellings.
  const std::optional<Spellings> spellings;
  const Weights weights;
  const WordHash hash;

 private:
  mutable pass_join::PieceIndex::Table own_table_;
  mutable std::optional<pass_join::PieceIndex> index_;
  mutable std::atomic<bool> has_index_ = false;
  mutable std::atomic<std::size_t> work_without_index_ = 0;
  mutable std::mutex building_;
};

}  // namespace sennit::detail::dictionary
