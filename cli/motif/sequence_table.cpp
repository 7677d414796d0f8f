#include "motif/sequence_table.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "frame/utf8.hpp"
#include "input/cells.hpp"
#include "input/lines.hpp"
#include "input/list_syntax.hpp"
#include "input/table.hpp"
#include "sennit/unicode.hpp"

namespace sennit::cli {
namespace {

// Words that head columns.
constexpr std::string_view kNameWords = "name id";
constexpr std::string_view kForwardWords = "forward fwd fw for f left sense";
constexpr std::string_view kReverseWords = "reverse rev rv r right antisense";
constexpr std::string_view kSequenceWords =
    "sequence seq motif pattern site primer oligo probe barcode index adapter guide spacer sgrna grna crrna "
    "peptide epitope";

/// A column with fewer plain bases in a row may be names or notes that happen to be codes, as ACTB and human
/// are.
constexpr std::size_t kLeastTellingBases = 6;

struct TableRow {
  std::size_t line;
  std::vector<std::string> cells;

  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
};

constexpr bool is_capital(char letter) {
  return letter >= 'A' && letter <= 'Z';
}

constexpr bool is_small(char letter) {
  return letter >= 'a' && letter <= 'z';
}

bool is_one_of(std::string_view word, std::string_view words) {
  bool found = false;
  const std::string lower = fold(word, {.ignore_case = true});
  for_each_part(words, ' ', [&](std::string_view known) { found |= known == lower; });
  return found;
}

/// A word ends at anything but a letter, and where the case changes as in `ForwardPrimer`.
bool has_word(std::string_view cell, std::string_view words) {
  if (is_one_of(cell, words)) return true;
  for (std::size_t start = 0, end = 0; start < cell.size(); start = std::max(end, start + 1)) {
    for (end = start; end < cell.size() && is_capital(cell[end]);) ++end;
    while (end < cell.size() && (is_small(cell[end]) || !is_ascii(cell.substr(end, 1)))) ++end;
    if (is_one_of(cell.substr(start, end - start), words)) return true;
  }
  return false;
}

/// `5'-GAC CTA GC-3'` as `GACCTAGC`.
std::string bare_sequence(std::string_view cell) {
  std::string bare = tidied(cell, false);
  std::erase(bare, ' ');
  for (const std::string_view prime : {"'", "\u2032", "\u2019", "\u00B4"}) {
    const std::string opening = std::string("5").append(prime);
    const std::string closing = std::string("3").append(prime);
    if (bare.starts_with(opening)) bare.erase(0, bare.find_first_not_of('-', opening.size()));
    if (!bare.ends_with(closing)) continue;
    bare.resize(bare.size() - closing.size());
    bare.resize(bare.find_last_not_of('-') + 1);
  }
  return bare;
}

std::size_t count_plain_bases(std::string_view cell) {
  return std::ranges::count_if(cell, [](char letter) {
    return std::string_view("ACGTUacgtu").find(letter) != std::string_view::npos;
  });
}

/// True of a sequence with a typing error, and of no usual heading.
bool looks_like_bases(std::string_view cell) {
  const std::string bare = bare_sequence(cell);
  return bare.size() >= 5 && 4 * count_plain_bases(bare) >= 3 * bare.size();
}

bool has_name_heading(const TableRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) { return is_one_of(cell, kNameWords); });
}

