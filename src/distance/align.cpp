// Alignment in linear memory (Hirschberg 1975). The middle row, computed from above and from below, shows
// where a cheapest path crosses it and what each half costs, so every half's band is as narrow as can be. A
// part with few edits is halved where two wavefronts meet, and one with fewer still is traced by them.
#include "distance/band.hpp"
#include "distance/measure.hpp"
#include "distance/wavefront.hpp"
#include "sennit/error.hpp"
#include "threads/cancel.hpp"
#include "unicode/utf8.hpp"

namespace sennit {

using namespace detail;

namespace detail::distance {
namespace {

template <class Char>
class Aligner {
 public:
  explicit Aligner(const Measure& measure) : measure_(measure) {}

  /// `cost` is the pair's distance: in edits, unless the engine is the weighted one.
  std::vector<Run> path(View<Char> a, View<Char> b, std::size_t cost) && {
    path_.reserve(2 * std::min(cost, kWavefrontCost) + 2);  // A run for each edit, and one between them.
    trace(a, b, cost);
    return std::move(path_);
  }

 private:
  /// Up to here the wavefronts' cost^2 cells take less time than further splitting, and little memory.
  static constexpr std::size_t kWavefrontCost = 160;

  bool is_weighted() const { return measure_.engine == Measure::Engine::weighted; }

  void trace(View<Char> a, View<Char> b, std::size_t cost) {
    threads::poll_cancelled(a.size() + b.size());
    if (a.empty() || b.empty()) {
      path_.push_back({Edit::remove, a.size()});
      path_.push_back({Edit::insert, b.size()});
    } else if (!is_weighted() && cost <= kWavefrontCost) {
      wavefront_path(measure_.edits, a, b, cost, path_);
    } else if (a.size() == 1) {
      trace_one(a[0], b);
    } else {
      const Crossing cut = !is_weighted() && cost <= wavefront_budget(a.size())
                               ? wavefront_middle(measure_.edits, a, b, cost)
                               : middle_row(a, b, cost);
      trace(a.substr(0, cut.row), b.substr(0, cut.column), cut.cost);
      trace(a.substr(cut.row), b.substr(cut.column), cost - cut.cost);
    }
  }

  Crossing middle_row(View<Char> a, View<Char> b, std::size_t cost) const {
    Crossing crossing = {a.size() / 2, 0, 0};
    const Row upper = row(a, b, crossing.row, cost);
    const std::basic_string<Char> a_reversed(a.rbegin(), a.rend());
    const std::basic_string<Char> b_reversed(b.rbegin(), b.rend());
    const Row lower = row(a_reversed, b_reversed, a.size() - crossing.row, cost);
    for (std::size_t j = 0; j < upper.values.size(); ++j) {
      crossing.column = upper.first_column + j;
      crossing.cost = upper.values[j];
      const std::size_t mirrored = b.size() - crossing.column - lower.first_column;
      if (mirrored < lower.values.size() && crossing.cost + lower.values[mirrored] == cost) break;
    }
    return crossing;
  }

  Row row(View<Char> a, View<Char> b, std::size_t index, std::size_t cost) const {
    if (!is_weighted()) return Band(measure_.edits, a, b).row(index, cost);
    return WeightedTable(Widened(a).view(), Widened(b).view(), measure_.prices).row(index, cost);
  }

  /// One character is deleted, or stands against the character of `b` where that saves the most.
  void trace_one(Char from, View<Char> b) {
    const Prices& prices = measure_.prices;
    std::size_t place = b.size();
    auto least = static_cast<std::ptrdiff_t>(prices.deletion(value_of(from)));
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t cost = from == b[j] ? 0 : prices.substitution(value_of(from), value_of(b[j]));
      const auto extra = static_cast<std::ptrdiff_t>(cost - prices.insertion(value_of(b[j])));
      if (extra < least || (extra == least && from == b[j] && place == b.size())) least = extra, place = j;
    }
    if (place == b.size()) {
      path_.push_back({Edit::remove, 1});
      path_.push_back({Edit::insert, b.size()});
    } else {
      path_.push_back({Edit::insert, place});
      path_.push_back({from == b[place] ? Edit::equal : Edit::substitute, 1});
      path_.push_back({Edit::insert, b.size() - place - 1});
    }
  }

  const Measure& measure_;
  std::vector<Run> path_;
};

/// The offset `count` characters after `at`.
std::size_t skip(Sequence text, Unit unit, std::size_t at, std::size_t count) {
  if (!holds_bytes(text) || unit == Unit::bytes) return at + count;
  while (count-- > 0) at += unicode::decode(bytes_of(text), at).length;
  return at;
}

std::vector<Operation> operations_of(const std::vector<Run>& path, Sequence a, Sequence b, Unit unit) {
  // Runs merge, so a long path may need far fewer.
  constexpr std::size_t kOperationsReserved = 512;
  std::vector<Operation> operations;
  operations.reserve(std::min(path.size(), kOperationsReserved));
  std::size_t i = 0;
  std::size_t j = 0;
  for (const auto [edit, length] : path) {
    if (length == 0) continue;
    if (operations.empty() || operations.back().edit != edit) operations.push_back({edit, 0, i, i, j, j});
    Operation& operation = operations.back();
    operation.length += length;
    if (edit != Edit::insert) operation.a_end = i = skip(a, unit, i, length);
    if (edit != Edit::remove) operation.b_end = j = skip(b, unit, j, length);
  }
  return operations;
}

template <class Char>
std::basic_string<Char> common_subsequence(View<Char> a, View<Char> b, Unit unit) {
  std::basic_string<Char> common;
  const Alignment alignment = align(a, b, {.unit = unit, .weights = {.substitution = 2}});
  for (const Operation& operation : alignment.operations) {
    if (operation.edit == Edit::equal)
      common += a.substr(operation.a_start, operation.a_end - operation.a_start);
  }
  return common;
}

}  // namespace
}  // namespace detail::distance

Alignment align(Sequence a, Sequence b, const DistanceOptions& options) {
  const distance::Measure measure(Metric::levenshtein, options);
  if (measure.folds()) throw ArgumentError("align takes no ignore_ option; fold the strings first");
  return distance::with_views(a, b, options.unit, [&]<class Char>(distance::View<Char> x, auto y) {
    const std::size_t cost = measure.distance(x, y);
    if (cost > options.max) return Alignment{cost, {}};
    const auto path = distance::Aligner<Char>(measure).path(x, y, cost / measure.scale);
    return Alignment{cost,
                     distance::operations_of(path, a, b, sizeof(Char) == 1 ? Unit::bytes : options.unit)};
  });
}

std::string Alignment::cigar() const {
  std::string text;
  for (const Operation& operation : operations)
    text.append(std::to_string(operation.length)).push_back(static_cast<char>(operation.edit));
  return text;
}

std::string lcs(std::string_view a, std::string_view b, const LcsOptions& options) {
  return distance::common_subsequence(a, b, options.unit);
}

std::u32string lcs(std::u32string_view a, std::u32string_view b) {
  return distance::common_subsequence(a, b, Unit::bytes);
}

}  // namespace sennit
