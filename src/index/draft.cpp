#include "index/draft.hpp"

#include <algorithm>

#include "index/characters.hpp"
#include "index/fm/build.hpp"
#include "storage/container_writer.hpp"
#include "unicode/ucd.hpp"

namespace sennit::detail::indexing {
namespace {

using storage::bytes_of;
using storage::bytes_of_array;

// A vector that grows holds its old and its doubled array for a moment.
constexpr std::size_t kGrowth = 3;

std::size_t memory_per_byte(const Kind& kind) {
  constexpr std::size_t kOriginalAndMarks = 2;
  return kMemoryPerByte + (kind.folds() ? kOriginalAndMarks : 0);
}

}  // namespace

std::size_t Draft::capacity(const Kind& kind, std::size_t memory, std::size_t most_text) {
  return std::min({memory / memory_per_byte(kind), most_text, kMostText});
}

Draft::Draft(const Kind& kind, std::size_t memory, std::size_t most_text, std::optional<FoldState> continued)
    : kind_(kind),
      memory_(memory),
      text_(capacity(kind, memory, most_text), kind.unit, continued.has_value()) {
  if (!kind.folds()) return;
  const FoldState state = continued.value_or(FoldState());
  folding_.emplace(Folding{state, MarkingFolder(kind.fold_options(), state),
                           DraftText(text_.capacity(), 1, continued.has_value())});
}

std::size_t Draft::table_bytes() const {
  return text_.pieces() * sizeof(std::uint32_t) * (folding_ ? 2 : 1) + sources_.size() * sizeof(SourceRun) +
         names_.size() + notes_.size() * sizeof(NoteEntry) + note_text_.size();
}

std::size_t Draft::room(std::size_t more_table_bytes) const {
  const std::size_t tables = std::min(memory_, kGrowth * (table_bytes() + more_table_bytes));
  // The floor lets a document advance even if its name alone is over the budget.
  const std::size_t least = folding_ ? MarkingFolder::kMostFoldedBytes : kLeastPiece;
  const std::size_t most = std::clamp((memory_ - tables) / memory_per_byte(kind_), least, text_.capacity());
  const std::size_t size = std::max(text_.size(), folding_ ? folding_->original.size() : 0);
  return (most - std::min(most, size)) & ~(kind_.unit - 1);
}

bool Draft::repeats_name(const DocumentSource& source) const {
  if (sources_.empty()) return false;
  const std::string_view stored = std::string_view(names_).substr(sources_.back().name_start);
  return stored.substr(0, sources_.back().name_size) == source.name &&
         stored.substr(sources_.back().name_size) == source.field;
}

bool Draft::continues_run(const DocumentSource& source) const {
  if (!repeats_name(source)) return false;
  const SourceRun& run = sources_.back();
  return source.line == (run.line == 0 ? 0 : run.line + text_.pieces() - run.first_piece);
}

bool Draft::start_piece(const DocumentSource& source) {
  if (text_.pieces() != 0) {
    const std::size_t entry =
        sizeof(std::uint32_t) + sizeof(SourceRun) + source.name.size() + source.field.size();
    if (room(entry) <= kLeastPiece) return false;
    if (folding_) folding_->folder.skip_separator();
  }
  if (!continues_run(source)) {
    const std::size_t name_start = repeats_name(source) ? sources_.back().name_start : names_.size();
    if (name_start == names_.size()) names_.append(source.name).append(source.field);
    sources_.push_back({text_.pieces(), source.line, name_start, source.name.size(), source.field.size()});
  }
  text_.start_piece();
  if (folding_) folding_->original.start_piece();
  return true;
}

std::string_view Draft::extend(std::string_view text) {
  const std::size_t most = room();
  std::size_t taken = std::min(most, text.size());
  if (folding_) {
    if (taken < text.size()) taken = unicode::character_start(text, taken);
    const auto [read, written] = folding_->folder.fold(text.substr(0, taken), {text_.end(), most});
    text_.resize(text_.size() + written);
    folding_->original.append(text.substr(0, read));
    return text.substr(read);
  }
  text_.append(text.substr(0, taken));
  return text.substr(taken);
}

std::string Draft::take_open_character() {
  if (folding_ || kind_.has_tokens()) return {};
  const std::size_t start = open_character_start(text_.text());
  std::string open(text_.text().substr(start));
  text_.resize(start);
  return open;
}

void Draft::add_note(std::string_view note) {
  notes_.push_back({text_.pieces() - 1, note_text_.size(), note.size()});
  note_text_ += note;
}

void Draft::write_searched_text(storage::ContainerWriter& file, std::size_t other_bytes) {
  if (kind_.compressed != 0) return fm::write_index(file, fm::Role::searched, text_.bytes(), kind_.unit);
  const SuffixTables tables = text_.sort(other_bytes);
  file.add(kSearchedText.text, text_.text());
  file.add("keys", bytes_of_array(tables.keys), kSearchLayout);
  file.add("suffixes", tables.suffixes.bytes());
}

void Draft::write_original_text(storage::ContainerWriter& file, Folding& folding) const {
  folding.folder.finish();
  const std::uint8_t state[] = {folding.first_state.after_space, folding.first_state.after_bad_byte};
  file.add("state", bytes_of_array(state));
  file.add(kSearchedText.marks, bytes_of_array(folding.folder.folded_words()));
  file.add(kOriginalText.marks, bytes_of_array(folding.folder.original_words()));
  file.add(kOriginalText.header, bytes_of(folding.original.header()));
  file.add(kOriginalText.starts, folding.original.starts().bytes());
  if (kind_.compressed != 0) return fm::write_index(file, fm::Role::original, folding.original.bytes(), 1);
  file.add(kOriginalText.text, folding.original.text());
}

std::uint64_t Draft::write(const std::filesystem::path& path) {
  const std::size_t tables = table_bytes();
  text_.finish();
  if (folding_) folding_->original.finish();
  std::vector<std::uint32_t> characters;
  DraftText& given = folding_ ? folding_->original : text_;
  if (!kind_.has_tokens()) characters = given.count_characters(kind_.character_gap());
  if (kind_.compressed != 0 && given.header().has_only_single_bytes()) characters.clear();

  storage::ContainerWriter file(path, storage::FileKind::index_shard, kind_.format_version(),
                                folding_ ? unicode::packed_version() : kNoUnicodeVersion);
  kind_.write(file);
  file.add("sources", bytes_of_array(sources_));
  file.add("names", names_);
  if (!notes_.empty()) {
    file.add("notes", bytes_of_array(notes_));
    file.add("notetext", note_text_);
  }
  file.add("chars", bytes_of_array(characters));
  file.add(kSearchedText.starts, text_.starts().bytes());
  if (folding_) write_original_text(file, *folding_);
  write_searched_text(file, tables + bytes_of_array(characters).size());
  file.add(kSearchedText.header, bytes_of(text_.header()));
  file.finish();
  return file.fingerprint();
}

}  // namespace sennit::detail::indexing