class SequenceTable {
 public:
  SequenceTable(std::string_view text, const std::string& path, const InputOptions& options, TableOf kind)
      : name_(input_name(path)),
        kind_(kind),
        warns_(options.warns),
        wanted_(kind == TableOf::primer_pairs ? 2 : 1) {
    std::string kept;
    std::size_t line = 1;
    for_each_numbered_item(text, false, [&](std::string_view item, std::size_t number) {
      kept.append(number - std::exchange(line, number), '\n');
      if (!trimmed(item).starts_with('#')) kept += item;
    });
    TableReader table(with_quotes_closed_up(kept), path, false, options.list.delimiter);
    for (std::vector<std::string> cells; table.next(cells);) add_row(table.line_number(), cells);

    // A row of one cell may be columns between spaces, or one sequence in groups of three.
    const auto is_split = [&](const TableRow& row) {
      return row.cells.size() > 1 && (is_data(row) || is_sequence(row.cells[1]));
    };
    if (options.list.delimiter.value_or(' ') != ' ' || std::ranges::any_of(rows_, is_split)) return;
    if (std::ranges::all_of(rows_, [&](const TableRow& row) { return is_grouped_sequence(row); })) return;
    rows_.clear();
    for_each_numbered_item(kept, false, [&](std::string_view item, std::size_t number) {
      std::vector<std::string> cells;
      for_each_part(item, ' ', [&](std::string_view cell) {
        if (!cell.empty() && cell != "#") cells.emplace_back(cell);
      });
      add_row(number, cells);
    });
  }

  std::vector<NamedSequences> parse() {
    take_header();
    if (rows_.empty() && is_header_data({1})) rows_.push_back(std::exchange(header_, {}));
    if (rows_.empty()) return {};
    const std::vector<std::size_t> columns = sequence_columns();
    if (is_header_data(columns)) rows_.insert(rows_.begin(), std::exchange(header_, {}));
    const std::optional<std::size_t> names = name_column(columns);
    std::vector<NamedSequences> entries;
    for (const TableRow& row : rows_) {
      // Tables joined with `cat` repeat it.
      if (row.cells == header_.cells) continue;
      NamedSequences& entry = entries.emplace_back();
      for (const std::size_t column : columns) entry.sequences.push_back(checked_sequence(row, column));
      if (names) entry.name = row.cell(*names);
      std::ranges::replace_if(entry.name, [](char letter) { return letter == '\t' || letter == '\n'; }, ' ');
      if (!entry.name.empty()) continue;
      entry.name = entry.sequences.front();
      if (wanted_ == 2) entry.name.append("-").append(entry.sequences.back());
    }
    return entries;
  }

 private:
  void add_row(std::size_t line, std::vector<std::string>& cells) {
    for (std::string& cell : cells) cell = std::string(trimmed(cell));
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (!cells.empty()) rows_.push_back({line, cells});
  }

  /// The offset of the first byte that is no code, if any.
  std::size_t find_stranger(std::string_view bare) const {
    return bare.find_first_not_of(kind_ == TableOf::protein_motifs
                                      ? "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*"
                                      : "ACGTURYSWKMBDHVNIacgturyswkmbdhvni");
  }

  bool is_sequence(std::string_view cell) const {
    const std::string bare = bare_sequence(cell);
    return !bare.empty() && find_stranger(bare) == std::string::npos;
  }

  /// Also true of a row without spaces, and of a heading.
  bool is_grouped_sequence(const TableRow& row) const {
    if (row.cells.size() > 1) return false;
    const std::string& cell = row.cells.front();
    const bool has_groups = kind_ == TableOf::motifs && is_sequence(cell) && cell.find(' ') == 3 &&
                            count_plain_bases(cell.substr(0, 3)) == 3 && cell.size() - cell.rfind(' ') <= 4;
    return has_groups || cell.find(' ') == std::string::npos || cell.starts_with("5'");
  }

  bool is_heading(std::string_view cell) const {
    return has_word(cell, kNameWords) || has_word(cell, kSequenceWords) ||
           (wanted_ == 2 && (has_word(cell, kForwardWords) || has_word(cell, kReverseWords)));
  }

  std::size_t count_headings(const TableRow& row) const {
    return std::ranges::count_if(row.cells, [&](const std::string& cell) { return is_heading(cell); });
  }

  /// Beside a heading, a word in small letters is another heading even if its letters are codes.
  bool is_data(const TableRow& row) const {
    if (std::ranges::any_of(row.cells, looks_like_bases)) return true;
    if (has_name_heading(row)) return false;
    const bool has_heading = count_headings(row) > 0;
    const std::size_t sequences = std::ranges::count_if(row.cells, [&](const std::string& cell) {
      return is_sequence(cell) && !(has_heading && std::ranges::any_of(cell, is_small));
    });
    return sequences >= wanted_;
  }

