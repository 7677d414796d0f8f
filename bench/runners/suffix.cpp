// usage: suffix (sennit | PATH/libsais.so) TEXT [MEGABYTES]
// Times the suffix array and the LCP array of a file. In place of a file named `fibonacci`, `run` or
// `random` it makes that text, and times only the suffix array.
// Every array is on huge pages, and each side's time includes getting and first touching its result.
#include <dlfcn.h>
#include <sys/mman.h>

#include <cstdint>
#include <random>
#include <span>

#include "runner.hpp"
#include "sennit/suffix_array.hpp"

namespace {

using namespace sennit::bench;

template <class T>
std::span<T> huge_pages(std::size_t size) {
  void* memory = mmap(nullptr, size * sizeof(T), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
  madvise(memory, size * sizeof(T), MADV_HUGEPAGE);
#endif
  return {static_cast<T*>(memory), size};
}

bool is_made(const std::filesystem::path& path) {
  return path.filename() == "fibonacci" || path.filename() == "run" || path.filename() == "random";
}

std::string_view load_text(const std::filesystem::path& path, std::size_t most) {
  const bool made = is_made(path);
  const std::span text =
      huge_pages<char>(made ? most : std::min<std::size_t>(most, std::filesystem::file_size(path)));
  if (!made) {
    std::ifstream(path, std::ios::binary).read(text.data(), std::ssize(text));
  } else if (path.filename() == "run") {
    std::ranges::fill(text, 'a');
  } else if (path.filename() == "random") {
    std::ranges::generate(text, [random = std::mt19937(1)]() mutable { return static_cast<char>(random()); });
  } else {
    std::copy_n("ab", 2, text.data());
    for (std::size_t shorter = 1, size = 2; size < most; shorter = std::exchange(size, size + shorter))
      std::copy_n(text.data(), std::min(shorter, most - size), text.data() + size);
  }
  return {text.data(), text.size()};
}

template <class Entries>
std::uint64_t digest(const Entries& entries) {
  std::uint64_t hash = 0;
  for (const std::uint64_t entry : entries) hash = hash * 1'000'003 + entry;
  return hash;
}

template <class Sort, class Measure>
void run(std::string_view text, double idle_bytes, bool times_lcp, Sort sort, Measure measure) {
  decltype(sort()) sa;
  decltype(sort()) lcp;
  const double seconds = seconds_of([&] { sa = sort(); });
  const double bytes_per_byte = (memory_figure("VmHWM:") - idle_bytes) / text.size();
  const double lcp_seconds = seconds_of([&] {
    if (times_lcp) lcp = measure(sa);
  });
  report(digest(sa) ^ digest(lcp), {{"work", text.size()},
                                    {"seconds", seconds},
                                    {"lcp_seconds", lcp_seconds},
                                    {"bytes_per_byte", bytes_per_byte}});
}

int run_libsais(const char* path, std::string_view text, double idle_bytes, bool times_lcp) {
  void* library = dlopen(path, RTLD_NOW);
  if (library == nullptr) return kMissingPeer;
  const auto sort = reinterpret_cast<int (*)(const char*, int*, int, int, int*)>(dlsym(library, "libsais"));
  const auto plcp =
      reinterpret_cast<int (*)(const char*, const int*, int*, int)>(dlsym(library, "libsais_plcp"));
  const auto lcp =
      reinterpret_cast<int (*)(const int*, const int*, int*, int)>(dlsym(library, "libsais_lcp"));
  const int size = static_cast<int>(text.size());
  run(
      text, idle_bytes, times_lcp,
      [&] {
        const std::span sa = huge_pages<int>(size);
        sort(text.data(), sa.data(), size, 0, nullptr);
        return sa;
      },
      [&](std::span<int> sa) {
        const std::span permuted = huge_pages<int>(size);
        const std::span lengths = huge_pages<int>(size);
        plcp(text.data(), sa.data(), permuted.data(), size);
        lcp(permuted.data(), sa.data(), lengths.data(), size);
        return lengths;
      });
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  const std::string_view contender = argv[1];
  const double idle_bytes = memory_figure("VmRSS:");
  const std::string_view text = load_text(argv[2], (argc > 3 ? std::stoul(argv[3]) : 2000) * 1'000'000);
  if (contender != "sennit") return run_libsais(argv[1], text, idle_bytes, !is_made(argv[2]));
  run(
      text, idle_bytes, !is_made(argv[2]), [&] { return sennit::suffix_array(text); },
      [&](const auto& sa) { return sennit::lcp_array(text, sa); });
}
