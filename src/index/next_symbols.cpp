// Suffixes that agree so far are in the order of their next symbols. Bisection finds each rank at which that
// symbol changes: d log(n / d) probes for d symbols. All open intervals are halved in one round, so that the
// probes wait for memory together.
#include <algorithm>

#include "index/search.hpp"
#include "index/token_bytes.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::indexing {
namespace {

/// Two ranks whose symbols differ, and the symbols.
struct SymbolChange {
  std::uint32_t low;
  std::uint32_t high;
  std::uint32_t low_symbol;
  std::uint32_t high_symbol;

  std::uint32_t middle() const { return (low + high) / 2; }
};

}  // namespace

std::vector<Continuation> count_next_symbols(const Shard& shard, Range ranks, std::size_t offset) {
  constexpr std::size_t kProbesAtOnce = 32;
  const std::string_view text = shard.text();
  const std::size_t unit = shard.unit();
  // Only the first suffix can end there.
  if (ranks.size() != 0 && shard.suffix(ranks.begin) + offset >= text.size()) ++ranks.begin;
  if (ranks.size() == 0) return {};
  const auto address = [&](std::size_t rank) {
    return text.data() + std::min(shard.suffix(rank) + offset, text.size() - unit);
  };
  const std::uint32_t first_symbol = load_symbol(address(ranks.begin), unit);
  const std::uint32_t last_symbol = load_symbol(address(ranks.end - 1), unit);
  if (first_symbol == last_symbol) return {{first_symbol, ranks.size()}};

  std::vector<SymbolChange> changes = {{static_cast<std::uint32_t>(ranks.begin),
                                        static_cast<std::uint32_t>(ranks.end - 1), first_symbol,
                                        last_symbol}};
  std::vector<SymbolChange> halves;
  for (std::size_t widest = ranks.size() - 1; widest > 1; widest -= widest / 2) {
    threads::poll_cancelled(16 * changes.size());
    halves.resize(2 * changes.size());
    std::size_t count = 0;
    for (std::size_t at = 0; at < changes.size(); at += kProbesAtOnce) {
      const std::span<const SymbolChange> batch(&changes[at], std::min(kProbesAtOnce, changes.size() - at));
      const char* probes[kProbesAtOnce];
      for (std::size_t i = 0; i < batch.size(); ++i) probes[i] = address(batch[i].middle());
      for (std::size_t i = 0; i < batch.size(); ++i) __builtin_prefetch(probes[i]);
      // An interval that is closed has its low end as its middle, and so stays as it is.
      for (std::size_t i = 0; i < batch.size(); ++i) {
        const SymbolChange& change = batch[i];
        const std::uint32_t symbol = load_symbol(probes[i], unit);
        halves[count] = {change.low, change.middle(), change.low_symbol, symbol};
        count += symbol != change.low_symbol ? 1 : 0;
        halves[count] = {change.middle(), change.high, symbol, change.high_symbol};
        count += symbol != change.high_symbol ? 1 : 0;
      }
    }
    halves.resize(count);
    changes.swap(halves);
  }

  std::vector<Continuation> found;
  found.reserve(changes.size() + 1);
  std::size_t start = ranks.begin;
  for (const SymbolChange& change : changes) {
    found.push_back({change.low_symbol, change.high - start});
    start = change.high;
  }
  found.push_back({last_symbol, ranks.end - start});
  return found;
}

}  // namespace sennit::detail::indexing
