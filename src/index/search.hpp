// The ranks of a shard's suffixes that start with a pattern; none for an empty one. Separators are matched
// like any other byte.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "index/shard.hpp"

namespace sennit::detail::indexing {

inline constexpr std::size_t kSearchBatch = 64;

Range find_ranks(const Shard& shard, std::string_view pattern);

/// For up to kSearchBatch patterns.
void find_ranks(const Shard& shard, std::span<const std::string_view> patterns, Range* ranks);

/// For one pattern in up to kSearchBatch shards.
void find_ranks(std::span<const Shard* const> shards, std::string_view pattern, Range* ranks);

/// The symbols that stand `offset` bytes into the suffixes with these ranks, which agree before that.
std::vector<Continuation> count_next_symbols(const Shard& shard, Range ranks, std::size_t offset);

/// The patterns' positions, roughly in the order of their bytes. Searched in that order, neighbours share
/// their pages of keys and suffixes, in every shard.
std::vector<std::size_t> search_order(const Shard& shard, std::span<const std::string_view> patterns);

}  // namespace sennit::detail::indexing
