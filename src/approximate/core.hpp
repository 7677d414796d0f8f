// A list of patterns with a filter chosen for each, and the loop that takes a text through filters and
// verifier.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "approximate/list_plan.hpp"

namespace sennit::detail::approximate {

using MatchVisitor = std::function<bool(std::span<const ApproximateMatch>)>;

class Core {
 public:
  /// Throws ArgumentError for a pattern of at most k characters.
  Core(std::span<const std::string_view> patterns, const Query& query, const Tuning& tuning = {});
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  /// Hands over the matches, ordered by end, start, id, until `visit` returns false.
  void scan(std::string_view text, const MatchVisitor& visit) const;
  std::vector<ApproximateMatch> find_all(std::string_view text) const;

  std::size_t size() const { return patterns_.size(); }
  /// The engine that a search starts with for this pattern.
  Engine engine(std::size_t id) const;

 private:
  Query query_;
  std::vector<Pattern> patterns_;
  std::vector<ScanPlan> plans_;
  std::vector<Share> shares_;
  std::size_t reach_ = 0;
  std::size_t most_rows_ = 0;
  std::size_t chunk_bytes_;
};

}  // namespace sennit::detail::approximate
