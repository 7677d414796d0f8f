#include "index/fm/build.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <string>
#include <utility>

#include "index/fm/block_encoder.hpp"
#include "index/packed_array.hpp"
#include "index/token_bytes.hpp"
#include "os/pages.hpp"
#include "sennit/suffix_array.hpp"
#include "threads/cancel.hpp"

namespace sennit::detail::indexing::fm {
namespace {

using storage::bytes_of_array;

/// The bytes that a text uses, numbered in order.
struct UsedBytes {
  UsedBytes(std::string_view text, std::size_t unit) {
    std::vector<std::array<std::uint32_t, 256>> by_phase(unit);
    threads::cancellable_for(0, text.size(), [&](std::size_t i) {
      ++by_phase[i & (unit - 1)][static_cast<std::uint8_t>(text[i])];
    });
    for (std::size_t byte = 0; byte < 256; ++byte) {
      if (std::ranges::all_of(by_phase, [byte](const auto& phase) { return phase[byte] == 0; })) continue;
      symbol_of[byte] = bytes.size();
      bytes += static_cast<char>(byte);
    }
    // Even the empty text has a block, and so needs a symbol to fill it.
    if (bytes.empty()) bytes += '\0';
    for (const auto& phase : by_phase) {
      for (const char byte : bytes) counts.push_back(phase[static_cast<std::uint8_t>(byte)]);
    }
  }

  std::string bytes;
  std::array<std::uint8_t, 256> symbol_of = {};
  /// For each phase and symbol.
  std::vector<std::uint32_t> counts;
};

/// A prefix of the text is known by where it starts in the reversed text.
using Prefixes = std::vector<std::uint32_t>;

/// The prefixes of phase 0 in the order of their rows, but for the empty one.
Prefixes sort_prefixes(std::string_view reversed, std::size_t unit) {
  if (unit == 1) return suffix_array(reversed);
  std::vector<std::uint32_t> keys;
  os::reserve_large(keys, reversed.size() / unit);
  decode_tokens(reversed, unit, keys);
  Prefixes prefixes = suffix_array(Symbols(keys));
  for (std::uint32_t& start : prefixes) start *= unit;
  return prefixes;
}

/// Gathers the BWT into blocks, and appends them to the file.
class BwtWriter {
 public:
  BwtWriter(storage::ContainerWriter& file, Role role, std::string_view reversed, const UsedBytes& used)
      : file_(file), role_(role), reversed_(reversed), used_(used), encoder_(used.bytes.size()) {
    file_.add(tag_of(role_, "blocks"));
  }

  /// Adds the symbol that follows each prefix, and calls visit(symbol, the prefix with that symbol).
  template <class Visit>
  void add(std::span<const std::uint32_t> prefixes, Visit visit) {
    // Rows between asking for a byte of the text and using it: enough to cover a miss.
    constexpr std::size_t kRowsAhead = 48;
    // Locals, which stores of bytes cannot alias.
    const char* const reversed = reversed_.data();
    std::size_t filled = filled_;
    for (std::size_t i = 0; i < prefixes.size(); ++i) {
      __builtin_prefetch(reversed + prefixes[std::min(i + kRowsAhead, prefixes.size() - 1)]);
      const std::uint32_t start = prefixes[i];
      if (start == 0) {
        last_row_ = encoder_.entries().size() * kBlock + filled;
        continue;
      }
      const std::uint8_t symbol = used_.symbol_of[static_cast<std::uint8_t>(reversed[start - 1])];
      visit(symbol, start - 1);
      block_[filled++] = symbol;
      if (filled < kBlock) continue;
      threads::poll_cancelled(8 * kBlock);
      file_.append(encoder_.encode(block_));
      filled = 0;
    }
    filled_ = filled;
  }

  /// Returns the row of the whole text.
  std::size_t finish() {
    // No query counts as far as this filling.
    std::fill(block_.begin() + filled_, block_.end(), std::uint8_t{block_[0]});
    file_.append(encoder_.encode(block_));
    file_.append(std::string(kVectorPadding, '\0'));
    encoder_.finish();
    file_.add(tag_of(role_, "entry"), bytes_of_array(encoder_.entries()));
    file_.add(tag_of(role_, "ranks"), bytes_of_array(encoder_.ranks()));
    if (role_ == Role::searched) file_.add(tag_of(role_, "holds"), bytes_of_array(encoder_.presence()));
    return last_row_;
  }

