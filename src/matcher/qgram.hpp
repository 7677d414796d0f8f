// The filter for large lists. Each pattern enters `stride` consecutive q-grams in a Bloom filter, so only
// every stride-th position of the text need be probed: exactly one probe falls on each occurrence's grams.
#pragma once

#include <array>

#include "matcher/anchors.hpp"
#include "matcher/byte_set.hpp"
#include "matcher/filter.hpp"

namespace sennit::detail::matcher {

struct QgramShape {
  static constexpr std::size_t kLongestStride = 64;
  /// The alphabet sieve takes this many positions at a time, so it needs a stride that divides it.
  static constexpr std::size_t kSieveStep = 48;

  /// Which grams are ruled out, many at a time, before they are probed.
  enum class Sieve : std::uint32_t {
    none,
    alphabet,       ///< Those with a byte that no anchor has.
    required_byte,  ///< Also those without required_byte at required_offset. The stride is 1.
    leads,          ///< Those that start with a byte that no anchor starts with. The stride is 1.
  };

  std::uint32_t gram_length;
  std::uint32_t stride;
  std::uint32_t bloom_log;   ///< The Bloom filter has 2^bloom_log words.
  std::uint32_t bloom_bits;  ///< Per gram, in one word: 1 is quickest, 3 makes a big filter smaller.
  std::uint32_t bucket_log;
  Sieve sieve;
  std::uint16_t required_byte;
  std::uint16_t required_offset;
  ByteSet leads;  ///< What an anchor may start with.

  /// Sizes the tables for `patterns` patterns.
  static QgramShape fit(std::size_t patterns, std::size_t gram_length, std::size_t stride);

  std::optional<RequiredByte> required() const {
    if (sieve != Sieve::required_byte) return std::nullopt;
    return RequiredByte{static_cast<char>(required_byte), required_offset};
  }
  AnchorRule rule() const { return {required(), sieve == Sieve::leads ? &leads : nullptr}; }
  /// How many bytes of a gram the sieve tests against the alphabet.
  std::uint32_t sieved_bytes() const { return sieve == Sieve::leads ? 1 : gram_length; }
  double probe_cost() const {
    return costs::kProbe + (gram_length > 8 ? costs::kWideProbe : 0) +
           (bloom_bits > 1 ? costs::kThreeBitProbe : 0) + costs::cache_miss(std::size_t{8} << bloom_log);
  }
};

struct QgramTables {
  /// One gram of one pattern.
  struct Entry {
    PatternId id;
    std::uint8_t offset;  ///< Of the gram in the pattern.
    std::uint8_t length;  ///< Of the pattern, or 255 if it is longer.
    std::uint16_t fingerprint;

    /// Entries with the same span lay their patterns on the same bytes of the text.
    std::uint32_t span() const { return std::uint32_t{length} << 8 | offset; }
  };

  /// Short patterns with a common part, such as a mail domain, crowd one bucket. So a bucket begins with its
  /// runs: this many entries or more with one span, in order of fingerprint. Fewer are sooner tried one by
  /// one.
  static constexpr std::size_t kShortestRun = 16;

  static std::uint16_t fingerprint(const Ends& ends) {
    return static_cast<std::uint16_t>((ends.head * 0x9E3779B97F4A7C15 + ends.tail * 0xD6E8FEB86659FD93) >>
                                      48);
  }
  std::size_t bucket(std::uint64_t hash) const { return GramHash::rehash(hash) >> (64 - shape.bucket_log); }

  QgramShape shape;
  ByteSet alphabet;  ///< Of the anchors.
  Table<std::uint64_t> bloom;
  Table<std::uint32_t> bucket_starts;
  Table<Entry> entries;
  double probe_cost = shape.probe_cost();
};

class QgramFilter final : public Filter {
 public:
  /// No pattern is shorter than gram_length + stride - 1.
  QgramFilter(const PatternSet& patterns, std::span<const PatternId> ids, const QgramShape& shape,
              const AnchorChooser& chooser);
  QgramFilter(TableReader& reader, const PatternSet& patterns);

  void scan(Scan& scan) const override;
  Algorithm algorithm() const override { return Algorithm::qgram; }
  Engine engine() const override {
    if (tables_.shape.sieve == QgramShape::Sieve::leads) return Engine::leads;
    return tables_.shape.required() ? Engine::required_byte : Engine::qgram;
  }
  std::size_t memory_usage() const override;
  void save(TableWriter& writer) const override;

 private:
  QgramTables tables_;
  void (*scan_)(const QgramTables&, Scan&) = nullptr;
};

}  // namespace sennit::detail::matcher
