#include "index/builder.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "index/characters.hpp"
#include "index/corpus.hpp"
#include "index/token_bytes.hpp"
#include "sennit/error.hpp"
#include "threads/cancel.hpp"
#include "threads/parallel.hpp"

namespace sennit::detail::indexing {
namespace {

constexpr std::size_t kLeastMemory = std::size_t{64} << 10;
constexpr std::size_t kLeastShardSize = 2 * Draft::kLeastPiece;
// For buffers, whole huge pages, and the part of sorting that does not grow with the text.
constexpr std::size_t kMostReserved = std::size_t{32} << 20;

IndexOptions checked(const IndexOptions& options) {
  if (options.memory < kLeastMemory)
    throw ArgumentError("a build needs at least 64 KiB of memory, not " + std::to_string(options.memory) +
                        " bytes");
  if (options.shard_size < kLeastShardSize) throw ArgumentError("a shard's size must be at least 16 bytes");
  return options;
}

std::size_t drafts_at_once(const IndexOptions& options) {
  return std::clamp<std::size_t>(options.memory / kMostReserved, 1, threads::thread_count(options.threads));
}

std::size_t memory_of_a_draft(const IndexOptions& options) {
  const std::size_t share = options.memory / drafts_at_once(options);
  return share - std::min(share / 4, kMostReserved);
}

/// Whether an index of kind `saved` has all that was asked for.
bool offers(const Kind& saved, const Kind& asked) {
  return (!asked.has_tokens() || asked.unit == saved.unit) && (asked.folding & ~saved.folding) == 0 &&
         asked.compressed <= saved.compressed;
}

}  // namespace

std::size_t shard_capacity(const Kind& kind, const IndexOptions& options) {
  return Draft::capacity(kind, memory_of_a_draft(checked(options)), options.shard_size);
}

Builder::Builder(const std::filesystem::path& folder, const IndexOptions& options)
    : options_(checked(options)),
      kind_(Kind::of(options)),
      threads_(drafts_at_once(options)),
      update_(folder) {
  if (!options.append) return;
  const Corpus corpus(folder);
  shards_ = corpus.entries();
  if (shards_.empty() && corpus.kind() == Kind()) return;
  if (!offers(corpus.kind(), kind_)) {
    throw ArgumentError("cannot add " + kind_.describe() + " to " + folder.string() + ", which holds " +
                        corpus.kind().describe());
  }
  kind_ = corpus.kind();
}

void Builder::admit(Tokens tokens) {
  Kind kind = kind_;
  if (!kind.has_tokens() && !draft_ && shards_.empty()) {
    IndexOptions wanted = options();
    wanted.token_bits = tokens.ids.width() <= 2 ? 16 : 32;
    kind = Kind::of(wanted);
  }
  if (!kind.has_tokens()) throw ArgumentError("cannot add tokens to an index of text");
  require_fit(tokens.ids, kind.unit);
  kind_ = kind;
}

void Builder::start(const DocumentSource& source, std::optional<FoldState> continued) {
  end_document();
  if (!draft_ || !draft_->start_piece(source)) {
    start_draft(continued);
    draft_->start_piece(source);
  }
  name_ = source.name;
  field_ = source.field;
  line_ = source.line;
  threads::poll_cancelled(64);
}

void Builder::extend(std::string_view bytes) {
  if (!kind_.folds()) return write(bytes);
  if (!open_character_.empty()) {
    for (; !bytes.empty() && unicode::is_continuation(bytes[0]) &&
           open_character_.size() < unicode::kMaxCharacterBytes;
         bytes.remove_prefix(1))
      open_character_ += bytes[0];
    if (bytes.empty()) return;
    write(open_character_);
  }
  const std::size_t whole = open_character_start(bytes);
  write(bytes.substr(0, whole));
  open_character_ = bytes.substr(whole);
}

void Builder::extend(Tokens tokens) {
  constexpr std::size_t kTokensAtOnce = 4096;
  for (std::size_t at = 0; at < tokens.ids.size(); at += kTokensAtOnce) {
    encode_tokens(tokens.ids.part({at, std::min(tokens.ids.size(), at + kTokensAtOnce)}), kind_.unit,
                  token_bytes_);
    write(token_bytes_);
  }
}

void Builder::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t size = bytes.size();
    bytes = draft_->extend(bytes);
    threads::poll_cancelled(64 + (size - bytes.size()) / 4);
    // Folded and given text fill at different rates, so only a draft that takes nothing is full.
    if (bytes.size() != size) continue;
    const std::string open_character = draft_->take_open_character();
    start_draft(draft_->fold_state());
    draft_->start_piece({name_, line_, field_});
    draft_->extend(open_character);
  }
}

void Builder::end_document() {
  write(open_character_);
  open_character_.clear();
  if (!note_.empty()) draft_->add_note(note_);
  note_.clear();
}

void Builder::keep(const ShardEntry& shard) {
  end_document();
  send_draft();
  wait_until_fewer_than(1);
  shards_.push_back(shard);
}

Index Builder::commit() {
  end_document();
  send_draft();
  wait_until_fewer_than(1);
  update_.commit(shards_, kind_);
  return Index::open(update_.folder());
}

void Builder::start_draft(std::optional<FoldState> continued) {
  send_draft();
  wait_until_fewer_than(threads_);
  draft_ = std::make_unique<Draft>(kind_, memory_of_a_draft(options_), options_.shard_size, continued);
}

void Builder::send_draft() {
  if (!draft_) return;
  const std::uint64_t id = update_.new_shard_id(shards_.size() + pending_.size());
  auto sort = [this, id, path = shard_path(update_.folder(), id), draft = std::move(draft_)]() mutable {
    // A shard may outlast the call that sent it, and so the caller's scope.
    const CancelScope scope([this] { return is_abandoned_.load(); });
    return ShardEntry{id, std::exchange(draft, nullptr)->write(path)};
  };
  pending_.push_back(std::async(threads_ == 1 ? std::launch::deferred : std::launch::async, std::move(sort)));
}

void Builder::wait_until_fewer_than(std::size_t count) {
  for (; pending_.size() >= count; pending_.pop_front()) {
    while (pending_.front().wait_for(std::chrono::milliseconds(1)) == std::future_status::timeout)
      threads::check_cancelled();
    shards_.push_back(pending_.front().get());
  }
}

}  // namespace sennit::detail::indexing
