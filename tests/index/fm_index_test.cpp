// The FM-index on its own, against scans of its text.
#include "index/fm/fm_index.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "index/fm/build.hpp"
#include "sennit/error.hpp"
#include "support/strings.hpp"

namespace sennit::detail::indexing::fm {
namespace {

std::string saved_fm_index(std::string text, std::size_t unit = 1) {
  storage::ContainerWriter file(storage::FileKind::index_shard, 1, 0);
  write_index(file, Role::searched, text, unit);
  return file.finish();
}

storage::Container mapped(std::string_view bytes) {
  return storage::Container::from_bytes(bytes, storage::FileKind::index_shard, 1);
}

FmIndex fm_index_of(const std::string& text, std::size_t unit) {
  return {mapped(saved_fm_index(text, unit)), Role::searched};
}

std::vector<std::uint32_t> located(const FmIndex& index, Range rows, std::size_t length) {
  std::vector<std::uint32_t> starts(rows.size());
  std::iota(starts.begin(), starts.end(), rows.begin);
  index.locate(starts, length);
  std::ranges::sort(starts);
  return starts;
}

void expect_answers_of_a_scan(const FmIndex& index, std::string_view text,
                              const std::vector<std::string>& patterns) {
  const std::vector<std::string_view> views(patterns.begin(), patterns.end());
  std::vector<Range> together(patterns.size());
  index.find(views, together.data());
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const std::string_view pattern = patterns[i];
    std::vector<std::uint32_t> starts;
    std::map<std::string, std::size_t> following;
    for (std::size_t at = 0; (at = text.find(pattern, at)) != text.npos; ++at) {
      if (at % index.unit() != 0) continue;
      if (!pattern.empty()) starts.push_back(at);
      if (at + pattern.size() < text.size())
        ++following[std::string(text.substr(at + pattern.size(), index.unit()))];
    }
    const Range rows = index.find(pattern);
    ASSERT_EQ(located(index, rows, pattern.size()), starts) << pattern;
    ASSERT_EQ(together[i].size(), rows.size()) << pattern;
    ASSERT_TRUE(rows.size() == 0 || together[i].begin == rows.begin) << pattern;
    std::map<std::string, std::size_t> found;
    for (const Follower& next : index.followers(pattern))
      found[{next.bytes.data(), index.unit()}] += next.count;
    ASSERT_EQ(found, following) << pattern;
  }
}

/// Each letter is `percent` as likely as the one before, which decides the levels of the blocks.
std::string skewed_text(test::Random& random, std::size_t size, std::size_t letters, std::size_t percent) {
  std::string text(size, '\0');
  for (char& byte : text) {
    std::size_t letter = 0;
    while (random.below(100) < percent) ++letter;
    byte = static_cast<char>(letter % letters * 37);
  }
  return text;
}

void expect_index_of(const std::string& text, test::Random& random, std::size_t unit = 1) {
  const FmIndex index = fm_index_of(text, unit);
  std::string scratch;
  ASSERT_EQ(index.view({0, text.size()}, scratch), text);
  std::vector<std::string> patterns = {text.substr(0, 300), text.substr(text.size() - 8), ""};
  for (std::size_t i = 0; i < 70; ++i) {
    const std::size_t at = random.below(text.size());
    const std::size_t length = std::min(random.below(400), text.size() - at);
    ASSERT_EQ(index.view({at, at + length}, scratch), text.substr(at, length));
    // Patterns with few matches, so that locating them all is quick.
    std::string pattern = text.substr(at, 1 + random.below(4)) + random.string(i % 2);
    while (pattern.size() % unit != 0 || index.find(pattern).size() > 100) pattern += random.pick(text);
    patterns.push_back(pattern);
  }
  expect_answers_of_a_scan(index, text, patterns);
}

TEST(FmIndex, AnswersForEveryTinyText) {
  const std::string letters("\0a\xFF", 3);
  const std::vector<std::string> patterns = test::all_strings(letters, 3);
  for (const std::string& text : test::all_strings(letters, 5))
    expect_answers_of_a_scan(fm_index_of(text, 1), text, patterns);
}

TEST(FmIndex, FindsNothingAcrossTheEdgesOfTokens) {
  std::vector<std::string> strings = test::all_strings("ab", 8);
  std::erase_if(strings, [](const std::string& text) { return text.size() % 2 != 0; });
  for (const std::string& text : strings)
    expect_answers_of_a_scan(fm_index_of(text, 2), text, {strings.begin(), strings.begin() + 21});
  test::Random random(5);
  for (const std::size_t unit : {2, 4}) {
    for (const std::size_t size : {12, 512, 1024, 5004, 70'000})
      expect_index_of(skewed_text(random, size, 256, 60), random, unit);
  }
}

TEST(FmIndex, AnswersAroundTheSizesOfItsBlocks) {
  test::Random random(1);
  for (const std::size_t size :
       {kLocateGap, kReadGap, kMarkBucket, kMiddle, kBlock, kBlock * kBlocksPerSuperblock}) {
    for (const std::size_t near : {size - 1, size, size + 1})
      expect_index_of(skewed_text(random, near, 30, 70), random);
  }
}

TEST(FmIndex, AnswersWithEveryWidthAtEveryLevel) {
  test::Random random(2);
  std::set<std::pair<unsigned, unsigned>> seen;
  for (const std::size_t letters : {2, 4, 9, 40, 100, 256}) {
    for (const std::size_t percent : {5, 30, 60, 90, 99}) {
      std::string text = skewed_text(random, 3000, letters, percent);
      for (std::size_t i = 0; i < letters * letters / 64; ++i)
        text[random.below(text.size())] = random.string(1)[0];
      expect_index_of(text, random);
      const Tables tables(mapped(saved_fm_index(text)), Role::searched);
      for (const BlockEntry& entry : tables.entries) {
        for (unsigned level = 0; level < entry.levels(); ++level) seen.emplace(level, entry.log_width(level));
      }
    }
  }
  EXPECT_EQ(seen.size(), kMostLevels * 4) << testing::PrintToString(seen);
}

TEST(FmIndex, AnswersWhereBlocksLackASymbol) {
  test::Random random(3);
  expect_index_of(test::repeat("abcdefg", 9000) + random.string(3000) + std::string(70'000, 'z') + "ab",
                  random);
}

TEST(FmIndex, EndsOnADamagedFile) {
  test::Random random(4);
  const std::string text = skewed_text(random, 2500, 40, 70);
  const std::string saved = saved_fm_index(text, 2);
  const std::string_view patterns[] = {{text.data() + 900, 12}, {text.data() + 50, 2}};
  std::size_t refused = 0;
  for (std::size_t at = 0; at < saved.size(); ++at) {
    std::string damaged = saved;
    damaged[at] = static_cast<char>(damaged[at] ^ random.between(1, 255));
    EXPECT_THROW(mapped(damaged).verify_all(), FormatError);
    try {
      const FmIndex index(mapped(damaged), Role::searched);
      Range rows[2];
      index.find(patterns, rows);
      index.followers(patterns[1]);
      for (const std::uint32_t start :
           located(index, {rows[1].begin, rows[1].begin + rows[1].size() % 16}, 2))
        ASSERT_LE(start + 2, text.size());
      std::string scratch;
      ASSERT_EQ(index.view({1000, 1300}, scratch).size(), 300);
    } catch (const FormatError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, saved.size() / 10);
}

}  // namespace
}  // namespace sennit::detail::indexing::fm
