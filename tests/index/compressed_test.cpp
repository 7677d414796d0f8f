// What is particular to compressed indexes. kinds_test.cpp holds their answers against the model.
#include <gtest/gtest.h>

#include "sennit/error.hpp"
#include "sennit/index.hpp"
#include "support/index_model.hpp"
#include "support/strings.hpp"
#include "support/test_data.hpp"

namespace sennit::test {
namespace {

/// Words in random order: as in prose, a few bytes tell much about the next.
std::string prose_of(Random& random, std::size_t size, const std::vector<std::string>& words) {
  std::string text;
  while (text.size() < size) text += random.pick(words) + " ";
  return text;
}

/// The documents of tests/data/index-v2-compressed. They fill several blocks, with one to three levels.
std::vector<std::string> saved_compressed_documents() {
  std::string numbers;
  for (std::size_t i = 0; i < 500; ++i) numbers += "Nº " + std::to_string(i * i) + ", ";
  for (char byte = ' '; byte < '~'; ++byte) numbers += byte;
  return {"Déjà vu!", numbers, "", repeat("z", 2100)};
}

std::vector<std::u32string> widened_all(const std::vector<std::string>& texts) {
  std::vector<std::u32string> wide;
  wide.reserve(texts.size());
  for (const std::string& text : texts) wide.push_back(ModelText::widened(text));
  return wide;
}

TEST(CompressedIndex, SavedFilesStillAnswer) {
  const std::vector<std::u32string> documents = widened_all(saved_compressed_documents());
  for (const std::string_view kind : {"text", "folded", "tokens"}) {
    const Index index = Index::open(data_path("index-v2-compressed") / kind);
    index.verify();
    EXPECT_TRUE(index.options().compressed);
    EXPECT_EQ(index.options().ignore_case, kind == "folded");
    EXPECT_EQ(index.options().token_bits, kind == "tokens" ? 16U : 0U);
    const IndexCheck check(index, documents);
    EXPECT_EQ(check.reading(), "") << kind;
    EXPECT_EQ(check.searching(widened_all({"déjà", "Nº 14", "44, N", "XYZ", "!N", "zz"}), 3), "") << kind;
    if (kind == "tokens") continue;
    // Each of the 500 numbers has one character of two bytes.
    EXPECT_EQ(index.character_offset({1, documents[1].size() - 50}), documents[1].size() - 50 - 500) << kind;
  }
}

TEST(CompressedIndex, IsSmallerThanItsText) {
  Random random(1);
  std::vector<std::string> words(50);
  for (std::string& word : words) word = random.string(random.between(2, 9), "abcdefghijklmnopqrstuvwxyz");
  const std::string text = prose_of(random, 200'000, words);
  const ScratchFolder folder;
  const Index index = Index::build({text}, folder.path(), {.compressed = true});
  EXPECT_LT(index.stats().index_bytes, text.size() * 65 / 100);
  EXPECT_TRUE(index.read({0, 0}) == text);
}

// Longer than the ends that a shard keeps plainly, so that all of this is decoded.
TEST(CompressedIndex, AnswersAsAPlainOneOnLongDocuments) {
  Random random(2);
  const std::vector<std::string> ascii = {"the", "Cat,", "sat", "on", "a", "MAT."};
  const std::vector<std::string> wide = {"Été", "日本", "😀", "\xE6", "ß", "cat"};
  std::vector<std::string> texts;
  for (const std::size_t size : {700, 0, 4000, 30, 1500})
    texts.push_back(prose_of(random, size, ascii) + prose_of(random, size / 2, wide));
  const std::vector<std::string_view> documents(texts.begin(), texts.end());
  for (const bool folds : {false, true}) {
    const ScratchFolder folder;
    IndexOptions options = {.shard_size = 2500, .ignore_case = folds, .ignore_punctuation = folds};
    const Index plain = Index::build(documents, folder / "plain", options);
    options.compressed = true;
    const Index index = Index::build(documents, folder / "compressed", options);
    for (std::size_t d = 0; d < texts.size(); ++d) {
      const std::string_view text = texts[d];
      for (std::size_t at = 0, characters = 0; at < text.size();
           at += detail::unicode::decode(text, at).length)
        ASSERT_EQ(index.character_offset({d, at}), characters++) << d << " " << at;
      for (std::size_t at = 0; at < text.size(); at += 311) {
        const std::string_view pattern = text.substr(at, at % 2 == 0 ? 9 : 600);
        ASSERT_EQ(index.read({d, at}, pattern.size()), pattern);
        ASSERT_EQ(index.locate(pattern), plain.locate(pattern));
        ASSERT_EQ(index.continuations(pattern), plain.continuations(pattern));
        ASSERT_EQ(index.overlap(pattern, {30}).passages, plain.overlap(pattern, {30}).passages);
        const std::string_view both[] = {pattern, " "};
        ASSERT_EQ(index.documents(both, {}), plain.documents(both, {}));
      }
    }
  }
}

TEST(CompressedIndex, DoesNotMixWithAPlainOne) {
  const ScratchFolder folder;
  const std::filesystem::path parts[] = {folder / "plain", folder / "compressed"};
  Index::build({"abc"}, parts[0]);
  Index::build({"abc"}, parts[1], {.compressed = true});
  EXPECT_THROW(Index::join(parts, folder / "joined"), ArgumentError);
  EXPECT_THROW(Index::build({"d"}, parts[0], {.append = true, .compressed = true}), ArgumentError);
  EXPECT_TRUE(Index::build({"d"}, parts[1], {.append = true}).options().compressed);
}

}  // namespace
}  // namespace sennit::test
