// The shards of an index as one text. A position counts through all of them, with one unused symbol
// between documents and none at a shard boundary, where a document continues in the next shard.
//
// No suffix array sees across a shard boundary. The few matches that cross one are found by scanning the
// bytes around it, so patterns of any length work and shards need not overlap.
//
// Positions count the bytes of the text that is searched, which may be tokens or folded text.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "index/shard.hpp"
#include "sennit/index.hpp"

namespace sennit::detail::indexing {

class Corpus {
 public:
  explicit Corpus(const std::filesystem::path& folder, const LoadOptions& options = {});
  /// Of shards that are open, and at least one.
  explicit Corpus(std::vector<Shard> shards);

  const Kind& kind() const { return kind_; }
  std::size_t unit() const { return kind_.unit; }
  /// The text as it was given, with its own positions. It is this one, unless this is folded.
  const Corpus& original() const { return original_ ? *original_ : *this; }
  const IndexStats& stats() const { return stats_; }
  const std::vector<ShardEntry>& entries() const { return entries_; }
  std::size_t shard_count() const { return parts_.size(); }
  const Shard& shard(std::size_t s) const { return parts_[s].shard; }
  /// The position of a shard's first byte.
  std::size_t base(std::size_t s) const { return parts_[s].base; }
  /// The document of a shard's first piece.
  std::size_t first_document(std::size_t s) const { return parts_[s].first_document; }
  /// The position of the last document's end.
  std::size_t end() const { return parts_.empty() ? 0 : parts_.back().end(); }

  /// The positions of a document's bytes. Throws ArgumentError if there is no such document.
  Range document(std::size_t number) const;
  DocumentSource source(std::size_t number) const;
  std::string_view note(std::size_t number) const;
  Location location(std::size_t position) const;
  std::size_t characters_before(std::size_t position) const;
  /// In folded text, whether a character of the original starts there. Every token does.
  bool is_character_edge(std::size_t position) const;

  /// The position in the original of the character that holds `position`, and the way back.
  std::size_t to_original(std::size_t position) const;
  std::size_t from_original(std::size_t position) const;
  /// The positions in the original of a match that is not empty.
  Range original_span(Range match) const;
  /// As the caller counts: in the original text, or in tokens.
  Location original_location(std::size_t position) const;

  /// Calls visit(bytes) for each shard's part of `range`, which lies in one document.
  template <class Visit>
  void for_each_piece(Range range, Visit visit) const {
    std::string scratch;
    while (range.size() != 0) {
      const std::string_view piece = first_piece(range, scratch);
      range.begin += piece.size();
      visit(piece);
    }
  }
  /// The bytes of a range in one document. They are in `scratch` unless a file has them as they are.
  std::string_view view(Range range, std::string& scratch) const;

  bool has_boundary_after(std::size_t s) const { return s + 1 < parts_.size() && parts_[s + 1].continues(); }
  /// False if the pattern lacks the two symbols at the boundary after shard s, or there is none.
  bool may_cross_boundary(std::size_t s, std::string_view pattern) const {
    return !parts_[s].across_boundary.empty() &&
           pattern.find(parts_[s].across_boundary) != std::string_view::npos;
  }
  /// The range that holds each stretch of `length` > 0 bytes which starts in shard s and ends beyond it,
  /// and no other. Empty if there is none.
  Range around_boundary(std::size_t s, std::size_t length) const;

 private:
  struct Part {
    Shard shard;
    std::size_t base = 0;
    std::size_t first_document = 0;
    /// What earlier shards hold of the first document.
    std::size_t bytes_before = 0;
    std::size_t characters_before = 0;
    /// The positions where the last piece begins, and where its document ends.
    std::size_t last_piece = 0;
    std::size_t last_document_end = 0;
    /// The last symbol and the next, if they are of one document.
    std::string across_boundary = {};

    bool continues() const { return shard.header().continues != 0; }
    std::size_t end() const { return base + shard.text_size(); }
  };

  void map_shards(const std::filesystem::path& folder, const LoadOptions& options);
  void lay_out();
  std::string_view first_piece(Range range, std::string& scratch) const;
  const Part& part_at(std::size_t position) const;
  const Part& part_where_starts(std::size_t document) const;

  Kind kind_;
  std::vector<ShardEntry> entries_;
  std::vector<Part> parts_;
  IndexStats stats_;
  std::unique_ptr<const Corpus> original_;
};

}  // namespace sennit::detail::indexing
