// Search with errors and with wildcards, straight from the definitions. The fuzz targets use these too.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "sennit/approximate.hpp"
#include "sennit/unicode.hpp"
#include "sennit/wildcard.hpp"
#include "unicode/utf8.hpp"

namespace sennit::test::inexact {

using namespace detail;

/// A text as the characters that are compared.
struct Symbols {
  std::string folded;
  std::u32string values;
  /// For each symbol and for the end: its offset in `folded`, and that of its character in the original.
  std::vector<std::size_t> offsets;
  std::vector<std::size_t> origins;

  template <class Options>
  Symbols(std::string_view text, const Options& options) {
    const bool on_bytes = options.unit == Unit::bytes;
    const auto decode = [&](std::string_view bytes, std::size_t at) {
      return on_bytes ? unicode::Character{static_cast<unsigned char>(bytes[at]), 1}
                      : unicode::decode(bytes, at);
    };
    for (std::size_t at = 0; at < text.size(); at += decode(text, at).length) {
      std::string piece(text.substr(at, decode(text, at).length));
      if (options.ignore_case) piece = fold(piece, {true, false, on_bytes});
      for (std::size_t i = 0; i < piece.size(); i += decode(piece, i).length) {
        values += decode(piece, i).value;
        offsets.push_back(folded.size() + i);
        origins.push_back(at);
      }
      folded += piece;
    }
    offsets.push_back(folded.size());
    origins.push_back(text.size());
  }

  std::size_t size() const { return values.size(); }
  bool is_edge(std::size_t at) const { return at == 0 || origins[at] != origins[at - 1]; }
  std::size_t next_edge(std::size_t at) const { return is_edge(at) ? at : next_edge(at + 1); }

  /// By symbol, without their ends.
  std::vector<Line> lines(LineEnd line_end) const {
    if (line_end == LineEnd::none) return {{0, size()}};
    std::vector<Line> result;
    for (std::size_t start = 0; start < size();) {
      const std::size_t end = std::min(values.find(line_end == LineEnd::nul ? U'\0' : U'\n', start), size());
      const bool has_return =
          line_end == LineEnd::lf_or_crlf && start < end && end < size() && values[end - 1] == '\r';
      result.push_back({start, has_return ? end - 1 : end});
      start = end + 1;
    }
    return result;
  }

  template <class Options>
  bool allows(Line span, Line line, const Options& options) const {
    if (options.whole_lines) return span == line;
    return !options.whole_words ||
           is_whole_word(folded, offsets[span.start], offsets[span.end], options.unit == Unit::bytes);
  }
};

inline bool covers(char32_t code, char32_t base) {
  // By letter, a bit for each base that it stands for.
  static constexpr auto kBasesOf = [] {
    std::array<unsigned, 256> sets{};
    for (const std::string_view entry : {"AA", "CC", "GG", "TT", "UT", "RAG", "YCT", "SCG", "WAT", "KGT",
                                         "MAC", "BCGT", "DAGT", "HACT", "VACG", "NACGT"}) {
      for (const char one : entry.substr(1)) sets[entry[0] + 32] = sets[entry[0]] |= 1U << (one - 'A');
    }
    return sets;
  }();
  return kBasesOf.at(base) != 0 && (kBasesOf.at(base) & ~kBasesOf.at(code)) == 0;
}

/// For each end in the line, by symbol, the least distance and the leftmost start that attains it.
inline std::vector<ApproximateMatch> naive_ends(const Symbols& text, Line line, const std::u32string& pattern,
                                                const ApproximateOptions& options, bool on_bases) {
  using Cell = std::uint64_t;  // Distance * kError + start, so the least is the best.
  constexpr Cell kError = 1 << 24;
  constexpr std::size_t kFar = 1 << 16;
  const Cell gap = options.substitutions_only ? kFar * kError : kError;
  const auto least = [](Cell a, Cell b) { return a < b ? a : b; };
  std::vector<Cell> column(pattern.size() + 1, kFar * kError);
  std::vector<ApproximateMatch> ends;
  for (std::size_t end = line.start; end <= line.end; ++end) {
    Cell diagonal = column[0];
    column[0] = text.allows({end, line.end}, line, options) ? end : diagonal + gap;
    const char32_t symbol = end > line.start ? text.values[end - 1] : 0;
    for (std::size_t row = 1; row <= pattern.size(); ++row) {
      const bool same = on_bases ? covers(pattern[row - 1], symbol) : pattern[row - 1] == symbol;
      const Cell after_gap = least(column[row], column[row - 1]) + gap;
      diagonal = std::exchange(column[row], least(diagonal + (same ? 0 : kError), after_gap));
    }
    ends.push_back({column.back() % kError, end,
                    text.allows({line.start, end}, line, options) ? column.back() / kError : kFar});
  }
  return ends;
}

inline bool is_site(const std::vector<ApproximateMatch>& ends, std::size_t at) {
  if (at + 1 < ends.size() && ends[at + 1].distance <= ends[at].distance) return false;
  while (at > 0 && ends[at - 1].distance == ends[at].distance) --at;
  return at == 0 || ends[at - 1].distance > ends[at].distance;
}

/// Does not know ignore_accents.
inline std::vector<ApproximateMatch> naive_approximate(std::string_view original,
                                                       const std::vector<std::string>& patterns,
                                                       std::size_t k, const ApproximateOptions& options,
                                                       bool on_bases = false) {
  const Symbols text(original, options);
  std::vector<ApproximateMatch> matches;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    const Symbols pattern(patterns[id], options);
    for (const Line line : text.lines(options.line_end)) {
      const std::vector<ApproximateMatch> ends = naive_ends(text, line, pattern.values, options, on_bases);
      for (std::size_t i = 0; i < ends.size(); ++i) {
        if (ends[i].distance <= k && (options.all_ends || options.substitutions_only || is_site(ends, i)))
          matches.push_back(
              {text.origins[ends[i].start], text.origins[text.next_edge(ends[i].end)], ends[i].distance, id});
      }
    }
  }
  const auto place = [](const ApproximateMatch& match) {
    return std::tuple(match.end, match.start, match.id);
  };
  std::ranges::sort(matches, {},
                    [&](const ApproximateMatch& match) { return std::pair(place(match), match.distance); });
  const auto same_place = [&](const auto& a, const auto& b) { return place(a) == place(b); };
  matches.erase(std::unique(matches.begin(), matches.end(), same_place), matches.end());
  return matches;
}

