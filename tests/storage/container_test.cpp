#include "storage/container.hpp"

#include <gtest/gtest.h>

#ifndef _WIN32
#include <sys/resource.h>
#include <sys/stat.h>
#endif

#include <bit>
#include <csignal>
#include <cstring>
#include <functional>
#include <set>

#include "sennit/error.hpp"
#include "simd/words.hpp"
#include "storage/container_writer.hpp"
#include "support/guarded.hpp"
#include "support/strings.hpp"
#include "support/test_data.hpp"

namespace sennit::detail::storage {
namespace {

namespace fs = std::filesystem;
using os::AtomicFile;

constexpr FileKind kKind = FileKind::dictionary;

/// The definition in docs/file-formats.md.
std::uint64_t plain_checksum(std::string bytes) {
  std::uint64_t value = bytes.size();
  bytes.append(128 - bytes.size() % 128, '\0');
  for (std::size_t lane = 0; lane < 32; ++lane) {
    std::uint32_t state = 0;
    std::uint32_t sum = 0;
    for (std::size_t at = 4 * lane; at < bytes.size(); at += 128) {
      state = std::rotl((state + simd::load_word<std::uint32_t>(&bytes[at]) + 1) * 0x9E3779B1, 13);
      sum = 5 * sum + state;
    }
    value = std::rotl((value + (std::uint64_t{sum} << 32 | state)) * 0x9E3779B97F4A7C15, 29);
  }
  return value;
}

std::string write_sample(ContainerWriter&& writer) {
  writer.add("text", "hello, ");
  writer.append("world");
  writer.add("nothing");
  writer.add("eightlet", bytes_of_array(std::vector<std::uint32_t>(48, 7)), 3);
  writer.add("number", bytes_of(std::uint64_t{42}));
  return writer.finish();
}

std::string sample() {
  return write_sample({kKind, 2, 15});
}

template <class Thrown = FormatError>
bool fails_with(std::string_view words, const std::function<void()>& action) {
  try {
    action();
  } catch (const Thrown& error) {
    if (std::string_view(error.what()).find(words) != std::string_view::npos) return true;
    ADD_FAILURE() << error.what();
  }
  return false;
}

bool is_refused(std::string_view bytes, std::string_view words) {
  return fails_with(words, [&] { Container::from_bytes(bytes, kKind, 2).verify_all(); });
}

std::ptrdiff_t count_files(const fs::path& folder) {
  return std::distance(fs::directory_iterator(folder), {});
}

TEST(Checksum, MatchesItsDefinitionHoweverItIsCut) {
  test::Random random(1);
  test::GuardedMemory memory(5000);
  for (std::size_t size = 0; size < 5000; size += 1 + size / 300 * 37) {
    const std::string bytes = random.string(size);
    const std::uint64_t expected = plain_checksum(bytes);
    ASSERT_EQ(checksum(memory.at_end(bytes)), expected);
    Checksum pieces;
    for (std::size_t at = 0, step = 0; at < size; at += step)
      pieces.update(std::string_view(bytes).substr(at, step = random.below(300)));
    ASSERT_EQ(pieces.value(), expected);
  }
}

TEST(Checksum, TellsApartAllPairsOfFlipsInOneLane) {
  std::set<std::uint64_t> values;
  std::size_t pairs = 0;
  for (std::size_t a = 0; a < 128; ++a) {
    for (std::size_t b = 0; b <= a; ++b, ++pairs) {
      std::string bytes(512, '\0');
      for (const std::size_t bit : {a, b}) bytes[bit / 32 * 128 + bit % 32 / 8] |= 1 << bit % 8;
      values.insert(checksum(bytes));
    }
  }
  EXPECT_EQ(values.size(), pairs);
}

TEST(Container, ReadsWhatWasWritten) {
  const test::ScratchFolder folder;
  write_sample({folder / "file", kKind, 2, 15});
  EXPECT_EQ(test::read_file(folder / "file"), sample());
  for (const auto& file :
       {Container::open(folder / "file", kKind, 2), Container::from_bytes(sample(), kKind, 9)}) {
    file.verify_all();
    EXPECT_EQ(file.format_version(), 2);
    EXPECT_EQ(file.unicode_version(), 15);
    EXPECT_EQ(file.section("text"), "hello, world");
    EXPECT_EQ(file.section("nothing"), "");
    EXPECT_EQ(file.value<std::uint64_t>("number"), 42);
    EXPECT_EQ(file.array<std::uint32_t>("eightlet").size(), 48);
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(file.section("number").data()) % 64, 0);
    EXPECT_TRUE(file.has("text") && file.has("eightlet", 3));
    EXPECT_FALSE(file.has("eightlet", 4) || file.has("eightlet") || file.has("other"));
    EXPECT_TRUE(fails_with("'other' is missing", [&] { file.section("other"); }));
    EXPECT_TRUE(fails_with("wrong size", [&] { file.array<std::uint64_t>("text"); }));
    EXPECT_TRUE(fails_with("wrong size", [&] { file.value<std::uint32_t>("text"); }));
  }
}

TEST(Container, StreamsLargeSections) {
  const test::ScratchFolder folder;
  const std::string text = test::repeat(test::Random(2).string(100'003), 90);
  ContainerWriter writer(folder / "file", kKind, 1, 0);
  writer.add("pieces");
  for (std::size_t at = 0; at < text.size(); at += 70'001) writer.append(text.substr(at, 70'001));
  writer.add("whole", text);
  writer.finish();
  const auto file = Container::open(folder / "file", kKind, 1);
  file.verify_all();
  EXPECT_TRUE(file.section("pieces") == text && file.section("whole") == text);
  EXPECT_EQ(file.fingerprint(), writer.fingerprint());
}

TEST(Container, NamesWhatIsWrong) {
  EXPECT_TRUE(is_refused("", "is empty"));
  EXPECT_TRUE(is_refused("apple\npear\n", "is not a Sennit dictionary"));
  EXPECT_TRUE(is_refused(write_sample({FileKind::matcher, 1, 0}), "matcher, not a Sennit dictionary"));
  EXPECT_TRUE(is_refused(write_sample({kKind, 3, 0}), "newer release"));
  EXPECT_TRUE(is_refused(sample() + '\n', "follow its end"));
  const test::ScratchFolder folder;
  EXPECT_TRUE(fails_with<IoError>("No such file", [&] { Container::open(folder / "none", kKind, 1); }));
  EXPECT_TRUE(fails_with<IoError>("Is a directory", [&] { Container::open(folder.path(), kKind, 1); }));
}

TEST(Container, RefusesEveryTruncationAndEveryFlippedBit) {
  std::string bytes = sample();
  for (std::size_t size = 1; size < bytes.size(); ++size)
    ASSERT_TRUE(is_refused(bytes.substr(0, size), "is truncated")) << size;
  for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
    bytes[bit / 8] ^= 1 << bit % 8;
    ASSERT_TRUE(is_refused(bytes, bit < 64 ? "is not a Sennit" : "is damaged")) << bit;
    bytes[bit / 8] ^= 1 << bit % 8;
  }
}

TEST(Container, VerifiesOneSectionAlone) {
  std::string bytes = sample();
  bytes[bytes.find("hello")] = 'j';
  const auto file = Container::from_bytes(bytes, kKind, 2);
  file.verify("number");
  EXPECT_TRUE(fails_with("'text' fails its checksum", [&] { file.verify("text"); }));
}

TEST(Container, RefusesMisplacedSectionsWhoseChecksumsAreRight) {
  const std::string good = sample();
  const std::size_t table = good.size() - 4 * sizeof(SectionEntry);
  for (const std::size_t field : {offsetof(FileHeader, section_count), table + offsetof(SectionEntry, offset),
                                  table + offsetof(SectionEntry, size)}) {
    for (const std::uint32_t value : {0U, 65U, 1000U, UINT32_MAX}) {
      std::string bytes = good;
      const auto put = [&bytes](std::size_t at, auto word) { std::memcpy(&bytes[at], &word, sizeof word); };
      put(field, value);
      put(offsetof(FileHeader, table_checksum), checksum(bytes.substr(table)));
      put(offsetof(FileHeader, header_checksum), checksum(bytes.substr(0, 56)));
      EXPECT_TRUE(is_refused(bytes, "out of place")) << field << ' ' << value;
    }
  }
}

TEST(Container, ACopyOutlivesItsFile) {
  const test::ScratchFolder folder;
  write_sample({folder / "file", kKind, 1, 0});
  const auto copy = Container::open(folder / "file", kKind, 1, {.copy = true});
  fs::resize_file(folder / "file", 0);
  copy.verify_all();
  EXPECT_EQ(copy.section("text"), "hello, world");
}

TEST(AtomicFile, ReplacesAMappedFileOfAnyName) {
  const test::ScratchFolder folder;
  const fs::path path = folder.path() / u8"Straße 東京 🧵";
  write_sample({path, kKind, 1, 0});
  EXPECT_EQ(fs::directory_iterator(folder.path())->path().filename().u32string(), U"Straße 東京 🧵");
  {
    const auto old = Container::open(path, kKind, 1);
    write_sample({path, kKind, 2, 0});
    EXPECT_EQ(Container::open(path, kKind, 2).format_version(), 2);
    old.verify_all();
    EXPECT_EQ(old.format_version(), 1);
  }
  EXPECT_EQ(count_files(folder.path()), 1);
  EXPECT_TRUE(fails_with("Straße 東京 🧵", [&] { Container::open(path, kKind, 1); }));
  EXPECT_TRUE(fails_with<IoError>("Straße 東京 🧵", [&] { AtomicFile{path / "file"}; }));
}

TEST(AtomicFile, LeavesNothingWithoutCommit) {
  const test::ScratchFolder folder;
  test::write_file(folder / "file", "old");
  AtomicFile(folder / "file").write_at(0, "new");
  EXPECT_EQ(test::read_file(folder / "file"), "old");
  EXPECT_EQ(count_files(folder.path()), 1);
}

#ifdef _WIN32

TEST(AtomicFile, RefusesWhatItCannotReplace) {
  const test::ScratchFolder folder;
  EXPECT_TRUE(fails_with<IoError>("not a regular file", [&] { AtomicFile{"NUL"}; }));
  EXPECT_TRUE(fails_with<IoError>("Is a directory", [&] { AtomicFile{folder.path()}; }));
  EXPECT_TRUE(fails_with<IoError>("No such file", [&] { AtomicFile{folder / "none/file"}; }));
}

TEST(Container, AMappedFileCannotBeOverwritten) {
  const test::ScratchFolder folder;
  write_sample({folder / "file", kKind, 1, 0});
  const auto mapped = Container::open(folder / "file", kKind, 1);
  EXPECT_THROW(test::write_file(folder / "file", "other"), std::runtime_error);
  mapped.verify_all();
}

#else

TEST(AtomicFile, AFailedWriteLeavesTheOldFileAndNothingElse) {
  const test::ScratchFolder folder;
  test::write_file(folder / "file", "old");
  // A limit on file size stands in for a full disk.
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight = {100, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  const bool failed =
      fails_with<IoError>("cannot write", [&] { write_sample({folder / "file", kKind, 1, 0}); });
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_TRUE(failed);
  EXPECT_EQ(test::read_file(folder / "file"), "old");
  EXPECT_EQ(count_files(folder.path()), 1);
}

TEST(AtomicFile, KeepsLinksPermissionsAndOpenMappings) {
  const test::ScratchFolder folder;
  fs::create_symlink("file", folder / "link");
  write_sample({folder / "link", kKind, 1, 0});
  const auto old = Container::open(folder / "file", kKind, 1);
  const auto permissions = fs::perms::owner_read | fs::perms::group_write;
  fs::permissions(folder / "file", permissions);

  AtomicFile file(folder / "link");
  file.write_at(0, "new");
  file.commit();
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(test::read_file(folder / "file"), "new");
  EXPECT_EQ(fs::status(folder / "file").permissions(), permissions);
  EXPECT_EQ(old.section("text"), "hello, world");
  EXPECT_EQ(count_files(folder.path()), 2);
}

TEST(AtomicFile, RefusesWhatItCannotReplace) {
  const test::ScratchFolder folder;
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  fs::create_symlink("loop", folder / "loop");
  EXPECT_TRUE(fails_with<IoError>("not a regular file", [&] { AtomicFile{folder / "pipe"}; }));
  EXPECT_TRUE(fails_with<IoError>("Is a directory", [&] { AtomicFile{folder.path()}; }));
  EXPECT_TRUE(fails_with<IoError>("No such file", [&] { AtomicFile{folder / "none/file"}; }));
  EXPECT_TRUE(fails_with<IoError>("symbolic links", [&] { AtomicFile{folder / "loop"}; }));
}

#endif

}  // namespace
}  // namespace sennit::detail::storage
