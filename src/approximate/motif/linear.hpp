// Motifs anywhere in linear sequences. This is Core's search, with two things added: a long text is cut into
// slices for threads, and ambiguous protein is filtered in a reduced alphabet, as DNA, and then verified.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "approximate/motif/query.hpp"
#include "approximate/motif/sites.hpp"

namespace sennit::detail::motif {

class LinearSearch {
 public:
  /// The motifs have been through checked_motif.
  LinearSearch(std::vector<std::string> motifs, const Query& query);

  /// As Core::scan.
  void scan(std::string_view text, const approximate::MatchVisitor& visit) const;

  std::span<const std::string> motifs() const { return motifs_; }
  /// The most letters in a match.
  std::size_t reach() const { return reach_; }

 private:
  bool is_sliced() const { return is_reduced_ || query_.threads > 1; }
  approximate::Core make_core() const;
  /// Every end within k that is above `from` and at most `to`.
  Matches ends_between(std::string_view text, std::size_t from, std::size_t to) const;
  void verify(std::string_view text, Matches& candidates) const;

  std::vector<std::string> motifs_;
  Query query_;
  std::size_t reach_ = 0;
  bool is_reduced_;
  approximate::Core core_;
};

}  // namespace sennit::detail::motif
