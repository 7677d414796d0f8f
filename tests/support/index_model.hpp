// Every query of an index of text, folded text or tokens, by its definition. The fuzzer uses it too.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "sennit/index.hpp"
#include "sennit/unicode.hpp"
#include "unicode/utf8.hpp"

namespace sennit::test {

/// A document or a pattern.
struct ModelText {
  static ModelText of_tokens(const std::u32string& ids) {
    ModelText model = {ids, ids, {}, {}, std::vector<bool>(ids.size() + 1, true)};
    for (std::size_t at = 0; at <= ids.size(); ++at) model.starts.push_back(at);
    model.ends = model.starts;
    return model;
  }

  static ModelText of_text(std::string_view text, const FoldOptions& options) {
    ModelText model = of_tokens(widened(text));
    if (!(options.ignore_case || options.ignore_accents || options.ignore_spacing ||
          options.ignore_punctuation)) {
      for (std::size_t at = 0; at < text.size(); ++at)
        model.is_edge[at] = detail::unicode::is_character_edge(text, at);
      return model;
    }
    model = {widened(text), widened(fold(text, options)), {}, {0}, {}};
    std::size_t last_kept = 0;
    bool takes_in_more = false;
    for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
      end = at + detail::unicode::decode(text, at).length;
      const std::size_t size = fold(text.substr(0, end), options).size();
      if (size > model.starts.size()) {
        last_kept = model.starts.size();
        takes_in_more = true;
      } else if (options.ignore_punctuation &&
                 fold(text.substr(at, end - at), {.ignore_punctuation = true}).empty()) {
        takes_in_more = false;
      }
      while (model.starts.size() < size) {
        model.is_edge.push_back(model.starts.size() == last_kept);
        model.starts.push_back(at);
        model.ends.push_back(end);
      }
      if (takes_in_more) std::fill(model.ends.begin() + last_kept + 1, model.ends.end(), end);
    }
    model.is_edge.push_back(true);
    model.starts.push_back(text.size());
    return model;
  }

  static std::u32string widened(std::string_view bytes) {
    std::u32string wide;
    for (const char byte : bytes) wide += static_cast<std::uint8_t>(byte);
    return wide;
  }

  std::u32string given;
  std::u32string searched;
  /// For each offset in `searched`: where a match that starts or ends there does in `given`.
  std::vector<std::size_t> starts;
  std::vector<std::size_t> ends;
  std::vector<bool> is_edge;
};

class ModelIndex {
 public:
  struct Match {
    std::size_t document;
    std::size_t at;
  };

  ModelIndex(std::vector<ModelText> documents, bool has_tokens)
      : documents_(std::move(documents)), has_tokens_(has_tokens) {}

  std::vector<Match> scan(std::u32string_view pattern) const {
    std::vector<Match> found;
    for (std::size_t d = 0; d < documents_.size(); ++d) {
      for (std::size_t at = 0; (at = documents_[d].searched.find(pattern, at)) != pattern.npos; ++at)
        found.push_back({d, at});
    }
    return found;
  }

  Location location(Match match) const {
    return {match.document, documents_[match.document].starts[match.at]};
  }
  std::size_t length(Match match, std::size_t size) const {
    return documents_[match.document].ends[match.at + size] - location(match).offset;
  }

  std::vector<Location> locate(const ModelText& pattern) const {
    std::vector<Location> places;
    for (std::size_t d = 0; pattern.given.empty() && d < documents_.size(); ++d) {
      for (std::size_t at = 0; at <= documents_[d].given.size(); ++at) places.push_back({d, at});
    }
    if (pattern.searched.empty()) return places;
    for (const Match match : scan(pattern.searched)) places.push_back(location(match));
    return places;
  }

  std::vector<Continuation> continuations(const ModelText& pattern) const {
    if (pattern.searched.empty() && !pattern.given.empty()) return {};
    std::map<std::uint32_t, std::size_t> counts;
    for (const auto [d, at] : scan(pattern.searched)) {
      const std::u32string& text = documents_[d].searched;
      const std::size_t end = at + pattern.searched.size();
      if (end == text.size()) continue;
      const std::size_t from = end - std::min<std::size_t>(end, 3);
      const std::string around(text.begin() + from, text.begin() + std::min(end + 4, text.size()));
      if (has_tokens_) {
        ++counts[text[end]];
      } else if (end != at || detail::unicode::is_character_edge(around, end - from)) {
        ++counts[detail::unicode::decode(around, end - from).value];
      }
    }
    std::vector<Continuation> found;
    found.reserve(counts.size());
    for (const auto& [next, count] : counts) found.push_back({next, count});
    std::ranges::stable_sort(found, std::greater(), &Continuation::count);
    return found;
  }

