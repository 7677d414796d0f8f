#include "sennit/dictionary.hpp"

#include <algorithm>

#include "dictionary/core.hpp"
#include "dictionary/verifier.hpp"
#include "dictionary/walk.hpp"
#include "os/atomic_file.hpp"
#include "pass_join/piece_search.hpp"
#include "sennit/error.hpp"

namespace sennit {

using namespace detail;

namespace {

using dictionary::Core;
using dictionary::Neighbour;
using dictionary::WordCursor;

template <class Word>
std::vector<WeightedWord> without_weights(std::span<const Word> words) {
  std::vector<WeightedWord> weighted;
  weighted.reserve(words.size());
  for (const Word& word : words) weighted.push_back({word, 0});
  return weighted;
}

void check_id(std::size_t id, std::size_t size) {
  if (id >= size)
    throw ArgumentError("no word has id " + std::to_string(id) + " in a dictionary of " +
                        std::to_string(size));
}

/// The word as it was given. It lasts until the cursor moves.
std::string_view word_at(const Core& core, WordCursor& cursor, std::size_t id) {
  return core.spellings ? core.spellings->word(id) : cursor.seek(id);
}

std::optional<std::size_t> folded_id(const Core& core, const dictionary::Spellings& spellings,
                                     std::string_view word) {
  std::string buffer;
  const std::optional<std::size_t> key = core.hash.find(core.key_of(word, buffer));
  if (!key) return std::nullopt;
  const std::size_t first = spellings.first_id(*key);
  const std::size_t end = spellings.first_id(*key + 1);
  std::size_t low = first;
  for (std::size_t high = end; high - low > 1;) {
    const std::size_t middle = (low + high) / 2;
    (spellings.word(middle) <= word ? low : high) = middle;
  }
  return end - first == 1 || spellings.word(low) == word ? low : core.weights.heaviest(first, end, 1)[0];
}

/// The words within k errors, in no order.
std::vector<Neighbour> neighbours(const Core& core, std::string_view word, std::size_t k,
                                  bool transpositions) {
  std::vector<Neighbour> found;
  if (k == 0) {
    if (const auto id = core.hash.find(word)) found.push_back({static_cast<std::uint32_t>(*id), 0});
    return found;
  }
  const pass_join::PieceIndex* index = core.index_for(k);
  if (index == nullptr && k <= dictionary::kMostWalkErrors)
    return walk(core.words, core.hash, word, k, transpositions);

  dictionary::Verifier verifier(k, transpositions);
  verifier.assign(word);
  WordCursor cursor(core.words);
  if (index == nullptr) {
    for (cursor.seek(0); !cursor.at_end(); cursor.next()) verifier.check(cursor.word(), cursor.id(), found);
    return found;
  }
  pass_join::PieceSearch search(*index, transpositions);
  const auto candidates = search.candidates(word, k);
  found.reserve(candidates.size());
  for (const std::uint32_t id : candidates) core.words.prefetch(id);
  for (const std::uint32_t id : candidates) verifier.check(cursor.seek(id), id, found);
  return found;
}

/// The words within k errors, or within fewer if those are already enough.
std::vector<Neighbour> nearest(const Core& core, std::string_view word, std::size_t k,
                               const SuggestOptions& options) {
  // Up to here each error makes a search several times as costly, so the ones that fall short add little.
  constexpr std::size_t kMostTrialErrors = 3;
  constexpr std::size_t kMostTrialLimit = 64;
  for (std::size_t fewer = 0; fewer < k && fewer <= kMostTrialErrors && options.limit <= kMostTrialLimit;
       ++fewer) {
    std::vector<Neighbour> found = neighbours(core, word, fewer, options.transpositions);
    if (found.size() >= options.limit) return found;
  }
  return neighbours(core, word, k, options.transpositions);
}

}  // namespace

Dictionary::Dictionary(std::shared_ptr<const Core> core) : core_(std::move(core)) {}

Dictionary::Dictionary(std::span<const WeightedWord> words, const DictionaryOptions& options)
    : core_(Core::build(words, options)) {}

Dictionary::Dictionary(std::span<const std::string_view> words, const DictionaryOptions& options)
    : core_(Core::build(without_weights(words), options)) {}

Dictionary::Dictionary(std::span<const std::string> words, const DictionaryOptions& options)
    : core_(Core::build(without_weights(words), options)) {}

Dictionary::Dictionary(std::initializer_list<std::string_view> words, const DictionaryOptions& options)
    : Dictionary(std::span(words.begin(), words.size()), options) {}

std::optional<std::size_t> Dictionary::id(std::string_view word) const {
  return core_->spellings ? folded_id(*core_, *core_->spellings, word) : core_->hash.find(word);
}

std::string Dictionary::word(std::size_t id) const {
  check_id(id, size());
  WordCursor cursor(core_->words);
  return std::string(word_at(*core_, cursor, id));
}

double Dictionary::weight(std::size_t id) const {
  check_id(id, size());
  return core_->weights.weight(id);
}

IdRange Dictionary::prefix_range(std::string_view prefix) const {
  std::string buffer;
  const auto [start, end] = core_->words.prefix_range(core_->key_of(prefix, buffer));
  return {core_->first_id(start), core_->first_id(end)};
}

std::vector<std::string> Dictionary::words(IdRange range) const {
  if (range.start > range.end || range.end > size()) {
    throw ArgumentError("ids " + std::to_string(range.start) + " to " + std::to_string(range.end) +
                        " are not a range in a dictionary of " + std::to_string(size()));
  }
  std::vector<std::string> found;
  found.reserve(range.end - range.start);
  if (core_->spellings) {
    for (std::size_t id = range.start; id < range.end; ++id) found.emplace_back(core_->spellings->word(id));
    return found;
  }
  WordCursor cursor(core_->words);
  for (cursor.seek(range.start); cursor.id() < range.end; cursor.next()) found.emplace_back(cursor.word());
  return found;
}

std::vector<std::string> Dictionary::complete(std::string_view prefix, std::size_t limit) const {
  const auto [start, end] = prefix_range(prefix);
  const std::vector<std::uint32_t> ids = core_->weights.heaviest(start, end, limit);
  std::vector<std::string> found;
  found.reserve(ids.size());
  WordCursor cursor(core_->words);
  for (const std::uint32_t id : ids) found.emplace_back(word_at(*core_, cursor, id));
  return found;
}

std::vector<Suggestion> Dictionary::suggest(std::string_view word, std::size_t k,
                                            const SuggestOptions& options) const {
  std::vector<std::pair<std::size_t, std::uint64_t>> ranked;
  std::string buffer;
  const std::vector<Neighbour> found = nearest(*core_, core_->key_of(word, buffer), k, options);
  ranked.reserve(found.size());
  for (const auto [key, distance] : found) {
    for (std::size_t id = core_->first_id(key), end = core_->first_id(key + 1); id < end; ++id)
      ranked.emplace_back(distance, core_->weights.precedence(id));
  }
  if (options.limit < ranked.size()) {
    std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(options.limit));
    ranked.resize(options.limit);
  }
  std::ranges::sort(ranked);

