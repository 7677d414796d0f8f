// One mapped file of an index: some text, its suffix array, and the tables that tell its documents apart.
// Opening reads headers only, so each offset is checked when it is used. Offsets count bytes, also of tokens.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "index/folding.hpp"
#include "index/format.hpp"
#include "index/key_tree.hpp"
#include "index/kind.hpp"
#include "index/packed_array.hpp"
#include "sennit/index.hpp"
#include "storage/container.hpp"

namespace sennit::detail::indexing {

namespace fm {
class FmIndex;
enum class Role;
}  // namespace fm

class DraftText;
struct SuffixTables;

/// Half-open.
struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - begin; }
};

class Shard {
 public:
  /// The most ranks that `starts` takes at once.
  static constexpr std::size_t kMostStarts = 256;

  explicit Shard(const std::filesystem::path& path, const LoadOptions& options = {});
  /// A view of a text that was taken from shards like `model` and sorted in memory. It can only be searched.
  Shard(const Shard& model, const DraftText& text, const SuffixTables& tables);

  /// The text as it was given. If the shard folds, that has its own offsets and cannot be searched.
  Shard original() const;

  const storage::Container& file() const { return file_; }
  const Kind& kind() const { return kind_; }
  std::size_t unit() const { return kind_.unit; }
  const ShardHeader& header() const { return header_; }
  /// With the separators, and without.
  std::size_t text_size() const { return header_.text_size; }
  std::size_t content_size() const { return text_size() - (header_.pieces - 1) * unit(); }
  /// The bytes of a range within the text, perhaps in `scratch`.
  std::string_view view(Range range, std::string& scratch) const;

  /// The ranks of the suffixes that start with a pattern; none for an empty one. Separators are matched like
  /// any other symbol. A batch has up to kSearchBatch patterns.
  Range find(std::string_view pattern) const;
  void find(std::span<const std::string_view> patterns, Range* ranks) const;
  /// Where the matches with these ranks start.
  void starts(Range ranks, std::size_t pattern_size, std::uint32_t* positions) const;
  /// The bytes or tokens that follow the matches of `pattern`, in rising order. Separators may be among them.
  std::vector<Continuation> count_next(std::string_view pattern) const;

  /// For those that walk the suffix array itself. A compressed shard has none of these.
  std::string_view text() const { return text_; }
  /// Every symbol's position but the separators', in suffix order, each under its tag.
  const PackedArray& suffixes() const { return suffixes_; }
  /// Has no levels if the file lacks keys that this release reads.
  const KeyTree& keys() const { return keys_; }
  unsigned position_bits() const { return position_bits_; }

  std::size_t suffix(std::size_t rank) const {
    const std::size_t position = suffixes_[rank] & ((std::size_t{1} << position_bits_) - 1);
    if (position >= text_.size()) [[unlikely]]
      file_.fail("a suffix lies outside the text");
    return position;
  }

  /// Whether a match of `bytes` might run over a separator.
  bool has_separator(std::string_view bytes) const {
    if (header_.pieces == 1) return false;
    return unit() == 1 ? bytes.find(static_cast<char>(header_.separator)) != std::string_view::npos
                       : has_separator_token(bytes);
  }
  /// Whether the `length` bytes at `position` lie within one piece.
  bool is_in_one_piece(std::size_t position, std::size_t length) const {
    return position + length <= piece(piece_at(position)).end;
  }

  Range piece(std::size_t number) const;
  /// A separator counts as the end of the piece before it.
  std::size_t piece_at(std::size_t position) const;
  DocumentSource source(std::size_t piece) const;
  std::string_view note(std::size_t piece) const;
  /// The characters of its piece that start before `position`. Of a shard that folds, ask the original.
  std::size_t characters_before(std::size_t position) const;

  /// Of a shard that folds, and of its original.
  const Marks& marks() const { return marks_; }
  /// How folding stood at the start of the first piece.
  FoldState fold_state() const;

  /// Compares the checksums of all that the documents, their sources and their notes are read from.
  void verify_documents() const;

 private:
  void read_text(const TextTags& tags, fm::Role role);
  void read_suffixes();
  bool has_separator_token(std::string_view bytes) const;
  PackedArray packed(storage::Tag tag, std::size_t size, unsigned bits) const;

  storage::Container file_;
  Kind kind_;
  ShardHeader header_ = {};
  std::string_view text_;
  /// If compressed, this stands for the text, the suffixes and the keys.
  std::shared_ptr<const fm::FmIndex> compressed_;
  unsigned position_bits_ = 0;
  PackedArray suffixes_;
  PackedArray starts_;
  KeyTree keys_;
  std::span<const SourceRun> sources_;
  std::string_view names_;
  std::span<const std::uint32_t> characters_;
  Marks marks_;
};

}  // namespace sennit::detail::indexing
