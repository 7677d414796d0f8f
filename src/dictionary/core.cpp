#include "dictionary/core.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "sennit/error.hpp"
#include "simd/words.hpp"
#include "threads/cancel.hpp"
#include "unicode/ucd.hpp"

namespace sennit::detail::dictionary {
namespace {

constexpr std::uint64_t kAutomaticIndex = UINT64_MAX;
constexpr std::uint64_t kIgnoreCase = 1;
constexpr std::uint64_t kIgnoreAccents = 2;

bool folds(const DictionaryOptions& options) {
  return options.ignore_case || options.ignore_accents;
}

DictionaryOptions read_options(const storage::Container& file) {
  const auto index_k = file.value<std::uint64_t>("options");
  const auto folding = file.format_version() == 1 ? 0 : file.value<std::uint64_t>("folding");
  file.require((index_k == kAutomaticIndex || index_k <= pass_join::PieceIndex::kMostErrors) &&
                   folding <= (kIgnoreCase | kIgnoreAccents),
               "its options are malformed");
  return {index_k == kAutomaticIndex ? std::nullopt : std::optional<std::size_t>(index_k),
          (folding & kIgnoreCase) != 0, (folding & kIgnoreAccents) != 0};
}

/// `words` are distinct and ascending. If they are folded, `given` and `first_ids` are for Spellings.
std::shared_ptr<const Core> assemble(std::span<const std::string_view> words, std::span<const double> weights,
                                     const DictionaryOptions& options,
                                     std::span<const std::string_view> given = {},
                                     std::span<const std::uint32_t> first_ids = {}) {
  const std::size_t index_k = std::min(options.index_k.value_or(0), pass_join::PieceIndex::kMostErrors);
  // Code points are counted, but only folding depends on the Unicode tables.
  storage::ContainerWriter writer(storage::FileKind::dictionary, folds(options) ? kFormatVersion : 1,
                                  folds(options) ? unicode::packed_version() : 0);
  writer.add("options", storage::bytes_of(options.index_k ? std::uint64_t{index_k} : kAutomaticIndex));
  if (folds(options)) {
    writer.add("folding", storage::bytes_of((options.ignore_case ? kIgnoreCase : 0) |
                                            (options.ignore_accents ? kIgnoreAccents : 0)));
    Spellings::write(writer, given, first_ids);
  }
  WordList::write(writer, words);
  Weights::write(writer, weights);
  WordHash::write(writer, words);
  if (index_k != 0)
    writer.add("pieces", storage::bytes_of_array(pass_join::PieceIndex::build(words, index_k)),
               pass_join::PieceIndex::kLayout);
  return std::make_shared<const Core>(
      storage::Container::from_bytes(writer.finish(), storage::FileKind::dictionary, kFormatVersion));
}

/// The positions of `words`, by word and then by position.
std::vector<std::uint32_t> sorted_order(std::span<const WeightedWord> words) {
  // Most comparisons are settled by the first eight bytes, without a trip to the words.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keyed;
  keyed.reserve(words.size());
  for (const auto& [word, weight] : words)
    keyed.emplace_back(__builtin_bswap64(simd::load_word_partial(word.data(), word.size())), keyed.size());
  threads::CancelPoll poll;
  std::stable_sort(keyed.begin(), keyed.end(), [words, &poll](const auto& a, const auto& b) {
    poll.advance(1);
    return a.first != b.first ? a.first < b.first : words[a.second].word < words[b.second].word;
  });
  std::vector<std::uint32_t> order;
  order.reserve(words.size());
  for (const auto& [key, position] : keyed) order.push_back(position);
  return order;
}

void check_size(std::span<const WeightedWord> words) {
  std::size_t total = 0;
  for (const auto& [word, weight] : words) total += word.size() + WordList::kWordOverhead;
  if (total > WordList::kMostBytes) throw ArgumentError("a Dictionary's words must take less than 2 GiB");
}

/// `words` are distinct and ascending, and so stay ascending within each key.
std::shared_ptr<const Core> assemble_folded(std::span<const std::string_view> words,
                                            std::span<const double> weights,
                                            const DictionaryOptions& options) {
  std::deque<std::string> changed;
  std::vector<WeightedWord> folded;
  threads::CancelPoll poll;
  for (const std::string_view word : words) {
    poll.advance(word.size() + 1);
    std::string key = fold(word, {options.ignore_case, options.ignore_accents});
    folded.push_back({key == word ? word : std::string_view(changed.emplace_back(std::move(key))),
                      weights[folded.size()]});
  }
  check_size(folded);

  std::vector<std::string_view> keys;
  std::vector<std::string_view> given;
  std::vector<double> given_weights;
  std::vector<std::uint32_t> first_ids;
  for (const std::uint32_t position : sorted_order(folded)) {
    if (keys.empty() || keys.back() != folded[position].word) {
      keys.push_back(folded[position].word);
      first_ids.push_back(static_cast<std::uint32_t>(given.size()));
    }
    given.push_back(words[position]);
    given_weights.push_back(folded[position].weight);
  }
  first_ids.push_back(static_cast<std::uint32_t>(given.size()));
  return assemble(keys, given_weights, options, given, first_ids);
}

}  // namespace

std::shared_ptr<const Core> Core::build(std::span<const WeightedWord> words,
                                        const DictionaryOptions& options) {
  check_size(words);
  std::vector<std::string_view> distinct;
  std::vector<double> weights;
  for (const std::uint32_t position : sorted_order(words)) {
    if (distinct.empty() || distinct.back() != words[position].word) {
      distinct.push_back(words[position].word);
      weights.push_back(0);
    }
    weights.back() += words[position].weight;
    if (!std::isfinite(weights.back()))
      throw ArgumentError("the weight of word " + std::to_string(position) + " is not finite");
  }
  return folds(options) ? assemble_folded(distinct, weights, options) : assemble(distinct, weights, options);
}

std::shared_ptr<const Core> Core::open(const storage::Container& file) {
  file.verify_all();
  const DictionaryOptions saved_options = read_options(file);
  const bool wants_index = saved_options.index_k.value_or(0) != 0;
  const bool folds_alike = !folds(saved_options) || file.unicode_version() == unicode::packed_version();
  if (folds_alike && WordHash::is_in(file) &&
      (!wants_index || file.has("pieces", pass_join::PieceIndex::kLayout)))
    return std::make_shared<const Core>(file);

  const WordList saved_words(file);
  if (folds(saved_options)) {
    const Spellings spellings(file, saved_words.size());
    const Weights weights(file, spellings.size());
    std::vector<WeightedWord> given(spellings.size());
    for (std::size_t id = 0; id < given.size(); ++id) given[id] = {spellings.word(id), weights.weight(id)};
    return build(given, saved_options);
  }
  const Weights saved_weights(file, saved_words.size());
  std::vector<double> weights(saved_words.size());
  for (std::size_t id = 0; id < weights.size(); ++id) weights[id] = saved_weights.weight(id);
  std::string text;
  return assemble(saved_words.unpack(text), weights, saved_options);
}

Core::Core(storage::Container saved)
    : file(std::move(saved)),
      options(read_options(file)),
      words(file),
      spellings(folds(options) ? std::optional<Spellings>(std::in_place, file, words.size()) : std::nullopt),
      weights(file, first_id(words.size())),
      hash(file, words) {
  if (options.index_k.value_or(0) == 0) return;
  const auto table = file.array<std::uint32_t>("pieces");
  pass_join::PieceIndex::validate(table, words.size(), file);
  index_.emplace(table);
  has_index_ = true;
}

// The automatic index is built once the walks have cost about as much as building it does. Whatever
// follows, the total time is then within about twice the best.
const pass_join::PieceIndex* Core::index_for(std::size_t k) const {
  constexpr std::size_t kAutomaticK = 2;
  constexpr std::size_t kWorkOfWalk[kAutomaticK + 1] = {0, 1, 60};
  constexpr std::size_t kWorkOfBuilding = 3000;
  if (!has_index_) {
    if (options.index_k || k > kAutomaticK) return nullptr;
    const std::size_t work = work_without_index_ += kWorkOfWalk[k];
    if (work < kWorkOfBuilding) return nullptr;
    const std::lock_guard lock(building_);
    if (!has_index_) {
      std::string text;
      own_table_ = pass_join::PieceIndex::build(words.unpack(text), kAutomaticK);
      index_.emplace(own_table_);
      has_index_ = true;
    }
  }
  return index_ && k <= index_->k ? &*index_ : nullptr;
}

std::size_t Core::memory_usage() const {
  return file.bytes().size() + weights.memory_usage() + (has_index_ ? own_table_.size_bytes() : 0);
}

}  // namespace sennit::detail::dictionary
