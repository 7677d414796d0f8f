// How the piece index cuts the words of one length.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace sennit::detail::pass_join {

inline constexpr std::size_t kMostKept = 2;

/// How many pieces make a key for `count` words of `length` characters, which are then cut into
/// k + that many. With 0, the length alone is the key.
std::size_t choose_kept(std::size_t length, std::size_t count, std::size_t k);

/// Appends pieces + 1 ascending offsets, from 0 to `length`. `ids` name the words of that length.
void append_cuts(std::span<const std::string_view> words, std::span<const std::uint32_t> ids,
                 std::size_t length, std::size_t pieces, std::vector<std::uint32_t>& cuts);

}  // namespace sennit::detail::pass_join
