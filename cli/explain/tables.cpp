// The tables of Manacher's algorithm, the suffix array and the edit distance, by characters.
#include <algorithm>

#include "explain/grid.hpp"
#include "explain/topics.hpp"
#include "explain/visible.hpp"
#include "frame/json.hpp"
#include "sennit/distance.hpp"
#include "sennit/palindromes.hpp"
#include "sennit/suffix_array.hpp"

namespace sennit::cli {
namespace {

std::string shown(std::u32string_view text) {
  return visible_with_spaces(encode_utf8(text));
}

/// One column of an alignment, which leads to the cell (i, j) of the table.
struct Move {
  Edit edit;
  std::size_t i;
  std::size_t j;
};

std::vector<Move> moves_of(const Alignment& alignment) {
  std::vector<Move> moves;
  for (const Operation& run : alignment.operations) {
    for (std::size_t k = 1; k <= run.length; ++k)
      moves.push_back({run.edit, std::min(run.a_start + k, run.a_end), std::min(run.b_start + k, run.b_end)});
  }
  return moves;
}

void print_edit_table(const std::vector<std::vector<std::size_t>>& table, std::span<const Move> moves,
                      const Cells& a, const Cells& b, Output& output) {
  std::vector<Cells> rows;
  rows.reserve(table.size());
  for (const std::vector<std::size_t>& row : table) rows.push_back(number_cells(row));
  rows[0][0].insert(0, 1, '*');
  for (const Move& move : moves) rows[move.i][move.j].insert(0, 1, '*');
  Cells heading = {""};
  heading.insert(heading.end(), b.begin(), b.end());
  Grid grid;
  grid.add("", heading);
  for (std::size_t i = 0; i < rows.size(); ++i) grid.add(i == 0 ? "" : a[i - 1], rows[i]);
  grid.print(output);
}

void print_alignment(std::span<const Move> moves, const Cells& a, const Cells& b, Output& output) {
  Cells from, edits, to;
  for (const auto [edit, i, j] : moves) {
    from.push_back(edit == Edit::insert ? "" : a[i - 1]);
    edits.emplace_back(1, static_cast<char>(edit));
    to.push_back(edit == Edit::remove ? "" : b[j - 1]);
  }
  Grid grid;
  grid.add("from", from);
  grid.add("edit", edits);
  grid.add("to", to);
  grid.print(output);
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

void explain_levenshtein(const Question& question) {
  const std::u32string a = decode_utf8(question.operands[0]);
  const std::u32string b = decode_utf8(question.operands[1]);
  const std::vector<std::vector<std::size_t>> table = edit_table(a, b);
  const Alignment alignment = align(a, b);
  Output& output = standard_output();
  if (question.json) {
    for (std::size_t i = 0; i < table.size(); ++i)
      output << Json().field("type", "row").field("row", i).field("values", table[i]);
    output << Json()
                  .field("type", "summary")
                  .field("distance", alignment.distance)
                  .field("cigar", alignment.cigar());
    return;
  }
  const std::vector<Move> moves = moves_of(alignment);
  print_edit_table(table, moves, character_cells(a), character_cells(b), output);
  output << '\n';
  print_alignment(moves, character_cells(a), character_cells(b), output);
  output << "\n* a cheapest path   = equal   X substitute   I insert   D delete\n";
  output << "distance " << alignment.distance << '\n';
}

}  // namespace sennit::cli
