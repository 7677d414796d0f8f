// A corpus of documents, indexed once into a folder and then asked how often and where a passage occurs,
// what repeats, and what another text shares with it. A match never crosses documents.
//
// An index holds text or tokens. In one of tokens, every offset and length counts tokens, and a call that
// takes or gives text throws ArgumentError, as does a call with tokens in one of text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/load_options.hpp"
#include "sennit/sequence.hpp"

namespace sennit {

namespace detail::indexing {
class Corpus;
class Builder;
}  // namespace detail::indexing

/// A view of token ids, in integers of any type. An id that is negative or too large for an index is refused
/// in a document, and matches nothing in a query.
struct Tokens {
  explicit Tokens(Sequence its_ids) : ids(its_ids) {}

  Sequence ids;
};

struct IndexOptions {
  /// The most bytes that the build holds at once, however large the corpus or any document; at least
  /// 64 KiB. A shard takes about a seventh of that in text, and a query visits every shard.
  std::size_t memory = std::size_t{2} << 30;
  /// A further limit on the bytes of text in a shard; at least 16.
  std::size_t shard_size = std::numeric_limits<std::size_t>::max();
  /// Shards sorted at once. They share `memory`, so they are smaller.
  std::size_t threads = 1;
  /// Add to the index that is in the folder, instead of replacing it.
  bool append = false;

  // The rest is saved with the index. `append` inherits it, and refuses what the index was built without.

  /// 16 or 32 for an index of tokens. With 0 the first document decides: tokens in integers of up to 16 bits
  /// make it 16, and wider ones 32.
  std::size_t token_bits = 0;
  /// As in FoldOptions; not for tokens. Offsets, lengths and `read` are those of the original text, but
  /// min_length counts folded bytes. A pattern of which folding leaves nothing matches nothing.
  bool ignore_case = false;
  bool ignore_accents = false;
  bool ignore_spacing = false;
  bool ignore_punctuation = false;
  /// An FM-index in place of the text and its suffix array: smaller and slower, and without repeats and
  /// dedup.
  bool compressed = false;
};

struct QueryOptions {
  /// locate gives at most this many places for a pattern: the first ones.
  std::size_t limit = std::numeric_limits<std::size_t>::max();
  /// Only the matches that start in this shard. Over all shards they add up to the whole answer.
  std::optional<std::size_t> shard = std::nullopt;
  /// For a batch of patterns.
  std::size_t threads = 1;
};

struct DocumentQueryOptions {
  /// At most this many documents: the first ones.
  std::size_t limit = std::numeric_limits<std::size_t>::max();
  /// A text pattern also matches in its other_spellings.
  bool normalize = false;
  /// Only the documents that start in this shard.
  std::optional<std::size_t> shard = std::nullopt;
};

/// Is told now and then how many bytes are done. It may throw, to stop the work.
using IndexProgress = std::function<void(std::size_t done, std::size_t total)>;

struct PassageOptions {
  /// In bytes or tokens; at least 1.
  std::size_t min_length = 50;
  IndexProgress progress = nullptr;
  /// For repeats on many shards: the most bytes that it takes to sort the repeated text into one.
  std::size_t memory = std::size_t{2} << 30;
};

/// Where a document came from. The index stores it and does not interpret it.
struct DocumentSource {
  std::string_view name = {};
  /// From 1, or 0 if the document is not a line of `name`.
  std::size_t line = 0;
  /// The field of that line which held the document, if any.
  std::string_view field = {};

  friend bool operator==(const DocumentSource&, const DocumentSource&) = default;
};

/// A byte offset in a document. Documents are numbered from 0, in the order they were added.
struct Location {
  std::size_t document;
  std::size_t offset;

  friend bool operator==(const Location&, const Location&) = default;
};

/// The bytes [start, end) of a text are in the corpus, first at `first`.
struct Passage {
  std::size_t start;
  std::size_t end;
  Location first;

  friend bool operator==(const Passage&, const Passage&) = default;
};

struct Overlap {
  /// In the order of the text. They may overlap, but none lies within another.
  std::vector<Passage> passages;
  /// The bytes of the text that lie in some passage.
  std::size_t covered = 0;
  /// Their share of the text, from 0 to 1. What the index ignores counts on neither side.
  double coverage = 0;
};

/// How much of a test set is in a corpus.
class OverlapSummary {
 public:
  /// Throws ArgumentError unless `min_coverage` is from 0 to 1.
  explicit OverlapSummary(double min_coverage);

