// Finds a query's candidates in a piece index: every word within k errors, and a few more.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "pass_join/piece_index.hpp"

namespace sennit::detail::pass_join {

/// For one thread. Reusing it for many queries saves allocations.
class PieceSearch {
 public:
  struct Probe {
    std::uint32_t start;  ///< First the bucket, then where its entries start.
    std::uint32_t end;
    std::uint32_t signature;
    std::uint32_t most_flips;
  };

  PieceSearch(const PieceIndex& index, bool transpositions);

  /// Distinct ids, in no order; valid until the next call. k is at most the index's.
  std::span<const std::uint32_t> candidates(std::string_view query, std::size_t k);

  /// The same in steps, for the union of several searches, from `least_id` up.
  const HashedWord& start(std::string_view query, std::size_t least_id);
  /// Searches for the query's first `length` characters.
  void add(std::size_t length, std::size_t errors, std::uint32_t exact_key);
  std::span<const std::uint32_t> finish();

 private:
  /// The words of one length, as the query sees them.
  struct Target {
    const std::uint32_t* cuts;
    std::ptrdiff_t growth;  ///< The query's length minus theirs.
    std::uint32_t signature;
    std::uint32_t most_flips;
  };

  template <std::size_t kKept>
  void add_probes(const Target& target, std::size_t piece, std::ptrdiff_t shift, std::ptrdiff_t errors_left,
                  std::uint64_t key);
  void add_probe(const Target& target, std::uint64_t key);
  void run_probes();
  void keep_distinct();

  const PieceIndex& index_;
  bool transpositions_;
  std::size_t least_id_ = 0;
  HashedWord query_;
  std::ptrdiff_t length_ = 0;
  std::vector<Probe> probes_;
  std::vector<std::uint32_t> found_;
  std::size_t found_count_ = 0;
  std::size_t distinct_count_ = 0;
  std::vector<std::uint32_t> seen_;
};

}  // namespace sennit::detail::pass_join
