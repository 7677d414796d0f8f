// An index's folder: shards, which never change once written, and the manifest that lists them in order.
// Replacing the manifest is the one step that changes the index.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "index/format.hpp"
#include "index/kind.hpp"
#include "os/file.hpp"

namespace sennit::detail::indexing {

struct Manifest {
  /// Throws IoError or FormatError.
  static Manifest read(const std::filesystem::path& folder);

  std::vector<ShardEntry> shards;
  std::uint64_t fingerprint;
  std::size_t file_size;
  Kind kind;
};

std::filesystem::path shard_path(const std::filesystem::path& folder, std::uint64_t id);

/// The sole right to change a folder. Readers need no lock, and the system frees it if the process dies.
class FolderUpdate {
 public:
  /// Creates the folder, and clears away what a writer that was killed has left.
  explicit FolderUpdate(const std::filesystem::path& folder);
  FolderUpdate(const FolderUpdate&) = delete;
  FolderUpdate& operator=(const FolderUpdate&) = delete;
  /// Removes the shards that the manifest does not list: the old ones after commit, or else the new ones.
  ~FolderUpdate();

  const std::filesystem::path& folder() const { return folder_; }
  /// For a file that does not exist yet. Throws ArgumentError past the most shards that can be mapped.
  std::uint64_t new_shard_id(std::size_t shards_so_far);
  void commit(std::span<const ShardEntry> shards, const Kind& kind = {});

 private:
  void remove_unlisted() noexcept;

  bool created_;
  std::filesystem::path folder_;
  os::FolderLock lock_;
  std::vector<std::uint64_t> new_ids_;
};

}  // namespace sennit::detail::indexing
