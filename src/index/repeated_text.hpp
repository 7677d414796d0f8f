// Searches for the passages of `repeats`, at a cost that does not grow with the number of shards.
//
// Every copy of such a passage lies among the windows that occur more than once. Once searching all shards
// has cost about as much as sorting those windows into one shard in memory would, that is done, if they fit.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <vector>

#include "index/corpus.hpp"
#include "shared/bit_vector.hpp"

namespace sennit::detail::indexing {

class RepeatedText {
 public:
  /// `windows` marks each window of `length` symbols that occurs twice. With one shard it is not read.
  RepeatedText(const Corpus& corpus, const BitVector& windows, std::size_t length, std::size_t memory);
  ~RepeatedText();

  /// As in matches.hpp, for bytes of which every window is marked. `position` is in a marked window.
  bool has_match_before(std::string_view bytes, std::size_t position);
  std::size_t first_match(std::string_view bytes);
  std::size_t count(std::string_view bytes);

 private:
  struct Sorted;

  template <class Visit>
  void for_each_stretch(Visit visit) const;
  const Corpus& corpus_to_search();

  const Corpus& corpus_;
  const BitVector& windows_;
  std::size_t length_;
  std::vector<std::size_t> shards_;
  /// Of the repeated text, with its separators.
  std::size_t size_ = 0;
  std::size_t searches_until_sorting_ = SIZE_MAX;
  std::unique_ptr<Sorted> sorted_;
};

}  // namespace sennit::detail::indexing
