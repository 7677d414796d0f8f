#include "pass_join/piece_index.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <map>
#include <numeric>

#include "pass_join/piece_plan.hpp"
#include "sennit/error.hpp"
#include "simd/words.hpp"
#include "threads/cancel.hpp"
#include "unicode/code_points.hpp"

namespace sennit::detail::pass_join {
namespace {

constexpr std::size_t kEntriesPerBucket = 4;

/// The table is this, then groups, cuts, starts, signatures, ids and padding.
struct TableHeader {
  std::uint32_t k;
  std::uint32_t groups;
  std::uint32_t cuts;
  std::uint32_t entries;

  static constexpr std::size_t kWords = 4;
  static constexpr std::size_t kGroupWords = 3;
  static constexpr std::size_t kPaddingWords = 16;

  std::size_t starts() const { return entries / kEntriesPerBucket + 2; }
  std::size_t table_words() const {
    return kWords + kGroupWords * groups + cuts + starts() + std::size_t{2} * entries + kPaddingWords;
  }
};

/// The number of ways to keep `kept` of k + kept pieces.
std::size_t keys_per_word(std::size_t k, std::size_t kept) {
  std::size_t ways = 1;
  for (std::size_t i = 1; i <= kept; ++i) ways = ways * (k + i) / i;
  return ways;
}

/// Appends a key for each way to keep `kept` more pieces, from `first` on.
void append_keys(const HashedWord& word, std::span<const std::uint32_t> cuts, std::size_t first,
                 std::size_t kept, std::uint64_t key, std::vector<std::uint64_t>& keys) {
  for (std::size_t piece = first; piece + kept < cuts.size(); ++piece) {
    const std::uint64_t extended = extend_key(key, piece, word.piece(cuts[piece], cuts[piece + 1]));
    if (kept == 1) {
      keys.push_back(extended);
    } else {
      append_keys(word, cuts, piece + 1, kept - 1, extended, keys);
    }
  }
}

using IdsByLength = std::map<std::size_t, std::vector<std::uint32_t>>;

IdsByLength group_by_length(std::span<const std::string_view> words) {
  std::size_t total = 0;
  for (const std::string_view word : words) total += word.size() + 1;
  if (total > INT32_MAX) throw ArgumentError("cannot index strings of 2 GiB or more in all");
  IdsByLength ids;
  std::u32string characters;
  for (std::size_t id = 0; id < words.size(); ++id) {
    threads::poll_cancelled(words[id].size() + 16);
    unicode::decode_into(words[id], characters);
    ids[characters.size()].push_back(id);
  }
  return ids;
}

struct Entry {
  std::uint32_t bucket;
  std::uint32_t signature;
  std::uint32_t id;
};

/// Hands over all entries in batches, so that the cache misses of a batch can overlap.
void for_each_batch(const PieceIndex& index, std::span<const std::string_view> words, const IdsByLength& ids,
                    std::span<const std::uint32_t> exact_keys,
                    const std::function<void(std::span<const Entry>)>& take) {
  constexpr std::size_t kBatchEntries = 256;
  HashedWord word;
  std::vector<std::uint64_t> keys;
  std::vector<Entry> batch;
  for (const PieceIndex::Group& group : index.groups) {
    for (const std::uint32_t id : ids.at(group.length)) {
      word.assign(words[id]);
      keys.clear();
      const std::uint64_t start = length_key(group.length, exact_keys.empty() ? 0 : exact_keys[id]);
      if (group.kept == 0) {
        keys.push_back(start);
      } else {
        append_keys(word, index.cuts.subspan(group.first_cut, index.k + group.kept + 1), 0, group.kept, start,
                    keys);
      }
      for (const std::uint64_t key : keys) {
        const auto bucket = static_cast<std::uint32_t>(index.bucket_of(key));
        __builtin_prefetch(&index.starts[bucket]);
        batch.push_back(
            {bucket, PieceIndex::seal(index.has_signatures(group) ? word.signature(group.length) : 0, key),
             id});
      }
      if (batch.size() >= kBatchEntries) {
        threads::poll_cancelled(16 * batch.size());
        take(batch);
        batch.clear();
      }
    }
  }
  take(batch);
}

}  // namespace

void HashedWord::assign(std::string_view text) {
  constexpr std::uint64_t kBase = 0xA24BAED4963EE407;
  unicode::decode_into(text, characters_);
  if (prefixes_.size() <= characters_.size()) prefixes_.resize(characters_.size() + 1);
  Prefix prefix = prefixes_[0] = {0, 1, 0};
  for (std::size_t at = 0; at < characters_.size(); ++at) {
    prefixes_[at + 1] = prefix = {prefix.hash * kBase + characters_[at], prefix.power * kBase,
                                  prefix.signature ^ std::uint32_t{1} << characters_[at] % 32};
  }
}

PieceIndex::PieceIndex(std::span<const std::uint32_t> table) {
  const auto header = simd::load_word<TableHeader>(table.data());
  auto next = [rest = table.subspan(TableHeader::kWords)](std::size_t count) mutable {
    return std::exchange(rest, rest.subspan(count)).first(count);
  };
  k = header.k;
  groups = {reinterpret_cast<const Group*>(next(TableHeader::kGroupWords * header.groups).data()),
            header.groups};
  cuts = next(header.cuts);
  starts = next(header.starts());
  signatures = next(header.entries);
  ids = next(header.entries);
}

PieceIndex::Table PieceIndex::build(std::span<const std::string_view> words, std::size_t k,
                                    std::span<const std::uint32_t> exact_keys) {
  k = std::min(k, kMostErrors);
  const IdsByLength ids = group_by_length(words);
  std::vector<std::uint32_t> groups;
  std::vector<std::uint32_t> cuts;
  std::size_t entries = 0;
  for (const auto& [length, members] : ids) {
    const std::size_t kept = choose_kept(length, members.size(), k);
    for (const std::size_t field : {length, kept, cuts.size()}) groups.push_back(field);
    if (kept != 0) append_cuts(words, members, length, k + kept, cuts);
    entries += members.size() * keys_per_word(k, kept);
  }
  if (entries > UINT32_MAX) throw ArgumentError("too many strings to index for k = " + std::to_string(k));

  const TableHeader header = {static_cast<std::uint32_t>(k), static_cast<std::uint32_t>(ids.size()),
                              static_cast<std::uint32_t>(cuts.size()), static_cast<std::uint32_t>(entries)};
  Table table(header.table_words());
  std::memcpy(table.data(), &header, sizeof header);
  std::uint32_t* const starts =
      std::ranges::copy(cuts, std::ranges::copy(groups, &table[TableHeader::kWords]).out).out;
  std::uint32_t* const signatures = starts + header.starts();
  std::uint32_t* const entry_ids = signatures + entries;

  // A counting sort. Each bucket is filled from its end, which leaves `starts` at its start.
  const PieceIndex index(table);
  for_each_batch(index, words, ids, exact_keys, [&](std::span<const Entry> batch) {
    for (const Entry& entry : batch) ++starts[entry.bucket];
  });
  std::partial_sum(starts, signatures, starts);
  for_each_batch(index, words, ids, exact_keys, [&](std::span<const Entry> batch) {
    for (const Entry& entry : batch) {
      __builtin_prefetch(&signatures[starts[entry.bucket] - 1]);
      __builtin_prefetch(&entry_ids[starts[entry.bucket] - 1]);
    }
    for (const Entry& entry : batch) {
      const std::uint32_t at = --starts[entry.bucket];
      signatures[at] = entry.signature;
      entry_ids[at] = entry.id;
    }
  });
  return table;
}

void PieceIndex::validate(std::span<const std::uint32_t> table, std::size_t words,
                          const storage::Container& file) {
  constexpr std::string_view kMalformed = "its suggestion index is malformed";
  file.require(table.size() >= TableHeader::kWords &&
                   table.size() == simd::load_word<TableHeader>(table.data()).table_words(),
               kMalformed);
  const PieceIndex index(table);
  std::uint32_t largest_id = 0;
  for (const std::uint32_t id : index.ids) largest_id = std::max(largest_id, id);
  file.require((index.ids.empty() || largest_id < words) && std::ranges::is_sorted(index.starts) &&
                   index.starts.back() == index.ids.size() &&
                   std::ranges::adjacent_find(index.groups, std::greater_equal(), &Group::length) ==
                       index.groups.end(),
               kMalformed);
  for (const Group& group : index.groups) {
    if (group.kept == 0) continue;
    const std::size_t count = index.k + group.kept + 1;
    file.require(group.kept <= kMostKept && group.first_cut + count <= index.cuts.size(), kMalformed);
    const auto cuts = index.cuts.subspan(group.first_cut, count);
    file.require(
        cuts.back() == group.length && std::ranges::adjacent_find(cuts, std::greater_equal()) == cuts.end(),
        kMalformed);
  }
}

}  // namespace sennit::detail::pass_join