  std::vector<std::size_t> documents(const std::vector<ModelText>& all_of,
                                     const std::vector<ModelText>& any_of) const {
    std::vector<std::size_t> found;
    for (std::size_t d = 0; d < documents_.size(); ++d) {
      const auto is_held = [&](const ModelText& pattern) {
        return pattern.given.empty() ||
               (!pattern.searched.empty() &&
                documents_[d].searched.find(pattern.searched) != std::u32string::npos);
      };
      if (std::ranges::all_of(all_of, is_held) && (any_of.empty() || std::ranges::any_of(any_of, is_held)))
        found.push_back(d);
    }
    return found;
  }

  std::vector<Passage> overlap(const ModelText& text, std::size_t least) const {
    std::vector<Passage> passages;
    for (const auto [start, end] : longest_copies(text, documents_.size(), least))
      passages.push_back({text.starts[start], text.ends[end], location(scan(part(text, start, end))[0])});
    return passages;
  }

  std::vector<Repeat> repeats(std::size_t least) const {
    std::set<std::u32string_view> repeated;
    for (std::size_t d = 0; d < documents_.size(); ++d) {
      for (const auto [start, end] : longest_copies(documents_[d], d, least))
        repeated.insert(part(documents_[d], start, end));
    }
    std::vector<Repeat> repeats;
    for (const std::u32string_view text : repeated) {
      const std::vector<Match> matches = scan(text);
      repeats.push_back({location(matches[0]), length(matches[0], text.size()), matches.size()});
    }
    std::ranges::sort(repeats, {}, [](const Repeat& r) {
      return std::tuple(~r.length, r.first.document, r.first.offset, r.count);
    });
    return repeats;
  }

  std::vector<std::u32string> dedup(std::size_t least) const {
    std::vector<std::u32string> kept;
    for (const ModelText& text : documents_) {
      std::vector<bool> cut(text.searched.size());
      for (std::size_t at = 0; at + least <= cut.size(); ++at) {
        if (occurs_before(part(text, at, at + least), kept.size(), at + 1 - std::min(at + 1, least)))
          std::fill_n(cut.begin() + at, least, true);
      }
      kept.push_back(cut.empty() ? text.given : U"");
      for (std::size_t at = 0, end = 1; at < cut.size(); at = end++) {
        while (!text.is_edge[end]) ++end;
        const std::size_t from = at == 0 ? 0 : text.starts[at];
        if (std::count(cut.begin() + at, cut.begin() + end, false) != 0)
          kept.back() += text.given.substr(from, text.starts[end] - from);
      }
    }
    return kept;
  }

 private:
  static std::u32string_view part(const ModelText& text, std::size_t start, std::size_t end) {
    return std::u32string_view(text.searched).substr(start, end - start);
  }

  bool occurs_before(std::u32string_view pattern, std::size_t document, std::size_t offset) const {
    for (std::size_t d = 0; d < document; ++d) {
      if (documents_[d].searched.find(pattern) != pattern.npos) return true;
    }
    return document < documents_.size() && documents_[document].searched.find(pattern) < offset;
  }

  /// The parts of `text`, as the document with that number, that have an earlier copy and lie in no other.
  std::vector<Interval> longest_copies(const ModelText& text, std::size_t document, std::size_t least) const {
    std::vector<Interval> parts;
    for (std::size_t start = 0, reached = 0; start < text.searched.size(); ++start) {
      std::size_t best = 0;
      for (std::size_t end = std::max(start + least, reached + 1);
           text.is_edge[start] && end <= text.searched.size() &&
           occurs_before(part(text, start, end), document, start);
           ++end) {
        if (text.is_edge[end]) best = reached = end;
      }
      if (best != 0) parts.push_back({start, best});
    }
    return parts;
  }

  std::vector<ModelText> documents_;
  bool has_tokens_;
};

/// Asks an index and its model the same. Texts are given as one symbol for each byte or token.
class IndexCheck {
 public:
  IndexCheck(const Index& index, const std::vector<std::u32string>& documents)
      : index_(index), documents_(documents), model_(models(documents), has_tokens()) {}

  /// Each returns the name of the first query that is wrong, or "".
  std::string_view reading() const {
    if (index_.stats().documents != documents_.size()) return "stats";
    for (std::size_t d = 0; d < documents_.size(); ++d) {
      if (index_.document_size(d) != documents_[d].size()) return "document_size";
      for (const std::size_t at : {std::size_t{0}, documents_[d].size() / 2}) {
        const std::vector<std::uint32_t> ids =
            has_tokens() ? index_.read_tokens({d, at}) : std::vector<std::uint32_t>();
        const std::u32string got =
            has_tokens() ? std::u32string(ids.begin(), ids.end()) : ModelText::widened(index_.read({d, at}));
        if (got != documents_[d].substr(at)) return "read";
      }
    }
    return "";
  }

