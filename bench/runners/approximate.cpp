// usage: approximate sennit|edlib TEXT PATTERNS K   searches TEXT for each line of PATTERNS in turn
//        approximate table TEXT PATTERN K           counts the lines with a match, by the plain table
//
// The answer of a search is the sum of end + distance over its sites. edlib reports only the ends of the
// best.
#include "sennit/approximate.hpp"

#include <numeric>

#include "runner.hpp"

#ifdef SENNIT_HAVE_EDLIB
#include <edlib.h>
#endif

namespace {

using namespace sennit::bench;

std::size_t search_with_sennit(std::string_view text, std::string_view pattern, std::size_t k) {
  std::size_t answer = 0;
  for (const sennit::ApproximateMatch& match : sennit::find_approximate(text, pattern, k))
    answer += match.end + match.distance;
  return answer;
}

#ifdef SENNIT_HAVE_EDLIB
std::size_t search_with_edlib(std::string_view text, std::string_view pattern, std::size_t k) {
  const EdlibAlignConfig config =
      edlibNewAlignConfig(static_cast<int>(k), EDLIB_MODE_HW, EDLIB_TASK_LOC, nullptr, 0);
  const EdlibAlignResult result = edlibAlign(pattern.data(), static_cast<int>(pattern.size()), text.data(),
                                             static_cast<int>(text.size()), config);
  std::size_t answer = 0;
  for (int i = 0; i < result.numLocations; ++i) answer += result.endLocations[i] + 1 + result.editDistance;
  edlibFreeAlignResult(result);
  return answer;
}
#endif

/// Sellers's table, on bytes.
bool has_match(std::string_view line, std::string_view pattern, unsigned k, std::vector<unsigned>& column) {
  std::iota(column.begin(), column.end(), 0);
  for (const char letter : line) {
    unsigned diagonal = 0;
    for (std::size_t row = 1; row <= pattern.size(); ++row) {
      const unsigned best = std::min(diagonal + (pattern[row - 1] == letter ? 0 : 1),
                                     std::min(column[row], column[row - 1]) + 1);
      diagonal = std::exchange(column[row], best);
    }
    if (column.back() <= k) return true;
  }
  return false;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 5) return 2;
  const std::string_view contender = arguments[1];
  const std::string text = read_file(arguments[2]);
  const unsigned k = std::stoul(arguments[4]);
  if (contender == "table") {
    const std::string_view pattern = arguments[3];
    std::vector<unsigned> column(pattern.size() + 1);
    const auto is_selected = [&](std::string_view line) { return has_match(line, pattern, k, column); };
    std::printf("%td\n", std::ranges::count_if(split_lines(text), is_selected));
    return 0;
  }

  auto* search = &search_with_sennit;
  if (contender == "edlib") {
#ifdef SENNIT_HAVE_EDLIB
    search = search_with_edlib;
#else
    return kMissingPeer;
#endif
  }
  const std::string list = read_file(arguments[3]);
  const std::vector<std::string_view> patterns = split_lines(list);
  std::size_t answer = 0;
  const double seconds = seconds_of([&] {
    for (const std::string_view pattern : patterns) answer += search(text, pattern, k);
  });
  report(answer, {{"seconds", seconds}, {"work", text.size() * patterns.size()}});
}
