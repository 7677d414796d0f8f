#include "approximate/list_plan.hpp"

#include <algorithm>
#include <limits>

#include "approximate/pieces.hpp"
#include "approximate/seeds.hpp"
#include "approximate/spans.hpp"

namespace sennit::detail::approximate {
namespace {

/// Each step takes some of the patterns that no earlier one has.
class ListPlanner {
 public:
  ListPlanner(std::span<const Pattern> patterns, std::span<const ScanPlan> scans, const Query& query,
              const Tuning& tuning)
      : patterns_(patterns),
        scans_(scans),
        query_(query),
        tuning_(tuning),
        piece_costs_(query, patterns.size()),
        is_taken_(patterns.size()) {}

  std::vector<Share> plan() {
    if (tuning_.engine != Engine::scan) {
      // Whole lines are too few to be worth a look-up at every base.
      if (!query_.rules.whole_lines || tuning_.engine == Engine::seeds) take_seeds();
      take_spans();
      take_pieces();
    }
    take_scan();
    return std::move(shares_);
  }

 private:
  bool is_automatic() const { return tuning_.engine == Engine::automatic; }
  double piece_cost(std::size_t id) { return piece_costs_.of(patterns_[id]); }
  double cost_unindexed(std::size_t id) { return std::min(scans_[id].cost(), piece_cost(id)); }

  template <class Wanted>
  std::vector<std::size_t> select(Wanted wanted) const {
    std::vector<std::size_t> ids;
    threads::CancelPoll poll;
    for (std::size_t id = 0; id < patterns_.size(); ++id) {
      poll.advance(patterns_[id].size());
      if (!is_taken_[id] && wanted(id)) ids.push_back(id);
    }
    return ids;
  }

  void add(Engine engine, std::vector<std::size_t> ids, std::unique_ptr<const ListFilter> filter) {
    double budget = is_automatic() ? 0 : std::numeric_limits<double>::infinity();
    for (const std::size_t id : ids) {
      budget += scans_[id].cost();
      is_taken_[id] = true;
    }
    shares_.push_back({engine, std::move(ids), budget, std::move(filter)});
  }

  void take_seeds() {
    std::vector<SeededPattern> seeded;
    if (tuning_.engine == Engine::seeds) seeded = force_seeds(patterns_, query_, tuning_.seeding);
    if (is_automatic())
      seeded = plan_seeds(patterns_, query_, [&](std::size_t id) { return cost_unindexed(id); });
    if (seeded.empty()) return;
    std::vector<std::size_t> ids;
    ids.reserve(seeded.size());
    for (const SeededPattern& one : seeded) ids.push_back(one.id);
    add(Engine::seeds, std::move(ids), std::make_unique<SeedFilter>(patterns_, seeded, query_));
  }

  /// Lines that are compared with a long list tend to be of its kind, and so full of its pieces, whatever the
  /// estimate says.
  void take_spans() {
    if (!is_automatic() && tuning_.engine != Engine::spans) return;
    std::vector<std::size_t> ids =
        select([&](std::size_t id) { return SpanFilter::suits(patterns_[id], query_); });
    if (ids.empty()) return;
    if (is_automatic() && !(query_.rules.whole_lines && ids.size() >= kLongList)) {
      double saved = 0;
      for (const std::size_t id : ids) saved += cost_unindexed(id);
      if (saved <= SpanFilter::pass_cost(query_)) return;
    }
    auto filter = std::make_unique<SpanFilter>(patterns_, ids, query_);
    add(Engine::spans, std::move(ids), std::move(filter));
  }

  /// A pattern goes by pieces if checking its chance pieces costs less than scanning for it, provided that
  /// such patterns together save more than the Matcher's pass costs.
  void take_pieces() {
    double saved = 0;
    std::vector<std::size_t> ids = select([&](std::size_t id) {
      if (!is_automatic()) return true;
      const double saving = scans_[id].cost() - piece_cost(id);
      saved += std::max(saving, 0.0);
      return saving > 0;
    });
    if (ids.empty() || (is_automatic() && saved <= PieceFilter::kPassCost)) return;
    auto filter = std::make_unique<PieceFilter>(patterns_, ids, query_);
    add(Engine::pieces, std::move(ids), std::move(filter));
  }

  /// Setting the scan up for a pattern takes longer than reading a line, so for short texts a list has pieces
  /// too, unless they cost more than the verifier alone.
  void take_scan() {
    constexpr std::size_t kFewestWithPieces = 4;
    constexpr double kMostPieceCost = 16;
    std::vector<std::size_t> ids = select([](std::size_t) { return true; });
    if (ids.empty()) return;
    std::unique_ptr<const ListFilter> filter;
    if (is_automatic() && ids.size() >= kFewestWithPieces) {
      double cost = 0;
      for (const std::size_t id : ids) cost += piece_cost(id);
      if (cost < kMostPieceCost * static_cast<double>(ids.size()))
        filter = std::make_unique<PieceFilter>(patterns_, ids, query_);
    }
    add(Engine::scan, std::move(ids), std::move(filter));
  }

  std::span<const Pattern> patterns_;
  std::span<const ScanPlan> scans_;
  const Query& query_;
  const Tuning& tuning_;
  PieceCosts piece_costs_;
  std::vector<bool> is_taken_;
  std::vector<Share> shares_;
};

}  // namespace

Tuning Tuning::for_one_text(std::string_view text) {
  // Scanning this much takes about as long as building a Matcher.
  constexpr std::size_t kShortText = std::size_t{128} << 10;
  return {text.size() < kShortText ? Engine::scan : Engine::automatic};
}

std::vector<Share> plan_list(std::span<const Pattern> patterns, std::span<const ScanPlan> scans,
                             const Query& query, const Tuning& tuning) {
  return ListPlanner(patterns, scans, query, tuning).plan();
}

}  // namespace sennit::detail::approximate