  /// Takes the overlap of one more document, and tells whether that is contaminated: whether it has a
  /// passage, and at least min_coverage.
  bool add(const Overlap& overlap);

  std::size_t documents() const noexcept { return documents_; }
  std::size_t contaminated() const noexcept { return contaminated_; }
  /// Of the documents, from 0 to 1.
  double share() const noexcept;

 private:
  double min_coverage_;
  std::size_t documents_ = 0;
  std::size_t contaminated_ = 0;
};

/// What follows a pattern `count` times: a token, or a character as decode_utf8 gives it.
struct Continuation {
  std::uint32_t next;
  std::size_t count;

  friend bool operator==(const Continuation&, const Continuation&) = default;
};

/// The `length` bytes at `first` occur `count` times in all.
struct Repeat {
  Location first;
  std::size_t length;
  std::size_t count;

  friend bool operator==(const Repeat&, const Repeat&) = default;
};

struct IndexStats {
  std::size_t documents = 0;
  std::size_t bytes = 0;       ///< Of text or tokens.
  std::size_t characters = 0;  ///< Of text, as UTF-8 in which each bad byte is a character.
  std::size_t shards = 0;
  std::size_t index_bytes = 0;  ///< Of the files.
  std::size_t tokens = 0;
};

/// An index as it was when opened, whatever is written to its folder later. Copies are cheap; threads may
/// share one. A query that meets damage throws FormatError or answers wrongly; verify finds all damage.
class Index {
 public:
  /// Maps the shards and checks their headers. Throws IoError or FormatError.
  static Index open(const std::filesystem::path& folder, const LoadOptions& options = {});
  /// Indexes documents that are in memory. See IndexWriter.
  static Index build(std::span<const std::string_view> documents, const std::filesystem::path& folder,
                     const IndexOptions& options = {});
  static Index build(std::initializer_list<std::string_view> documents, const std::filesystem::path& folder,
                     const IndexOptions& options = {});
  static Index build(std::span<const Tokens> documents, const std::filesystem::path& folder,
                     const IndexOptions& options = {});
  /// Makes `folder` the index of the documents of all `parts`, which are indexes, without sorting again.
  /// Shards are hard-linked or else copied, so the parts may then be deleted. `folder` may be a part.
  /// Throws ArgumentError for parts whose saved options differ.
  static Index join(std::span<const std::filesystem::path> parts, const std::filesystem::path& folder);
  /// Merges neighbouring small shards of the index in `folder`, within the memory, shard_size and threads of
  /// `options` and as safely as a build. No answer changes.
  static Index compact(const std::filesystem::path& folder, const IndexOptions& options = {},
                       const IndexProgress& progress = nullptr);
  /// Whether compact would remove at least half of the shards, and at least 8.
  bool should_compact(const IndexOptions& options = {}) const;

  /// Occurrences may overlap, and an empty pattern is at every offset. O(m log n) for each shard.
  std::size_t count(std::string_view pattern, const QueryOptions& options = {}) const;
  /// Faster than one at a time, as the searches wait for memory together.
  std::vector<std::size_t> count(std::span<const std::string_view> patterns,
                                 const QueryOptions& options = {}) const;
  /// In order of document and offset.
  std::vector<Location> locate(std::string_view pattern, const QueryOptions& options = {}) const;
  std::vector<std::vector<Location>> locate(std::span<const std::string_view> patterns,
                                            const QueryOptions& options = {}) const;

  std::size_t count(Tokens pattern, const QueryOptions& options = {}) const;
  std::vector<std::size_t> count(std::span<const Tokens> patterns, const QueryOptions& options = {}) const;
  std::vector<Location> locate(Tokens pattern, const QueryOptions& options = {}) const;
  std::vector<std::vector<Location>> locate(std::span<const Tokens> patterns,
                                            const QueryOptions& options = {}) const;
  /// The bytes that the match of `pattern` at `start`, which locate gave, takes in the document. Only folding
  /// makes that differ from the pattern's size.
  std::size_t match_length(Location start, std::string_view pattern) const;

