#include "index/fm/tables.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "sennit/suffix_array.hpp"

namespace sennit::detail::indexing::fm {

Tables::Tables(storage::Container container, Role role)
    : file(std::move(container)),
      header(file.value<Header>(tag_of(role, "header"))),
      blocks(file.section(tag_of(role, "blocks"))),
      entries(file.array<BlockEntry>(tag_of(role, "entry"))),
      ranks(file.array<std::uint32_t>(tag_of(role, "ranks"))) {
  for (const std::string_view name : {"header", "bytes", "counts"}) file.verify(tag_of(role, name));
  const std::size_t size = header.size;
  require(size <= kMaxSuffixArray32 && header.unit <= 4 && std::has_single_bit(header.unit) &&
          size % header.unit == 0 && header.last_row <= size / header.unit);
  read_symbols(role);
  require(entries.size() == block_count(size) &&
          ranks.size() == (superblock_count(size) + 1) * bytes.size() && blocks.size() >= kVectorPadding);
  blocks.remove_suffix(kVectorPadding);
  rows = packed(tag_of(role, "rows"), size / kReadGap + 1, size / header.unit);

  const std::string_view ends = file.section(tag_of(role, "ends"));
  require(ends.size() == 2 * std::min(size, kPlainEnd));
  head = ends.substr(0, ends.size() / 2);
  tail = ends.substr(ends.size() / 2);
  if (role == Role::searched) read_marks();
}

void Tables::read_symbols(Role role) {
  bytes = file.section(tag_of(role, "bytes"));
  const std::span<const std::uint32_t> counts = file.array<std::uint32_t>(tag_of(role, "counts"));
  require(!bytes.empty() && bytes.size() <= 256 && counts.size() == header.unit * bytes.size());
  symbol_of.fill(kNoSymbol);
  for (std::size_t symbol = 0; symbol < bytes.size(); ++symbol)
    symbol_of[static_cast<std::uint8_t>(bytes[symbol])] = symbol;

  const std::size_t tokens = header.size / header.unit;
  std::array<std::size_t, 256> in_earlier_phases = {};
  shifts.reserve(counts.size());
  for (std::size_t phase = 0; phase < header.unit; ++phase) {
    // Row 0, the empty prefix, is the one row that nothing leads to.
    const std::size_t first_row = 1 + phase_after(phase + 1) * tokens;
    std::size_t row = first_row;
    for (std::size_t symbol = 0; symbol < bytes.size(); ++symbol) {
      const std::size_t count = counts[shifts.size()];
      if (phase == 0) first_rows.push_back(row);
      shifts.push_back(row - in_earlier_phases[symbol]);
      in_earlier_phases[symbol] += count;
      row += count;
    }
    require(row == first_row + tokens);
    if (phase == 0) first_rows.push_back(row);
  }
}

void Tables::read_marks() {
  presence = file.array<std::uint64_t>(tag_of(Role::searched, "holds"));
  buckets = file.array<std::uint32_t>(tag_of(Role::searched, "bucket"));
  marks = file.section(tag_of(Role::searched, "marks"));
  require(presence.size() == ranks.size() - bytes.size() && buckets.size() == bucket_count(header) + 1 &&
          marks.size() == header.size / kLocateGap + 1 + kVectorPadding);
  marks.remove_suffix(kVectorPadding);
  lengths = packed(tag_of(Role::searched, "length"), marks.size(), header.size / kLocateGap);
}

PackedArray Tables::packed(storage::Tag tag, std::size_t count, std::size_t most) const {
  const std::string_view section = file.section(tag);
  const unsigned bits = std::bit_width(most);
  require(section.size() == PackedArray::bytes_for(count, bits));
  return {section.data(), count, bits};
}

void Tables::fail() const {
  file.fail("the tables of its compressed text do not fit each other");
}

}  // namespace sennit::detail::indexing::fm
