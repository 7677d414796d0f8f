// Building: fill a draft until the memory is used, write it as a shard, go on with the next, and write the
// manifest last. A document that does not fit is cut, and continues in the next shard.
#pragma once

#include <atomic>
#include <deque>
#include <filesystem>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "index/draft.hpp"
#include "index/folder.hpp"
#include "index/kind.hpp"
#include "sennit/index.hpp"

namespace sennit::detail::indexing {

/// The most bytes of text in a shard that is built with these options. Throws ArgumentError for bad ones.
std::size_t shard_capacity(const Kind& kind, const IndexOptions& options);

class Builder {
 public:
  Builder(const std::filesystem::path& folder, const IndexOptions& options);
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;
  ~Builder() { is_abandoned_ = true; }

  const Kind& kind() const { return kind_; }
  IndexOptions options() const { return kind_.applied_to(options_); }
  bool has_document() const { return draft_ != nullptr; }
  /// Throws ArgumentError, having changed nothing, unless the index can take them. They may decide its kind.
  void admit(Tokens tokens);

  /// Starts a document; with `continued`, goes on with the last one of the shard that was kept last.
  void start(const DocumentSource& source, std::optional<FoldState> continued = std::nullopt);
  /// Text, or tokens as the shards hold them.
  void extend(std::string_view bytes);
  void extend(Tokens tokens);
  void set_note(std::string_view note) { note_ = note; }

  /// For compact: empties the list of shards, and lists one that is there after all documents so far.
  void forget_shards() { shards_.clear(); }
  void keep(const ShardEntry& shard);

  Index commit();

 private:
  void write(std::string_view bytes);
  void end_document();
  void start_draft(std::optional<FoldState> continued);
  void send_draft();
  void wait_until_fewer_than(std::size_t count);

  IndexOptions options_;
  Kind kind_;
  std::size_t threads_;
  FolderUpdate update_;
  std::vector<ShardEntry> shards_;
  std::atomic<bool> is_abandoned_ = false;
  /// After `update_`, so that these have ended before it cleans up.
  std::deque<std::future<ShardEntry>> pending_;
  std::unique_ptr<Draft> draft_;
  /// The source and note of the last document.
  std::string name_;
  std::string field_;
  std::size_t line_ = 0;
  std::string note_;
  /// Its last bytes, if they are to be folded and the next ones may complete their character.
  std::string open_character_;
  std::string token_bytes_;
};

}  // namespace sennit::detail::indexing
