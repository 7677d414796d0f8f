// Many queries against many choices: the whole matrix, or the nearest choices.
// Each result is what distance.hpp gives for that pair, whatever the number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sennit/distance.hpp"

namespace sennit {

struct BatchOptions {
  Metric metric = Metric::levenshtein;
  DistanceOptions distance = {};
  /// 0 stands for all cores.
  std::size_t threads = 1;
};

/// Sets matrix[i * choices.size() + j] to the distance from queries[i] to choices[j], or to the type's
/// greatest value if that is less. Throws ArgumentError for a matrix of another size, and for jaro_winkler.
void cdist(std::span<const Sequence> queries, std::span<const Sequence> choices,
           std::span<std::int32_t> matrix, const BatchOptions& options = {});
void cdist(std::span<const Sequence> queries, std::span<const Sequence> choices,
           std::span<std::uint8_t> matrix, const BatchOptions& options = {});

/// As cdist, for similarities.
void similarity_matrix(std::span<const Sequence> queries, std::span<const Sequence> choices,
                       std::span<double> matrix, const BatchOptions& options = {});

struct ExtractOptions {
  Metric metric = Metric::levenshtein;
  /// Choices above its `max` are left out.
  DistanceOptions distance = {};
  /// The most choices to give for a query.
  std::size_t limit = 5;
  /// Ranks by similarity, not distance, as jaro_winkler always does.
  bool by_similarity = false;
  /// Choices that are less similar are left out.
  double min_similarity = 0;
  /// 0 stands for all cores.
  std::size_t threads = 1;
};

struct Neighbor {
  std::size_t index;     ///< In the choices.
  std::size_t distance;  ///< 0 for jaro_winkler.
  double similarity;

  bool operator==(const Neighbor&) const = default;
};

/// The nearest choices, nearest first; ties go to the lower index.
std::vector<Neighbor> extract(Sequence query, std::span<const Sequence> choices,
                              const ExtractOptions& options = {});
/// extract for each query. Much faster than a loop, and needs no matrix.
std::vector<std::vector<Neighbor>> extract_many(std::span<const Sequence> queries,
                                                std::span<const Sequence> choices,
                                                const ExtractOptions& options = {});

}  // namespace sennit
