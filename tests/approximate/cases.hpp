// Random texts that hold near copies of patterns, and the check of every engine on them.
#pragma once

#include <gtest/gtest.h>

#include "approximate/core.hpp"
#include "approximate/oracle.hpp"
#include "support/guarded.hpp"
#include "support/strings.hpp"

namespace sennit {

inline void PrintTo(const ApproximateMatch& match, std::ostream* out) {
  *out << match.start << '-' << match.end << '~' << match.distance << '#' << match.id;
}

}  // namespace sennit

namespace sennit::test::sites {

using namespace inexact;
using approximate::Core;
using approximate::Engine;
using Strings = std::vector<std::string>;

inline Core core_of(const Strings& patterns, std::size_t k, const ApproximateOptions& options, bool on_bases,
                    const approximate::Tuning& tuning) {
  return {std::vector<std::string_view>(patterns.begin(), patterns.end()),
          {k, options.all_ends, options.substitutions_only, on_bases, approximate::Rules::of(options)},
          tuning};
}

/// Runs every engine, in whole and in small chunks. Returns the number of matches.
inline std::size_t check(const std::string& text, const Strings& patterns, std::size_t k,
                         const ApproximateOptions& options, bool on_bases = false) {
  static test::GuardedMemory memory(1 << 19);
  const std::vector<ApproximateMatch> expected = naive_approximate(text, patterns, k, options, on_bases);
  for (const approximate::Tuning tuning : {approximate::Tuning{},
                                           {Engine::pieces, 0},
                                           {Engine::pieces, 16 + text.size() / 7},
                                           {Engine::spans, 0},
                                           {Engine::spans, 16 + text.size() / 5},
                                           {Engine::seeds, 16 + text.size() / 3, {4, k + 1}},
                                           {Engine::scan, 16 + text.size() / 2}}) {
    const std::string_view placed = tuning.chunk_bytes == 0 ? memory.at_end(text) : memory.at_start(text);
    EXPECT_EQ(core_of(patterns, k, options, on_bases, tuning).find_all(placed), expected)
        << "engine " << static_cast<int>(tuning.engine) << ", chunk " << tuning.chunk_bytes << ", k " << k
        << ", " << patterns.front() << " in " << text.substr(0, 2000);
  }
  return expected.size();
}

inline Strings draw(Random& random, const Strings& alphabet, std::size_t length) {
  Strings letters;
  while (letters.size() < length) letters.push_back(random.pick(alphabet));
  return letters;
}

inline std::string join(const Strings& letters) {
  std::string text;
  for (const std::string& letter : letters) text += letter;
  return text;
}

/// With about k errors.
inline Strings mutate(Random& random, const Strings& alphabet, Strings letters, std::size_t k, bool indels) {
  for (std::size_t errors = random.between(k / 2, k + 1); errors > 0; --errors) {
    std::string& letter = letters[random.below(letters.size())];
    const std::size_t kind = indels ? random.below(3) : 0;
    if (kind != 1) letter.clear();
    if (kind != 2) letter += random.pick(alphabet);
  }
  return letters;
}

/// Bases that the motif matches.
inline Strings instance_of(Random& random, const Strings& bases, Strings motif) {
  for (std::string& letter : motif) {
    const char code = letter.front();
    do {
      letter = random.pick(bases);
    } while (!covers(code, static_cast<unsigned char>(letter.front())));
  }
  return motif;
}

/// Noise, with copies of the pattern that have about k errors.
inline std::string plant(Random& random, const Strings& alphabet, const Strings& pattern, std::size_t k,
                         bool indels) {
  std::string text;
  for (std::size_t copies = random.between(1, 3); copies > 0; --copies) {
    if (random.below(3) != 0) text += join(draw(random, alphabet, random.below(250)));
    if (random.below(3) == 0) text += random.below(2) == 0 ? "\n" : " ";
    text += join(mutate(random, alphabet, pattern, k, indels));
    if (random.below(2) == 0) text += random.below(2) == 0 ? "\r\n" : "\n";
  }
  return text;
}

inline Strings letters_of(std::string_view bytes) {
  Strings letters;
  for (const char byte : bytes) letters.emplace_back(1, byte);
  return letters;
}

}  // namespace sennit::test::sites
