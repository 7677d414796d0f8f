#include "motif/oracle.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <tuple>
#include <utility>

namespace sennit::test {
namespace {

constexpr std::size_t kOutOfReach = 1 << 20;

/// The bases or amino acids that a byte stands for.
std::string members_of(int byte, bool protein) {
  const char letter = static_cast<char>(std::toupper(byte));
  if (protein && letter == 'X') return "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  const std::vector<std::string> entries =
      protein ? std::vector<std::string>{"BDN", "ZEQ", "JIL", "**"}
              : std::vector<std::string>{"AA",  "CC",  "GG",  "TT",   "UT",   "RAG",  "YCT",  "SCG",
                                         "WAT", "KGT", "MAC", "BCGT", "DAGT", "HACT", "VACG", "NACGT"};
  for (const std::string& entry : entries) {
    if (entry[0] == letter) return entry.substr(1);
  }
  return protein && letter >= 'A' && letter <= 'Z' ? std::string(1, letter) : "";
}

bool code_allows(char code, char letter, bool protein) {
  static const auto members = [] {
    std::array<std::array<std::string, 256>, 2> table;
    for (int i = 0; i < 512; ++i) table[i / 256][i % 256] = members_of(i % 256, i >= 256);
    return table;
  }();
  static std::vector<signed char> known(2 << 16, -1);
  if (!protein && (code == 'I' || code == 'i')) code = 'N';
  const std::size_t alphabet = protein ? 1 : 0;
  const auto row = static_cast<unsigned char>(code);
  const auto column = static_cast<unsigned char>(letter);
  signed char& answer = known[(alphabet * 256 + row) * 256 + column];
  if (answer < 0) {
    const std::string& some = members[alphabet][column];
    answer = !some.empty() && some.find_first_not_of(members[alphabet][row]) == std::string::npos ? 1 : 0;
  }
  return answer == 1;
}

/// The distance of `motif` to each prefix of `text`, by length.
std::vector<std::size_t> prefix_distances(std::string_view motif, std::string_view text, bool protein,
                                          std::size_t gap) {
  std::vector<std::size_t> row(text.size() + 1);
  for (std::size_t i = 0; i < row.size(); ++i) row[i] = i * gap;
  for (const char code : motif) {
    std::size_t diagonal = std::exchange(row[0], row[0] + gap);
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t paired = diagonal + (code_allows(code, text[i - 1], protein) ? 0 : 1);
      diagonal = std::exchange(row[i], std::min(paired, std::min(row[i], row[i - 1]) + gap));
    }
  }
  return row;
}

/// For each end from 1, the closest and then longest match. A match round a circle counts where it ends.
std::vector<MotifMatch> best_by_end(const std::string& line, const std::string& motif, std::size_t k,
                                    const MotifOptions& options, Anchor anchor) {
  const std::size_t size = line.size();
  const std::string twice = options.circular ? line + line : line;
  std::vector<MotifMatch> best(size, {0, 0, kOutOfReach});
  for (std::size_t start = 0; start < size && (start == 0 || anchor != Anchor::start); ++start) {
    const std::vector<std::size_t> distances =
        prefix_distances(motif, std::string_view(twice).substr(start, std::min(size, motif.size() + k)),
                         options.protein, options.substitutions_only ? kOutOfReach : 1);
    for (std::size_t length = 1; length < distances.size(); ++length) {
      if (distances[length] > k || (anchor == Anchor::end && start + length != size)) continue;
      MotifMatch& known = best[(start + length - 1) % size];
      if (std::pair(distances[length], known.end - known.start) < std::pair(known.distance, length))
        known = {start, start + length, distances[length]};
    }
  }
  return best;
}

bool is_last_of_minimum(const std::vector<MotifMatch>& ends, std::size_t at, bool circular) {
  const auto size = std::ssize(ends);
  const auto distance = [&](std::ptrdiff_t step) {
    const std::ptrdiff_t other = static_cast<std::ptrdiff_t>(at) + step;
    return circular || (other >= 0 && other < size) ? ends[(other + size) % size].distance : kOutOfReach;
  };
  for (std::ptrdiff_t back = 1; back <= size; ++back) {
    if (distance(-back) != distance(0)) return distance(-back) > distance(0) && distance(1) > distance(0);
  }
  return at + 1 == ends.size();
}

/// Calls visit(line, its offset).
template <class Visit>
void for_each_sequence(std::string_view text, Visit visit) {
  for (std::size_t start = 0; start < text.size();) {
    const std::string line(text.substr(start, text.find('\n', start) - start));
    visit(line, start);
    start += line.size() + 1;
  }
}

}  // namespace

