// The files of an index. See docs/file-formats.md.
#pragma once

#include <cstddef>
#include <cstdint>

#include "storage/container_format.hpp"

namespace sennit::detail::indexing {

/// The newest; see Kind::format_version.
inline constexpr std::uint32_t kFormatVersion = 2;
/// Only folded text depends on Unicode's tables.
inline constexpr std::uint32_t kNoUnicodeVersion = 0;

/// The layout version of the section "keys" and of the tags. A reader that does not know it ignores both.
inline constexpr std::uint32_t kSearchLayout = 1;

/// An entry of the manifest's section "shards". The id, in hex, names the file.
struct ShardEntry {
  std::uint64_t id;
  std::uint64_t fingerprint;
};

inline constexpr std::uint64_t kNoSeparator = 256;

/// A shard's section "header". A shard holds pieces: whole documents, except that the first may continue
/// one and the last may be continued. One separator, a byte or a token, stands between two pieces.
struct ShardHeader {
  std::uint64_t text_size;  ///< With the separators.
  std::uint64_t pieces;
  std::uint64_t continues;  ///< 1 if the first piece continues the last of the shard before.
  /// A value that is absent from the pieces or else their rarest, or kNoSeparator if there is one piece.
  std::uint64_t separator;
  std::uint64_t separator_in_pieces;  ///< 1 if the pieces hold it too.
  std::uint64_t tag_bits;             ///< In each entry of the section "suffixes", above the position.
  std::uint64_t characters;
  std::uint64_t last_piece_characters;

  /// Whether each character of a text is one byte. A compressed shard then leaves "chars" empty.
  bool has_only_single_bytes() const { return characters + pieces - 1 == text_size; }
};

/// The sections of a text. A shard that folds has two texts, with the same pieces.
struct TextTags {
  storage::Tag header;
  storage::Tag text;
  storage::Tag starts;
  storage::Tag marks;
};

inline constexpr TextTags kSearchedText = {"header", "text", "starts", "marks"};
inline constexpr TextTags kOriginalText = {"oheader", "otext", "ostarts", "omarks"};

/// An entry of the section "notes", which are in order of their pieces. The bytes are in "notetext".
struct NoteEntry {
  std::uint64_t piece;
  std::uint64_t start;
  std::uint64_t size;
};

/// An entry of the section "sources", for the pieces from `first_piece` up to the next entry's. Their
/// lines count up from `line`, unless that is 0. The name and then the field are in the section "names".
struct SourceRun {
  std::uint64_t first_piece;
  std::uint64_t line;
  std::uint64_t name_start;
  std::uint64_t name_size;
  std::uint64_t field_size;
};

}  // namespace sennit::detail::indexing
