// An index, plain or compressed, counts as a scan does. With a damaged shard it is refused, or stays within
// its files.
#include "frame/files.hpp"
#include "index/folder.hpp"
#include "sennit/error.hpp"
#include "sennit/index.hpp"
#include "storage/container.hpp"
#include "support/test_data.hpp"

namespace sennit::fuzz::saved_index_target {

using namespace detail;

namespace {

namespace fs = std::filesystem;

const Alphabet kLetters = {"a", "b", "é", "\n", {'\0'}, "\xFF", "中"};

std::vector<Location> scan(const std::vector<std::string>& documents, std::string_view pattern) {
  std::vector<Location> places;
  for (std::size_t i = 0; i < documents.size(); ++i) {
    for (std::size_t at = 0; (at = documents[i].find(pattern, at)) != std::string::npos; ++at)
      places.push_back({i, at});
  }
  return places;
}

/// The manifest is written again too, so that it vouches for the damaged shard.
void damage_a_shard(const fs::path& folder, Bytes& bytes) {
  indexing::Manifest manifest = indexing::Manifest::read(folder);
  std::vector<indexing::ShardEntry>& shards = manifest.shards;
  indexing::ShardEntry& victim = shards[bytes.below(shards.size())];
  const std::string damaged =
      with_damaged_sections(test::read_file(indexing::shard_path(folder, victim.id)), bytes);
  indexing::FolderUpdate update(folder);
  victim = {update.new_shard_id(shards.size()),
            storage::Container::from_bytes(damaged, storage::FileKind::index_shard, indexing::kFormatVersion)
                .fingerprint()};
  test::write_file(indexing::shard_path(folder, victim.id), damaged);
  update.commit(shards, manifest.kind);
}

/// The sanitizers judge these.
void ask_everything(const Index& index, std::string_view pattern, std::size_t min_length) {
  for (const Location& place : index.locate(pattern, {.limit = 20})) {
    static_cast<void>(index.name(place.document) + index.read(place, 100));
    index.character_offset(place);
  }
  index.count(std::vector{pattern, pattern.substr(pattern.size() / 2)});
  index.overlap(pattern, {min_length});
  index.continuations(pattern.substr(0, 2));
  index.read({0, 0});
  index.repeats({min_length});
  index.dedup([](std::size_t, std::string_view) {}, {min_length});
}

void check(Bytes& bytes) {
  static const test::ScratchFolder folder;
  const bool compressed = bytes.below(2) != 0;
  // The larger compressed shards have several blocks, and more text than their plainly stored ends.
  const std::size_t shard_size = (compressed ? 256 : 64) << bytes.below(bytes.one_in(8) ? 5 : 2);
  const std::size_t min_length = 1 + bytes.size(30);
  const Alphabet letters = bytes.alphabet(kLetters);
  std::vector<std::string> documents(bytes.between(1, 4));
  IndexWriter writer(folder.path(), {.shard_size = shard_size, .compressed = compressed});
  for (std::size_t i = 0; i < documents.size(); ++i) {
    documents[i] = bytes.text(shard_size / 2, letters);
    writer.add(documents[i], {"name", i});
  }
  const std::string pattern = bytes.excerpt(documents[0] + documents.back(), 80);
  const Index index = writer.commit();
  require(index.locate(pattern) == scan(documents, pattern), "locate differs from a scan");
  require(index.count(pattern) == scan(documents, pattern).size(), "count differs from a scan");
  require(index.read({documents.size() - 1, 0}) == documents.back(), "read differs from the document");

  damage_a_shard(folder.path(), bytes);
  try {
    ask_everything(Index::open(folder.path()), pattern, min_length);
  } catch (const Error&) {
    return;
  }
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::saved_index_target
