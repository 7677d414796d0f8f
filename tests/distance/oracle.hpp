// The textbook definitions, on whole tables, and a check of an alignment against them.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/distance.hpp"

namespace sennit::test {

using Wide = std::u32string_view;

inline std::u32string widen(std::string_view bytes) {
  std::u32string wide;
  for (const char byte : bytes) wide += static_cast<unsigned char>(byte);
  return wide;
}

inline std::size_t naive_cost(Edit edit, char32_t from, char32_t to, const DistanceOptions& options) {
  const CharacterCosts* const costs = options.costs;
  if (edit == Edit::insert)
    return costs != nullptr && costs->insertion.contains(to) ? costs->insertion.at(to)
                                                             : options.weights.insertion;
  if (edit == Edit::remove)
    return costs != nullptr && costs->deletion.contains(from) ? costs->deletion.at(from)
                                                              : options.weights.deletion;
  if (from == to) return 0;
  return costs != nullptr && costs->substitution.contains({from, to}) ? costs->substitution.at({from, to})
                                                                      : options.weights.substitution;
}

/// Ignores `max`. Damerau's is Lowrance and Wagner's. For hamming, the lengths are equal.
inline std::size_t naive_distance(Metric metric, Wide a, Wide b, DistanceOptions options = {}) {
  if (metric == Metric::hamming) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < a.size(); ++i) count += a[i] != b[i];
    return count;
  }
  if (metric == Metric::indel) options.weights.substitution = 2;
  std::vector<std::size_t> cells((a.size() + 1) * (b.size() + 1));
  const auto table = [&](std::size_t i, std::size_t j) -> std::size_t& {
    return cells[i * (b.size() + 1) + j];
  };
  std::vector<std::size_t> insertions;
  for (const char32_t to : b) insertions.push_back(naive_cost(Edit::insert, 0, to, options));
  for (std::size_t j = 1; j <= b.size(); ++j) table(0, j) = table(0, j - 1) + insertions[j - 1];
  std::vector<std::size_t> last_matching_row(b.size() + 1);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::size_t deletion = naive_cost(Edit::remove, a[i - 1], 0, options);
    table(i, 0) = table(i - 1, 0) + deletion;
    for (std::size_t j = 1, l = 0; j <= b.size(); ++j) {
      std::size_t best = table(i - 1, j - 1) + naive_cost(Edit::substitute, a[i - 1], b[j - 1], options);
      best = std::min(best, std::min(table(i - 1, j) + deletion, table(i, j - 1) + insertions[j - 1]));
      const std::size_t k = last_matching_row[j];
      if (k > 0 && l > 0 &&
          (metric == Metric::damerau || (metric == Metric::osa && k == i - 1 && l == j - 1)))
        best = std::min(best, table(k - 1, l - 1) + (i - k - 1) + 1 + (j - l - 1));
      table(i, j) = best;
      if (a[i - 1] == b[j - 1]) last_matching_row[j] = i, l = j;
    }
  }
  return cells.back();
}

inline double naive_jaro_winkler(Wide a, Wide b, double prefix_weight = 0.1) {
  if (a.empty() && b.empty()) return 1;
  const std::size_t reach = std::max<std::size_t>(std::max(a.size(), b.size()) / 2, 1) - 1;
  std::vector<char> is_paired(b.size());
  std::u32string paired;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = i - std::min(i, reach); j < b.size() && j <= i + reach; ++j) {
      if (is_paired[j] != 0 || a[i] != b[j]) continue;
      is_paired[j] = 1;
      paired += a[i];
      break;
    }
  }
  if (paired.empty()) return 0;
  std::size_t out_of_order = 0;
  for (std::size_t j = 0, k = 0; j < b.size(); ++j) out_of_order += is_paired[j] != 0 && b[j] != paired[k++];
  const std::size_t swaps = out_of_order / 2;
  const auto pairs = static_cast<double>(paired.size());
  const double jaro = (pairs / a.size() + pairs / b.size() + (pairs - swaps) / pairs) / 3;
  std::size_t prefix = 0;
  while (prefix < 4 && prefix < a.size() && prefix < b.size() && a[prefix] == b[prefix]) ++prefix;
  return jaro > 0.7 ? jaro + prefix * prefix_weight * (1 - jaro) : jaro;
}

/// Whether the operations turn `a` into `b`, as the header describes, at the cost that the alignment states.
inline bool is_faithful(const Alignment& alignment, Wide a, Wide b, const DistanceOptions& options = {}) {
  std::size_t i = 0;
  std::size_t j = 0;
  std::size_t cost = 0;
  const Operation* last = nullptr;
  for (const Operation& operation : alignment.operations) {
    const Edit edit = operation.edit;
    if (operation.length == 0 || operation.a_start != i || operation.b_start != j) return false;
    if (last != nullptr && last->edit == edit) return false;
    for (std::size_t n = 0; n < operation.length; ++n) {
      if ((edit != Edit::insert && i == a.size()) || (edit != Edit::remove && j == b.size())) return false;
      const char32_t from = edit == Edit::insert ? 0 : a[i++];
      const char32_t to = edit == Edit::remove ? 0 : b[j++];
      if (edit == (from == to ? Edit::substitute : Edit::equal)) return false;
      cost += naive_cost(edit, from, to, options);
    }
    if (operation.a_end != i || operation.b_end != j) return false;
    last = &operation;
  }
  return i == a.size() && j == b.size() && cost == alignment.distance;
}

}  // namespace sennit::test