std::string naive_reverse_complement(std::string_view motif) {
  constexpr std::string_view kFrom = "ACGTURYSWKMBDHVNI";
  constexpr std::string_view kTo = "TGCAAYRSWMKVHDBNI";
  std::string other(motif.rbegin(), motif.rend());
  for (char& code : other) code = kTo.at(kFrom.find(static_cast<char>(std::toupper(code))));
  return other;
}

std::vector<MotifMatch> naive_motifs(std::string_view text, const std::vector<std::string>& motifs,
                                     std::size_t k, const MotifOptions& options) {
  const bool wants_all = options.all_ends || options.substitutions_only || k == 0;
  const Anchor mirrored = options.anchor == Anchor::start ? Anchor::end
                          : options.anchor == Anchor::end ? Anchor::start
                                                          : Anchor::none;
  std::vector<MotifMatch> matches;
  for_each_sequence(text, [&](const std::string& line, std::size_t offset) {
    for (std::size_t id = 0; id < motifs.size(); ++id) {
      for (const char strand : std::string_view(options.both_strands ? "+-" : "+")) {
        const std::vector<MotifMatch> ends =
            strand == '+' ? best_by_end(line, motifs[id], k, options, options.anchor)
                          : best_by_end(line, naive_reverse_complement(motifs[id]), k, options, mirrored);
        const auto closest = std::ranges::min_element(ends.rbegin(), ends.rend(), {}, &MotifMatch::distance);
        for (std::size_t at = 0; at < ends.size(); ++at) {
          const MotifMatch& match = ends[at];
          if (match.distance > k) continue;
          if (wants_all || (options.anchor == Anchor::none ? is_last_of_minimum(ends, at, options.circular)
                                                           : &match == &*closest))
            matches.push_back({offset + match.start, offset + match.end, match.distance, strand, id});
        }
      }
    }
  });
  std::ranges::sort(matches, {}, [](const MotifMatch& match) {
    return std::tuple(match.end, match.start, match.id, match.strand);
  });
  return matches;
}

std::vector<Amplicon> naive_amplicons(std::string_view text, const std::vector<PrimerPair>& pairs,
                                      std::size_t k, const AmpliconOptions& options) {
  std::vector<Amplicon> products;
  for_each_sequence(text, [&](const std::string& line, std::size_t offset) {
    const std::string twice = options.circular ? line + line : line;
    const auto mismatches = [&](const std::string& primer, std::size_t at) {
      std::size_t count = 0;
      for (std::size_t i = 0; i < primer.size(); ++i)
        count += code_allows(primer[i], twice[at + i], false) ? 0 : 1;
      return count;
    };
    const std::size_t longest = std::min(line.size(), options.max_length.value_or(line.size()));
    for (std::size_t id = 0; id < pairs.size(); ++id) {
      for (const char strand : {'+', '-'}) {
        const std::string& left = strand == '+' ? pairs[id].forward : pairs[id].reverse;
        const std::string right =
            naive_reverse_complement(strand == '+' ? pairs[id].reverse : pairs[id].forward);
        for (std::size_t start = 0; start < line.size() && start + left.size() <= twice.size(); ++start) {
          const std::size_t at_start = mismatches(left, start);
          for (std::size_t end = start + left.size() + right.size();
               at_start <= k && end <= std::min(twice.size(), start + longest); ++end) {
            const std::size_t at_end = mismatches(right, end - right.size());
            if (at_end > k) continue;
            products.push_back({offset + start, offset + end, strand == '+' ? at_start : at_end,
                                strand == '+' ? at_end : at_start, strand, id});
          }
        }
      }
    }
  });
  std::ranges::sort(products, {}, [](const Amplicon& product) {
    return std::tuple(product.start, product.end, product.id, product.strand);
  });
  return products;
}

}  // namespace sennit::test
