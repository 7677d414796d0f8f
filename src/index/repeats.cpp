// repeats and dedup. See passages.hpp.
#include <algorithm>
#include <deque>
#include <tuple>
#include <unordered_set>

#include "index/corpus.hpp"
#include "index/later_copies.hpp"
#include "index/passages.hpp"
#include "index/repeated_text.hpp"
#include "index/token_bytes.hpp"
#include "sennit/index.hpp"
#include "threads/cancel.hpp"

namespace sennit {

using namespace detail;
using namespace detail::indexing;

namespace {

/// Hands over the bytes that are kept, and returns the number of symbols removed.
std::size_t remove_later_copies(const Corpus& corpus, const PassageOptions& options,
                                const std::function<void(std::size_t, std::string_view)>& write) {
  corpus.kind().require_uncompressed("dedup");
  const std::size_t length = checked_length(options);
  const std::size_t unit = corpus.unit();
  // A copy that overlaps its original does not count: removing it would cut into the original.
  const BitVector copies = find_later_copies(corpus, length, length, options.progress);
  const auto is_edge = [&](std::size_t at) { return corpus.is_character_edge(at * unit); };
  std::size_t removed = 0;
  for (std::size_t number = 0; number < corpus.stats().documents; ++number) {
    const Range searched = corpus.document(number);
    const Range document = corpus.original().document(number);
    threads::poll_cancelled(64 + document.size() / 8);
    bool written = false;
    const auto keep = [&](Range range) {
      corpus.original().for_each_piece(range, [&](std::string_view piece) {
        write(number, piece);
        written = true;
      });
    };
    std::size_t kept_from = document.begin;
    // What folding drops goes with the character before it, or at the start with the one after it.
    const auto in_original = [&](std::size_t at) {
      return at == searched.begin ? kept_from : std::clamp(corpus.to_original(at), kept_from, document.end);
    };
    corpus.shard(0).file().require(document.begin <= document.end, "its documents are out of order");
    for_each_covered(copies, length, {searched.begin / unit, searched.end / unit}, [&](Range symbols) {
      const Range cut = in_bytes(shrink_to_edges(symbols, is_edge), unit);
      if (cut.size() == 0) return;
      const std::size_t begin = in_original(cut.begin);
      keep({std::exchange(kept_from, begin), begin});
      kept_from = in_original(cut.end);
      removed += kept_from - begin;
    });
    keep({kept_from, document.end});
    if (!written) write(number, {});
  }
  return removed / unit;
}

}  // namespace

std::vector<Repeat> Index::repeats(const PassageOptions& options) const {
  const Corpus& corpus = *corpus_;
  corpus.kind().require_uncompressed("repeats");
  const std::size_t length = checked_length(options);
  const std::size_t unit = corpus.unit();
  BitVector repeated;
  const BitVector copies =
      find_later_copies(corpus, length, 1, options.progress, corpus.shard_count() > 1 ? &repeated : nullptr);
  RepeatedText text(corpus, repeated, length, options.memory);

  std::vector<Repeat> repeats;
  std::unordered_set<std::string_view> listed;
  std::deque<std::string> listed_across_boundaries;
  const auto is_edge = [&](std::size_t at) { return corpus.is_character_edge(at * unit); };
  std::string scratch;
  const auto has_copy = [&](Range range) {
    const std::string_view bytes = corpus.view(in_bytes(range, unit), scratch);
    return listed.contains(bytes) || text.has_match_before(bytes, range.begin * unit);
  };
  for_each_run(copies, length, corpus.end() / unit, [&](Range run) {
    for (const Range passage : longest_passages(run, length, has_copy, is_edge)) {
      std::string_view bytes = corpus.view(in_bytes(passage, unit), scratch);
      if (listed.contains(bytes)) continue;
      if (bytes.data() == scratch.data()) bytes = listed_across_boundaries.emplace_back(bytes);
      listed.insert(bytes);
      const std::size_t first = text.first_match(bytes);
      repeats.push_back({corpus.original_location(first),
                         corpus.original_span({first, first + bytes.size()}).size() / unit,
                         text.count(bytes)});
    }
    if (options.progress) options.progress(stats().bytes, stats().bytes);
  });
  std::ranges::sort(repeats, [](const Repeat& a, const Repeat& b) {
    return std::tie(b.length, a.first.document, a.first.offset, a.count) <
           std::tie(a.length, b.first.document, b.first.offset, b.count);
  });
  return repeats;
}

std::size_t Index::dedup(const std::function<void(std::size_t, std::string_view)>& write,
                         const PassageOptions& options) const {
  corpus_->kind().require_text("dedup");
  return remove_later_copies(*corpus_, options, write);
}

std::size_t Index::dedup_tokens(const std::function<void(std::size_t, std::span<const std::uint32_t>)>& write,
                                const PassageOptions& options) const {
  constexpr std::size_t kBytesAtOnce = std::size_t{1} << 16;
  corpus_->kind().require_tokens("dedup_tokens");
  std::vector<std::uint32_t> ids;
  return remove_later_copies(*corpus_, options, [&](std::size_t document, std::string_view piece) {
    for (std::size_t at = 0; at == 0 || at < piece.size(); at += kBytesAtOnce) {
      decode_tokens(piece.substr(at, kBytesAtOnce), corpus_->unit(), ids);
      write(document, ids);
    }
  });
}

}  // namespace sennit
