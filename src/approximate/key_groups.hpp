// An exact search for keys that many patterns share. A Matcher finds each distinct key once, and vectors
// compare the text on both sides of it with what each pattern has there, without reading the patterns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "sennit/matcher.hpp"

namespace sennit::detail::approximate {

/// The sketch of a pattern on both sides of a key. Zero fits any character.
struct Flanks {
  static constexpr std::size_t kSize = 8;
  /// With more errors than this, nearly all flanks fit.
  static constexpr std::size_t kMostErrors = 7;

  char before[kSize];
  char after[kSize];
};

/// A text's sketch on both sides of a key. `slack` more bytes may be read on each side of each.
struct TextFlanks {
  const char* before;
  const char* after;
  /// The errors if they may be indels, or else 0. At most Flanks::kMostErrors.
  std::size_t slack;
  std::size_t errors;
};

class KeyGroups {
 public:
  /// Three lists of one length. The keys are not empty, and a member is any number that the caller wants
  /// back.
  KeyGroups(std::span<const std::string_view> keys, std::span<const Flanks> flanks,
            std::span<const std::uint64_t> members);

  /// Finds every occurrence of every key, with its group as the id.
  const Matcher& matcher() const { return matcher_; }
  std::span<const std::uint64_t> members(std::size_t group) const {
    return std::span(members_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
  }
  /// Call at each match of a batch, with those from it on: fetches the groups of some that follow.
  void prefetch(std::span<const Match> upcoming) const {
    constexpr std::size_t kAhead = 4;
    if (upcoming.size() <= 2 * kAhead) return;
    __builtin_prefetch(&starts_[upcoming[2 * kAhead].id]);
    __builtin_prefetch(&flanks_[starts_[upcoming[kAhead].id]]);
    __builtin_prefetch(&members_[starts_[upcoming[kAhead].id]]);
  }
  /// The members whose flanks fit the text's, held in `room`.
  std::span<const std::uint64_t> fitting(std::size_t group, const TextFlanks& text,
                                         std::vector<std::uint64_t>& room) const;

 private:
  Matcher group(std::span<const std::string_view> keys, std::span<const Flanks> flanks,
                std::span<const std::uint64_t> members);

  std::vector<std::uint32_t> starts_;
  std::vector<std::uint64_t> members_;
  /// In the order of members_, with `before` reversed. A whole vector may be read from any of them.
  std::vector<Flanks> flanks_;
  Matcher matcher_;
};

}  // namespace sennit::detail::approximate
