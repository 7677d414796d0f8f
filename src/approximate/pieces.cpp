#include "approximate/pieces.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <string>

namespace sennit::detail::approximate {
namespace {

/// Cycles to find a piece, and to compare one pattern's flanks there.
constexpr std::size_t kPieceCost = 48;
constexpr std::size_t kFlankCost = 4;

void add_spellings(const Pattern& pattern, Piece piece, std::deque<std::string>& spellings) {
  const std::size_t first = spellings.size();
  spellings.emplace_back();
  for (std::size_t row = piece.start; row < piece.end; ++row) {
    for (std::size_t i = first, end = spellings.size(); i < end; ++i) {
      unsigned bases = pattern.symbols()[row];
      for (; !std::has_single_bit(bases); bases &= bases - 1)
        spellings.push_back(spellings[i] + static_cast<char>(bases & -bases));
      spellings[i] += static_cast<char>(bases);
    }
  }
}

Flanks flanks_of(const Pattern& pattern, Piece piece) {
  const auto only_fit = [&](std::size_t row) {
    if (!pattern.on_bases()) return pattern.sketch()[row];
    return static_cast<char>(pattern.choices(row) == 1 ? pattern.symbols()[row] : 0);
  };
  Flanks flanks = {};
  for (std::size_t i = 1; i <= std::min(Flanks::kSize, piece.start); ++i)
    flanks.before[Flanks::kSize - i] = only_fit(piece.start - i);
  for (std::size_t i = 0; i < std::min(Flanks::kSize, pattern.size() - piece.end); ++i)
    flanks.after[i] = only_fit(piece.end + i);
  return flanks;
}

KeyGroups group_pieces(std::span<const Pattern> patterns, std::span<const std::size_t> ids, std::size_t k) {
  PieceCutter cutter(patterns, ids);
  std::deque<std::string> spellings;
  std::vector<std::string_view> keys;
  std::vector<Flanks> flanks;
  std::vector<std::uint64_t> members;
  keys.reserve(ids.size() * (k + 1));
  flanks.reserve(keys.capacity());
  members.reserve(keys.capacity());
  for (const std::size_t id : ids) {
    const Pattern& pattern = patterns[id];
    threads::poll_cancelled(16 * pattern.size());
    for (const Piece piece : cutter.cut(pattern, k)) {
      if (pattern.on_bases()) {
        add_spellings(pattern, piece, spellings);
        while (keys.size() < spellings.size()) keys.push_back(spellings[keys.size()]);
      } else {
        keys.push_back(pattern.sketch().substr(piece.start, piece.end - piece.start));
      }
      flanks.resize(keys.size(), flanks_of(pattern, piece));
      members.resize(keys.size(), std::uint64_t{id} << 32 | piece.start);
    }
  }
  return {keys, flanks, members};
}

}  // namespace

double PieceCosts::of(const Pattern& pattern) {
  constexpr std::size_t kLongestKnown = 255;
  if (list_size_ < kLongList || pattern.on_bases() || pattern.size() > kLongestKnown)
    return estimate(pattern);
  known_.resize(2 * (kLongestKnown + 1));
  double& cost = known_[2 * pattern.size() + (pattern.looks_like_dna() ? 1 : 0)];
  if (cost == 0) cost = estimate(pattern);
  return cost;
}

double PieceCosts::estimate(const Pattern& pattern) {
  // The chance that one character fits. Letters are not independent, so it is above what counts give.
  const double one_fits = pattern.looks_like_dna() ? 0.27 : 0.1;
  // Each shift gives a character of a flank another chance, but costs an error.
  const double shifts = query_.substitutions_only ? 1 : static_cast<double>(query_.k + 1);
  const auto check = static_cast<double>(check_cost(pattern, query_));
  double cost = 0;
  for (const Piece piece : cutter_.cut(pattern, query_.k)) {
    double weight = 0;
    for (std::size_t row = piece.start; row < piece.end; ++row) weight += pattern.weight(row);
    const double chance = std::pow(one_fits, weight);
    double each = check;
    // In a long list the patterns with one piece share its finding, and only those whose flanks fit go on.
    if (list_size_ >= kLongList && query_.k <= Flanks::kMostErrors) {
      const double sharing = 1 + chance * static_cast<double>(list_size_ * (query_.k + 1));
      const std::size_t rows =
          std::min(piece.start, Flanks::kSize) + std::min(pattern.size() - piece.end, Flanks::kSize);
      each = kPieceCost / sharing + kFlankCost +
             check * chance_of_few_misses(rows, std::pow(1 - one_fits, shifts), query_.k);
    }
    cost += chance * each;
  }
  return cost;
}

PieceFilter::PieceFilter(std::span<const Pattern> patterns, std::span<const std::size_t> ids,
                         const Query& query)
    : query_(query), keys_(group_pieces(patterns, ids, query.k)) {}

bool PieceFilter::find(const Chunk& chunk, Candidates& candidates) const {
  const std::size_t slack = query_.substitutions_only ? 0 : query_.k;
  const std::size_t margin = Flanks::kSize + slack;
  std::vector<std::uint64_t> room;
  const auto fitting = [&](const Match& piece) {
    if (query_.k > Flanks::kMostErrors) return keys_.members(piece.id);
    char spare[kLongestPiece + 2 * (Flanks::kSize + Flanks::kMostErrors)];
    const std::size_t size = piece.end - piece.start;
    const char* const text =
        chunk.padded(static_cast<std::ptrdiff_t>(piece.start - margin), size + 2 * margin, spare);
    return keys_.fitting(piece.id, {text + slack, text + margin + size, slack, query_.k}, room);
  };

  bool is_paying = true;
  keys_.matcher().scan(chunk.sketch(), [&](std::span<const Match> pieces) {
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      keys_.prefetch(pieces.subspan(i));
      const Match& piece = pieces[i];
      for (const std::uint64_t member : fitting(piece))
        candidates.propose(member >> 32, static_cast<std::ptrdiff_t>(piece.start - (member & UINT32_MAX)));
      candidates.spend(kPieceCost + kFlankCost * keys_.members(piece.id).size());
      is_paying = candidates.is_within_budget(piece.end);
      if (!is_paying) break;
    }
    return is_paying;
  });
  return is_paying;
}

}  // namespace sennit::detail::approximate
