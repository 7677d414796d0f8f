// A shard being filled in memory, until it is sorted and written.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/draft_text.hpp"
#include "index/folding.hpp"
#include "index/format.hpp"
#include "index/kind.hpp"
#include "sennit/index.hpp"

namespace sennit::detail::indexing {

class Draft {
 public:
  /// A piece starts only where it has room for this much, so a cut at a character edge never empties it.
  static constexpr std::size_t kLeastPiece = 8;

  /// The most bytes of text that fit, both as given and folded. `memory` bounds filling, sorting and writing.
  static std::size_t capacity(const Kind& kind, std::size_t memory, std::size_t most_text);

  /// `continued` is there if the first piece continues a document.
  Draft(const Kind& kind, std::size_t memory, std::size_t most_text, std::optional<FoldState> continued);

  /// Returns false, having done nothing, if there is no room. The first piece always has room.
  bool start_piece(const DocumentSource& source);
  /// Adds as much as fits to the last piece, and returns the rest. Text to fold ends with a whole character.
  std::string_view extend(std::string_view text);
  /// Takes off the end of the last piece any bytes that could be the start of a character.
  std::string take_open_character();
  FoldState fold_state() const { return folding_ ? folding_->folder.state() : FoldState(); }
  /// Gives the last piece a note, once.
  void add_note(std::string_view note);

  /// Returns the file's fingerprint. The draft is spent.
  std::uint64_t write(const std::filesystem::path& path);

 private:
  struct Folding {
    FoldState first_state;
    MarkingFolder folder;
    DraftText original;
  };

  std::size_t room(std::size_t more_table_bytes = 0) const;
  bool continues_run(const DocumentSource& source) const;
  bool repeats_name(const DocumentSource& source) const;
  std::size_t table_bytes() const;
  void write_searched_text(storage::ContainerWriter& file, std::size_t other_bytes);
  void write_original_text(storage::ContainerWriter& file, Folding& folding) const;

  Kind kind_;
  std::size_t memory_;
  DraftText text_;
  std::optional<Folding> folding_;
  std::vector<SourceRun> sources_;
  std::string names_;
  std::vector<NoteEntry> notes_;
  std::string note_text_;
};

}  // namespace sennit::detail::indexing
