// usage: distance (sennit | edlib | wfa2 | biwfa) (distance | align) PAIRS
// Times the Levenshtein distance, or an alignment, of each two lines of a file.
#include "sennit/distance.hpp"

#include "runner.hpp"

#if defined(SENNIT_HAVE_EDLIB)
#include <edlib.h>
#endif
#if defined(SENNIT_HAVE_WFA2)
#include <bindings/cpp/WFAligner.hpp>
#endif

namespace {

using namespace sennit::bench;

template <class Measure>
int run(const char* path, Measure measure) {
  const std::string text = read_file(path);
  const std::vector<std::string_view> lines = split_lines(text);
  std::size_t total = 0;
  const double seconds = median_seconds(
      [&] {
        total = 0;
        for (std::size_t i = 0; i + 1 < lines.size(); i += 2) total += measure(lines[i], lines[i + 1]);
      },
      0.05);
  report(total, {{"seconds", 2 * seconds / lines.size()}});
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  const std::string_view contender = argv[1];
  const bool aligns = std::string_view(argv[2]) == "align";
  if (contender == "sennit") {
    return run(argv[3], [&](std::string_view a, std::string_view b) {
      return aligns ? sennit::align(a, b).distance : sennit::levenshtein(a, b);
    });
  }
#if defined(SENNIT_HAVE_EDLIB)
  if (contender == "edlib") {
    return run(argv[3], [&](std::string_view a, std::string_view b) {
      const EdlibAlignResult result = edlibAlign(
          a.data(), a.size(), b.data(), b.size(),
          edlibNewAlignConfig(-1, EDLIB_MODE_NW, aligns ? EDLIB_TASK_PATH : EDLIB_TASK_DISTANCE, nullptr, 0));
      edlibFreeAlignResult(result);
      return result.editDistance;
    });
  }
#endif
#if defined(SENNIT_HAVE_WFA2)
  if (contender == "wfa2" || contender == "biwfa") {
    wfa::WFAlignerEdit aligner(
        aligns ? wfa::WFAligner::Alignment : wfa::WFAligner::Score,
        contender == "biwfa" ? wfa::WFAligner::MemoryUltralow : wfa::WFAligner::MemoryHigh);
    aligner.setHeuristicNone();
    return run(argv[3], [&](std::string_view a, std::string_view b) {
      aligner.alignEnd2End(a.data(), a.size(), b.data(), b.size());
      // The two-way mode leaves the score unset when it aligns.
      if (!aligns) return std::abs(aligner.getAlignmentScore());
      const std::string edits = aligner.getAlignmentCigar();
      return static_cast<int>(std::ssize(edits) - std::ranges::count(edits, 'M'));
    });
  }
#endif
  return kMissingPeer;
}
