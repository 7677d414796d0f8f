// The queries that both sides of the suite "compressed" answer, and how they are timed.
#pragma once

#include <numeric>
#include <random>

#include "runner.hpp"

namespace sennit::bench {

inline constexpr std::size_t kPatternBytes = 20;
inline constexpr std::size_t kReadBytes = 200;

/// `Side` has count(pattern), count(patterns) and the sum of the offsets of a pattern's matches,
/// offset_sum(pattern), and read(offset, length). Each time is that of the first pass over its queries, so
/// that none finds its path in the cache from an earlier one; other queries first bring in the index.
template <class Side>
void time_queries(const Side& side, std::string_view text, double index_bytes) {
  constexpr std::size_t kCounts = 20'000;
  constexpr std::size_t kLocates = 1'000;
  constexpr std::size_t kReads = 1'000;
  // So that a few very common patterns do not decide the time of locate.
  constexpr std::size_t kMostMatches = 100;

  std::mt19937_64 random(1);
  const auto draw = [&](std::string& bytes) {
    for (std::size_t i = 0; i < kCounts; ++i)
      bytes += text.substr(random() % (text.size() - kPatternBytes), kPatternBytes);
    std::vector<std::string_view> patterns(kCounts);
    for (std::size_t i = 0; i < kCounts; ++i) patterns[i] = {&bytes[i * kPatternBytes], kPatternBytes};
    return patterns;
  };
  std::string drawn[3];
  const std::vector<std::string_view> first = draw(drawn[0]);
  const std::vector<std::string_view> single = draw(drawn[1]);
  const std::vector<std::string_view> batch = draw(drawn[2]);

  std::vector<std::string_view> rare;
  std::size_t matches = 0;
  std::vector<std::size_t> counts = side.count(first);
  for (std::size_t i = 0; i < kCounts && rare.size() < kLocates; ++i) {
    if (counts[i] > kMostMatches) continue;
    rare.push_back(first[i]);
    matches += counts[i];
  }

  std::uint64_t answer = 0;
  const double seconds = seconds_of([&] {
    for (const std::string_view pattern : single) answer += side.count(pattern);
  });
  const double batch_seconds = seconds_of([&] { counts = side.count(batch); });
  answer += std::reduce(counts.begin(), counts.end());
  const double locate_seconds = seconds_of([&] {
    for (const std::string_view pattern : rare) answer += side.offset_sum(pattern);
  });
  const double read_seconds = seconds_of([&] {
    for (std::size_t i = 0; i < kReads; ++i) {
      for (const char byte : side.read(random() % (text.size() - kReadBytes), kReadBytes))
        answer = answer * 31 + static_cast<std::uint8_t>(byte);
    }
  });
  report(answer, {{"seconds", seconds / kCounts},
                  {"batch_seconds", batch_seconds / kCounts},
                  {"locate_seconds", locate_seconds / static_cast<double>(matches)},
                  {"read_seconds", read_seconds / kReads},
                  {"bytes_per_byte", index_bytes / static_cast<double>(text.size())}});
}

}  // namespace sennit::bench
