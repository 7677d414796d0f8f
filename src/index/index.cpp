// Opening an index, counting and locating, and reading its documents.
#include "sennit/index.hpp"

#include <algorithm>

#include "index/corpus.hpp"
#include "index/matches.hpp"
#include "index/token_bytes.hpp"
#include "sennit/error.hpp"
#include "threads/cancel.hpp"

namespace sennit {

using namespace detail;
using namespace detail::indexing;

namespace {

/// A batch of patterns as the index holds them.
class IndexedPatterns {
 public:
  IndexedPatterns(const Kind& kind, std::span<const std::string_view> patterns) : patterns_(patterns) {
    kind.require_text("this query");
    if (kind.folds()) convert(kind, patterns);
  }
  IndexedPatterns(const Kind& kind, std::span<const Tokens> patterns) {
    kind.require_tokens("this query");
    convert(kind, patterns);
  }

  std::span<const std::string_view> get() const { return patterns_; }

 private:
  template <class Pattern>
  void convert(const Kind& kind, std::span<const Pattern> patterns) {
    std::string scratch;
    std::vector<std::size_t> sizes;
    sizes.reserve(patterns.size());
    threads::CancelPoll poll;
    for (const Pattern& pattern : patterns) {
      const std::string_view bytes = as_indexed(kind, pattern, scratch);
      sizes.push_back(is_nowhere(bytes) ? SIZE_MAX : bytes.size());
      bytes_ += bytes;
      poll.advance(16 + bytes.size());
    }
    views_.reserve(sizes.size());
    const char* next = bytes_.data();
    for (const std::size_t size : sizes) {
      views_.push_back(size == SIZE_MAX ? kNowhere : std::string_view(next, size));
      next += views_.back().size();
    }
    patterns_ = views_;
  }

  std::span<const std::string_view> patterns_;
  std::string bytes_;
  std::vector<std::string_view> views_;
};

/// The positions in the original text of up to `length` symbols, from a location on.
Range original_range(const Corpus& corpus, Location from, std::size_t length) {
  const Range document = corpus.original().document(from.document);
  const std::size_t size = document.size() / corpus.unit();
  if (from.offset > size) {
    throw ArgumentError("no offset " + std::to_string(from.offset) + " in document " +
                        std::to_string(from.document) + ", which has " + std::to_string(size) +
                        (corpus.kind().has_tokens() ? " tokens" : " bytes"));
  }
  const std::size_t begin = document.begin + from.offset * corpus.unit();
  return {begin, begin + std::min(length, size - from.offset) * corpus.unit()};
}

}  // namespace

Index::Index(std::shared_ptr<const Corpus> corpus) : corpus_(std::move(corpus)) {}

Index Index::open(const std::filesystem::path& folder, const LoadOptions& options) {
  return Index(std::make_shared<const Corpus>(folder, options));
}

std::size_t Index::count(std::string_view pattern, const QueryOptions& options) const {
  std::string scratch;
  return count_matches(*corpus_, chosen_shards(*corpus_, options.shard),
                       as_indexed(corpus_->kind(), pattern, scratch));
}

std::size_t Index::count(Tokens pattern, const QueryOptions& options) const {
  std::string scratch;
  return count_matches(*corpus_, chosen_shards(*corpus_, options.shard),
                       as_indexed(corpus_->kind(), pattern, scratch));
}

std::vector<std::size_t> Index::count(std::span<const std::string_view> patterns,
                                      const QueryOptions& options) const {
  return count_matches(*corpus_, chosen_shards(*corpus_, options.shard),
                       IndexedPatterns(corpus_->kind(), patterns).get(), options.threads);
}

std::vector<std::size_t> Index::count(std::span<const Tokens> patterns, const QueryOptions& options) const {
  return count_matches(*corpus_, chosen_shards(*corpus_, options.shard),
                       IndexedPatterns(corpus_->kind(), patterns).get(), options.threads);
}

std::vector<Location> Index::locate(std::string_view pattern, const QueryOptions& options) const {
  return std::move(locate(std::span(&pattern, 1), options)[0]);
}

std::vector<Location> Index::locate(Tokens pattern, const QueryOptions& options) const {
  return std::move(locate(std::span<const Tokens>(&pattern, 1), options)[0]);
}

std::vector<std::vector<Location>> Index::locate(std::span<const std::string_view> patterns,
                                                 const QueryOptions& options) const {
  return locate_matches(*corpus_, chosen_shards(*corpus_, options.shard),
                        IndexedPatterns(corpus_->kind(), patterns).get(), options.limit, options.threads);
}

std::vector<std::vector<Location>> Index::locate(std::span<const Tokens> patterns,
                                                 const QueryOptions& options) const {
  return locate_matches(*corpus_, chosen_shards(*corpus_, options.shard),
                        IndexedPatterns(corpus_->kind(), patterns).get(), options.limit, options.threads);
}

std::size_t Index::match_length(Location start, std::string_view pattern) const {
  const Corpus& corpus = *corpus_;
  std::string folded;
  const std::string_view bytes = as_indexed(corpus.kind(), pattern, folded);
  if (!corpus.kind().folds() || bytes.empty()) return bytes.size();
  const std::size_t document_end = corpus.document(start.document).end;
  std::string scratch;
  // The match may start at any byte of what the character there has become.
  std::size_t at = corpus.from_original(original_range(corpus, start, 0).begin);
  do {
    const Range match = {at, at + bytes.size()};
    if (match.end <= document_end && corpus.view(match, scratch) == bytes)
      return corpus.original_span(match).size();
  } while (!corpus.is_character_edge(++at));
  throw ArgumentError("the pattern is not at offset " + std::to_string(start.offset) + " of document " +
                      std::to_string(start.document));
}

DocumentSource Index::source(std::size_t document) const {
  return corpus_->source(document);
}

std::string_view Index::note(std::size_t document) const {
  return corpus_->note(document);
}

std::string Index::name(std::size_t document) const {
  const DocumentSource from = source(document);
  if (from.name.empty()) return std::to_string(document);
  std::string name(from.name);
  if (from.line != 0) name.append(":").append(std::to_string(from.line));
  return name;
}

std::size_t Index::document_size(std::size_t document) const {
  return corpus_->original().document(document).size() / corpus_->unit();
}

std::string Index::read(Location from, std::size_t length) const {
  corpus_->kind().require_text("read");
  std::string bytes;
  const std::string_view view = corpus_->original().view(original_range(*corpus_, from, length), bytes);
  if (view.data() != bytes.data() || view.size() != bytes.size()) return std::string(view);
  return bytes;
}

std::vector<std::uint32_t> Index::read_tokens(Location from, std::size_t length) const {
  corpus_->kind().require_tokens("read_tokens");
  std::string scratch;
  std::vector<std::uint32_t> ids;
  decode_tokens(corpus_->view(original_range(*corpus_, from, length), scratch), corpus_->unit(), ids);
  return ids;
}

std::size_t Index::character_offset(Location location) const {
  corpus_->kind().require_text("character_offset");
  return corpus_->original().characters_before(original_range(*corpus_, location, 0).begin);
}

const IndexStats& Index::stats() const noexcept {
  return corpus_->stats();
}

IndexOptions Index::options() const noexcept {
  return corpus_->kind().applied_to({});
}

void Index::verify(const IndexProgress& progress) const {
  std::size_t done = 0;
  for (std::size_t s = 0; s < corpus_->shard_count(); ++s) {
    threads::check_cancelled();
    corpus_->shard(s).file().verify_all();
    done += corpus_->original().shard(s).content_size();
    if (progress) progress(done, stats().bytes);
  }
}

}  // namespace sennit
