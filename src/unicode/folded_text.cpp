#include "unicode/folded_text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "simd/words.hpp"
#include "unicode/utf8.hpp"
#include "unicode/word_edges.hpp"

namespace sennit {

using namespace detail;

namespace {

// An accent or punctuation there is kept: without it, the bad bytes on its two sides could join into a
// character.
bool follows_bad_byte(std::string_view text, std::size_t at) {
  return at > 0 && unicode::decode(text, unicode::character_start(text, at - 1)).value >= unicode::kBadByte;
}

/// The second stage writes what it keeps of text[from, end) from out[size] on. It reads whole blocks.
struct Squeeze {
  std::string_view text;
  std::size_t from;
  bool after_bad_byte;  ///< What comes before the text.
  LineEnd line_end;
  std::string_view upcoming;  ///< The original text to fetch meanwhile, as the first stage would wait for it.
  char* out;
  std::size_t size;
  unicode::SqueezedBlock* next_block;
};

/// Of the punctuation in the block at `at`, that which follows no bad byte.
std::uint64_t without_kept_marks(const unicode::FoldTable& table, const Squeeze& job, std::size_t at,
                                 std::uint64_t marks) {
  for (std::uint64_t left = table.options().ascii ? 0 : marks; left != 0; left &= left - 1) {
    const std::size_t mark = at + std::countr_zero(left);
    if (mark < job.text.size() && (mark == 0 ? job.after_bad_byte : follows_bad_byte(job.text, mark)))
      marks ^= left & -left;
  }
  return marks;
}

constexpr std::uint64_t kOnes = 0x0101010101010101;

/// For each 8-bit mask, the numbers of its bits, one to a byte, and how many they are.
constexpr auto kKeptLanes = [] {
  std::array<std::uint64_t, 256> lanes{};
  for (unsigned mask = 1; mask < 256; ++mask)
    lanes[mask] = lanes[mask & (mask - 1)] << 8 | std::countr_zero(mask);
  return lanes;
}();
constexpr auto kKeptCounts = [] {
  std::array<std::uint8_t, 256> counts{};
  for (unsigned mask = 0; mask < 256; ++mask) counts[mask] = static_cast<std::uint8_t>(std::popcount(mask));
  return counts;
}();

/// The position of the set bit that has `rank` others below it, as if ones followed the word.
std::size_t select_bit(std::uint64_t word, std::size_t rank) {
  std::uint64_t counts = word - (word >> 1 & 0x55 * kOnes);
  counts = (counts & 0x33 * kOnes) + (counts >> 2 & 0x33 * kOnes);
  const std::uint64_t totals = ((counts + (counts >> 4)) & 0x0F * kOnes) * kOnes;  // Up to each byte.
  if (rank >= totals >> 56) return 64 + rank - (totals >> 56);
  const int shift = std::countr_zero(((totals | 0x80 * kOnes) - (rank + 1) * kOnes) & 0x80 * kOnes) - 7;
  return shift + (kKeptLanes[word >> shift & 255] >> 8 * (rank - (totals << 8 >> shift & 255)) & 7);
}

}  // namespace
}  // namespace sennit

#define SENNIT_KERNEL "unicode/fold_kernel.hpp"
#include "simd/for_each_level.hpp"
#define SENNIT_KERNEL "unicode/squeeze_kernel.hpp"
#include "os/per_thread.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::unicode {

namespace {

// Indexing the blocks of a window takes as long as so many binary searches of them.
constexpr std::size_t kSearchesPerIndex = 16;
constexpr std::size_t kSlack = 128;  // The kernels read and write whole vectors.

}  // namespace

void FoldedText::restart(std::size_t start) {
  changes_.clear();
  bytes_ = "";
  mapped_size_ = block_count_ = searches_ = 0;
  start_ = end_ = start;
}

void FoldedText::extend(const FoldTable& table, std::string_view text, std::size_t end, LineEnd line_end) {
  constexpr std::size_t kMostGrowth = 3;  // The two bytes of ΐ become six.
  constexpr std::size_t kStep = 1 << 12;  // So that both stages work in the first cache.
  while (end_ < end) {
    const std::size_t stop = end - end_ <= kStep ? end : character_start(text, end_ + kStep);
    const std::size_t from = mapped_size_;
    const std::size_t room = from + kMostGrowth * (stop - end_) + kSlack;
    if (mapped_.size() < room) mapped_.resize(room);
    mapped_size_ = SENNIT_DISPATCH(fold_range)(table, text, end_, stop, mapped_.data(), from, changes_);
    end_ = stop;
    if (table.squeezes()) {
      squeeze(table, text, from, line_end);
    } else {
      bytes_ = {mapped_.data(), mapped_size_};
    }
  }
}

