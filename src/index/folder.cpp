#include "index/folder.hpp"

#include <random>
#include <set>
#include <string>

#include "sennit/error.hpp"
#include "storage/container.hpp"
#include "storage/container_writer.hpp"

namespace sennit::detail::indexing {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kManifestName = "manifest.sennit";
constexpr std::string_view kHexDigits = "0123456789abcdef";
constexpr std::size_t kIdDigits = 16;
// Each shard is one mapping, of which Linux allows a process 65,530.
constexpr std::size_t kMostShards = 30'000;

/// A shard, or a file that was still being written.
bool is_written_by_a_build(std::string_view name) {
  if (name.starts_with(".sennit-") && name.ends_with(".tmp")) return true;
  return name.find_first_not_of(kHexDigits) == kIdDigits && name.substr(kIdDigits) == ".shard";
}

/// Returns false if it is there already.
bool create_folder(const fs::path& folder) {
  std::error_code error;
  const bool is_new = fs::create_directories(folder, error);
  if (error) os::throw_io_error("create the folder", folder, error.value());
  return is_new;
}

}  // namespace

Manifest Manifest::read(const fs::path& folder) {
  std::error_code error;
  if (!fs::is_directory(folder, error))
    os::throw_io_error("open the index", folder, error ? error.value() : ENOTDIR);
  if (!fs::exists(folder / kManifestName, error) && !error) {
    throw FormatError(folder.string() + " is not an index, or its build did not finish: it has no " +
                      std::string(kManifestName));
  }
  const auto file =
      storage::Container::open(folder / kManifestName, storage::FileKind::index_manifest, kFormatVersion);
  file.verify_all();
  const std::span<const ShardEntry> shards = file.array<ShardEntry>("shards");
  return {{shards.begin(), shards.end()}, file.fingerprint(), file.bytes().size(), Kind::read(file)};
}

fs::path shard_path(const fs::path& folder, std::uint64_t id) {
  std::string name(kIdDigits, '0');
  for (std::size_t i = kIdDigits; i-- > 0; id >>= 4) name[i] = kHexDigits[id & 15];
  return folder / (name + ".shard");
}

FolderUpdate::FolderUpdate(const fs::path& folder)
    : created_(create_folder(folder)), folder_(fs::absolute(folder)), lock_(folder) {
  remove_unlisted();
}

FolderUpdate::~FolderUpdate() {
  remove_unlisted();
  std::error_code not_empty;
  if (created_) fs::remove(folder_, not_empty);
}

std::uint64_t FolderUpdate::new_shard_id(std::size_t shards_so_far) {
  if (shards_so_far >= kMostShards) {
    throw ArgumentError("an index holds at most " + std::to_string(kMostShards) +
                        " shards; build it with more memory, which makes them larger");
  }
  std::random_device random;
  return new_ids_.emplace_back(std::uint64_t{random()} << 32 | random());
}

void FolderUpdate::commit(std::span<const ShardEntry> shards, const Kind& kind) {
  // The shards' names must be on disk before a manifest that lists them.
  lock_.sync();
  storage::ContainerWriter file(folder_ / kManifestName, storage::FileKind::index_manifest,
                                kind.format_version(), kNoUnicodeVersion);
  kind.write(file);
  file.add("shards", storage::bytes_of_array(shards));
  file.finish();
  new_ids_.clear();
}

void FolderUpdate::remove_unlisted() noexcept {
  try {
    std::error_code ignored;
    for (const std::uint64_t id : new_ids_) fs::remove(shard_path(folder_, id), ignored);
    std::set<fs::path> listed;
    if (fs::exists(folder_ / kManifestName)) {
      for (const ShardEntry& shard : Manifest::read(folder_).shards)
        listed.insert(shard_path(folder_, shard.id));
    }
    for (const fs::path& path : fs::directory_iterator(folder_)) {
      if (is_written_by_a_build(path.filename().string()) && !listed.contains(path))
        fs::remove(path, ignored);
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
    // Without a readable manifest nothing is known to be unused, so everything stays.
  }
}

}  // namespace sennit::detail::indexing