  /// What follows the pattern, commonest first and then by value; at most options.limit. The end of a
  /// document is not listed. If the index folds, the characters are folded.
  std::vector<Continuation> continuations(std::string_view pattern, const QueryOptions& options = {}) const;
  std::vector<Continuation> continuations(Tokens pattern, const QueryOptions& options = {}) const;
  /// The documents, in order, that hold each of `all_of` and, unless it is empty, one of `any_of`. Throws
  /// ArgumentError if both are empty.
  std::vector<std::size_t> documents(std::span<const std::string_view> all_of,
                                     std::span<const std::string_view> any_of,
                                     const DocumentQueryOptions& options = {}) const;
  std::vector<std::size_t> documents(std::span<const Tokens> all_of, std::span<const Tokens> any_of,
                                     const DocumentQueryOptions& options = {}) const;

  /// The passages of `text` that are in the corpus and cannot be extended by a character either way.
  Overlap overlap(std::string_view text, const PassageOptions& options = {}) const;
  Overlap overlap(Tokens text, const PassageOptions& options = {}) const;
  /// The passages that somewhere repeat an earlier one and cannot be extended there by a character either
  /// way. Each is listed once, longest first. Reads the whole index and keeps two bits per byte of text.
  std::vector<Repeat> repeats(const PassageOptions& options = {}) const;
  /// Hands over the corpus without each stretch of min_length bytes that has a whole copy before it,
  /// cutting at character edges only. Every document gets at least one call, in order, and its pieces put
  /// together are what is kept of it. Returns the bytes removed. Costs as repeats does.
  std::size_t dedup(const std::function<void(std::size_t document, std::string_view piece)>& write,
                    const PassageOptions& options = {}) const;
  std::size_t dedup_tokens(
      const std::function<void(std::size_t document, std::span<const std::uint32_t> piece)>& write,
      const PassageOptions& options = {}) const;

  /// These throw ArgumentError for a document that does not exist.
  /// The views are valid while a copy of this index lives.
  DocumentSource source(std::size_t document) const;
  /// What IndexWriter::set_note gave the document, or nothing.
  std::string_view note(std::size_t document) const;
  /// "NAME", "NAME:LINE", or the document's number if it has no name.
  std::string name(std::size_t document) const;
  std::size_t document_size(std::size_t document) const;
  /// Up to `length` bytes. Throws ArgumentError if `from` is past the document's end.
  std::string read(Location from, std::size_t length = std::string_view::npos) const;
  std::vector<std::uint32_t> read_tokens(Location from, std::size_t length = std::string_view::npos) const;
  /// The number of characters in the document that start before `location`. Reads at most 4 KB.
  std::size_t character_offset(Location location) const;

  const IndexStats& stats() const noexcept;
  /// The options that are saved with the index. The others have their defaults.
  IndexOptions options() const noexcept;
  /// Compares every checksum. Throws FormatError, which names the file.
  void verify(const IndexProgress& progress = nullptr) const;

 private:
  explicit Index(std::shared_ptr<const detail::indexing::Corpus> corpus);

  std::shared_ptr<const detail::indexing::Corpus> corpus_;
};

/// Builds an index from documents that arrive in chunks. Until commit returns, the folder holds the old
/// index or none, whatever happens. Every function may throw IoError, after which the writer is closed.
class IndexWriter {
 public:
  /// Creates the folder if need be. Throws IoError if another writer has it.
  explicit IndexWriter(const std::filesystem::path& folder, const IndexOptions& options = {});
  IndexWriter(IndexWriter&&) noexcept;
  IndexWriter& operator=(IndexWriter&&) noexcept;
  /// Without commit, removes what was written.
  ~IndexWriter();

  /// Starts a document with `text`.
  void add(std::string_view text, const DocumentSource& source = {});
  /// Lengthens the last document. Throws ArgumentError if there is none.
  void extend(std::string_view text);
  void add(Tokens tokens, const DocumentSource& source = {});
  void extend(Tokens tokens);
  /// Stores a few bytes with the last document, such as the checksum of the file that ended with it. The
  /// index does not interpret them. Throws ArgumentError if there is no document.
  void set_note(std::string_view note);
  /// The options in force, with those that `append` inherited.
  IndexOptions options() const;
  /// Closes the writer; further calls throw ArgumentError.
  Index commit();

 private:
  std::unique_ptr<detail::indexing::Builder> builder_;
};

}  // namespace sennit
