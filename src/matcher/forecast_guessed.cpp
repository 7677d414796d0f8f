// The forecast for a matcher's first plan. It must be quick, and need only be fair: if the plan wastes time,
// the text corrects it.
#include <algorithm>
#include <cmath>

#include "matcher/forecast.hpp"
#include "shared/hash_table.hpp"

namespace sennit::detail::matcher {
namespace {

// The share of a text's grams that are like the keys. The rest are gaps, markup and other fields.
constexpr double kLikeShare = 0.25;
// The share of a log that is one mark of those that every line has, in its times, paths and fields; that is
// one of the other marks; and, of a mark that all the keys have, the share that lies in values of their kind.
constexpr double kSeparatorShare = 1.0 / 32;
constexpr double kOtherMarkShare = 1.0 / 256;
constexpr double kValueShare = 0.5;
// The chance that the low nibbles of two letters are equal.
constexpr double kNibbleAgreement = 0.09;

class Guess final : public Forecast {
 public:
  explicit Guess(const PatternSet& keys) : keys_(keys) {
    // The chance that one more byte agrees is about 0.08 for English and 0.25 for DNA. It is taken from
    // pairs of bytes, which suits UTF-8 too.
    constexpr std::size_t kSampledPairs = 4096;
    const std::string_view bytes = keys.all_bytes();
    std::array<std::uint16_t, 4096> seen{};
    double pairs = 0;
    double collisions = 0;
    bool has_spaces = false;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += bytes.size() / kSampledPairs | 1) {
      collisions += seen[simd::load_word<std::uint16_t>(&bytes[at]) * 0x9E3779B1U >> 20]++;
      has_spaces |= bytes[at] == ' ';
      ++pairs;
    }
    // A few keys prove little, so start from English: 6 collisions in 1,000.
    const double rate = std::min(0.5, std::sqrt((collisions + 6) / (pairs * (pairs - 1) / 2 + 1000)));
    agreement_[0] = 1;
    for (std::size_t length = 1; length < agreement_.size(); ++length)
      agreement_[length] = agreement_[length - 1] * rate;
    are_tokens_ = !has_spaces && rate < 0.125;
  }

  bool is_measured() const override { return false; }

  double share_of(char byte) override {
    constexpr std::string_view kSeparators = "\"'(),-./:;<=>[\\]_{|}";
    constexpr std::string_view kOtherMarks = "!#$%&*+?@^`~";
    if (kSeparators.find(byte) != std::string_view::npos) return kSeparatorShare;
    return kOtherMarks.find(byte) != std::string_view::npos ? kOtherMarkShare : 1;
  }

  double share_in_alphabet(std::size_t /*gram_length*/) override { return are_tokens_ ? kLikeShare : 1; }

  double equal_grams(std::span<const PatternId> ids, const QgramShape& shape) override {
    // Text repeats itself more than independent bytes would, and the more so the longer the gram.
    const auto entries = static_cast<double>(ids.size() * shape.stride * shape.gram_length);
    if (const auto required = shape.required())
      return entries * share_of(required->byte) * kValueShare * chance_of_equal_grams(keys_, ids, shape);
    return entries * kLikeShare * agreement_[shape.gram_length];
  }

  double small_set_verifying(std::span<const PatternId> ids, const SmallSetShape& shape) override {
    const double buckets = std::min<double>(static_cast<double>(ids.size()), SmallSetTables::kBuckets);
    const double members = static_cast<double>(ids.size()) / buckets;
    const double agreement = std::max(agreement_[1], shape.high_nibbles != 0 ? 0 : kNibbleAgreement);
    const double accepted = 1 - std::pow(1 - agreement, members);
    const double candidates = buckets * std::pow(accepted, shape.width) / 2;  // Anchors are the rarer grams.
    return candidates * (costs::kTeddyCandidate + costs::kTeddyAnchor * members);
  }

  std::unique_ptr<Filter> build(std::span<const PatternId> ids, const SmallSetShape& shape) override {
    return std::make_unique<SmallSet>(keys_, ids, shape, AnchorChooser(keys_, ids, shape.width, {}));
  }
  std::unique_ptr<Filter> build(std::span<const PatternId> ids, const QgramShape& shape) override {
    // A required byte leaves few anchors to choose from, and fewer keys tell enough about those.
    constexpr std::size_t kKeysForRequiredByte = 2048;
    const std::vector<PatternId> some = spread_sample(ids, shape.required() ? kKeysForRequiredByte : 0);
    return std::make_unique<QgramFilter>(
        keys_, ids, shape, AnchorChooser(keys_, some.empty() ? ids : some, shape.gram_length, {}));
  }

 private:
  const PatternSet& keys_;
  std::array<double, GramHash::kLongest + 1> agreement_{};  // The chance that so many bytes agree.
  bool are_tokens_ = false;  // Words, hashes or numbers, which have other bytes between them.
};

}  // namespace

double short_keys_per_byte(const PatternSet& keys, std::span<const PatternId> ids) {
  constexpr std::size_t kShort = 4;  // A syllable in Latin letters, or any one character.
  constexpr std::size_t kSampledKeys = 128;
  constexpr std::size_t kSampledBytes = 16;
  const auto word_of = [](const char* start, std::size_t length) {
    return (simd::load_word(start) & simd::first_bytes(length)) << 8 | length;
  };
  IntegerMap<std::uint64_t, std::uint8_t> short_keys;
  bool has_short_keys = false;
  for (PatternId id : ids) {
    if (keys[id].size() > kShort) continue;
    short_keys[word_of(keys[id].data(), keys[id].size())] = 1;
    has_short_keys = true;
  }
  if (!has_short_keys) return 0;
  double matches = 0;
  double bytes = 1;
  for (PatternId id : spread_sample(ids, kSampledKeys)) {
    const std::string_view key = keys[id].substr(0, kSampledBytes);
    for (std::size_t at = 0; key.size() > kShort && at < key.size(); ++at, ++bytes) {
      for (std::size_t length = 1; length <= std::min(kShort, key.size() - at); ++length)
        matches += short_keys[word_of(&key[at], length)];
    }
  }
  return matches / bytes;
}

std::unique_ptr<Forecast> guess_from_keys(const PatternSet& keys) {
  return std::make_unique<Guess>(keys);
}

}  // namespace sennit::detail::matcher