 private:
  storage::ContainerWriter& file_;
  Role role_;
  std::string_view reversed_;
  const UsedBytes& used_;
  BlockEncoder encoder_;
  std::array<std::uint8_t, kBlock> block_ = {};
  std::size_t filled_ = 0;
  std::size_t last_row_ = 0;
};

/// Only phase 0 has been sorted. Each later phase is a counting sort of the one before, by the next symbol.
void add_phases(BwtWriter& bwt, const Header& header, const UsedBytes& used, Prefixes prefixes) {
  const auto empty_prefix = static_cast<std::uint32_t>(header.size);
  Prefixes longer = os::large_vector<std::uint32_t>(header.unit == 1 ? 0 : prefixes.size());
  for (std::size_t phase = 0; phase < header.unit; ++phase, prefixes.swap(longer)) {
    const auto add_phase = [&](auto visit) {
      if (phase == 0) bwt.add({&empty_prefix, 1}, visit);
      bwt.add(prefixes, visit);
    };
    if (phase + 1 == header.unit) return add_phase([](std::uint8_t, std::uint32_t) {});
    const auto counts = std::span(used.counts).subspan(phase * used.bytes.size(), used.bytes.size());
    std::array<std::uint32_t, 256> places = {};
    std::exclusive_scan(counts.begin(), counts.end(), places.begin(), std::uint32_t{0});
    add_phase([&](std::uint8_t symbol, std::uint32_t prefix) { longer[places[symbol]++] = prefix; });
  }
}

void write_samples(storage::ContainerWriter& file, Role role, const Header& header,
                   const Prefixes& prefixes) {
  static_assert(kReadGap % kLocateGap == 0);
  std::vector<std::uint32_t> buckets(bucket_count(header) + 1);
  std::vector<std::uint8_t> marks(header.size / kLocateGap + 1);
  std::vector<std::uint32_t> marked_lengths(marks.size());
  std::vector<std::uint32_t> rows(header.size / kReadGap + 1);
  // The empty prefix has the first mark, and its row and length are zeros.
  std::size_t marked = buckets[1] = 1;
  threads::cancellable_for(1, prefixes.size() + 1, [&](std::size_t row) {
    const std::size_t length = header.size - prefixes[row - 1];
    if (length % kLocateGap != 0) return;
    ++buckets[row / kMarkBucket + 1];
    marks[marked] = row % kMarkBucket;
    marked_lengths[marked++] = length / kLocateGap;
    if (length % kReadGap == 0) rows[length / kReadGap] = row;
  });
  file.add(tag_of(role, "rows"), pack_in_place(rows, std::bit_width(header.size / header.unit)));
  if (role == Role::original) return;
  std::partial_sum(buckets.begin(), buckets.end(), buckets.begin());
  file.add(tag_of(role, "bucket"), bytes_of_array(buckets));
  file.add(tag_of(role, "marks"), bytes_of_array(marks));
  file.append(std::string(kVectorPadding, '\0'));
  file.add(tag_of(role, "length"), pack_in_place(marked_lengths, std::bit_width(header.size / kLocateGap)));
}

}  // namespace

void write_index(storage::ContainerWriter& file, Role role, std::span<char> text, std::size_t unit) {
  const std::string_view view(text.data(), text.size());
  const std::size_t plain = std::min(text.size(), kPlainEnd);
  file.add(tag_of(role, "ends"), view.substr(0, plain));
  file.append(view.substr(text.size() - plain));
  const UsedBytes used(view, unit);
  file.add(tag_of(role, "bytes"), used.bytes);
  file.add(tag_of(role, "counts"), bytes_of_array(used.counts));

  std::ranges::reverse(text);
  Prefixes prefixes = sort_prefixes(view, unit);
  Header header = {text.size(), unit, 0};
  write_samples(file, role, header, prefixes);
  BwtWriter bwt(file, role, view, used);
  add_phases(bwt, header, used, std::move(prefixes));
  header.last_row = bwt.finish();
  file.add(tag_of(role, "header"), storage::bytes_of(header));
}

}  // namespace sennit::detail::indexing::fm
