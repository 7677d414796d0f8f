// The options that are saved with an index, and a pattern as such an index holds it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "sennit/index.hpp"
#include "sennit/unicode.hpp"
#include "storage/container.hpp"
#include "storage/container_writer.hpp"

namespace sennit::detail::indexing {

/// The section "kind" of a manifest or shard of format 2. Format 1 has the defaults.
struct Kind {
  /// Throws ArgumentError for options that do not go together.
  static Kind of(const IndexOptions& options);
  static Kind read(const storage::Container& file);

  /// The oldest format that can hold it, so that older releases read all that they can.
  std::uint32_t format_version() const { return *this == Kind() ? 1 : 2; }
  void write(storage::ContainerWriter& file) const;

  bool has_tokens() const { return unit != 1; }
  bool folds() const { return folding != 0; }
  /// The section "chars" has an entry at every multiple of this in the text: the characters that start
  /// before it in the same piece. Compressed text is slow to read, and so has more entries.
  std::size_t character_gap() const { return compressed != 0 ? 256 : 4096; }
  FoldOptions fold_options() const;
  /// `options`, with the saved ones replaced by these.
  IndexOptions applied_to(IndexOptions options) const;
  /// Such as "text with ignore_case".
  std::string describe() const;

  /// These throw ArgumentError, which names `call`.
  void require_text(std::string_view call) const;
  void require_tokens(std::string_view call) const;
  void require_uncompressed(std::string_view call) const;

  friend bool operator==(const Kind&, const Kind&) = default;

  /// The bytes of a token, or 1 for text.
  std::uint64_t unit = 1;
  /// From bit 0 up: ignore_case, ignore_accents, ignore_spacing, ignore_punctuation.
  std::uint64_t folding = 0;
  std::uint64_t compressed = 0;
};

/// Stands for a pattern that no such index can hold. It is empty, so searches pass over it, but it is told
/// from the empty pattern by its address.
inline constexpr char kNowhereMark = 0;
inline constexpr std::string_view kNowhere(&kNowhereMark, &kNowhereMark);

inline bool is_nowhere(std::string_view pattern) {
  return pattern.data() == &kNowhereMark;
}

/// The bytes to search for, perhaps in `scratch`, or kNowhere. Throws ArgumentError for the wrong kind.
std::string_view as_indexed(const Kind& kind, std::string_view pattern, std::string& scratch);
std::string_view as_indexed(const Kind& kind, Tokens pattern, std::string& scratch);

}  // namespace sennit::detail::indexing
