#include "motif/motif_list.hpp"

#include <algorithm>

#include "input/lines.hpp"
#include "motif/sequence_table.hpp"
#include "motif/sequences.hpp"

namespace sennit::cli {

void MotifList::add(std::string_view motif, std::string_view name, ListRow row) {
  rows.push_back(std::move(row));
  codes.emplace_back(motif);
  names.emplace_back(name);
}

void MotifList::add_file(const std::string& path, const InputOptions& options, bool protein) {
  ListText list = read_list(path, options, {});
  std::vector<std::string_view> lines;
  for_each_item(list.text, options.raw,
                [&](std::string_view line) { lines.push_back(without_blanks(line)); });
  const TableOf kind = protein ? TableOf::protein_motifs : TableOf::motifs;

  if (std::ranges::any_of(lines, [](std::string_view line) { return line.starts_with('>'); })) {
    std::string_view rest = list.text;
    const auto read = [&](char* to, std::size_t capacity) {
      const std::size_t count = rest.copy(to, capacity);
      rest.remove_prefix(count);
      return count;
    };
    SequenceReader reader(read, input_name(path), {.raw = options.raw});
    Sequences fasta;
    for (bool has_more = true; has_more;) {
      has_more = reader.next(fasta);
      for (const Sequences::Record& record : fasta.records()) add(fasta.bases(record), fasta.name(record));
    }
  } else if (!options.list.column && is_sequence_table(list.text, kind)) {
    for (const auto& [name, sequences] : parse_sequence_table(list.text, path, options, kind))
      add(sequences.front(), name);
  } else {
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (!lines[i].empty() && !lines[i].starts_with('#'))
        add(lines[i], lines[i], list.rows.empty() ? ListRow() : std::move(list.rows[i]));
    }
  }
}

}  // namespace sennit::cli
