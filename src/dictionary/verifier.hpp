// Measures one query against many candidates, most of them short.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dictionary/characters.hpp"
#include "sennit/distance.hpp"
#include "shared/masks.hpp"
#include "threads/cancel.hpp"
#include "unicode/ascii.hpp"

namespace sennit::detail::dictionary {

/// For one thread. Reusing it for many queries saves allocations.
class Verifier {
 public:
  Verifier(std::size_t k, bool transpositions)
      : k_(k), edits_(transpositions ? Edits::osa : Edits::levenshtein) {}

  void assign(std::string_view query) {
    unicode::decode_into(query, query_);
    is_ascii_ = unicode::is_ascii(query);
    if (query_.size() > kLongestMasked) {
      masks_.reset();
    } else if (is_ascii_) {
      masks_.emplace(query);
    } else {
      masks_.emplace(query_);
    }
  }

  /// Appends `id` to `found` if `word` is within k errors of the query.
  void check(std::string_view word, std::size_t id, std::vector<Neighbour>& found) {
    poll_.advance(word.size());
    const std::size_t distance = masks_ && is_ascii_ && unicode::is_ascii(word)
                                     ? masks_->distance(edits_, word)
                                     : decoded_distance(word);
    if (distance <= k_) found.push_back({static_cast<std::uint32_t>(id), distance});
  }

 private:
  /// Past one machine word, stopping at k saves more than masks do.
  static constexpr std::size_t kLongestMasked = 64;

  std::size_t decoded_distance(std::string_view word) {
    unicode::decode_into(word, word_);
    if (masks_) return masks_->distance(edits_, std::u32string_view(word_));
    return (edits_ == Edits::osa ? osa : levenshtein)(query_, word_, {.max = k_});
  }

  std::size_t k_;
  Edits edits_;
  bool is_ascii_ = false;
  std::u32string query_;
  std::u32string word_;
  std::optional<Masks> masks_;
  threads::CancelPoll poll_;
};

}  // namespace sennit::detail::dictionary
