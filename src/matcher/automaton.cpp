// Plain algorithm: follow one transition per byte, and failure links where there is none.
//
// Each step waits for the load before it, so the text is cut into pieces that are stepped in turn, and their
// cache misses overlap. A piece starts from the root and so is wrong for its first `longest - 1` bytes; the
// piece before it runs on over those bytes, and gets there later, so its outputs are the ones that stay.
#include "matcher/automaton.hpp"

#include <algorithm>

namespace sennit::matcher {
namespace {

using Node = AutomatonTables::Node;

constexpr std::size_t kMostRowCells = std::size_t{1} << 21;  // 8 MB, past which the double array is faster.

// The compiler would turn `?:` into a branch, which here is as good as random.
std::uint32_t select(bool condition, std::uint32_t if_true, std::uint32_t if_false) {
  return if_false ^ ((if_true ^ if_false) & -static_cast<std::uint32_t>(condition));
}

void check_tables(const AutomatonTables& tables, const PatternSet& patterns) {
  const auto& [alphabet, nodes, outputs, totals] = tables;
  const std::uint32_t root = alphabet.size;
  require_consistent(root < nodes.size() && std::ranges::max(alphabet.code) < root && root <= 257 &&
                     !outputs.empty() && totals.size() == outputs.size() && outputs[0].length == 0);
  for (std::size_t i = 1; i < outputs.size(); ++i) {
    const auto [id, length, shorter, lowest] = outputs[i];
    require_consistent(id < patterns.size() && length > 0 && length <= patterns.longest() && shorter < i &&
                       outputs[shorter].length < length && lowest > 0 && lowest <= i &&
                       outputs[lowest].length <= length);
  }
  // Failure links must lead towards the root, and no output may be longer than the text that was read.
  std::vector<std::uint32_t> depths(nodes.size());
  for (std::size_t state = 0; state < nodes.size(); ++state) {
    const auto [base, parent, fail, output] = nodes[state];
    const auto is_earlier_state = [&](std::uint32_t other) {
      return other < state && (other == root || depths[other] > 0);
    };
    require_consistent(std::size_t{base} + root <= nodes.size() && output < outputs.size());
    if (parent != 0) {
      require_consistent(state > root && is_earlier_state(parent) && is_earlier_state(fail) &&
                         depths[fail] <= depths[parent]);
      depths[state] = depths[parent] + 1;
    }
    require_consistent(outputs[output].length <= depths[state] && depths[state] <= patterns.longest());
  }
  require_consistent(nodes[root].fail == root);
}

}  // namespace

Automaton::Automaton(AutomatonTables tables, Direction direction, std::size_t longest)
    : tables_(std::move(tables)), direction_(direction), longest_(longest) {
  build_rows();
}

Automaton::Automaton(TableReader& reader, Direction direction, const PatternSet& patterns)
    : tables_{reader.value<AutomatonTables::Alphabet>(), reader.table<Node>(), reader.table<Output>(),
              reader.table<std::uint32_t>()},
      direction_(direction),
      longest_(patterns.longest()) {
  check_tables(tables_, patterns);
  build_rows();
}

void Automaton::save(TableWriter& writer) const {
  writer.add_value(tables_.alphabet);
  writer.add_table(tables_.nodes);
  writer.add_table(tables_.outputs);
  writer.add_table(tables_.totals);
}

int Automaton::cost_per_byte(const PatternSet& patterns) {
  const std::size_t bytes = patterns.all_bytes().size();
  return bytes < kMostRowCells / 64 ? 5 : bytes < std::size_t{1} << 23 ? 16 : 32;
}

std::size_t Automaton::memory_usage() const {
  return sizeof *this + tables_.nodes.size_bytes() + tables_.outputs.size_bytes() +
         tables_.totals.size_bytes() + rows_.size_bytes();
}

void Automaton::build_rows() {
  const std::uint32_t root = tables_.alphabet.size;
  const std::uint32_t width = root + 1;
  const Table<Node>& nodes = tables_.nodes;
  if ((nodes.size() - root) * width > kMostRowCells) return;
  rows_ = storage::PageArray<std::uint32_t>((nodes.size() - root) * width);
  const auto row_of = [&](std::uint32_t state) { return (state - root) * width; };
  for (std::uint32_t state = root; state < nodes.size(); ++state) {
    const Node& node = nodes[state];
    if (node.parent == 0 && state != root) continue;
    std::uint32_t* row = &rows_[row_of(state)];
    const std::uint32_t* fallback = &rows_[row_of(node.fail)];
    for (std::uint32_t code = 0; code < root; ++code) {
      row[code] = nodes[node.base + code].parent == state ? row_of(node.base + code) : fallback[code];
    }
    row[root] = node.output;
  }
}

template <int kStep>
void Automaton::scan_rows(const char* text, std::size_t size, std::uint32_t* __restrict outputs) const {
  constexpr std::ptrdiff_t kPieces = 6;
  const std::uint32_t* rows = rows_.data();
  const std::uint32_t* row_outputs = rows + tables_.alphabet.size;
  const std::uint16_t* code = tables_.alphabet.code.data();
  const auto step = [&](std::size_t row, std::ptrdiff_t i) {
    row = rows[row + code[static_cast<std::uint8_t>(text[kStep * i])]];
    outputs[kStep * i] = row_outputs[row];
    return row;
  };

  const auto end = static_cast<std::ptrdiff_t>(size);
  const auto run_on = static_cast<std::ptrdiff_t>(longest_ - 1);
  std::array<std::size_t, kPieces> at{};
  std::ptrdiff_t done = 0;
  if (const std::ptrdiff_t piece = (end - run_on) / kPieces; piece > run_on / 2) {
    for (std::ptrdiff_t i = 0; i < piece + run_on; ++i) {
#pragma GCC unroll 6
      for (std::ptrdiff_t k = 0; k < kPieces; ++k) at[k] = step(at[k], k * piece + i);
    }
    done = kPieces * piece + run_on;
  }
  for (std::size_t row = at.back(); done < end; ++done) row = step(row, done);
}

template <int kStep>
void Automaton::scan_nodes(const char* text, std::size_t size, std::uint32_t* __restrict outputs) const {
  struct Piece {
    std::uint32_t state;
    std::uint32_t at;
    std::uint32_t end;
  };
  // A piece takes at most two steps a byte, so at this length it is past its wrong outputs in time.
  std::array<Piece, 16> pieces;
  std::size_t count = std::clamp<std::size_t>(size / (3 * longest_), 1, pieces.size());
  const std::uint32_t root = tables_.alphabet.size;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t end = std::min(size, size * (k + 1) / count + longest_ - 1);
    pieces[k] = {root, static_cast<std::uint32_t>(size * k / count), static_cast<std::uint32_t>(end)};
  }

