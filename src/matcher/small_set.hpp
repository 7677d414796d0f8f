// The filter for a few dozen patterns: vector table lookups on the nibbles of their anchors (Teddy).
#pragma once

#include <array>
#include <bit>

#include "matcher/anchors.hpp"
#include "matcher/filter.hpp"

namespace sennit::detail::matcher {

struct SmallSetShape {
  static constexpr std::size_t kWidest = 8;
  static constexpr std::size_t kWidestWithHighNibbles = 5;  // Their tables then fill the vector registers.
  static constexpr double kLookupsWithHighNibbles = 2.3;    // Two, and a shift.

  std::uint32_t width;         ///< Of the anchors, in bytes.
  std::uint32_t high_nibbles;  ///< Whether to test them too. The low ones alone are under half the work.

  double cost_per_byte() const {
    return costs::kTeddyLoop +
           costs::kTeddyLookup * width * (high_nibbles != 0 ? kLookupsWithHighNibbles : 1);
  }
};

struct SmallSetTables {
  static constexpr std::size_t kBuckets = 8;
  static constexpr std::size_t kWidest = SmallSetShape::kWidest;

  struct Member {
    PatternId id;
    std::uint32_t offset;  ///< Of its anchor.
    std::uint64_t anchor;
  };

  struct Masks {
    SmallSetShape shape;
    std::array<std::uint32_t, kBuckets + 1> bucket_starts;
    /// By anchor byte and nibble value: the buckets that have a pattern with that nibble there.
    std::array<std::array<std::uint8_t, 16>, kWidest> low;
    std::array<std::array<std::uint8_t, 16>, kWidest> high;
  };

  /// Verifies the members of `buckets`, a bit each, whose anchor lies at `at`.
  [[gnu::always_inline]] void verify(std::size_t at, unsigned buckets, Scan& scan) const {
    const std::uint64_t anchor =
        simd::load_word_partial(&scan.text[at], scan.text.size() - at) & simd::first_bytes(masks.shape.width);
    scan.budget -= costs::kTeddyCandidate;
    ++scan.candidates;
    for (; buckets != 0; buckets &= buckets - 1) {
      const std::uint32_t* range = &masks.bucket_starts[std::countr_zero(buckets)];
      scan.budget -= std::int64_t{costs::kTeddyAnchor} * (range[1] - range[0]);
      for (const Member& member : members.subspan(range[0], range[1] - range[0])) {
        if (member.anchor == anchor) scan.verify(at - member.offset, member.id);
      }
    }
  }

  Masks masks{};
  Table<Member> members;
};

class SmallSet final : public Filter {
 public:
  /// No pattern is shorter than the width.
  SmallSet(const PatternSet& patterns, std::span<const PatternId> ids, const SmallSetShape& shape,
           const AnchorChooser& chooser);
  SmallSet(TableReader& reader, const PatternSet& patterns);

  void scan(Scan& scan) const override;
  bool rules_out(std::string_view text) const override;
  Algorithm algorithm() const override { return Algorithm::small_set; }
  Engine engine() const override { return Engine::small_set; }
  std::size_t memory_usage() const override { return sizeof *this + tables_.members.size_bytes(); }
  void save(TableWriter& writer) const override;

 private:
  void prepare();
  void scan_bytewise(Scan& scan) const;

  SmallSetTables tables_;
  /// By byte value: in the top `width` bytes, the buckets that reject it at each place of the anchor.
  std::array<std::uint64_t, 256> rejects_{};
  void (*scan_vectors_)(const SmallSetTables&, Scan&) = nullptr;
  bool (*has_survivor_)(const SmallSetTables::Masks&, std::string_view) = nullptr;
  double cost_per_byte_ = 0;
  std::size_t least_for_vectors_ = SIZE_MAX;  ///< The shortest text for the two kernels.
};

}  // namespace sennit::detail::matcher
