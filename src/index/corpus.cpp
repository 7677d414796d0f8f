#include "index/corpus.hpp"

#include <algorithm>
#include <bit>

#include "index/folder.hpp"
#include "sennit/error.hpp"
#include "unicode/utf8.hpp"

namespace sennit::detail::indexing {

Corpus::Corpus(const std::filesystem::path& folder, const LoadOptions& options) {
  map_shards(folder, options);
  lay_out();
  if (!kind_.folds() || parts_.empty()) return;
  std::vector<Shard> originals;
  originals.reserve(parts_.size());
  for (const Part& part : parts_) originals.push_back(part.shard.original());
  original_ = std::make_unique<const Corpus>(std::move(originals));
  stats_.bytes = original_->stats_.bytes;
  stats_.characters = original_->stats_.characters;
}

Corpus::Corpus(std::vector<Shard> shards) : kind_(shards.front().kind()) {
  for (Shard& shard : shards) parts_.push_back({std::move(shard)});
  lay_out();
}

void Corpus::map_shards(const std::filesystem::path& folder, const LoadOptions& options) {
  for (Manifest manifest = Manifest::read(folder);; parts_.clear()) {
    try {
      for (const ShardEntry& entry : manifest.shards) {
        parts_.push_back({Shard(shard_path(folder, entry.id), options)});
        const storage::Container& file = parts_.back().shard.file();
        file.require(file.fingerprint() == entry.fingerprint && parts_.back().shard.kind() == manifest.kind,
                     "it is not the shard that the manifest lists");
      }
      kind_ = manifest.kind;
      entries_ = std::move(manifest.shards);
      stats_.index_bytes = manifest.file_size;
      return;
    } catch (const IoError& error) {
      if (error.code() != std::errc::no_such_file_or_directory) throw;
      // A build that has just replaced the manifest removes the old shards.
      Manifest latest = Manifest::read(folder);
      if (latest.fingerprint == manifest.fingerprint) {
        throw FormatError(folder.string() + " is damaged: it lacks the shard " +
                          shard_path("", manifest.shards[parts_.size()].id).string());
      }
      manifest = std::move(latest);
    }
  }
}

void Corpus::lay_out() {
  const Part* previous = nullptr;
  for (Part& part : parts_) {
    const ShardHeader& header = part.shard.header();
    if (previous == nullptr) {
      part.shard.file().require(!part.continues(), "it continues a shard that is not there");
    } else if (part.continues()) {
      const bool one_piece = previous->shard.header().pieces == 1;
      part.base = previous->end();
      part.bytes_before = part.base - previous->last_piece + (one_piece ? previous->bytes_before : 0);
      part.characters_before =
          previous->shard.header().last_piece_characters + (one_piece ? previous->characters_before : 0);
    } else {
      part.base = previous->end() + unit();
    }
    part.first_document = stats_.documents - header.continues;
    part.last_piece = part.base + part.shard.piece(header.pieces - 1).begin;
    stats_.documents = part.first_document + header.pieces;
    stats_.bytes += part.shard.content_size();
    stats_.characters += header.characters;
    stats_.index_bytes += part.shard.file().bytes().size();
    previous = &part;
  }
  stats_.shards = parts_.size();
  stats_.tokens = kind_.has_tokens() ? stats_.bytes / unit() : 0;

  for (std::size_t s = parts_.size(); s-- > 0;) {
    parts_[s].last_document_end = parts_[s].end();
    if (!has_boundary_after(s)) continue;
    const Part& next = parts_[s + 1];
    parts_[s].last_document_end =
        next.shard.header().pieces == 1 ? next.last_document_end : next.base + next.shard.piece(0).end;
    std::string scratch;
    parts_[s].across_boundary = view(around_boundary(s, 2 * unit()), scratch);
  }
}

const Corpus::Part& Corpus::part_at(std::size_t position) const {
  return std::ranges::upper_bound(parts_, position, {}, &Part::base)[-1];
}

const Corpus::Part& Corpus::part_where_starts(std::size_t document) const {
  if (document >= stats_.documents) {
    throw ArgumentError("no document " + std::to_string(document) + ": the index has " +
                        std::to_string(stats_.documents));
  }
  return *std::ranges::partition_point(parts_, [document](const Part& part) {
    return part.first_document + part.shard.header().pieces <= document;
  });
}

Range Corpus::document(std::size_t number) const {
  const Part& part = part_where_starts(number);
  const Range piece = part.shard.piece(number - part.first_document);
  const bool is_last = number + 1 == part.first_document + part.shard.header().pieces;
  return {part.base + piece.begin, is_last ? part.last_document_end : part.base + piece.end};
}

DocumentSource Corpus::source(std::size_t number) const {
  const Part& part = part_where_starts(number);
  return part.shard.source(number - part.first_document);
}

std::string_view Corpus::note(std::size_t number) const {
  part_where_starts(number);
  // It is with the document's last piece.
  const Part& part = std::ranges::upper_bound(parts_, number, {}, &Part::first_document)[-1];
  return part.shard.note(number - part.first_document);
}

Location Corpus::location(std::size_t position) const {
  const Part& part = part_at(position);
  const std::size_t piece = part.shard.piece_at(position - part.base);
  const std::size_t offset = position - part.base - part.shard.piece(piece).begin;
  return {part.first_document + piece, offset + (piece == 0 ? part.bytes_before : 0)};
}

std::size_t Corpus::characters_before(std::size_t position) const {
  const Part& part = part_at(position);
  const bool in_first = position - part.base <= part.shard.piece(0).end;
  return part.shard.characters_before(position - part.base) + (in_first ? part.characters_before : 0);
}

bool Corpus::is_character_edge(std::size_t position) const {
  if (kind_.has_tokens()) return true;
  // Boundaries are at character edges, so the piece decides.
  const Part& part = part_at(position);
  if (kind_.folds()) return part.shard.marks()[position - part.base];
  const std::string_view text = part.shard.text();
  const std::size_t at = position - part.base;
  if (at >= text.size() || !unicode::is_continuation(text[at])) return true;
  const Range piece = part.shard.piece(part.shard.piece_at(at));
  return unicode::is_character_edge(text.substr(piece.begin, piece.size()), at - piece.begin);
}

std::size_t Corpus::to_original(std::size_t position) const {
  if (!original_) return position;
  const Part& part = part_at(position);
  const Part& original = original_->parts_[&part - parts_.data()];
  return original.base + part.shard.marks().cross(position - part.base, original.shard.marks());
}

std::size_t Corpus::from_original(std::size_t position) const {
  if (!original_) return position;
  const Part& original = original_->part_at(position);
  const Part& part = parts_[&original - original_->parts_.data()];
  return part.base + original.shard.marks().cross(position - original.base, part.shard.marks());
}

Range Corpus::original_span(Range match) const {
  if (!original_) return match;
  std::size_t edge = match.end;
  while (!is_character_edge(edge)) ++edge;
  const std::size_t next = to_original(edge);
  std::string scratch;
  const auto character_at = [&](std::size_t at) {
    // No character crosses a shard boundary.
    return unicode::decode(
        original_->first_piece({at, std::min(next, at + unicode::kMaxCharacterBytes)}, scratch), 0);
  };
  const std::size_t begin = to_original(match.begin);
  return {begin, std::max(begin, end_of_match(kind_.fold_options(), to_original(match.end - 1), next,
                                              character_at))};
}

Location Corpus::original_location(std::size_t position) const {
  const Location place = original().location(to_original(position));
  return {place.document, place.offset >> std::countr_zero(unit())};
}

/// The start of `range`, which is not empty, as far as it is in one shard.
std::string_view Corpus::first_piece(Range range, std::string& scratch) const {
  const Part& part = part_at(range.begin);
  part.shard.file().require(range.begin < std::min(range.end, part.end()), "a document runs past its end");
  return part.shard.view({range.begin - part.base, std::min(range.end, part.end()) - part.base}, scratch);
}

std::string_view Corpus::view(Range range, std::string& scratch) const {
  if (range.size() == 0) return {};
  const std::string_view first = first_piece(range, scratch);
  if (first.size() == range.size()) return first;
  const Range rest = {range.begin + first.size(), range.end};
  std::string joined;
  joined.reserve(range.size());
  joined += first;
  for_each_piece(rest, [&joined](std::string_view piece) { joined += piece; });
  return scratch = std::move(joined);
}

Range Corpus::around_boundary(std::size_t s, std::size_t length) const {
  const Part& part = parts_[s];
  const Range range = {part.end() - std::min(length - unit(), part.end() - part.last_piece),
                       part.end() + std::min(length - unit(), part.last_document_end - part.end())};
  return range.size() < length ? Range{} : range;
}

}  // namespace sennit::detail::indexing