  /// Takes it, and any titles above it, off the rows.
  void take_header() {
    const auto top = rows_.begin() + std::min<std::ptrdiff_t>(std::ssize(rows_), kMostTitleRows + 1);
    const auto data = std::find_if(rows_.begin(), top, [&](const TableRow& row) { return is_data(row); });
    if (data == rows_.begin()) return;
    const auto header = std::ranges::max_element(rows_.begin(), data, {}, [&](const TableRow& row) {
      return std::pair(row.cells.size() >= wanted_ ? count_headings(row) : 0, row.cells.size());
    });
    if (count_headings(*header) == 0) {
      if (data == top) return;
      if (warns_)
        warn(where(*header) + ": warning: this row holds no " + (wanted_ == 2 ? "primers" : "motif") +
             ", and is taken for a header");
    }
    header_ = *header;
    rows_.erase(rows_.begin(), header + 1);
  }

  /// A first row such as `motif1,ngg` passes for a header, until it is known where the sequences are.
  bool is_header_data(const std::vector<std::size_t>& columns) const {
    return !has_name_heading(header_) && std::ranges::all_of(columns, [&](std::size_t column) {
      return is_sequence(header_.cell(column)) && !is_heading(header_.cell(column));
    });
  }

  /// Those of `columns` whose heading has one of the words.
  std::vector<std::size_t> headed(std::vector<std::size_t> columns, std::string_view words) const {
    std::erase_if(columns, [&](std::size_t column) { return !has_word(header_.cell(column), words); });
    return columns;
  }

