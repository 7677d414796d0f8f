#include "dictionary/tails.hpp"

#include <algorithm>
#include <map>

#include "dictionary/characters.hpp"

namespace sennit::detail::dictionary {
namespace {

constexpr std::size_t kLongestTail = 40;
constexpr std::size_t kSample = 2048;
/// A tail costs each query one more search or a few, which is about what this many candidates cost.
constexpr std::size_t kLeastStrings = 1000;
/// Less than 1% of the sample may be chance.
constexpr std::size_t kLeastSampled = 16;

/// Tails start between words.
bool is_separator(char byte) {
  return std::string_view(" ,-./@_").find(byte) != std::string_view::npos;
}

}  // namespace

Tails::Tails(std::span<const std::string_view> strings, std::size_t k, bool transpositions)
    : k_(k), transpositions_(transpositions) {
  if (k == 0 || strings.size() < kSample) return;
  std::map<std::string_view, std::size_t> counts;
  for (std::size_t i = 0; i < kSample; ++i) {
    const std::string_view string = strings[i * strings.size() / kSample];
    for (std::size_t at = string.size() - std::min(string.size(), kLongestTail); at < string.size(); ++at) {
      // One within k errors of nothing is found everywhere.
      if (is_separator(string[at]) && string.size() - at > k) ++counts[string.substr(at)];
    }
  }
  std::vector<std::pair<std::string_view, std::size_t>> common(counts.begin(), counts.end());
  std::erase_if(common, [&](const auto& tail) {
    return tail.second < std::max(kLeastSampled, kLeastStrings * kSample / strings.size());
  });
  std::ranges::stable_sort(common, std::greater(), [](const auto& tail) { return tail.second; });
  common.resize(std::min<std::size_t>(common.size(), kMostTails));
  std::ranges::stable_sort(common, std::greater(), [](const auto& tail) { return tail.first.size(); });
  std::u32string characters;
  for (const auto& [text, count] : common) {
    unicode::decode_into(text, characters);
    std::ranges::reverse(characters);
    tails_.push_back({text, characters.size(), Masks(characters)});
  }
}

std::uint32_t Tails::cut(std::string_view& string) {
  for (std::uint32_t i = 0; i < tails_.size(); ++i) {
    if (!string.ends_with(tails_[i].text)) continue;
    string.remove_suffix(tails_[i].text.size());
    tails_[i].is_used = true;
    return i + 1;
  }
  has_bare_ = true;
  return 0;
}

void Tails::split(std::u32string_view query, std::vector<Split>& splits) const {
  splits.clear();
  if (has_bare_) splits.push_back({0, query.size(), k_});
  for (std::uint32_t number = 1; number <= tails_.size(); ++number) {
    if (!tails_[number - 1].is_used) continue;
    transpositions_ ? split_at<Edits::osa>(number, query, splits)
                    : split_at<Edits::levenshtein>(number, query, splits);
  }
}

template <Edits kEdits>
void Tails::split_at(std::uint32_t number, std::u32string_view query, std::vector<Split>& splits) const {
  const Tail& tail = tails_[number - 1];
  // errors[i] is the tail's distance from the query's last i characters. k is below the tail's size.
  std::size_t errors[2 * kLongestTail + 1] = {tail.length};
  const std::size_t most = std::min(query.size(), tail.length + k_);
  MyersColumn<std::uint64_t, kEdits> column = {~std::uint64_t{0}};
  for (std::size_t i = 1; i <= most; ++i) {
    Horizontal<std::uint64_t> across = {};
    column.step(tail.reversed.positions(query[query.size() - i]), across);
    errors[i] = errors[i - 1] + change_of_row(across, tail.length - 1);
  }
  for (std::size_t i = 0; i <= most; ++i) {
    // A split next to one with an error less finds nothing more than that does.
    if (errors[i] > k_ || (i > 0 && errors[i - 1] < errors[i]) || (i < most && errors[i + 1] < errors[i]))
      continue;
    // A swap across the split is one error, but counts on both sides.
    splits.push_back({number, query.size() - i, std::min(k_, k_ - errors[i] + (transpositions_ ? 1 : 0))});
  }
}

}  // namespace sennit::detail::dictionary
