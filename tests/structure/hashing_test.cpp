#include "sennit/hashing.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <set>

#include "sennit/error.hpp"
#include "support/strings.hpp"

namespace sennit {
namespace {

const HashOptions kDouble = {.moduli = {1'000'000'007, 1'000'000'009}, .bases = {31, 53}};

std::vector<HashOptions> every_kind() {
  return {{},
          {.seed = 7},
          kDouble,
          {.moduli = {4'294'967'291}},
          {.seed = 1, .moduli = {UINT32_MAX, 4'294'967'291}}};
}

std::uint64_t hash_of(Sequence s, const HashOptions& options = {}) {
  return PrefixHash(s, options).hash(0, s.size());
}

TEST(Hashing, IsThePolynomialOfItsDefinition) {
  const auto polynomial = [](const auto& symbols, std::uint64_t base, std::uint64_t modulus) {
    __uint128_t sum = 0;
    for (const std::uint64_t symbol : symbols) sum = (sum * base + symbol + 1) % modulus;
    return static_cast<std::uint64_t>(sum);
  };
  test::Random random(1);
  std::vector<std::uint64_t> symbols = {0, UINT32_MAX, UINT32_MAX - 1};
  for (int i = 0; i < 300; ++i) symbols.push_back(random.below(UINT32_MAX));
  // The base that seed 0 stands for, on every platform and in every release.
  constexpr std::uint64_t kMersenne = (std::uint64_t{1} << 61) - 1;
  EXPECT_EQ(hash_of(symbols, {.seed = 0}),
            polynomial(symbols, 1 + 0xE220A8397B1DCDAF % (kMersenne - 1), kMersenne));
  symbols.push_back(UINT64_MAX);
  EXPECT_EQ(hash_of(symbols, kDouble),
            polynomial(symbols, 31, 1'000'000'007) | polynomial(symbols, 53, 1'000'000'009) << 32);
  EXPECT_EQ(hash_of(symbols, {.moduli = {UINT32_MAX}, .bases = {UINT32_MAX - 1}}),
            polynomial(symbols, UINT32_MAX - 1, UINT32_MAX));
}

TEST(Hashing, DependsOnTheNumbersAndTheSeedAlone) {
  EXPECT_EQ(hash_of("ab\xFF"), hash_of(U"abÿ"));
  EXPECT_EQ(hash_of(std::vector<std::int8_t>{-3, 4}), hash_of(std::vector<long>{-3, 4}));
  EXPECT_NE(hash_of("ab", {.seed = 1}), hash_of("ab", {.seed = 2}));
  EXPECT_NE(hash_of(std::vector<int>{0, 0, 1}), hash_of(std::vector<int>{0, 1}));
  EXPECT_NE(hash_of(std::vector<long>{5}),
            hash_of(std::vector<std::int64_t>{5 + (std::int64_t{1} << 61) - 1}));
}

TEST(PrefixHash, AgreesWithComparingTheSubstrings) {
  test::Random random(2);
  for (const HashOptions& options : every_kind()) {
    for (const std::size_t size : {0, 1, 40, 2047, 2048, 7000}) {
      std::string s = test::repeat(random.string(3, {"\0\xFF", 2}), size).substr(0, size);
      if (size != 0) s[random.below(size)] = 'x';
      const PrefixHash hashes(s, options);
      for (int round = 0; round < 100; ++round) {
        const std::size_t i = random.between(0, size);
        const std::size_t j = random.between(i, size);
        const std::size_t length = random.between(0, size - j);
        const std::size_t common = std::mismatch(s.begin() + j, s.end(), s.begin() + i).first - s.begin() - j;
        ASSERT_EQ(hashes.hash(i, j), hash_of(s.substr(i, j - i), options));
        ASSERT_EQ(hashes.equal(i, j, length), length <= common);
        ASSERT_EQ(hashes.common_prefix_length(j, i), common);
        ASSERT_EQ(hashes.concatenate(hashes.hash(0, i), hashes.hash(i, j), j - i), hashes.hash(0, j));
      }
      const std::string longer = s + random.string(100);
      EXPECT_EQ(hashes.concatenate(hashes.hash(0, size), hash_of(longer, options), longer.size()),
                hash_of(s + longer, options));
    }
  }
}

TEST(RollingHash, FollowsItsQueue) {
  test::Random random(3);
  const std::string s = random.string(3000);
  for (const HashOptions& options : every_kind()) {
    const PrefixHash hashes(s, options);
    RollingHash rolling(options);
    for (std::size_t start = 0, end = 0; end < s.size();) {
      const std::size_t move = start == end ? 0 : random.below(end < 1500 ? 4 : 7);
      const std::uint64_t value = move < 2    ? rolling.push(s[end])
                                  : move == 2 ? rolling.slide(s[end])
                                              : rolling.pop();
      start += move >= 2 ? 1 : 0;
      end += move <= 2 ? 1 : 0;
      ASSERT_EQ(value, hashes.hash(start, end));
      ASSERT_EQ(rolling.value(), value);
      ASSERT_EQ(rolling.size(), end - start);
    }
  }
}

// From 1,024 symbols on, a block and its complement collide modulo 2^64 for every odd base.
TEST(Hashing, TellsThueMorseBlocksApart) {
  std::string s;
  for (unsigned i = 0; i < 1 << 16; ++i) s += "ab"[std::popcount(i) % 2];
  const auto wrapping = [&](std::size_t start) {
    std::uint64_t hash = 0;
    for (const char c : s.substr(start, 1024)) hash = hash * 31 + c;
    return hash;
  };
  ASSERT_EQ(wrapping(0), wrapping(1024));
  for (const HashOptions& options : {HashOptions{}, HashOptions{.seed = 1}, kDouble}) {
    const PrefixHash hashes(s, options);
    for (std::size_t block = 1; block < s.size(); block *= 2) EXPECT_FALSE(hashes.equal(0, block, block));
    std::set<std::uint64_t> distinct;
    for (std::size_t i = 0; i + 1025 <= s.size(); ++i) distinct.insert(hashes.hash(i, i + 1025));
    EXPECT_EQ(distinct.size(), 3 * 1024);  // The word has 3 * 2^k factors of length 2^k + 1.
  }
}

TEST(Hashing, RefusesBadArguments) {
  for (const HashOptions& options : std::vector<HashOptions>{{.moduli = {1}},
                                                             {.moduli = {std::uint64_t{1} << 32}},
                                                             {.moduli = {5, 7, 11}},
                                                             {.bases = {31}},
                                                             {.moduli = {7}, .bases = {7}},
                                                             {.moduli = {7}, .bases = {0}}}) {
    EXPECT_THROW(RollingHash{options}, ArgumentError);
  }
  EXPECT_THROW(RollingHash().pop(), ArgumentError);
  EXPECT_THROW(RollingHash().slide('a'), ArgumentError);
  const PrefixHash hashes("abc");
  EXPECT_THROW(hashes.hash(2, 1), ArgumentError);
  EXPECT_THROW(hashes.hash(0, 4), ArgumentError);
  EXPECT_THROW(hashes.equal(0, 1, 3), ArgumentError);
  EXPECT_THROW(hashes.equal(1, 1, SIZE_MAX), ArgumentError);
  EXPECT_THROW(hashes.common_prefix_length(4, 0), ArgumentError);
  EXPECT_THROW(hashes.concatenate(UINT64_MAX, 0, 1), ArgumentError);
}

}  // namespace
}  // namespace sennit