  std::vector<Suggestion> suggestions;
  suggestions.reserve(ranked.size());
  WordCursor cursor(core_->words);
  for (const auto& [distance, precedence] : ranked) {
    const auto id = static_cast<std::uint32_t>(precedence);
    suggestions.push_back({std::string(word_at(*core_, cursor, id)), distance, id});
  }
  return suggestions;
}

void Dictionary::save(const std::filesystem::path& path) const {
  os::AtomicFile file(path);
  file.write_at(0, core_->file.bytes());
  file.commit();
}

Dictionary Dictionary::load(const std::filesystem::path& path, const LoadOptions& options) {
  return Dictionary(Core::open(
      storage::Container::open(path, storage::FileKind::dictionary, dictionary::kFormatVersion, options)));
}

std::string Dictionary::to_bytes() const {
  return std::string(core_->file.bytes());
}

Dictionary Dictionary::from_bytes(std::string_view bytes) {
  return Dictionary(Core::open(
      storage::Container::from_bytes(bytes, storage::FileKind::dictionary, dictionary::kFormatVersion)));
}

std::size_t Dictionary::size() const noexcept {
  return core_->first_id(core_->words.size());
}

const DictionaryOptions& Dictionary::options() const noexcept {
  return core_->options;
}

std::size_t Dictionary::memory_usage() const noexcept {
  return core_->memory_usage();
}

}  // namespace sennit
