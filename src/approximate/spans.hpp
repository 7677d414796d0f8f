// The filter for whole words and lines. Few spans of a text can be matches, so each is looked up in the index
// of a dictionary, whose keys hold the length too and so stay rare where a piece alone is common.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "approximate/candidates.hpp"
#include "pass_join/piece_index.hpp"

namespace sennit::detail::approximate {

class SpanFilter final : public ListFilter {
 public:
  /// Whether the filter suits this pattern better than pieces do, if the list is long.
  static bool suits(const Pattern& pattern, const Query& query);
  /// Estimated cycles for each character of text, however many the patterns.
  static double pass_cost(const Query& query);

  /// Covers patterns[id] for each of `ids`. Keeps a reference to `query`, whose rules limit the edges.
  SpanFilter(std::span<const Pattern> patterns, std::span<const std::size_t> ids, const Query& query);

  bool find(const Chunk& chunk, Candidates& candidates) const override;

 private:
  pass_join::PieceIndex::Table make_table(std::span<const Pattern> patterns);
  void list_lengths(const Chunk& chunk, std::size_t start, std::vector<std::size_t>& lengths) const;
  void check_words(std::span<const std::uint32_t> words, std::string_view text, std::size_t start,
                   std::span<const std::size_t> lengths, std::span<std::uint64_t, 128> places,
                   Candidates& candidates) const;

  const Query& query_;
  std::vector<std::size_t> ids_;
  /// The patterns' sketches as the index has them.
  std::string letters_;
  std::vector<std::string_view> words_;
  /// Bounds on a span within k of some pattern. Separators are the ASCII characters outside words; without
  /// these two, every stretch of a row of spaces would be looked up.
  std::size_t most_separators_ = 0;
  std::size_t fewest_letters_ = SIZE_MAX;
  std::size_t longest_ = 0;
  pass_join::PieceIndex::Table table_;
  pass_join::PieceIndex index_;
};

}  // namespace sennit::detail::approximate
