#include "approximate/key_groups.hpp"

#include <algorithm>
#include <numeric>

#include "shared/string_set.hpp"
#include "simd/words.hpp"

#define SENNIT_KERNEL "approximate/flank_kernel.hpp"
#include "simd/for_each_level.hpp"

namespace sennit::detail::approximate {

KeyGroups::KeyGroups(std::span<const std::string_view> keys, std::span<const Flanks> flanks,
                     std::span<const std::uint64_t> members)
    : matcher_(group(keys, flanks, members)) {}

Matcher KeyGroups::group(std::span<const std::string_view> keys, std::span<const Flanks> flanks,
                         std::span<const std::uint64_t> members) {
  constexpr std::size_t kWidestVector = 64;
  // For each member, the first with its key, and later its group.
  std::vector<std::uint32_t> groups(keys.size());
  std::iota(groups.begin(), groups.end(), 0);
  const StringSet<> set(keys, [&](std::size_t first, std::size_t later) { groups[later] = first; });
  std::vector<std::string_view> distinct;
  for (std::size_t member = 0; member < keys.size(); ++member) {
    const bool is_first = groups[member] == member;
    groups[member] = is_first ? distinct.size() : groups[groups[member]];
    if (is_first) distinct.push_back(keys[member]);
  }

  starts_.resize(distinct.size() + 1);
  for (const std::uint32_t index : groups) ++starts_[index];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  members_.resize(keys.size());
  flanks_.resize(keys.size() + kWidestVector / sizeof(Flanks));
  for (std::size_t member = keys.size(); member-- > 0;) {
    const std::uint32_t place = --starts_[groups[member]];
    members_[place] = members[member];
    flanks_[place] = flanks[member];
    std::ranges::reverse(flanks_[place].before);
  }
  return Matcher(distinct, {.kind = MatchKind::overlapping});
}

std::span<const std::uint64_t> KeyGroups::fitting(std::size_t group, const TextFlanks& text,
                                                  std::vector<std::uint64_t>& room) const {
  const std::span<const std::uint64_t> all = members(group);
  if (room.size() < all.size()) room.resize(2 * all.size());
  return {room.data(), SENNIT_DISPATCH(keep_fitting)(all, &flanks_[starts_[group]], text, room.data())};
}

}  // namespace sennit::detail::approximate
