// usage: sdsl_index build TEXT FILE      writes the index, unless FILE is newer than TEXT
//        sdsl_index query TEXT FILE      times the queries of the suite "compressed"
// That suite's setup compiles it, as sdsl's templates are too slow for every build.
#include <sdsl/suffix_arrays.hpp>

#include "../runners/compressed_queries.hpp"

namespace {

namespace fs = std::filesystem;

// The layout of infini-gram mini.
using Csa = sdsl::csa_wt<sdsl::wt_huff<sdsl::rrr_vector<127>>, 32, 64>;

struct Sdsl {
  std::size_t count(std::string_view pattern) const {
    return sdsl::count(csa, pattern.begin(), pattern.end());
  }
  std::vector<std::size_t> count(const std::vector<std::string_view>& patterns) const {
    std::vector<std::size_t> counts;
    counts.reserve(patterns.size());
    for (const std::string_view pattern : patterns) counts.push_back(count(pattern));
    return counts;
  }
  std::size_t offset_sum(std::string_view pattern) const {
    const auto offsets = sdsl::locate(csa, pattern.begin(), pattern.end());
    return std::accumulate(offsets.begin(), offsets.end(), std::size_t{0});
  }
  std::string read(std::size_t offset, std::size_t length) const {
    return sdsl::extract(csa, offset, offset + length - 1);
  }

  Csa csa;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const fs::path text = argv[2];
  const fs::path file = argv[3];
  Sdsl side;
  if (std::string_view(argv[1]) == "build") {
    if (fs::exists(file) && fs::last_write_time(file) > fs::last_write_time(text)) return 0;
    fs::create_directories(file.parent_path());
    sdsl::cache_config scratch(true, file.parent_path().string());
    sdsl::construct(side.csa, text.string(), scratch, 1);
    if (!sdsl::store_to_file(side.csa, file.string() + ".part")) return 1;
    fs::rename(file.string() + ".part", file);
    return 0;
  }
  if (!sdsl::load_from_file(side.csa, file.string())) return sennit::bench::kMissingPeer;
  sennit::bench::time_queries(side, sennit::bench::read_file(text), fs::file_size(file));
}
