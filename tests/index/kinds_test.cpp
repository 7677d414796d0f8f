// Indexes of text, folded text and tokens against their model, before and after compaction.
#include <gtest/gtest.h>

#include <numeric>

#include "index/folder.hpp"
#include "index/folding.hpp"
#include "sennit/error.hpp"
#include "sennit/index.hpp"
#include "support/index_model.hpp"
#include "support/strings.hpp"
#include "support/test_data.hpp"

namespace sennit::test {

using namespace detail;

namespace {

using Ids = std::vector<std::uint32_t>;

IndexOptions folding_options(std::size_t flags) {
  return {.ignore_case = (flags & 1) != 0,
          .ignore_accents = (flags & 2) != 0,
          .ignore_spacing = (flags & 4) != 0,
          .ignore_punctuation = (flags & 8) != 0};
}

template <class Call>
std::string refusal(Call call) {
  try {
    call();
  } catch (const ArgumentError& error) {
    return error.what();
  }
  return "";
}

class RandomKind : public testing::TestWithParam<int> {
 protected:
  void SetUp() override {
    const auto use_text = [this](std::initializer_list<std::string_view> parts) {
      for (const std::string_view part : parts) letters.push_back(ModelText::widened(part));
    };
    const int kind = GetParam() % 8;
    if (kind == 0) use_text({"a", "b", "é", "è", "日", "😀", "\xA9", "\xE6", "\xF0\x9F"});
    if (kind == 1 || kind == 2) {
      use_text({"a", "A", "s", "ß", "É", "e", "\xCC\x81", " ", "\n", "\xC2\xA0", ",", "…………………", "ΐ", "\xE6",
                "\xA9"});
      options = folding_options(kind == 1 ? 15 : random.between(1, 14));
    }
    // The bytes of these ids match across their edges.
    if (kind == 3) letters = {{0x0101}, {0x0100}, {0x0001}, {0}};
    if (kind == 4) letters = {{0xFFFF}, {0xFFFE}, {0}};
    if (kind == 5) letters = {{0x01010101}, {0x01010100}, {0x00010101}, {100'000}};
    if (kind == 6) letters = {{0xFFFFFFFF}, {0xFFFF}, {0}};
    if (kind == 7) use_text({"x", "y", "\xFE"});
    options.token_bits = kind == 3 || kind == 4 ? 16 : kind == 5 || kind == 6 ? 32 : 0;
    for (std::size_t count = random.between(1, 12); count > 0; --count) {
      std::u32string document;
      for (std::size_t parts = random.below(5); parts > 0; --parts) document += sample(30);
      documents.push_back(document);
    }
    const std::size_t sizes[] = {16, 27, 90, 1'000'000};
    options.shard_size = sizes[GetParam() / 8 % 4];
    options.compressed = GetParam() >= 64;
    if (kind == 7 && options.shard_size > 1000) {
      // Every byte value is used, and 0xFF the least, so that the separator is in documents and matches.
      documents.insert(documents.end(), {U"xy\xFFxy", U"xy", U"xy", U"xy\xFFy", U""});
      for (char32_t byte = 0; byte < 3 * 255; ++byte) documents.back() += byte % 255;
      letters.emplace_back(U"xy\xFF");
    }
  }

  /// Some documents come in an `add` of their own, and all in chunks that split characters.
  Index build() {
    IndexWriter writer(folder.path(), options);
    for (std::size_t d = 0; d < documents.size(); ++d) {
      if (random.below(6) == 0) {
        writer.commit();
        writer = IndexWriter(folder.path(), {.shard_size = options.shard_size, .append = true});
      }
      writer.add({}, {"file", d + 1, "field"});
      if (d % 3 == 0) writer.set_note("note " + std::to_string(d));
      for (std::size_t at = 0, size = 0; at < documents[d].size(); at += size) {
        const std::u32string chunk = documents[d].substr(at, size = random.between(1, 20));
        options.token_bits != 0 ? writer.extend(Tokens(chunk))
                                : writer.extend(std::string(chunk.begin(), chunk.end()));
      }
    }
    return writer.commit();
  }

  std::u32string sample(std::size_t most) {
    std::u32string text;
    if (documents.empty() || random.below(3) == 0) {
      for (std::size_t count = random.below(most / 3 + 2); count > 0; --count) text += random.pick(letters);
      return text;
    }
    const std::u32string& document = random.pick(documents);
    return document.substr(random.between(0, document.size()), random.between(0, most));
  }

  void check(const Index& index) {
    index.verify();
    const IndexCheck check(index, documents);
    ASSERT_EQ(check.reading(), "");
    for (std::size_t d = 0; d < documents.size(); ++d) {
      ASSERT_EQ(index.source(d), (DocumentSource{"file", d + 1, "field"}));
      ASSERT_EQ(index.note(d), d % 3 == 0 ? "note " + std::to_string(d) : "");
    }
    for (const std::size_t least : {1, 4, 11}) {
      std::vector<std::u32string> patterns(9);
      for (std::u32string& pattern : patterns) pattern = sample(random.below(3) == 0 ? 40 : 4);
      patterns.push_back(sample(40) + sample(10) + sample(40));
      ASSERT_EQ(check.searching(patterns, least), "") << least;
      if (options.compressed) continue;
      ASSERT_EQ(check.repeating(least), "") << least;
    }
    ASSERT_EQ(index.options().compressed, options.compressed);
  }

  Random random{static_cast<std::uint64_t>(GetParam())};
  std::vector<std::u32string> letters;
  std::vector<std::u32string> documents;
  IndexOptions options;
  ScratchFolder folder;
};

TEST_P(RandomKind, AnswersAsItsModelDoes) {
  const Index index = build();
  check(index);
  const Index compacted = Index::compact(folder.path(), {.shard_size = 2 * options.shard_size});
  EXPECT_LE(compacted.stats().shards, index.stats().shards);
  check(compacted);
}

INSTANTIATE_TEST_SUITE_P(Index, RandomKind, testing::Range(0, 96));

TEST(IndexKinds, FoldEveryCharacterAsTheMatcherDoes) {
  std::string text;
  for (char32_t character = 0; character < 0x1F000; character += character == 0x3400 ? 0x7000 : 1) {
    unicode::append(text, std::u32string{character});
    if (character < 0x2100)
      unicode::append(text, std::u32string{' ', character, unicode::kBadByte + 0xC3, character});
  }
  for (std::size_t flags = 1; flags < 16; ++flags) {
    const FoldOptions options = indexing::Kind::of(folding_options(flags)).fold_options();
    std::string folded(3 * text.size(), '\0');
    folded.resize(indexing::MarkingFolder(options).fold(text, folded).written);
    ASSERT_TRUE(folded == fold(text, options)) << flags;
  }
}

TEST(IndexKinds, FoldedOffsetsHoldAcrossLongGaps) {
  const ScratchFolder folder;
  const std::string text = repeat("É, ", 3000) + repeat(".", 5000) + "Straße!";
  const Index index = Index::build({"?", text}, folder.path(), folding_options(15));
  EXPECT_EQ(index.locate("e STRASSE"), (std::vector<Location>{{1, 11'996}}));
  EXPECT_EQ(index.match_length({1, 11'996}, "e STRASSE"), 5011U);
  EXPECT_EQ(index.character_offset({1, 17'000}), 14'000U);
  EXPECT_EQ(index.count("?"), 0U);
  const Overlap overlap = index.overlap("«strasse»", {7});
  EXPECT_EQ(overlap.covered, 7U);
  EXPECT_EQ(overlap.coverage, 1.0);
  EXPECT_THROW(index.match_length({1, 0}, "x"), ArgumentError);
}

TEST(IndexKinds, NoTokenStandsForTheEndOfADocument) {
  std::vector<std::u32string> documents = {{7, 0xFFFF, 8}, {7}, {8}, {}};
  for (char32_t id = 0; id < 2 * 0xFFFF; ++id) documents.back() += id % 0xFFFF;
  const ScratchFolder folder;
  const Index index = Index::build(std::vector<Tokens>(documents.begin(), documents.end()), folder.path(),
                                   {.token_bits = 16});
  EXPECT_EQ(IndexCheck(index, documents).searching({{7}, {7, 0xFFFF}, {7, 0xFFFF, 8}, {0xFFFF}, {}}, 2), "");
}

TEST(IndexKinds, IdsThatDoNotFitAreRefusedOrMatchNothing) {
  const ScratchFolder folder;
  IndexWriter writer(folder.path());
  writer.add(Tokens(std::vector<std::uint16_t>{1, 2, 0xFFFF, 1, 2}));
  EXPECT_EQ(writer.options().token_bits, 16U);
  EXPECT_EQ(refusal([&] { writer.add(Tokens(Ids{65'536})); }),
            "the token id 65536 does not fit an index of 16-bit tokens, which go from 0 to 65535");
  EXPECT_NE(refusal([&] { writer.extend(Tokens(std::vector<std::int16_t>{-1})); }).find("id -1 "),
            std::string::npos);
  EXPECT_EQ(refusal([&] { writer.add("text"); }), "cannot add text to an index of 16-bit tokens");
  const Index index = writer.commit();
  EXPECT_EQ(index.stats().tokens, 5U);
  EXPECT_EQ(index.count(Tokens(Ids{65'537})) + index.count(Tokens(std::vector<std::int16_t>{-1})), 0U);
  EXPECT_EQ(index.overlap(Tokens(std::vector{1, 2, -1, 1, 2}), {2}).passages,
            (std::vector<Passage>{{0, 2, {0, 0}}, {3, 5, {0, 0}}}));
}

TEST(IndexKinds, DoNotMix) {
  const ScratchFolder folder;
  const Ids ids = {1, 2};
  const Index tokens = Index::build(std::vector{Tokens(ids)}, folder / "tokens");
  const Index text = Index::build({"Ab"}, folder / "text", {.ignore_case = true});
  EXPECT_THROW(tokens.count("ab"), ArgumentError);
  EXPECT_THROW(tokens.read({0, 0}), ArgumentError);
  EXPECT_THROW(text.count(Tokens(ids)), ArgumentError);
  EXPECT_THROW(text.documents(std::span<const std::string_view>(), {}), ArgumentError);
  EXPECT_THROW(Index::build({}, folder / "new", {.token_bits = 8}), ArgumentError);
  EXPECT_EQ(refusal([&] { Index::build(std::vector{Tokens(ids)}, folder / "new", {.ignore_case = true}); }),
            "ignore_case does not go with tokens");
  EXPECT_THROW(Index::build({"a"}, folder / "text", {.append = true, .ignore_accents = true}), ArgumentError);
  EXPECT_THROW(Index::build(std::vector{Tokens(ids)}, folder / "text", {.append = true}), ArgumentError);
  EXPECT_THROW(Index::join(std::vector{folder / "text", folder / "tokens"}, folder / "new"), ArgumentError);
  Index::build({}, folder / "empty");
  const Index joined =
      Index::join(std::vector{folder / "empty", folder / "tokens", folder / "empty"}, folder / "new");
  EXPECT_EQ(joined.count(Tokens(ids)), 1U);
}

TEST(IndexKinds, OnlyWhatFormat1CannotHoldIsFormat2) {
  const ScratchFolder folder;
  const auto version = [&] { return read_file(folder / "manifest.sennit")[12]; };
  Index::build({"a"}, folder.path());
  EXPECT_EQ(version(), 1);
  Index::build({"a"}, folder.path(), {.ignore_spacing = true});
  EXPECT_EQ(version(), 2);
}

TEST(IndexKinds, SavedOnesOfFormat2Open) {
  const Index tokens = Index::open(data_path("index-v2-tokens"));
  EXPECT_EQ(tokens.options().token_bits, 16U);
  const IndexCheck of_tokens(tokens,
                             {{256, 512, 768}, {}, {256, 512, 9, 256, 512, 9, 65'535, 1, 2, 3, 256, 512}});
  EXPECT_EQ(of_tokens.reading(), "");
  EXPECT_EQ(of_tokens.searching({{256, 512}, {1, 2}, {9, 65'535, 1, 2, 3}}, 2), "");

  const Index folded = Index::open(data_path("index-v2-folded"));
  EXPECT_EQ(folded.locate("STRASSE deja"), (std::vector<Location>{{0, 2}, {1, 26}}));
  EXPECT_EQ(folded.read({1, 26}, folded.match_length({1, 26}, "STRASSE deja")), "strasse,\n DÉJÀ");
  EXPECT_EQ(folded.note(1), "a note");
  tokens.verify();
  folded.verify();
}

TEST(IndexKinds, ASummaryCountsTheDocumentsThatReachACoverage) {
  const ScratchFolder folder;
  const Index index = Index::build({"abcdefgh"}, folder.path());
  OverlapSummary half(0.5);
  OverlapSummary any(0);
  for (const char* text : {"abcd....", "abc.....", "........", ""}) {
    half.add(index.overlap(text, {3}));
    any.add(index.overlap(text, {3}));
  }
  EXPECT_EQ(half.documents(), 4U);
  EXPECT_EQ(half.share(), 0.25);
  EXPECT_EQ(any.contaminated(), 2U);
  EXPECT_THROW(OverlapSummary(50), ArgumentError);
}

TEST(IndexCompaction, MergesSmallShardsAndKeepsFullOnes) {
  const ScratchFolder folder;
  std::filesystem::copy(data_path("index-v1"), folder.path());
  const IndexOptions options = {.shard_size = 1000, .append = true};
  const Index first = Index::build({repeat("full ", 190)}, folder.path(), options);
  EXPECT_FALSE(first.should_compact(options));
  const std::uint64_t full = indexing::Manifest::read(folder.path()).shards.back().id;
  for (int i = 0; i < 12; ++i) Index::build({"small"}, folder.path(), options);
  const Index before = Index::open(folder.path());
  EXPECT_TRUE(before.should_compact(options));

  const auto stop = [](std::size_t done, std::size_t total) {
    if (done == total) throw std::runtime_error("stop");
  };
  EXPECT_THROW(Index::compact(folder.path(), options, stop), std::runtime_error);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 16);

  const Index after = Index::compact(folder.path(), options);
#ifndef _WIN32  // There a file keeps its name while it is open.
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 4);
#endif
  EXPECT_EQ(indexing::Manifest::read(folder.path()).shards[1].id, full);
  EXPECT_FALSE(after.should_compact(options));
  EXPECT_EQ(after.locate("l"), before.locate("l"));
  EXPECT_EQ(after.name(2), "lines:2");
  EXPECT_EQ(read_file(folder / "manifest.sennit")[12], 1);
}

TEST(IndexCompaction, RefusesDamagedText) {
  const ScratchFolder folder;
  Index::build({"the first text"}, folder.path());
  Index::build({"the second"}, folder.path(), {.append = true});
  const auto path = indexing::shard_path(folder.path(), indexing::Manifest::read(folder.path()).shards[0].id);
  std::string bytes = read_file(path);
  bytes[bytes.find("the first text")] = 'T';
  write_file(path, bytes);
  EXPECT_THROW(Index::compact(folder.path()), FormatError);
  EXPECT_EQ(Index::open(folder.path()).stats().shards, 2U);
}

TEST(IndexCompaction, ManyShardsRepeatAsOneDoes) {
  Random random(3);
  std::string text;
  while (text.size() < 30'000)
    text += random.below(8) == 0 ? text.substr(random.between(0, text.size()), random.below(1500))
                                 : random.string(40, "abcd");
  const ScratchFolder folder;
  const Index one = Index::build({text}, folder / "one");
  const Index many = Index::build({text}, folder / "many", {.shard_size = 1000});
  for (const std::size_t least : {6, 30, 1100}) {
    EXPECT_FALSE(one.repeats({least}).empty());
    EXPECT_EQ(many.repeats({least}), one.repeats({least}));
    const auto drop = [](std::size_t, std::string_view) {};
    EXPECT_EQ(many.dedup(drop, {least}), one.dedup(drop, {least}));
    EXPECT_EQ(many.overlap(text.substr(500, 3000), {least}).passages,
              one.overlap(text.substr(500, 3000), {least}).passages);
  }
}

}  // namespace
}  // namespace sennit::test
