#include "matcher/small_set.hpp"

#include <algorithm>
#include <utility>

#include "simd/prefetch.hpp"

#define SENNIT_KERNEL "matcher/small_set_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::matcher {
namespace {

using Member = SmallSetTables::Member;

/// The share of the text's bytes that have each low nibble, and each high one.
using NibbleShares = std::array<std::array<double, 16>, 2>;

// A bucket accepts every mix of its members' nibbles, so each member should join the bucket where it lets
// the least more text through.
class Bucket {
 public:
  double share_added_by(const Member& member, const SmallSetShape& shape, const NibbleShares& shares) const {
    double before = 1;
    double after = 1;
    for (std::size_t nibble = 0; nibble < 2 * std::size_t{shape.width};
         nibble += shape.high_nibbles != 0 ? 1 : 2) {
      before *= accepted_[nibble];
      after *= accepted_[nibble] + gain(member, nibble, shares);
    }
    return after - before;
  }

  void add(const Member& member, const NibbleShares& shares) {
    members.push_back(member);
    for (std::size_t nibble = 0; nibble < values_.size(); ++nibble) {
      accepted_[nibble] += gain(member, nibble, shares);
      values_[nibble] |= 1U << (member.anchor >> 4 * nibble & 15);
    }
  }

  std::vector<Member> members;

 private:
  double gain(const Member& member, std::size_t nibble, const NibbleShares& shares) const {
    const unsigned value = member.anchor >> 4 * nibble & 15;
    return shares[nibble % 2][value] * (~values_[nibble] >> value & 1);
  }

  std::array<unsigned, 2 * SmallSetTables::kWidest> values_{};  // A bit for each that it accepts.
  std::array<double, 2 * SmallSetTables::kWidest> accepted_{};  // Their share of the text.
};

}  // namespace

SmallSet::SmallSet(const PatternSet& patterns, std::span<const PatternId> ids, const SmallSetShape& shape,
                   const AnchorChooser& chooser) {
  const std::size_t width = shape.width;
  NibbleShares shares{};
  for (std::size_t byte = 0; byte < 256; ++byte) {
    shares[0][byte % 16] += chooser.byte_shares()[byte];
    shares[1][byte / 16] += chooser.byte_shares()[byte];
  }
  std::array<Bucket, SmallSetTables::kBuckets> buckets;
  for (PatternId id : ids) {
    const std::size_t offset = chooser.offset_in(patterns[id], 1);
    const Member member = {id, static_cast<std::uint32_t>(offset),
                           simd::load_word_partial(&patterns[id][offset], width)};
    std::ranges::min_element(buckets, {}, [&](const Bucket& bucket) {
      return std::pair(bucket.share_added_by(member, shape, shares), bucket.members.size());
    })->add(member, shares);
  }

  SmallSetTables::Masks& masks = tables_.masks;
  masks.shape = shape;
  os::PageArray<Member> members(ids.size());
  std::uint32_t count = 0;
  for (std::size_t bucket = 0; bucket < buckets.size(); ++bucket) {
    for (const Member& member : buckets[bucket].members) {
      members[count++] = member;
      for (std::size_t i = 0; i < width; ++i) {
        masks.low[i][member.anchor >> 8 * i & 15] |= 1 << bucket;
        masks.high[i][member.anchor >> (8 * i + 4) & 15] |= 1 << bucket;
      }
    }
    masks.bucket_starts[bucket + 1] = count;
  }
  tables_.members = Table(std::move(members));
  prepare();
}

SmallSet::SmallSet(TableReader& reader, const PatternSet& patterns)
    : tables_{reader.value<SmallSetTables::Masks>(), reader.table<Member>()} {
  const SmallSetTables::Masks& masks = tables_.masks;
  require_consistent(
      masks.shape.width >= 1 &&
      masks.shape.width <=
          (masks.shape.high_nibbles != 0 ? SmallSetShape::kWidestWithHighNibbles : SmallSetShape::kWidest) &&
      std::ranges::is_sorted(masks.bucket_starts) && masks.bucket_starts.back() == tables_.members.size());
  for (const Member& member : tables_.members) require_consistent(member.id < patterns.size());
  prepare();
}

void SmallSet::prepare() {
  const SmallSetTables::Masks& masks = tables_.masks;
  const std::size_t first_bit = 64 - 8 * masks.shape.width;
  rejects_.fill(~std::uint64_t{0} << first_bit);
  for (std::size_t bucket = 0; bucket < SmallSetTables::kBuckets; ++bucket) {
    for (std::size_t i = masks.bucket_starts[bucket]; i < masks.bucket_starts[bucket + 1]; ++i) {
      for (std::size_t bit = 0; bit < 8 * std::size_t{masks.shape.width}; bit += 8)
        rejects_[tables_.members[i].anchor >> bit & 255] &= ~(std::uint64_t{1} << (first_bit + bit + bucket));
    }
  }
  cost_per_byte_ = masks.shape.cost_per_byte();
  scan_vectors_ = SENNIT_DISPATCH(small_set_scanner)(masks.shape);
  has_survivor_ = SENNIT_DISPATCH(has_survivor);
  if (scan_vectors_ != nullptr) least_for_vectors_ = SENNIT_DISPATCH(kLeastPositions) + masks.shape.width - 1;
}

// Shift-or on all eight buckets at once: each byte of the state has the buckets that have failed so far at
// one alignment of the anchors, and the top byte is the alignment that ends here.
void SmallSet::scan_bytewise(Scan& scan) const {
  const std::string_view text = scan.text;
  const std::size_t width = tables_.masks.shape.width;
  std::uint64_t failed = ~std::uint64_t{0} << (64 - 8 * width);
#pragma GCC unroll 2
  for (std::size_t at = 0; at < text.size(); ++at) {
    failed = failed << 8 | rejects_[static_cast<std::uint8_t>(text[at])];
    if (failed >= std::uint64_t{0xFF} << 56) [[likely]]
      continue;
    if (scan.exhausted()) return;
    tables_.verify(at + 1 - width, static_cast<unsigned>(~failed >> 56), scan);
  }
}

bool SmallSet::rules_out(std::string_view text) const {
  if (text.size() >= least_for_vectors_) return !has_survivor_(tables_.masks, text);
  std::uint64_t failed = ~std::uint64_t{0} << (64 - 8 * tables_.masks.shape.width);
  std::uint64_t always_failed = failed;
  for (const char byte : text) {
    failed = failed << 8 | rejects_[static_cast<std::uint8_t>(byte)];
    always_failed &= failed;
  }
  return always_failed >> 56 == 0xFF;
}

void SmallSet::save(TableWriter& writer) const {
  writer.add_value(tables_.masks);
  writer.add_table(tables_.members);
}

void SmallSet::scan(Scan& scan) const {
  scan.probing += static_cast<double>(std::ssize(scan.text)) * cost_per_byte_;
  scan.text.size() >= least_for_vectors_ ? scan_vectors_(tables_, scan) : scan_bytewise(scan);
}

}  // namespace sennit::detail::matcher