  std::string_view searching(const std::vector<std::u32string>& patterns, std::size_t least) const {
    const std::vector<ModelText> texts = models(patterns);
    if (has_tokens()) return searching(std::vector<Tokens>(patterns.begin(), patterns.end()), texts, least);
    std::vector<std::string> bytes;
    for (const ModelText& text : texts) {
      const std::string& pattern = bytes.emplace_back(text.given.begin(), text.given.end());
      for (const ModelIndex::Match match :
           text.searched.empty() ? std::vector<ModelIndex::Match>() : model_.scan(text.searched)) {
        // Two matches may start in one character, and the first is meant.
        if (match.at != 0 && model_.location({match.document, match.at - 1}) == model_.location(match))
          continue;
        if (index_.match_length(model_.location(match), pattern) !=
            model_.length(match, text.searched.size()))
          return "match_length";
      }
    }
    return searching(std::vector<std::string_view>(bytes.begin(), bytes.end()), texts, least);
  }

  std::string_view repeating(std::size_t least) const {
    const std::vector<Repeat> repeats = model_.repeats(least);
    if (index_.repeats({least}) != repeats) return "repeats";
    if (index_.repeats({.min_length = least, .memory = 0}) != repeats) return "repeats without memory";
    std::vector<std::u32string> kept(documents_.size());
    std::size_t size =
        has_tokens()
            ? index_.dedup_tokens([&](std::size_t d, auto ids) { kept[d].append(ids.begin(), ids.end()); },
                                  {least})
            : index_.dedup([&](std::size_t d, auto bytes) { kept[d] += ModelText::widened(bytes); }, {least});
    for (const std::u32string& text : kept) size += text.size();
    const bool adds_up = size == (has_tokens() ? index_.stats().tokens : index_.stats().bytes);
    return kept == model_.dedup(least) && adds_up ? "" : "dedup";
  }

 private:
  bool has_tokens() const { return index_.options().token_bits != 0; }

  std::vector<ModelText> models(const std::vector<std::u32string>& texts) const {
    const IndexOptions saved = index_.options();
    const FoldOptions options = {saved.ignore_case, saved.ignore_accents, false, saved.ignore_spacing,
                                 saved.ignore_punctuation};
    std::vector<ModelText> models;
    models.reserve(texts.size());
    for (const std::u32string& text : texts)
      models.push_back(has_tokens() ? ModelText::of_tokens(text)
                                    : ModelText::of_text(std::string(text.begin(), text.end()), options));
    return models;
  }

  template <class Pattern>
  std::string_view searching(const std::vector<Pattern>& patterns, const std::vector<ModelText>& texts,
                             std::size_t least) const {
    const std::span<const Pattern> all = patterns;
    const std::vector<std::size_t> counts = index_.count(all);
    const std::vector<std::vector<Location>> places = index_.locate(all);
    for (std::size_t i = 0; i < all.size(); ++i) {
      std::vector<Location> expected = model_.locate(texts[i]);
      if (counts[i] != expected.size() || index_.count(all[i]) != expected.size()) return "count";
      if (places[i] != expected) return "locate";
      expected.resize(std::min<std::size_t>(expected.size(), 2));
      if (index_.locate(all[i], {.limit = 2}) != expected) return "locate with a limit";
      std::vector<Continuation> next = model_.continuations(texts[i]);
      if (index_.continuations(all[i]) != next) return "continuations";
      next.resize(std::min<std::size_t>(next.size(), 2));
      if (index_.continuations(all[i], {.limit = 2}) != next) return "continuations with a limit";
      if (index_.overlap(all[i], {least}).passages != model_.overlap(texts[i], least)) return "overlap";

      // The patterns from here on: up to two that must all be held, and then up to two of which one must.
      const std::size_t middle = std::min(all.size(), i + i % 3);
      const std::size_t end = std::min(all.size(), middle + (middle == i ? 2 : i / 3 % 3));
      const auto select = [&](const DocumentQueryOptions& options) {
        return index_.documents(all.subspan(i, middle - i), all.subspan(middle, end - middle), options);
      };
      std::vector<std::size_t> holders = model_.documents({texts.begin() + i, texts.begin() + middle},
                                                          {texts.begin() + middle, texts.begin() + end});
      std::vector<std::size_t> by_shard;
      for (std::size_t s = 0; s < index_.stats().shards; ++s)
        std::ranges::copy(select({.shard = s}), std::back_inserter(by_shard));
      if (select({}) != holders || by_shard != holders) return "documents";
      holders.resize(std::min<std::size_t>(holders.size(), 1));
      if (select({.limit = 1}) != holders) return "documents with a limit";
    }
    return "";
  }

  Index index_;
  std::vector<std::u32string> documents_;
  ModelIndex model_;
};

}  // namespace sennit::test
