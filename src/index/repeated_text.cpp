#include "index/repeated_text.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "index/draft_text.hpp"
#include "index/matches.hpp"
#include "index/passages.hpp"

namespace sennit::detail::indexing {

struct RepeatedText::Sorted {
  DraftText text;
  SuffixTables tables = {};
  /// Where each piece starts in the corpus.
  std::vector<std::size_t> origins = {};
  std::unique_ptr<const Corpus> corpus = nullptr;
};

/// Calls visit(bytes) for each longest range that marked windows cover.
template <class Visit>
void RepeatedText::for_each_stretch(Visit visit) const {
  for_each_covered(windows_, length_, {0, corpus_.end() / corpus_.unit()},
                   [&](Range symbols) { visit(in_bytes(symbols, corpus_.unit())); });
}

RepeatedText::RepeatedText(const Corpus& corpus, const BitVector& windows, std::size_t length,
                           std::size_t memory)
    : corpus_(corpus), windows_(windows), length_(length), shards_(corpus.shard_count()) {
  // One search of one shard takes as long as sorting about 5 bytes. Runs come in no order of cost, so those
  // so far stand for many more.
  constexpr std::size_t kBytesPerSearch = 32;
  constexpr std::size_t kMemoryPerStretch = 3 * (sizeof(std::uint32_t) + sizeof(std::size_t));
  std::iota(shards_.begin(), shards_.end(), 0);
  if (shards_.size() <= 1) return;
  std::size_t stretches = 0;
  for_each_stretch([&](Range range) {
    size_ += range.size() + corpus.unit();
    ++stretches;
  });
  size_ += PackedArray::kSpareWords * corpus.unit();
  if (size_ <= kMostText && size_ * kMemoryPerByte + stretches * kMemoryPerStretch <= memory)
    searches_until_sorting_ = size_ / corpus.unit() / kBytesPerSearch / (shards_.size() - 1);
}

RepeatedText::~RepeatedText() = default;

const Corpus& RepeatedText::corpus_to_search() {
  if (sorted_) return *sorted_->corpus;
  if (searches_until_sorting_-- != 0) return corpus_;
  sorted_ = std::make_unique<Sorted>(Sorted{DraftText(size_, corpus_.unit(), false)});
  DraftText& text = sorted_->text;
  for_each_stretch([&](Range range) {
    sorted_->origins.push_back(range.begin);
    text.start_piece();
    corpus_.for_each_piece(range, [&](std::string_view piece) { text.append(piece); });
  });
  // The suffixes of separators are dropped, which leaves the room that a PackedArray needs after its end.
  for (std::size_t i = 0; i < PackedArray::kSpareWords; ++i) text.start_piece();
  text.finish();
  sorted_->tables = text.sort(0);
  sorted_->corpus =
      std::make_unique<const Corpus>(std::vector{Shard(corpus_.shard(0), text, sorted_->tables)});
  shards_ = {0};
  return *sorted_->corpus;
}

bool RepeatedText::has_match_before(std::string_view bytes, std::size_t position) {
  const Corpus& corpus = corpus_to_search();
  if (sorted_) {
    const std::vector<std::size_t>& origins = sorted_->origins;
    const std::size_t piece = std::ranges::upper_bound(origins, position) - origins.begin() - 1;
    position = sorted_->text.starts()[piece] + position - origins[piece];
  }
  return indexing::has_match_before(corpus, shards_, bytes, position);
}

std::size_t RepeatedText::first_match(std::string_view bytes) {
  const Corpus& corpus = corpus_to_search();
  const std::size_t position = indexing::first_match(corpus, shards_, bytes);
  if (!sorted_) return position;
  const Location place = corpus.location(position);
  return sorted_->origins[place.document] + place.offset;
}

std::size_t RepeatedText::count(std::string_view bytes) {
  const Corpus& corpus = corpus_to_search();
  return count_matches(corpus, {0, corpus.shard_count()}, bytes);
}

}  // namespace sennit::detail::indexing
