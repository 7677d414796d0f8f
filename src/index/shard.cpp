#include "index/shard.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "index/characters.hpp"
#include "index/draft_text.hpp"
#include "index/fm/fm_index.hpp"
#include "index/search.hpp"
#include "index/token_bytes.hpp"
#include "sennit/suffix_array.hpp"

namespace sennit::detail::indexing {

Shard::Shard(const std::filesystem::path& path, const LoadOptions& options)
    : file_(storage::Container::open(path, storage::FileKind::index_shard, kFormatVersion, options)),
      kind_(Kind::read(file_)) {
  read_text(kSearchedText, fm::Role::searched);
  if (!compressed_) read_suffixes();
  sources_ = file_.array<SourceRun>("sources");
  names_ = file_.section("names");
}

Shard::Shard(const Shard& model, const DraftText& text, const SuffixTables& tables)
    : file_(model.file_),
      kind_{model.unit()},
      header_(text.header()),
      text_(text.text()),
      position_bits_(std::bit_width(text_.size())),
      suffixes_(tables.suffixes),
      starts_(text.starts()),
      keys_(tables.keys.data(), suffixes_.size()) {}

Shard Shard::original() const {
  Shard original = *this;
  if (!kind_.folds()) return original;
  original.kind_.folding = 0;
  original.suffixes_ = {};
  original.keys_ = {};
  original.read_text(kOriginalText, fm::Role::original);
  file_.require(original.header_.pieces == header_.pieces && original.header_.continues == header_.continues,
                "its two texts have different documents");
  return original;
}

void Shard::read_text(const TextTags& tags, fm::Role role) {
  header_ = file_.value<ShardHeader>(tags.header);
  file_.verify(tags.header);
  if (kind_.compressed != 0) {
    compressed_ = std::make_shared<const fm::FmIndex>(file_, role);
  } else {
    text_ = file_.section(tags.text);
  }
  const std::size_t size = text_size();
  const bool has_characters =
      kind_.unit == 1 && !kind_.folds() && !(compressed_ && header_.has_only_single_bytes());
  const bool fits =
      compressed_ ? size == compressed_->size() && unit() == compressed_->unit() : size == text_.size();
  characters_ = file_.array<std::uint32_t>("chars");
  file_.require(
      fits && size <= kMaxSuffixArray32 && size % unit() == 0 && header_.pieces - 1 <= size / unit() &&
          header_.separator <= std::max(kNoSeparator, simd::first_bytes(unit())) && header_.continues <= 1 &&
          (!has_characters || characters_.size() == size / kind_.character_gap() + 1),
      "its header does not fit its text");
  position_bits_ = std::bit_width(size);
  starts_ = packed(tags.starts, header_.pieces, position_bits_);
  if (!kind_.folds() && !file_.has(tags.marks)) return;
  const std::span<const std::uint64_t> words = file_.array<std::uint64_t>(tags.marks);
  file_.require(words.size() == Marks::words_for(size), "its marks do not fit its text");
  marks_ = Marks(words.data(), size);
}

void Shard::read_suffixes() {
  file_.require(header_.tag_bits <= 32 - position_bits_, "its entries are too wide");
  suffixes_ = packed("suffixes", content_size() / unit(), position_bits_ + header_.tag_bits);
  if (!file_.has("keys", kSearchLayout)) return;
  const std::span<const Key> keys = file_.array<Key>("keys");
  keys_ = KeyTree(keys.data(), suffixes_.size());
  file_.require(keys_.stored_size() == keys.size(), "its keys do not fit its text");
}

PackedArray Shard::packed(storage::Tag tag, std::size_t size, unsigned bits) const {
  const std::string_view bytes = file_.section(tag);
  file_.require(bytes.size() == PackedArray::bytes_for(size, bits), "a table does not fit its text");
  return {bytes.data(), size, bits};
}

std::string_view Shard::view(Range range, std::string& scratch) const {
  if (compressed_) return compressed_->view(range, scratch);
  return text_.substr(range.begin, range.size());
}

Range Shard::find(std::string_view pattern) const {
  return compressed_ ? compressed_->find(pattern) : find_ranks(*this, pattern);
}

void Shard::find(std::span<const std::string_view> patterns, Range* ranks) const {
  if (compressed_) return compressed_->find(patterns, ranks);
  find_ranks(*this, patterns, ranks);
}

void Shard::starts(Range ranks, std::size_t pattern_size, std::uint32_t* positions) const {
  if (compressed_) {
    std::iota(positions, positions + ranks.size(), static_cast<std::uint32_t>(ranks.begin));
    return compressed_->locate({positions, ranks.size()}, pattern_size);
  }
  for (std::size_t rank = ranks.begin; rank < ranks.end; ++rank) *positions++ = suffix(rank);
}

std::vector<Continuation> Shard::count_next(std::string_view pattern) const {
  if (compressed_) {
    const std::vector<fm::Follower> followers = compressed_->followers(pattern);
    std::vector<Continuation> found;
    found.reserve(followers.size());
    for (const fm::Follower& next : followers)
      found.push_back({load_symbol(next.bytes.data(), unit()), next.count});
    return found;
  }
  return count_next_symbols(*this, pattern.empty() ? Range{0, suffixes_.size()} : find(pattern),
                            pattern.size());
}

bool Shard::has_separator_token(std::string_view bytes) const {
  bool found = false;
  for (std::size_t at = 0; at + unit() <= bytes.size(); at += unit())
    found |= load_symbol(&bytes[at], unit()) == header_.separator;
  return found;
}

Range Shard::piece(std::size_t number) const {
  const Range range = {starts_[number],
                       number + 1 < starts_.size() ? starts_[number + 1] - unit() : text_size()};
  file_.require(
      range.begin <= range.end && range.end <= text_size() && ((range.begin | range.end) & (unit() - 1)) == 0,
      "a document lies outside the text");
  return range;
}

std::size_t Shard::piece_at(std::size_t position) const {
  const std::size_t number = starts_.last_at_most(position);
  const Range range = piece(number);
  file_.require(range.begin <= position && position <= range.end, "its documents are out of order");
  return number;
}

DocumentSource Shard::source(std::size_t piece) const {
  const auto next = std::ranges::upper_bound(sources_, piece, {}, &SourceRun::first_piece);
  file_.require(next != sources_.begin(), "a document has no source");
  const SourceRun& run = next[-1];
  file_.require(run.name_start <= names_.size() && run.name_size <= names_.size() - run.name_start,
                "a name lies outside the names");
  return {names_.substr(run.name_start, run.name_size),
          run.line == 0 ? 0 : run.line + piece - run.first_piece,
          names_.substr(run.name_start + run.name_size, run.field_size)};
}

std::string_view Shard::note(std::size_t piece) const {
  if (!file_.has("notes")) return {};
  const std::span<const NoteEntry> notes = file_.array<NoteEntry>("notes");
  const auto found = std::ranges::lower_bound(notes, piece, {}, &NoteEntry::piece);
  if (found == notes.end() || found->piece != piece) return {};
  const std::string_view text = file_.section("notetext");
  file_.require(found->start <= text.size(), "a note lies outside the notes");
  return text.substr(found->start, found->size);
}

std::size_t Shard::characters_before(std::size_t position) const {
  constexpr std::size_t kMargin = unicode::kMaxCharacterBytes - 1;
  const Range range = piece(piece_at(position));
  if (header_.has_only_single_bytes()) return position - range.begin;
  const std::size_t gap = kind_.character_gap();
  const std::size_t entry = position / gap;
  const std::size_t from = std::max(range.begin, entry * gap);
  const std::size_t before = from == range.begin ? 0 : characters_[entry];
  const std::size_t next = (entry + 1) * gap;
  // A stretch of single bytes need not be read.
  if (next <= range.end && characters_[entry + 1] == before + (next - from))
    return before + (position - from);
  const Range around = {from - std::min(kMargin, from - range.begin),
                        std::min(range.end, position + kMargin)};
  std::string scratch;
  return before + count_characters(view(around, scratch), from - around.begin, position - around.begin);
}

FoldState Shard::fold_state() const {
  if (!kind_.folds()) return {};
  const auto state = file_.value<std::array<std::uint8_t, 2>>("state");
  return {state[0] != 0, state[1] != 0};
}

void Shard::verify_documents() const {
  // Not the suffixes: reading them would take five times the memory.
  if (kind_.compressed != 0) return file_.verify_all();
  const TextTags& tags = kind_.folds() ? kOriginalText : kSearchedText;
  for (const storage::Tag tag : std::initializer_list<storage::Tag>{tags.text, tags.starts, "sources",
                                                                    "names", "notes", "notetext", "state"}) {
    if (file_.has(tag)) file_.verify(tag);
  }
}

}  // namespace sennit::detail::indexing
