#include "index/draft_text.hpp"

#include <algorithm>
#include <bit>
#include <ranges>

#include "index/characters.hpp"
#include "index/tags.hpp"
#include "index/token_bytes.hpp"
#include "sennit/suffix_array.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::indexing {
namespace {

/// As many as keep an entry within 32 bits, and the file within 4.5 bytes per suffix beside the symbol
/// itself.
unsigned choose_tag_bits(std::size_t suffixes, std::size_t unit, unsigned position_bits,
                         std::size_t other_bytes) {
  constexpr std::size_t kHeaderBytes = 2048;
  const std::size_t key_bytes = KeyTree(nullptr, suffixes).stored_size() * sizeof(Key);
  unsigned bits = std::min(32 - position_bits, kMostTagBits);
  while (bits > 0 &&
         kHeaderBytes + other_bytes + key_bytes + PackedArray::bytes_for(suffixes, position_bits + bits) >
             suffixes * (9 + 2 * unit) / 2)
    --bits;
  return bits;
}

/// `keys` starts with the leaves of the key tree.
void add_tags(std::string_view text, std::span<std::uint32_t> suffixes, std::span<const Key> keys,
              unsigned position_bits, unsigned tag_bits) {
  constexpr std::size_t kAhead = 32;
  for (std::size_t k = 0; k * kKeyGap < suffixes.size() && tag_bits != 0; ++k) {
    threads::poll_cancelled(8 * kKeyGap);
    const Tagger tagger(keys[k], keys[k + 1], tag_bits);
    for (std::size_t i = k * kKeyGap; i < std::min((k + 1) * kKeyGap, suffixes.size()); ++i) {
      const char* ahead = text.data() + suffixes[std::min(i + kAhead, suffixes.size() - 1)];
      __builtin_prefetch(ahead);
      __builtin_prefetch(ahead + Key::kBytes - 1);
      suffixes[i] |= tagger.tag(Key::of(text.substr(suffixes[i]))) << position_bits;
    }
  }
}

}  // namespace

DraftText::DraftText(std::size_t capacity, std::size_t unit, bool continues) : bytes_(capacity), unit_(unit) {
  header_.continues = continues;
}

void DraftText::start_piece() {
  if (!starts_.empty()) {
    store_symbol(end(), unit_, 0);  // The separator's value is chosen when the text is known.
    size_ += unit_;
  }
  starts_.push_back(size_);
}

void DraftText::finish() {
  header_.text_size = size_;
  header_.pieces = starts_.size();
  header_.separator = kNoSeparator;
  if (starts_.size() > 1) choose_separator();
  for (const std::uint32_t start : std::span(starts_).subspan(1))
    store_symbol(&bytes_[start - unit_], unit_, header_.separator);
  const unsigned bits = std::bit_width(size_);
  starts_.resize(header_.pieces + PackedArray::kSpareWords);
  packed_starts_ = {pack_in_place(std::span(starts_).first(header_.pieces), bits).data(), header_.pieces,
                    bits};
}

void DraftText::choose_separator() {
  // The next id is free, and keeps the alphabet of the sort small.
  std::uint32_t largest = 0;
  for (std::size_t at = 0; unit_ != 1 && at < size_; at += unit_)
    largest = std::max(largest, load_symbol(&bytes_[at], unit_));
  header_.separator = largest + std::uint64_t{1};
  if (unit_ != 1 && largest < simd::first_bytes(unit_)) return;

  std::vector<std::uint32_t> counts(unit_ == 1 ? 1 << 8 : 1 << 16);
  for (std::size_t at = 0; at < size_; at += unit_) {
    if (const std::uint32_t symbol = load_symbol(&bytes_[at], unit_); symbol < counts.size())
      ++counts[symbol];
  }
  counts[0] -= starts_.size() - 1;
  // Of equals the highest, which for UTF-8 is a byte that no pattern holds either.
  const auto rarest = std::min_element(counts.rbegin(), counts.rend());
  header_.separator = counts.rend() - rarest - 1;
  header_.separator_in_pieces = *rarest != 0;
}

std::vector<std::uint32_t> DraftText::count_characters(std::size_t gap) {
  std::vector<std::uint32_t> before(size_ / gap + 1);
  for (std::size_t i = 0; i < header_.pieces; ++i) {
    const std::size_t begin = packed_starts_[i];
    const std::size_t end = i + 1 < header_.pieces ? packed_starts_[i + 1] - 1 : size_;
    const std::string_view piece = text().substr(begin, end - begin);
    std::size_t count = 0;
    for (std::size_t at = begin, next = 0; at < end; at = next) {
      next = std::min(end, (at / gap + 1) * gap);
      count += indexing::count_characters(piece, at - begin, next - begin);
      if (next % gap == 0) before[next / gap] = count;
    }
    header_.characters += count;
    header_.last_piece_characters = count;
  }
  return before;
}

std::vector<std::uint32_t> DraftText::sorted_positions() const {
  if (unit_ == 1) return suffix_array(text());
  std::vector<std::uint32_t> ids;
  os::reserve_large(ids, size_ / unit_);
  decode_tokens(text(), unit_, ids);
  std::vector<std::uint32_t> sorted = suffix_array(Symbols(ids));
  for (std::uint32_t& position : sorted) position *= unit_;
  return sorted;
}

bool DraftText::is_separator(std::size_t position) const {
  return packed_starts_[packed_starts_.last_at_most(position + unit_)] == position + unit_;
}

/// Returns the number of suffixes left.
std::size_t DraftText::drop_separators(std::span<std::uint32_t> suffixes) const {
  if (header_.pieces == 1) return suffixes.size();
  const auto first_symbol = [this](std::uint32_t at) {
    return std::uint64_t{load_symbol(&bytes_[at], unit_)};
  };
  const auto first = std::ranges::lower_bound(suffixes, header_.separator, {}, first_symbol);
  const auto last = std::ranges::upper_bound(suffixes, header_.separator, {}, first_symbol);
  const auto kept_end = std::remove_if(
      first, last, [this](std::uint32_t at) { return header_.separator_in_pieces == 0 || is_separator(at); });
  return std::copy(last, suffixes.end(), kept_end) - suffixes.begin();
}

SuffixTables DraftText::sort(std::size_t table_bytes) {
  SuffixTables tables = {{}, {}, sorted_positions()};
  const std::span<std::uint32_t> suffixes(tables.storage.data(), drop_separators(tables.storage));
  const unsigned bits = std::bit_width(size_);
  const unsigned tag_bits = choose_tag_bits(suffixes.size(), unit_, bits, size_ + table_bytes);
  header_.tag_bits = tag_bits;
  tables.keys = KeyTree::build(text(), suffixes);
  add_tags(text(), suffixes, tables.keys, bits, tag_bits);
  tables.suffixes = {pack_in_place(suffixes, bits + tag_bits).data(), suffixes.size(), bits + tag_bits};
  return tables;
}

}  // namespace sennit::detail::indexing
