// The tables of Manacher's algorithm, the suffix array and the edit distance, by characters.
#include <algorithm>

#include "explain/grid.hpp"
#include "explain/topics.hpp"
#include "explain/visible.hpp"
#include "frame/json.hpp"
#include "sennit/palindromes.hpp"
#include "sennit/suffix_array.hpp"

namespace sennit::cli {
namespace {

std::string shown(std::u32string_view text) {
  return visible_with_spaces(encode_utf8(text));
}

}  // namespace

void explain_manacher(const Question& question) {
  const std::u32string text = decode_utf8(question.operands[0]);
  const std::vector<std::size_t> radii = palindrome_radii(text);
  const std::u32string_view longest = longest_palindrome(text);
  const std::size_t start = longest.data() - text.data();
  Output& output = standard_output();
  if (question.json) {
    output << Json().field("radii", radii).field("longest", encode_utf8(longest)).field("start", start);
    return;
  }
  Cells centres = {"|"};
  for (const std::string& cell : character_cells(text)) centres.insert(centres.end(), {cell, "|"});
  Grid grid;
  grid.add("centre", index_cells(radii.size()));
  grid.add("text", centres);
  grid.add("radius", number_cells(radii));
  grid.print(output);
  output << "\nA radius is also the length of the longest palindrome around its centre.\n";
  if (!text.empty()) output << "longest: " << shown(longest) << " at " << start << '\n';
}

void explain_suffix_array(const Question& question) {
  const std::u32string text = decode_utf8(question.operands[0]);
  const std::vector<std::uint32_t> symbols(text.begin(), text.end());
  const std::vector<std::uint32_t> starts = suffix_array(symbols);
  const std::vector<std::uint32_t> lcp = lcp_array(symbols, starts);
  Output& output = standard_output();
  Grid grid;
  grid.add("rank", {"start", "lcp"}, "suffix");
  for (std::size_t rank = 0; rank < starts.size(); ++rank) {
    const std::u32string_view suffix = std::u32string_view(text).substr(starts[rank]);
    if (question.json) {
      output << Json()
                    .field("rank", rank)
                    .field("start", starts[rank])
                    .field("lcp", lcp[rank])
                    .field("suffix", encode_utf8(suffix));
    } else {
      grid.add(std::to_string(rank), {std::to_string(starts[rank]), std::to_string(lcp[rank])},
               shown(suffix));
    }
  }
  if (!question.json) grid.print(output);
}

}  // namespace sennit::cli
