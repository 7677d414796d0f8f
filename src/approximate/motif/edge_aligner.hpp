// Aligns a motif with the start or the end of a sequence, in a band of the edit table (Ukkonen 1985).
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "approximate/motif/codes.hpp"
#include "approximate/motif/query.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::motif {

enum class Edge { start, end };

/// The first or last `length` letters of a sequence are `distance` errors from the motif.
struct Fit {
  std::size_t length;
  std::size_t distance;
};

/// Serves one thread.
class EdgeAligner {
 public:
  explicit EdgeAligner(const Query& query)
      : codes_(Codes::of(query.protein)), k_(query.k), band_(query.most_gaps()) {}

  /// Those within k, shortest first. Valid until the next call.
  std::span<const Fit> all(std::string_view motif, std::string_view sequence, Edge edge);
  /// The closest, and of those the longest.
  std::optional<Fit> best(std::string_view motif, std::string_view sequence, Edge edge);

 private:
  const Codes& codes_;
  std::size_t k_;
  std::size_t band_;
  std::vector<std::size_t> cells_;
  std::vector<Fit> fits_;
  threads::CancelPoll poll_;
};

}  // namespace sennit::detail::motif
