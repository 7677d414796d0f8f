// The engines for a list of keys, which they match byte for byte: filters, and the dense engine behind them.
#pragma once

#include "matcher/dense.hpp"
#include "matcher/label_pairs.hpp"
#include "matcher/learner.hpp"

namespace sennit::detail::matcher {

/// The leftmost kinds want the longest key that starts at each position, the rest the longest that ends
/// there.
constexpr Direction direction_for(MatchKind kind) {
  return kind == MatchKind::overlapping ? Direction::forwards : Direction::backwards;
}

class Engines {
 public:
  /// `keys` and `duplicates` must outlive this. Of the options, it heeds algorithm, kind (for the direction
  /// of the automaton that is saved), and the rules for edges: an engine may leave out what must fail those.
  Engines(const PatternSet& keys, const Duplicates& duplicates, const MatcherOptions& options);
  Engines(const PatternSet& keys, const Duplicates& duplicates, const MatcherOptions& options,
          TableReader& tables);
  /// Saves the first plan, so that the file does not depend on the texts searched.
  void save(TableWriter& writer) const;

  const PatternSet& keys() const { return keys_; }
  bool is_forced() const { return options_.algorithm != Algorithm::automatic; }
  /// Of the first plan.
  Algorithm algorithm() const;

  /// Null, or a filter for some of the keys, which every plan leaves to it.
  const Filter* label_pairs() const {
    return label_pairs_ && !label_pairs_->empty() ? label_pairs_.get() : nullptr;
  }
  /// Has the filters of the present plan.
  Learner& learner() const { return learner_; }
  bool is_dense(const Filters& filters) const { return filters.empty() && summary_.starts_dense != 0; }
  const DenseEngine& dense(Direction direction) const {
    return direction == Direction::forwards ? forwards_ : backwards_;
  }
  Counters& counters() const { return counters_; }
  /// True only if no key occurs in `text`. It looks only at a short text, and only with a plan of one filter.
  bool rules_out(std::string_view text) const {
    // Past this, setting up a search is a small part of its time, and a text that passes is read twice.
    constexpr std::size_t kLongestText = 256;
    const Filters& filters = learner_.filters();
    return text.size() <= kLongestText && filters.size() == 1 && label_pairs_ == nullptr &&
           !counters_.counting() && filters.front()->rules_out(text);
  }

  std::size_t memory_usage() const;

 private:
  struct Summary {
    static constexpr std::size_t kMostFilters = 24;
    std::uint32_t starts_dense;
    std::uint32_t filter_count;
    std::array<std::uint8_t, kMostFilters> is_small_set;
  };

  bool pairs_labels() const { return options_.whole_hosts && !is_forced(); }
  std::vector<PatternId> ids_to_plan() const;
  void make_first_plan();

  const PatternSet& keys_;
  const Duplicates& duplicates_;
  MatcherOptions options_;
  Summary summary_{};
  std::unique_ptr<const LabelPairFilter> label_pairs_;
  Filters first_filters_;
  mutable Counters counters_;
  mutable Learner learner_{keys_, [this] { return ids_to_plan(); }, first_filters_};
  DenseEngine forwards_{keys_, duplicates_, Direction::forwards, options_, counters_};
  DenseEngine backwards_{keys_, duplicates_, Direction::backwards, options_, counters_};
};

}  // namespace sennit::detail::matcher