  const Node* nodes = tables_.nodes.data();
  const std::uint16_t* codes = tables_.alphabet.code.data();
  while (count > 0) {
    std::uint32_t rounds = UINT32_MAX;
    for (std::size_t k = 0; k < count; ++k) rounds = std::min(rounds, pieces[k].end - pieces[k].at);
    for (; rounds > 0; --rounds) {
      for (Piece& piece : std::span(pieces.data(), count)) {
        // One transition or one failure link, without a branch. A byte of no pattern leads to the root.
        const std::ptrdiff_t at = kStep * static_cast<std::ptrdiff_t>(piece.at);
        const std::uint32_t code = codes[static_cast<std::uint8_t>(text[at])];
        const Node& node = nodes[piece.state];
        const std::uint32_t child = node.base + code;
        const bool found = nodes[child].parent == piece.state;
        outputs[at] = select(found, nodes[child].output, 0);
        piece.at += static_cast<std::uint32_t>(found) | static_cast<std::uint32_t>(piece.state == root) |
                    static_cast<std::uint32_t>(code == 0);
        piece.state = select(found, child, select(code == 0, root, node.fail));
      }
    }
    count = std::remove_if(pieces.begin(), pieces.begin() + count,
                           [](const Piece& piece) { return piece.at == piece.end; }) -
            pieces.begin();
  }
}

void Automaton::scan(std::string_view text, std::uint32_t* outputs) const {
  if (text.empty()) return;
  if (direction_ == Direction::forwards) {
    rows_.empty() ? scan_nodes<1>(text.data(), text.size(), outputs)
                  : scan_rows<1>(text.data(), text.size(), outputs);
  } else {
    outputs += text.size() - 1;
    rows_.empty() ? scan_nodes<-1>(&text.back(), text.size(), outputs)
                  : scan_rows<-1>(&text.back(), text.size(), outputs);
  }
}

std::size_t Automaton::first_end(std::string_view text) const {
  const Node* nodes = tables_.nodes.data();
  const std::uint32_t root = tables_.alphabet.size;
  std::uint32_t state = root;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::uint32_t code = tables_.alphabet.code[static_cast<std::uint8_t>(text[at])];
    while (nodes[nodes[state].base + code].parent != state && state != root) state = nodes[state].fail;
    if (nodes[nodes[state].base + code].parent == state) state = nodes[state].base + code;
    if (nodes[state].output != 0) return at + 1;
  }
  return 0;
}

}  // namespace sennit::matcher