/// The ends, by symbol and in order, of the matches from `start`. Sets `has_star`.
inline std::vector<std::size_t> naive_wildcard_ends(const Symbols& text, Line rest, std::string_view pattern,
                                                    const WildcardOptions& options, bool& has_star) {
  std::vector<std::size_t> ends = {rest.start};
  for (std::size_t at = 0; at < pattern.size();) {
    std::vector<std::size_t> next;
    if (pattern[at] == '*') {
      has_star = true;
      for (std::size_t end = ends.empty() ? rest.end + 1 : ends.front(); end <= rest.end; ++end)
        next.push_back(end);
      ++at;
    } else if (pattern[at] == '?') {
      for (const std::size_t end : ends) {
        if (end < rest.end) next.push_back(text.next_edge(end + 1));
      }
      ++at;
    } else {
      std::string run;
      for (; at < pattern.size() && pattern[at] != '*' && pattern[at] != '?'; ++at)
        run += pattern[pattern[at] == '\\' ? ++at : at];
      const std::u32string plain = Symbols(run, options).values;
      for (const std::size_t end : ends) {
        if (end + plain.size() <= rest.end && text.values.compare(end, plain.size(), plain) == 0)
          next.push_back(end + plain.size());
      }
    }
    std::erase_if(next, [&](std::size_t end) { return !text.is_edge(end); });
    ends = next;
  }
  return ends;
}

/// Does not know ignore_accents.
inline std::vector<Match> naive_wildcards(std::string_view original, const std::vector<std::string>& patterns,
                                          const WildcardOptions& options) {
  const Symbols text(original, options);
  std::vector<Match> offered;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    for (const Line line : text.lines(options.line_end)) {
      for (std::size_t start = line.start; start <= line.end;
           start = start < line.end ? text.next_edge(start + 1) : start + 1) {
        bool has_star = false;
        auto ends = naive_wildcard_ends(text, {start, line.end}, patterns[id], options, has_star);
        std::erase_if(ends, [&](std::size_t end) { return !text.allows({start, end}, line, options); });
        if (ends.empty()) continue;
        offered.push_back({text.origins[start], text.origins[ends.back()], id});
        if (has_star) break;
      }
    }
  }
  std::ranges::sort(offered, {},
                    [](const Match& match) { return std::tuple(match.start, ~match.end, match.id); });
  std::vector<Match> kept;
  for (const Match& match : offered) {
    const auto clashes = [&](const Match& earlier) {
      return match.start < earlier.end || match.start == earlier.start;
    };
    if (options.overlapping || std::ranges::none_of(kept, clashes)) kept.push_back(match);
  }
  std::ranges::sort(kept, {},
                    [](const Match& match) { return std::tuple(match.end, match.start, match.id); });
  return kept;
}

}  // namespace sennit::test::inexact
