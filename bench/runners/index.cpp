// usage: index build TEXT FOLDER [MEGABYTES]      writes what both sides search
//        index (sennit | divsufsort) FOLDER       times counting 20-byte patterns drawn from the text
// Both sides search files that are mapped from the page cache, so their pages have the same size.
#include "sennit/index.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <numeric>
#include <random>

#include "runner.hpp"
#include "sennit/suffix_array.hpp"

#if defined(HAVE_DIVSUFSORT)
#include <divsufsort.h>
#endif

namespace {

using namespace sennit::bench;
namespace fs = std::filesystem;

constexpr std::size_t kPatternBytes = 20;
// Too many for their paths to stay in the cache from one round to the next.
constexpr std::size_t kPatterns = 200'000;

void build(const fs::path& source, const fs::path& folder, std::size_t most) {
  const std::string text = read_file(source).substr(0, most);
  sennit::Index::build({text}, folder);
  const std::vector<std::uint32_t> sa = sennit::suffix_array(text);
  std::ofstream(folder / "text", std::ios::binary) << text;
  std::ofstream(folder / "sa", std::ios::binary)
      .write(reinterpret_cast<const char*>(sa.data()), 4 * std::ssize(sa));
}

std::string_view map_file(const fs::path& path) {
  const std::size_t size = fs::file_size(path);
  const int file = open(path.c_str(), O_RDONLY);
  const void* bytes = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
  close(file);
  if (bytes == MAP_FAILED) throw std::runtime_error("cannot map " + path.string());
  return {static_cast<const char*>(bytes), size};
}

/// After a round that maps the pages.
template <class Work>
double seconds_per_pattern(Work work) {
  work();
  return median_seconds(work, 0.3) / kPatterns;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  const std::string_view task = argv[1];
  if (task == "build" && argc > 3) {
    build(argv[2], argv[3], argc > 4 ? std::stoul(argv[4]) * 1'000'000 : std::string::npos);
    return 0;
  }

  const fs::path folder = argv[2];
  const std::string_view text = map_file(folder / "text");
  std::mt19937_64 random(1);
  std::string drawn;
  for (std::size_t i = 0; i < kPatterns; ++i)
    drawn += text.substr(random() % (text.size() - kPatternBytes), kPatternBytes);
  std::vector<std::string_view> patterns(kPatterns);
  for (std::size_t i = 0; i < kPatterns; ++i) patterns[i] = {&drawn[i * kPatternBytes], kPatternBytes};

  std::size_t total = 0;
  const auto time_singly = [&](auto count) {
    return seconds_per_pattern([&] {
      total = 0;
      for (const std::string_view pattern : patterns) total += count(pattern);
    });
  };
  if (task == "sennit") {
    const double open_seconds = median_seconds([&] { sennit::Index::open(folder); }, 0.02);
    const sennit::Index index = sennit::Index::open(folder);
    std::vector<std::size_t> counts;
    const double batch_seconds = seconds_per_pattern([&] { counts = index.count(patterns); });
    const double seconds = time_singly([&](std::string_view pattern) { return index.count(pattern); });
    if (std::reduce(counts.begin(), counts.end()) != total) return 1;
    report(total, {{"seconds", seconds},
                   {"batch_seconds", batch_seconds},
                   {"open_seconds", open_seconds},
                   {"bytes_per_byte", static_cast<double>(index.stats().index_bytes) / text.size()}});
    return 0;
  }
#if defined(HAVE_DIVSUFSORT)
  const auto* sa = reinterpret_cast<const saidx_t*>(map_file(folder / "sa").data());
  const double seconds = time_singly([&](std::string_view pattern) {
    const auto bytes = [](std::string_view view) { return reinterpret_cast<const sauchar_t*>(view.data()); };
    saidx_t first = 0;
    return sa_search(bytes(text), text.size(), bytes(pattern), pattern.size(), sa, text.size(), &first);
  });
  report(total, {{"seconds", seconds}, {"batch_seconds", seconds}});
  return 0;
#else
  return kMissingPeer;
#endif
}
