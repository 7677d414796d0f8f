#include "matcher/oracle.hpp"
#include "sennit/error.hpp"
#include "storage/container.hpp"
#include "storage/container_writer.hpp"
#include "support/test_data.hpp"

namespace sennit::test {

using namespace detail;

namespace {

using storage::Container;
using storage::FileKind;

constexpr std::uint32_t kLayout = 3;  // Of this release's tables.

const Case kSample = {
    {"Straße", "café", "he", "she", "HE", "a rather longer pattern"},
    "She said STRASSE, not cafe; he has a rather longer pattern.",
    {.kind = MatchKind::overlapping, .ignore_case = true, .whole_words = true, .ignore_accents = true}};

std::string saved_sample(Algorithm algorithm, MatchKind kind = kSample.options.kind) {
  MatcherOptions options = kSample.options;
  options.algorithm = algorithm;
  options.kind = kind;
  return Matcher(kSample.patterns, options).to_bytes();
}

/// The file again, with good checksums, after `change` has had its way with each section's bytes and layout.
template <class Change>
std::string rewritten(const std::string& bytes, std::uint32_t unicode_shift, Change change) {
  const Container file = Container::from_bytes(bytes, FileKind::matcher, 1);
  storage::ContainerWriter writer(FileKind::matcher, 1, file.unicode_version() + unicode_shift);
  const auto copy = [&](storage::Tag tag, std::uint32_t layout) {
    std::string section(file.section(tag));
    change(section, layout);
    writer.add(tag, section, layout);
  };
  for (storage::Tag tag : {storage::Tag("options"), storage::Tag("offsets"), storage::Tag("patterns")})
    copy(tag, storage::kStable);
  for (char name[] = "table00"; file.has(name, kLayout);
       name[6] == '9' ? (name[6] = '0', ++name[5]) : ++name[6])
    copy(name, kLayout);
  return writer.finish();
}

TEST(SavedMatcher, ComesBackWithItsPatternsOptionsAndAnswers) {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const Case c = random_unicode_case(random, 100);
    const std::string bytes = Matcher(c.patterns, c.options).to_bytes();
    const Matcher loaded = Matcher::from_bytes(bytes);
    ASSERT_TRUE(agrees(loaded, c));
    ASSERT_EQ(loaded.size(), c.patterns.size());
    for (std::size_t id = 0; id < loaded.size(); ++id) ASSERT_EQ(loaded.pattern(id), c.patterns[id]);
    ASSERT_EQ(loaded.options().algorithm, c.options.algorithm);
    ASSERT_TRUE(loaded.to_bytes() == bytes);
  }
}

TEST(SavedMatcher, OutlivesItsFile) {
  const ScratchFolder folder;
  Matcher(kSample.patterns, kSample.options).save(folder / "m");
  const Matcher loaded = Matcher::load(folder / "m");
  Matcher({"another"}).save(folder / "m");
  EXPECT_TRUE(agrees(loaded, kSample));
  EXPECT_THROW(Matcher::load(folder / "missing"), IoError);
}

TEST(SavedMatcher, FormatVersion1Opens) {
  const Matcher loaded = Matcher::load(data_path("matcher-v1.sennit"));
  EXPECT_EQ(loaded.find_all(kSample.text),
            (std::vector<Match>{{0, 3, 3}, {9, 16, 0}, {22, 26, 1}, {28, 30, 2}, {28, 30, 4}, {35, 58, 5}}));
  EXPECT_EQ(loaded.pattern(0), "Straße");
}

TEST(SavedMatcher, TablesOfAnotherLayoutOrUnicodeVersionAreRebuilt) {
  for (const int other_layout : {0, 1, -1}) {
    const std::string bytes = rewritten(saved_sample(Algorithm::automatic), other_layout == 0 ? 1 : 0,
                                        [&](std::string& section, std::uint32_t& layout) {
                                          if (layout == storage::kStable) return;
                                          section = "nonsense to this release";
                                          layout += other_layout;
                                        });
    EXPECT_TRUE(agrees(Matcher::from_bytes(bytes), kSample));
  }
}

TEST(SavedMatcher, EveryTruncationAndFlippedBitIsAnError) {
  Random random(2);
  for (Algorithm algorithm : {Algorithm::automatic, Algorithm::aho_corasick}) {
    const std::string bytes = saved_sample(algorithm);
    for (std::size_t at = 0; at < bytes.size(); ++at) {
      ASSERT_THROW(Matcher::from_bytes(bytes.substr(0, at)), FormatError) << at;
      std::string flipped = bytes;
      flipped[at] = static_cast<char>(flipped[at] ^ 1 << random.below(8));
      ASSERT_THROW(Matcher::from_bytes(flipped), FormatError) << at;
    }
  }
}

// The sanitizers are what judge the searches here.
TEST(SavedMatcher, DamageUnderGoodChecksumsNeverLeadsOutOfBounds) {
  Random random(3);
  int refused = 0;
  int accepted = 0;
  for (int round = 0; round < 1500; ++round) {
    const std::string good = saved_sample(random.pick(kListAlgorithms), random.pick(kKinds));
    const std::string bytes = rewritten(good, 0, [&](std::string& section, std::uint32_t&) {
      if (!section.empty() && random.below(6) == 0)
        section[random.below(section.size())] ^= static_cast<char>(1 << random.below(8));
    });
    try {
      for (const Match& match : Matcher::from_bytes(bytes).find_all(kSample.text)) {
        ASSERT_TRUE(match.start <= match.end && match.end <= kSample.text.size() &&
                    match.id < kSample.patterns.size());
      }
      ++accepted;
    } catch (const FormatError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 100);
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace sennit::test
