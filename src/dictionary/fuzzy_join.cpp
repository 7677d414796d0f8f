// Indexes the right list by its pieces, then looks up each string of the left and checks its candidates.
// Where the index rules out too little, it measures all pairs instead.
#include "sennit/fuzzy_join.hpp"

#include <algorithm>

#include "dictionary/dense_join.hpp"
#include "dictionary/tails.hpp"
#include "dictionary/verifier.hpp"
#include "pass_join/piece_search.hpp"
#include "shared/table_rows.hpp"
#include "threads/parallel.hpp"

namespace sennit {

using namespace detail;

namespace {

using Strings = std::span<const std::string_view>;

/// Empty unless the options fold.
StringList folded(Strings given, const JoinOptions& options) {
  const FoldOptions folding = folding_of(options);
  return StringList(unicode::folds(folding) ? given.size() : 0,
                    [&](std::size_t i, std::string& to) { to += fold(given[i], folding); });
}

/// What a task found for the left strings before `end`.
struct Batch {
  std::vector<JoinPair> pairs;
  std::size_t end = 0;
  std::size_t candidates = 0;
};

// A round's pairs wait in memory for their turn, and the caller waits to hear of progress. So tasks grow
// only while they have few candidates, and one that meets very many stops short.
constexpr std::size_t kMostTaskStrings = 1024;
constexpr std::size_t kManyTaskCandidates = 1 << 16;
constexpr std::size_t kMostTaskCandidates = 1 << 19;

std::uint32_t with_tail(std::uint32_t key, std::uint32_t tail) {
  return key * (dictionary::Tails::kMostTails + 1) + tail;
}

pass_join::PieceIndex::Table index_stems(Strings strings, std::span<const std::uint32_t> keys, std::size_t k,
                                         dictionary::Tails& tails) {
  std::vector<std::string_view> stems(strings.begin(), strings.end());
  std::vector<std::uint32_t> stem_keys(strings.size());
  threads::cancellable_for(0, stems.size(),
                           [&](std::size_t i) { stem_keys[i] = with_tail(keys[i], tails.cut(stems[i])); });
  return pass_join::PieceIndex::build(stems, k, stem_keys);
}

struct Join {
  Batch run(std::size_t start, std::size_t end) const {
    pass_join::PieceSearch search(index, transpositions);
    std::vector<dictionary::Tails::Split> splits;
    dictionary::Verifier verifier(index.k, transpositions);
    std::vector<dictionary::Neighbour> neighbours;
    Batch batch;
    for (batch.end = start; batch.end < end && batch.candidates < kMostTaskCandidates;) {
      const std::size_t position = batch.end++;
      const std::uint32_t key = keys.left[position];
      if (key == RowKeys::kNone) continue;
      tails.split(search.start(left[position], within_one_list ? position + 1 : 0).characters(), splits);
      for (const auto& split : splits) search.add(split.length, split.k, with_tail(key, split.tail));
      const auto candidates = search.finish();
      if (candidates.empty()) continue;
      batch.candidates += candidates.size();
      for (const std::uint32_t id : candidates) __builtin_prefetch(right[id].data());
      verifier.assign(left[position]);
      neighbours.clear();
      for (const std::uint32_t id : candidates) verifier.check(right[id], id, neighbours);
      std::ranges::sort(neighbours, {}, &dictionary::Neighbour::id);
      for (const auto [id, distance] : neighbours) {
        if (keys.right[id] == key) batch.pairs.push_back({position, id, distance});
      }
    }
    return batch;
  }

  Strings left;
  Strings right;
  const RowKeys& keys;
  const dictionary::Tails& tails;
  pass_join::PieceIndex index;
  bool within_one_list;
  bool transpositions;
};

std::vector<JoinPair> collect(Strings left, std::optional<Strings> right, std::size_t k,
                              const JoinOptions& options) {
  std::vector<JoinPair> all;
  const auto keep = [&all](std::span<const JoinPair> pairs, std::size_t /*done*/) {
    all.insert(all.end(), pairs.begin(), pairs.end());
    return true;
  };
  scan_fuzzy_join(left, right, k, keep, options);
  return all;
}

std::vector<std::string_view> views_of(std::span<const std::string> strings) {
  return {strings.begin(), strings.end()};
}

}  // namespace

void scan_fuzzy_join(Strings left, std::optional<Strings> right, std::size_t k,
                     const std::function<bool(std::span<const JoinPair>, std::size_t)>& visit,
                     const JoinOptions& options) {
  const RowKeys keys(options.exact, left.size(), right ? std::optional(right->size()) : std::nullopt);
  const StringList folded_left = folded(left, options);
  const StringList folded_right = folded(right.value_or(Strings()), options);
  if (unicode::folds(folding_of(options))) {
    left = folded_left.strings();
    if (right) right = folded_right.strings();
  }
  const Strings indexed = right.value_or(left);
  dictionary::Tails tails(indexed, std::min(k, pass_join::PieceIndex::kMostErrors), options.transpositions);
  const auto table = index_stems(indexed, keys.right, k, tails);
  const Join join = {
      left, indexed, keys, tails, pass_join::PieceIndex(table), !right, options.transpositions};

  const std::size_t threads = std::min(threads::thread_count(options.threads), left.size());
  std::vector<Batch> batches(threads <= 1 ? 1 : 4 * threads);
  dictionary::DenseJoin dense(left, indexed, keys, !right, k, options);
  for (std::size_t done = 0, task_strings = 4; done < left.size();) {
    const std::size_t first = done;
    const auto start_of = [&, step = task_strings](std::size_t task) {
      return std::min(first + task * step, left.size());
    };
    const std::size_t tasks =
        std::min(batches.size(), (left.size() - done + task_strings - 1) / task_strings);
    threads::parallel_for(tasks, threads, [&](std::size_t task) {
      batches[task] = join.run(start_of(task), start_of(task + 1));
    });
    std::size_t most_candidates = 0;
    std::size_t candidates = 0;
    for (std::size_t task = 0; task < tasks; ++task) {
      for (Batch& batch = batches[task];; batch = join.run(done, start_of(task + 1))) {
        done = batch.end;
        if (!visit(batch.pairs, done)) return;
        most_candidates = std::max(most_candidates, batch.candidates);
        candidates += batch.candidates;
        if (done == start_of(task + 1)) break;
      }
    }
    task_strings = most_candidates > kManyTaskCandidates ? (task_strings + 1) / 2
                                                         : std::min(2 * task_strings, kMostTaskStrings);
    // One block only, since the strings after it may suit the index again.
    if (done < left.size() && dense.pays(done, candidates / (done - first))) {
      if (!dense.run_block(done, visit)) return;
      task_strings = std::min<std::size_t>(task_strings, 4);
    }
  }
}

std::vector<JoinPair> fuzzy_join(Strings left, Strings right, std::size_t k, const JoinOptions& options) {
  return collect(left, right, k, options);
}

std::vector<JoinPair> fuzzy_join(std::span<const std::string> left, std::span<const std::string> right,
                                 std::size_t k, const JoinOptions& options) {
  return collect(views_of(left), views_of(right), k, options);
}

std::vector<JoinPair> fuzzy_join(Strings strings, std::size_t k, const JoinOptions& options) {
  return collect(strings, std::nullopt, k, options);
}

std::vector<JoinPair> fuzzy_join(std::span<const std::string> strings, std::size_t k,
                                 const JoinOptions& options) {
  return collect(views_of(strings), std::nullopt, k, options);
}

}  // namespace sennit
