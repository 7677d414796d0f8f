// What an index's folder holds after writers succeed, fail or are killed, and after damage.
#include <gtest/gtest.h>

#ifndef _WIN32
#include <sys/resource.h>
#endif

#include <atomic>
#include <csignal>
#include <fstream>
#include <thread>

#include "index/folder.hpp"
#include "sennit/error.hpp"
#include "sennit/index.hpp"
#include "storage/container.hpp"
#include "storage/container_writer.hpp"
#include "support/strings.hpp"
#include "support/test_data.hpp"

namespace sennit::test {

using namespace detail;

namespace {

namespace fs = std::filesystem;

std::size_t file_count(const fs::path& folder) {
  return std::distance(fs::directory_iterator(folder), fs::directory_iterator());
}

fs::path first_shard(const fs::path& folder) {
  return indexing::shard_path(folder, indexing::Manifest::read(folder).shards.at(0).id);
}

TEST(IndexFolder, KeepsSourcesAcrossShards) {
  const DocumentSource sources[] = {
      {}, {"a", 0}, {"b", 1}, {"b", 2}, {"b", 4}, {"b", 5, "text"}, {"b", 6, "text"}, {"bt", 7, "ext"},
      {}, {}};
  const ScratchFolder folder;
  for (const std::size_t shard_size : {16, 50, 1000}) {
    IndexWriter writer(folder.path(), {.shard_size = shard_size});
    for (const DocumentSource& source : sources) writer.add("twenty bytes of text", source);
    const Index index = writer.commit();
    for (std::size_t i = 0; i < std::size(sources); ++i) EXPECT_EQ(index.source(i), sources[i]);
    EXPECT_EQ(index.name(1), "a");
    EXPECT_EQ(index.name(4), "b:4");
    EXPECT_EQ(index.name(9), "9");
    EXPECT_EQ(file_count(folder.path()), index.stats().shards + 1);
    EXPECT_THROW(writer.add("closed"), ArgumentError);
  }
}

TEST(IndexFolder, FormatVersion1Opens) {
  const Index index = Index::open(data_path("index-v1"));
  index.verify();
  const std::string documents[] = {"abc", "déf", "", repeat("abcdéf ", 40)};
  const std::string names[] = {"first", "lines:1", "lines:2", "long"};
  ASSERT_EQ(index.stats().documents, 4U);
  EXPECT_EQ(index.stats().shards, 2U);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_EQ(index.read({i, 0}), documents[i]);
    EXPECT_EQ(index.name(i), names[i]);
  }
  EXPECT_EQ(index.count("cd"), 40U);
  EXPECT_EQ(index.count(documents[3]), 1U);
  EXPECT_EQ(index.locate("éf", {.limit = 2}), (std::vector<Location>{{1, 1}, {3, 4}}));
  EXPECT_EQ(index.character_offset({3, 320}), 280U);
}

TEST(IndexFolder, MayHoldNothing) {
  const ScratchFolder folder;
  IndexWriter writer(folder / "new/index");
  EXPECT_THROW(writer.extend("no document"), ArgumentError);
  const Index index = writer.commit();
  EXPECT_EQ(index.count("") + index.count("a") + index.repeats().size() + index.overlap("abc", {1}).covered,
            0U);
  EXPECT_EQ(Index::build({""}, folder / "blank").locate(""), (std::vector<Location>{{0, 0}}));
}

TEST(IndexFolder, ReadersKeepWhatTheyOpened) {
  const ScratchFolder folder;
  const Index first = Index::build({"one"}, folder.path());
  const Index second = Index::build({"two", "one"}, folder.path(), {.append = true});
  const Index third = Index::build({"three"}, folder.path());
  EXPECT_EQ(first.count("one"), 1U);
  EXPECT_EQ(second.locate("one"), (std::vector<Location>{{0, 0}, {2, 0}}));
  EXPECT_EQ(third.count("one"), 0U);
#ifndef _WIN32  // There a file keeps its name while it is open.
  EXPECT_EQ(file_count(folder.path()), 2U);
#endif
}

TEST(IndexFolder, OldShardsGoOnceTheirReadersHave) {
  const ScratchFolder folder;
  {
    const Index reader = Index::build({"one"}, folder.path());
    Index::build({"two"}, folder.path());
  }
  Index::build({"three"}, folder.path());
  EXPECT_EQ(file_count(folder.path()), 2U);
}

TEST(IndexFolder, OpensWhileItIsRebuilt) {
  const ScratchFolder folder;
  const auto build = [&] { Index::build({repeat("ab", 30)}, folder.path(), {.shard_size = 16}); };
  build();
  std::atomic<bool> done = false;
  std::thread writer([&] {
    for (int i = 0; i < 10; ++i) build();
    done = true;
  });
  while (!done) EXPECT_EQ(Index::open(folder.path()).count("ab"), 30U);
  writer.join();
}

TEST(IndexFolder, JoinsPartsBuiltApart) {
  const ScratchFolder folder;
  Index::build({"abc", repeat("x", 40)}, folder / "a", {.shard_size = 16});
  Index::build({"xxabc"}, folder / "b");
  Index::join(std::vector{folder / "a", folder / "b"}, folder / "all");
  fs::remove_all(folder / "a");
  const Index index = Index::join(std::vector{folder / "all", folder / "b"}, folder / "all");
  index.verify();
  EXPECT_EQ(index.locate("abc"), (std::vector<Location>{{0, 0}, {2, 2}, {3, 2}}));
  EXPECT_EQ(index.count(repeat("x", 40)), 1U);
  EXPECT_THROW(Index::join(std::vector{folder / "b", folder / "a"}, folder / "all"), IoError);
#ifndef _WIN32  // There a file keeps its name while it is open.
  EXPECT_EQ(file_count(folder / "all"), index.stats().shards + 1);
#endif
}

TEST(IndexFolder, MemoryAndThreadsSetTheShards) {
  const ScratchFolder folder;
  const std::string text = Random(1).string(30'000, "ab");
  const Index small = Index::build({text}, folder / "small", {.memory = 64 << 10});
  const Index threaded = Index::build({text}, folder / "threaded", {.shard_size = 7000, .threads = 3});
  EXPECT_EQ(small.stats().shards, 5U);
  EXPECT_EQ(threaded.read({0, 0}), text);
  EXPECT_EQ(small.locate("abbabab"), threaded.locate("abbabab"));
  EXPECT_EQ(small.count(text), 1U);
  EXPECT_LE(small.stats().index_bytes, 5.5 * text.size());
}

TEST(IndexFolder, HasOneWriterAtATime) {
  const ScratchFolder folder;
  const IndexWriter writer(folder.path());
  EXPECT_THROW(IndexWriter{folder.path()}, IoError);
}

TEST(IndexFolder, AbandonedBuildLeavesNothing) {
  const ScratchFolder folder;
  IndexWriter(folder / "index", {.shard_size = 16}).add(repeat("x", 50));
  EXPECT_THROW(IndexWriter(folder / "index", {.append = true}), IoError);
  EXPECT_EQ(file_count(folder.path()), 0U);
}

#ifndef _WIN32  // It has neither fork nor a limit on file size.

TEST(IndexFolder, KilledBuildLeavesTheOldIndexOrNone) {
  const ScratchFolder folder;
  const auto build_and_die = [&] {
    IndexWriter writer(folder.path(), {.shard_size = 16});
    writer.add(repeat("new", 20));
    std::raise(SIGKILL);
  };
  write_file(folder / "notes.shard", "not ours");
  EXPECT_EXIT(build_and_die(), testing::KilledBySignal(SIGKILL), "");
  EXPECT_GT(file_count(folder.path()), 1U);
  EXPECT_THROW(Index::open(folder.path()), FormatError);

  Index::build({"old"}, folder.path());
  EXPECT_EQ(file_count(folder.path()), 3U);
  EXPECT_EXIT(build_and_die(), testing::KilledBySignal(SIGKILL), "");
  EXPECT_EQ(Index::open(folder.path()).read({0, 0}), "old");
}

TEST(IndexFolder, FullDiskLeavesTheOldIndex) {
  const ScratchFolder folder;
  Index::build({"old"}, folder.path());
  IndexWriter writer(folder.path(), {.shard_size = 5000, .append = true});
  writer.add(repeat("x", 6000));

  rlimit usual = {};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight = {4096, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  bool refused = false;
  try {
    writer.extend(repeat("x", 6000));
  } catch (const IoError&) {
    refused = true;
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);

  EXPECT_TRUE(refused);
  EXPECT_THROW(writer.commit(), ArgumentError);
  EXPECT_EQ(Index::open(folder.path()).stats().bytes, 3U);
  EXPECT_EQ(file_count(folder.path()), 2U);
}

#endif

TEST(IndexFolder, DamageIsFoundByVerifyAndNeverCrashesAQuery) {
  const ScratchFolder folder;
  Random random(2);
  const std::string text = random.string(200, "ab");
  IndexWriter writer(folder.path(), {.shard_size = 256});
  for (const std::size_t size : {20, 0, 50, 200}) writer.add(text.substr(0, size), {"name", 1 + size});
  writer.commit();
  const fs::path path = first_shard(folder.path());
  const std::string sound = read_file(path);
  std::size_t answered = 0;
  for (std::size_t at = 0; at < sound.size(); at += 2) {
    std::string damaged = sound;
    damaged[at] = static_cast<char>(damaged[at] ^ random.between(1, 255));
    std::fstream(path, std::ios::in | std::ios::out | std::ios::binary) << damaged;
    EXPECT_THROW(Index::open(folder.path()).verify(), FormatError) << at;
    try {
      const Index index = Index::open(folder.path());
      for (const Location& place : index.locate("abab")) {
        static_cast<void>(index.name(place.document) + index.read(place));
        index.character_offset(place);
      }
      index.count(text);
      index.overlap(text.substr(150), {8});
      index.repeats({30});
      index.dedup([](std::size_t, std::string_view) {}, {30});
      ++answered;
    } catch (const Error&) {
      continue;
    }
  }
  EXPECT_GT(answered, 0U);
}

TEST(IndexFolder, RejectsAShardThatIsCutSwappedOrMissing) {
  const ScratchFolder folder;
  Index::build({"abc"}, folder / "a");
  Index::build({"xyz"}, folder / "b");
  const fs::path path = first_shard(folder / "a");
  fs::resize_file(path, fs::file_size(path) - 1);
  EXPECT_THROW(Index::open(folder / "a"), FormatError);
  fs::rename(first_shard(folder / "b"), path);
  EXPECT_THROW(Index::open(folder / "a"), FormatError);
  EXPECT_THROW(Index::open(folder / "b"), FormatError);
  EXPECT_THROW(Index::open(folder / "c"), IoError);
}

TEST(IndexFolder, WorksWithoutKeysThatItCanRead) {
  const ScratchFolder folder;
  Index::build({repeat("abc", 50), "cab"}, folder.path());
  const auto kind = storage::FileKind::index_shard;
  const auto old = storage::Container::open(first_shard(folder.path()), kind, 1);
  {
    indexing::FolderUpdate update(folder.path());
    const std::uint64_t id = update.new_shard_id(0);
    storage::ContainerWriter file(indexing::shard_path(folder.path(), id), kind, 1, 0);
    for (const auto tag :
         std::vector<storage::Tag>{"header", "sources", "names", "starts", "chars", "text", "suffixes"})
      file.add(tag, old.section(tag));
    file.add("keys", "of a later release", 99);
    file.finish();
    update.commit(std::vector<indexing::ShardEntry>{{id, file.fingerprint()}});
  }
  EXPECT_EQ(Index::open(folder.path()).count("cab"), 50U);
  EXPECT_EQ(Index::open(folder.path()).locate("cab").size(), 50U);
}

}  // namespace
}  // namespace sennit::test