void FoldedText::squeeze(const FoldTable& table, std::string_view text, std::size_t from, LineEnd line_end) {
  const std::size_t added = mapped_size_ - from;
  if (squeezed_.size() < bytes_.size() + added + kSlack) squeezed_.resize(bytes_.size() + added + kSlack);
  if (blocks_.size() <= block_count_ + added / 64 + 1) blocks_.resize(block_count_ + added / 64 + 2);
  Squeeze job = {{mapped_.data(), mapped_size_},
                 from,
                 follows_bad_byte(text, start_),
                 line_end,
                 text.substr(end_),
                 squeezed_.data(),
                 bytes_.size(),
                 &blocks_[block_count_]};
  SENNIT_DISPATCH(squeeze_range)(table, job);
  bytes_ = {squeezed_.data(), job.size};
  block_count_ = job.next_block - blocks_.data();
  blocks_[block_count_].squeezed_start = SIZE_MAX;
  block_before_.clear();
}

std::size_t FoldedText::unsqueezed(std::size_t folded) const {
  if (block_count_ == 0 || folded < blocks_[0].squeezed_start) return folded;
  const SqueezedBlock* block = blocks_.data();
  if (block_before_.empty() && ++searches_ >= kSearchesPerIndex) index_blocks();
  if (block_before_.empty()) {
    for (std::size_t count = block_count_; count > 1; count -= count / 2)
      block += block[count / 2].squeezed_start <= folded ? count / 2 : 0;
  } else {
    block += block_before_[folded / 64];
    block += block[1].squeezed_start <= folded ? 1 : 0;
    while (block[1].squeezed_start <= folded) ++block;
  }
  return block->mapped_start + select_bit(block->kept, folded - block->squeezed_start);
}

void FoldedText::index_blocks() const {
  block_before_.assign(bytes_.size() / 64 + 2, 0);
  for (std::size_t i = 0; i < block_count_; ++i) block_before_[(blocks_[i].squeezed_start + 63) / 64] = i;
  for (std::size_t i = 1; i < block_before_.size(); ++i)
    block_before_[i] = std::max(block_before_[i], block_before_[i - 1]);
}

std::vector<Change>::const_iterator FoldedText::first_change_past(std::size_t mapped) const {
  return std::ranges::upper_bound(changes_, mapped, {}, &Change::folded_end);
}

FoldedText::Origin FoldedText::look_up(std::size_t mapped) const {
  const auto next = first_change_past(mapped);
  if (next != changes_.end() && next->folded_start < mapped) return {next->original_end, true};
  if (next == changes_.begin()) return {start_ + mapped, false};
  return {next[-1].original_end + (mapped - next[-1].folded_end), false};
}

std::size_t FoldedText::end_before_punctuation(const FoldTable& table, std::string_view text,
                                               std::size_t folded) const {
  const std::size_t next = origin(folded).offset;
  if (kIsAsciiWord[static_cast<std::uint8_t>(text[next - 1])] && text[next - 1] != '_') return next;
  const bool decodes = !table.options().ascii;
  std::size_t at = origin(decodes ? before_change(character_start(bytes_, folded - 1)) : folded - 1).offset;
  do {
    at += decodes ? decode(text, at).length : 1;
  } while (at < next && !table.removes_as_punctuation(decode(text, at).value));
  return std::min(at, next);
}

std::size_t FoldedText::before_change(std::size_t folded) const {
  const std::size_t mapped = unsqueezed(folded);
  const auto next = first_change_past(mapped);
  return next != changes_.end() && next->folded_start < mapped ? folded - (mapped - next->folded_start)
                                                               : folded;
}

}  // namespace sennit::detail::unicode

std::string sennit::fold(std::string_view text, const FoldOptions& options) {
  constexpr std::size_t kPiece = 1 << 14;
  const unicode::FoldTable& table = unicode::FoldTable::of(options);
  auto& piece = detail::os::per_thread<unicode::FoldedText>();
  std::string result;
  for (std::size_t at = 0; at < text.size(); at = piece.original_end()) {
    piece.restart(at);
    piece.extend(table, text,
                 text.size() - at <= kPiece ? text.size() : unicode::character_start(text, at + kPiece));
    const bool repeats_space =
        options.ignore_spacing && result.ends_with(' ') && piece.bytes().starts_with(' ');
    result += piece.bytes().substr(repeats_space ? 1 : 0);
  }
  return result;
}
