// An FM-index of one text, mapped from a file: it finds, locates and reads, and needs no copy of the text.
// With a damaged file each call still ends, within the file, and throws FormatError or answers wrongly.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "index/fm/tables.hpp"
#include "index/shard.hpp"

namespace sennit::detail::indexing::fm {

/// A byte or a token, and how often it follows a pattern.
struct Follower {
  std::array<char, 4> bytes;
  std::size_t count;
};

/// A row stands for a prefix of the text, and so a range of rows for the ends of a pattern's occurrences.
/// Patterns are whole tokens. An index of Role::original has only `view`.
class FmIndex {
 public:
  FmIndex(const storage::Container& file, Role role) : tables_(file, role) {}

  std::size_t size() const { return tables_.header.size; }
  std::size_t unit() const { return tables_.header.unit; }

  /// None for an empty pattern.
  Range find(std::string_view pattern) const;
  void find(std::span<const std::string_view> patterns, Range* rows) const;
  /// In the order of their bytes. Every byte or token of the text follows the empty pattern.
  std::vector<Follower> followers(std::string_view pattern) const;

  /// Replaces rows of a pattern of `length` bytes with where it starts. Many at once take less time each.
  void locate(std::span<std::uint32_t> rows, std::size_t length) const;

  /// A range within the text. It is decoded into `scratch`, unless it lies near an end.
  std::string_view view(Range range, std::string& scratch) const;

 private:
  Tables tables_;
};

}  // namespace sennit::detail::indexing::fm