  /// The columns in which at least half of the rows have a sequence, and the plain bases in each.
  std::vector<std::size_t> candidate_columns(std::vector<std::size_t>& bases) const {
    std::vector<std::size_t> sequences;
    for (const TableRow& row : rows_) {
      sequences.resize(std::max(sequences.size(), row.cells.size()));
      bases.resize(sequences.size());
      for (std::size_t column = 0; column < row.cells.size(); ++column) {
        if (!is_sequence(row.cells[column]) && !looks_like_bases(row.cells[column])) continue;
        ++sequences[column];
        bases[column] += count_plain_bases(row.cells[column]);
      }
    }
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < sequences.size(); ++column) {
      if (2 * sequences[column] >= rows_.size()) columns.push_back(column);
    }
    return columns;
  }

  std::vector<std::size_t> sequence_columns() const {
    std::vector<std::size_t> bases;
    std::vector<std::size_t> columns = candidate_columns(bases);
    const auto is_faint = [&](std::size_t column) {
      return kind_ == TableOf::protein_motifs ? column == 0
                                              : bases[column] < kLeastTellingBases * rows_.size();
    };
    const auto narrowed = [&](std::vector<std::size_t> some, std::size_t count) {
      if (some.size() > count && is_faint(some.front())) some.erase(some.begin());
      for (std::size_t i = some.size(); i-- > 0 && some.size() > count;) {
        if (is_faint(some[i])) some.erase(some.begin() + static_cast<std::ptrdiff_t>(i));
      }
      return some;
    };
    if (wanted_ == 2) {
      const std::vector<std::size_t> forward = narrowed(headed(columns, kForwardWords), 1);
      const std::vector<std::size_t> reverse = narrowed(headed(columns, kReverseWords), 1);
      if (forward.size() == 1 && reverse.size() == 1 && forward != reverse) return {forward[0], reverse[0]};
    }
    // A name such as ACTB must not stand in for a primer that is missing.
    const auto is_short = [&](std::size_t column) { return 2 * bases[column] < bases[columns.back()]; };
    if (wanted_ == 2 && !columns.empty() && columns[0] == 0 && is_faint(0) && is_short(0))
      columns.erase(columns.begin());
    std::erase_if(columns, [&](std::size_t column) { return is_one_of(header_.cell(column), kNameWords); });
    if (wanted_ == 1 && !headed(columns, kSequenceWords).empty()) columns = headed(columns, kSequenceWords);
    columns = narrowed(columns, wanted_);
    if (columns.size() == wanted_) return columns;

    if (columns.size() > wanted_) {
      throw FormatError(name_ + ": " + std::to_string(columns.size()) + " columns hold sequences; " +
                        (wanted_ == 2 ? "add a header that names the primers' columns 'forward' and 'reverse'"
                                      : "choose one with --list-column"));
    }
    // In the usual layout, the first row at fault can be named.
    for (const TableRow& row : rows_) {
      for (std::size_t column = 1; column <= wanted_ && row.cells.size() > wanted_; ++column)
        checked_sequence(row, column);
    }
    throw FormatError(where(rows_.front()) + ": expected a name and " +
                      (wanted_ == 2 ? "two primers, forward and reverse," : "a motif") + " in each row");
  }

  /// The one so headed, or else the first that holds something else than sequences and running numbers.
  std::optional<std::size_t> name_column(const std::vector<std::size_t>& sequences) const {
    std::vector<std::size_t> others;
    for (const TableRow& row : rows_) {
      for (std::size_t column = 0; column < row.cells.size(); ++column) {
        const auto is_among = [&](const auto& some) { return std::ranges::find(some, column) != some.end(); };
        if (!row.cells[column].empty() && !is_among(sequences) && !is_among(others)) others.push_back(column);
      }
    }
    std::ranges::sort(others);
    for (const std::string_view word : {"name", "id"}) {
      for (const std::size_t column : headed(others, word)) {
        if (!has_word(header_.cell(column), kForwardWords) && !has_word(header_.cell(column), kReverseWords))
          return column;
      }
    }
    if (others.empty()) return std::nullopt;
    const bool is_numbered = std::ranges::all_of(rows_, [&](const TableRow& row) {
      return row.cell(others[0]).find_first_not_of("0123456789") == std::string_view::npos;
    });
    return others[is_numbered && others.size() > 1 && others[1] < sequences[0] ? 1 : 0];
  }

  std::string checked_sequence(const TableRow& row, std::size_t column) const {
    std::string bare = bare_sequence(row.cell(column));
    const std::string place = where(row) + ": column " + std::to_string(column + 1);
    if (bare.empty()) throw FormatError(place + " has no " + (wanted_ == 2 ? "primer" : "motif"));
    if (const std::size_t at = find_stranger(bare); at != std::string::npos) {
      throw FormatError(place + " ('" + bare + "') has no " +
                        (kind_ == TableOf::protein_motifs ? "amino acid" : "IUPAC code") + " at offset " +
                        std::to_string(at));
    }
    return bare;
  }

  std::string where(const TableRow& row) const { return name_ + ":" + std::to_string(row.line); }

  std::string name_;
  TableOf kind_;
  bool warns_;
  std::size_t wanted_;  ///< The sequences in a row.
  std::vector<TableRow> rows_;
  TableRow header_ = {};
};

}  // namespace

bool is_sequence_table(std::string_view text, TableOf kind) {
  bool is_table = false;
  bool is_first = true;
  for_each_item(text, false, [&](std::string_view item) {
    const std::size_t start = item.find_first_not_of(" \t");
    if (start == std::string_view::npos || item[start] == '#') return;
    item = item.substr(start, item.find_last_not_of(" \t") + 1 - start);
    // A heading whose letters are all codes, as those of any peptide are, is a motif.
    const bool is_heading = std::exchange(is_first, false) && kind == TableOf::motifs &&
                            is_one_of(item, kSequenceWords) && !is_one_of(item, "sgrna grna crrna");
    is_table |= is_heading || item.find_first_of(" \t,;|\"'") != std::string_view::npos || !is_ascii(item);
  });
  return is_table;
}

std::vector<NamedSequences> parse_sequence_table(std::string_view text, const std::string& path,
                                                 const InputOptions& options, TableOf kind) {
  return SequenceTable(text, path, options, kind).parse();
}

}  // namespace sennit::cli
