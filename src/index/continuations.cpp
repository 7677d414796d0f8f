// What follows a pattern. A shard counts the bytes or tokens that do; a character of several bytes is found
// by asking again with its first bytes added to the pattern.
#include <algorithm>
#include <array>

#include "index/corpus.hpp"
#include "index/matches.hpp"
#include "index/token_bytes.hpp"
#include "sennit/index.hpp"
#include "unicode/utf8.hpp"

namespace sennit {

using namespace detail;
using namespace detail::indexing;

namespace {

using Continuations = std::vector<Continuation>;

/// Those that lie in shard s, like the match before them.
Continuations next_within_shard(const Corpus& corpus, std::size_t s, std::string_view pattern) {
  const Shard& shard = corpus.shard(s);
  Continuations found = shard.count_next(pattern);
  if (shard.header().pieces == 1) return found;
  const bool has_separator = shard.has_separator(pattern);
  for (Continuation& continuation : found) {
    if (!has_separator && continuation.next != shard.header().separator) continue;
    continuation.count = 0;
    if (shard.header().separator_in_pieces == 0) continue;
    std::string longer = std::string(pattern).append(shard.unit(), '\0');
    store_symbol(&longer[pattern.size()], shard.unit(), continuation.next);
    const ShardMatches matches(corpus, s, longer);
    continuation.count = matches.count() - matches.crossing_count();
  }
  std::erase_if(found, [](const Continuation& continuation) { return continuation.count == 0; });
  return found;
}

/// The bytes or tokens that follow, in rising order.
Continuations next_symbols(const Corpus& corpus, Range shards, std::string_view pattern) {
  const std::size_t unit = corpus.unit();
  Continuations all;
  std::size_t merged = 0;
  const auto merge = [&] {
    if (!std::ranges::is_sorted(all, {}, &Continuation::next))
      std::ranges::sort(all, {}, &Continuation::next);
    merged = 0;
    for (const Continuation continuation : all) {
      if (merged != 0 && all[merged - 1].next == continuation.next) {
        all[merged - 1].count += continuation.count;
      } else {
        all[merged++] = continuation;
      }
    }
    all.resize(merged);
  };
  for (std::size_t s = shards.begin; s < shards.end; ++s) {
    if (all.size() > 4 * merged && s > shards.begin + 1) merge();
    const Continuations within = next_within_shard(corpus, s, pattern);
    all.insert(all.end(), within.begin(), within.end());
    const Range boundary = corpus.around_boundary(s, pattern.size() + unit);
    if (boundary.size() == 0) continue;
    std::string scratch;
    const std::string_view bytes = corpus.view(boundary, scratch);
    for (const std::size_t at : find_all_aligned(bytes.substr(0, bytes.size() - unit), pattern, unit))
      all.push_back({load_symbol(&bytes[at + pattern.size()], unit), 1});
  }
  merge();
  return all;
}

/// `text` ends with the first bytes of a character, from `start` on. Appends the characters that they begin,
/// and returns the sum of their counts.
std::size_t complete_character(const Corpus& corpus, Range shards, const std::string& text, std::size_t start,
                               Continuations& characters) {
  std::size_t total = 0;
  for (const auto [byte, count] : next_symbols(corpus, shards, text)) {
    if (!unicode::is_continuation(static_cast<char>(byte))) continue;
    const std::string longer = text + static_cast<char>(byte);
    if (const char32_t character = unicode::decode(longer, start).value; character < unicode::kBadByte) {
      characters.push_back({character, count});
      total += count;
    } else if (longer.size() - start < unicode::kMaxCharacterBytes) {
      total += complete_character(corpus, shards, longer, start, characters);
    }
  }
  return total;
}

Continuations next_characters(const Corpus& corpus, Range shards, std::string_view pattern) {
  Continuations characters;
  std::array<std::size_t, 256> bad_bytes = {};
  for (const auto [byte, count] : next_symbols(corpus, shards, pattern)) {
    if (byte < 0x80) {
      characters.push_back({byte, count});
      continue;
    }
    const std::string text = std::string(pattern) + static_cast<char>(byte);
    const std::size_t whole =
        byte < 0xC0 ? 0 : complete_character(corpus, shards, text, pattern.size(), characters);
    bad_bytes[byte] = count - std::min(count, whole);
  }
  // The empty pattern also matches inside characters, and the bytes that follow it there are not bad.
  for (const auto [character, count] : std::span(characters).first(pattern.empty() ? characters.size() : 0)) {
    char bytes[unicode::kMaxCharacterBytes];
    for (const char byte : std::span(bytes + 1, unicode::encode(character, bytes))) {
      std::size_t& bad = bad_bytes[static_cast<std::uint8_t>(byte)];
      bad -= std::min(bad, count);
    }
  }
  for (std::uint32_t byte = 0x80; byte < bad_bytes.size(); ++byte) {
    if (bad_bytes[byte] != 0) characters.push_back({unicode::kBadByte + byte, bad_bytes[byte]});
  }
  return characters;
}

Continuations commonest_next(const Corpus& corpus, std::string_view pattern, const QueryOptions& options) {
  const Range shards = chosen_shards(corpus, options.shard);
  if (is_nowhere(pattern)) return {};
  Continuations found = corpus.kind().has_tokens() ? next_symbols(corpus, shards, pattern)
                                                   : next_characters(corpus, shards, pattern);
  const auto is_commoner = [](const Continuation& a, const Continuation& b) {
    return a.count != b.count ? a.count > b.count : a.next < b.next;
  };
  if (options.limit < found.size()) {
    std::nth_element(found.begin(), found.begin() + options.limit, found.end(), is_commoner);
    found.resize(options.limit);
  }
  std::sort(found.begin(), found.end(), is_commoner);
  return found;
}

}  // namespace

std::vector<Continuation> Index::continuations(std::string_view pattern, const QueryOptions& options) const {
  std::string scratch;
  return commonest_next(*corpus_, as_indexed(corpus_->kind(), pattern, scratch), options);
}

std::vector<Continuation> Index::continuations(Tokens pattern, const QueryOptions& options) const {
  std::string scratch;
  return commonest_next(*corpus_, as_indexed(corpus_->kind(), pattern, scratch), options);
}

}  // namespace sennit
