// A list of motifs with all its options. Anchors and circles are reduced to a linear search of a copy that
// holds a part of each sequence: its edge, or the whole of it after its last letters.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "approximate/motif/edge_aligner.hpp"
#include "approximate/motif/linear.hpp"
#include "sennit/motif.hpp"

namespace sennit::detail::motif {

class Search {
 public:
  /// Throws as MotifMatcher's constructor does. Of `tuned`, only what changes no answer is taken.
  Search(std::span<const std::string_view> motifs, std::size_t k, const MotifOptions& options,
         const Query& tuned = {});

  void scan(std::string_view text, const std::function<bool(std::span<const MotifMatch>)>& visit) const;
  std::size_t size() const { return size_; }

 private:
  /// Adds the matches of `search`, whose motifs are those of one strand.
  void find_at_edges(const LinearSearch& search, std::size_t strand, std::string_view text,
                     Matches& matches) const;
  Matches find_on_circles(const LinearSearch& search, std::string_view text) const;

  MotifOptions options_;
  Query query_;
  std::size_t size_;
  /// The id of motif i on strand s, which is 1 for the reverse complement, is i * strands_ + s.
  std::size_t strands_;
  /// The first has all motifs, but with an anchor each strand has its own.
  std::unique_ptr<const LinearSearch> searches_[2];
};

}  // namespace sennit::detail::motif
