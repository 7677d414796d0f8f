// usage: count_matches PATTERN... < TEXT. Counts the matches in any case, in a text of any size.
#include <array>
#include <cstdio>
#include <sennit/matcher.hpp>

int main(int argc, char** argv) {
  const std::vector<std::string_view> patterns(argv + 1, argv + argc);
  sennit::MatchStream stream = sennit::Matcher(patterns, {.ignore_case = true}).stream();
  std::size_t matches = 0;
  std::array<char, 65536> chunk;
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), stdin)) {
    matches += stream.feed({chunk.data(), size}).size();
  }
  std::printf("%zu\n", matches + stream.finish().size());
}
