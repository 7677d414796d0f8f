// The documents that hold several patterns. The query is a conjunction of clauses, each of which one of its
// patterns satisfies. In each shard the rarest clause goes first. A later one lists its matches too, unless
// it is cheaper to scan the few documents that are still in question.
#include <algorithm>
#include <numeric>

#include "index/corpus.hpp"
#include "index/matches.hpp"
#include "index/token_bytes.hpp"
#include "sennit/error.hpp"
#include "sennit/index.hpp"
#include "shared/bit_vector.hpp"

namespace sennit {

using namespace detail;
using namespace detail::indexing;

namespace {

struct Clause {
  /// Takes what as_indexed gives.
  void add(std::string_view pattern) {
    if (!pattern.empty()) patterns.emplace_back(pattern);
    is_always_true |= pattern.empty() && !is_nowhere(pattern);
  }

  std::vector<std::string> patterns;
  bool is_always_true = false;
  /// Whether it holds for the document that runs into the next shard, so far.
  bool is_true_of_open_document = false;
  /// In the present shard.
  std::vector<ShardMatches> matches;
  std::size_t occurrences = 0;
};

/// The pieces of shard s that satisfy a clause. It is right at least for the `candidates`.
BitVector pieces_that_satisfy(const Corpus& corpus, std::size_t s, const Clause& clause,
                              const BitVector& candidates, std::size_t candidate_count) {
  // Finding the piece of a match takes about as long as starting a scan, or as scanning so many bytes.
  constexpr std::size_t kBytesPerMatch = 256;
  // In a compressed shard, each byte read is a step, and locating a match takes about so many.
  constexpr std::size_t kDecodedBytesPerMatch = 16;
  const Shard& shard = corpus.shard(s);
  const std::size_t pieces = shard.header().pieces;
  const std::size_t bytes_per_scan = shard.text_size() / std::max(pieces, clause.occurrences);
  const std::size_t scan_cost =
      shard.kind().compressed != 0
          ? candidate_count * (2 + shard.text_size() / pieces / kDecodedBytesPerMatch)
          : candidate_count * clause.patterns.size() * (1 + bytes_per_scan / kBytesPerMatch);
  BitVector satisfied(pieces);
  if (clause.occurrences <= scan_cost) {
    for (const ShardMatches& matches : clause.matches) {
      matches.any([&](std::size_t position) {
        satisfied.set(shard.piece_at(position - corpus.base(s)));
        return pieces == 1;
      });
    }
    return satisfied;
  }
  std::string scratch;
  candidates.for_each([&](std::size_t piece) {
    const std::string_view text = shard.view(shard.piece(piece), scratch);
    threads::poll_cancelled(64 + text.size() / 16);
    satisfied.set(piece, std::ranges::any_of(clause.patterns, [&](std::string_view pattern) {
                    return find_aligned(text, pattern, shard.unit()) != std::string_view::npos;
                  }));
  });
  for (const ShardMatches& matches : clause.matches) satisfied.set(pieces - 1, matches.crossing_count() != 0);
  return satisfied;
}

/// The pieces of shard s at whose end their documents satisfy all clauses.
BitVector pieces_that_satisfy_all(const Corpus& corpus, std::size_t s, std::vector<Clause*>& clauses) {
  const ShardHeader& header = corpus.shard(s).header();
  const std::size_t last = header.pieces - 1;
  for (Clause* clause : clauses) {
    clause->matches.clear();
    clause->occurrences = 0;
    for (const std::string& pattern : clause->patterns)
      clause->occurrences += clause->matches.emplace_back(corpus, s, pattern).most();
  }
  std::ranges::sort(clauses, {}, &Clause::occurrences);

  BitVector chosen(header.pieces);
  for (std::size_t w = 0; w < chosen.word_count(); ++w) chosen.word(w) = ~std::uint64_t{0};
  chosen.word(header.pieces / 64) = (std::uint64_t{1} << header.pieces % 64) - 1;
  for (Clause* clause : clauses) {
    // An open document must be asked every clause, since the next shard may make up for the others.
    BitVector candidates = chosen;
    candidates.set(last, corpus.has_boundary_after(s));
    std::size_t count = 0;
    for (std::size_t w = 0; w < candidates.word_count(); ++w) count += std::popcount(candidates.word(w));
    BitVector satisfied = pieces_that_satisfy(corpus, s, *clause, candidates, count);
    satisfied.set(0, header.continues != 0 && clause->is_true_of_open_document);
    clause->is_true_of_open_document = satisfied[last];
    for (std::size_t w = 0; w < chosen.word_count(); ++w) chosen.word(w) &= satisfied.word(w);
  }
  return chosen;
}

std::vector<std::size_t> select_documents(const Corpus& corpus, std::vector<Clause> clauses,
                                          const DocumentQueryOptions& options) {
  if (clauses.empty()) throw ArgumentError("documents needs a pattern in all_of or any_of");
  const Range shards = chosen_shards(corpus, options.shard);
  std::vector<Clause*> open_clauses;
  for (Clause& clause : clauses) {
    if (!clause.is_always_true) open_clauses.push_back(&clause);
  }
  std::vector<std::size_t> found;
  if (shards.size() == 0) return found;
  const Range wanted = {corpus.first_document(shards.begin) + corpus.shard(shards.begin).header().continues,
                        corpus.first_document(shards.end - 1) + corpus.shard(shards.end - 1).header().pieces};
  for (std::size_t s = shards.begin;
       s < corpus.shard_count() && corpus.first_document(s) < wanted.end && found.size() < options.limit;
       ++s) {
    threads::check_cancelled();
    const std::size_t ending_here = corpus.shard(s).header().pieces - (corpus.has_boundary_after(s) ? 1 : 0);
    pieces_that_satisfy_all(corpus, s, open_clauses).for_each([&](std::size_t piece) {
      const std::size_t document = corpus.first_document(s) + piece;
      if (piece < ending_here && document >= wanted.begin && document < wanted.end &&
          found.size() < options.limit)
        found.push_back(document);
    });
  }
  return found;
}

/// add(clause, pattern) puts a pattern into a clause.
template <class Pattern, class Add>
std::vector<Clause> make_clauses(std::span<const Pattern> all_of, std::span<const Pattern> any_of, Add add) {
  std::vector<Clause> clauses(all_of.size() + (any_of.empty() ? 0 : 1));
  for (std::size_t i = 0; i < all_of.size(); ++i) add(clauses[i], all_of[i]);
  for (const Pattern& pattern : any_of) add(clauses.back(), pattern);
  return clauses;
}

}  // namespace

std::vector<std::size_t> Index::documents(std::span<const std::string_view> all_of,
                                          std::span<const std::string_view> any_of,
                                          const DocumentQueryOptions& options) const {
  const Kind& kind = corpus_->kind();
  std::string scratch;
  const auto add = [&](Clause& clause, std::string_view pattern) {
    clause.add(as_indexed(kind, pattern, scratch));
    if (!options.normalize) return;
    for (const std::string& spelling : other_spellings(pattern, kind.fold_options()))
      clause.add(as_indexed(kind, spelling, scratch));
  };
  return select_documents(*corpus_, make_clauses(all_of, any_of, add), options);
}

std::vector<std::size_t> Index::documents(std::span<const Tokens> all_of, std::span<const Tokens> any_of,
                                          const DocumentQueryOptions& options) const {
  std::string scratch;
  const auto add = [&](Clause& clause, Tokens pattern) {
    clause.add(as_indexed(corpus_->kind(), pattern, scratch));
  };
  return select_documents(*corpus_, make_clauses(all_of, any_of, add), options);
}

}  // namespace sennit
