// usage: compressed (build | build-plain) TEXT FOLDER      times building an index of one document
//        compressed query TEXT FOLDER                      times the queries on it
#include "compressed_queries.hpp"
#include "sennit/index.hpp"

namespace {

struct CompressedSide {
  std::size_t count(std::string_view pattern) const { return index.count(pattern); }
  std::vector<std::size_t> count(const std::vector<std::string_view>& patterns) const {
    return index.count(patterns);
  }
  std::size_t offset_sum(std::string_view pattern) const {
    std::size_t sum = 0;
    for (const sennit::Location& place : index.locate(pattern)) sum += place.offset;
    return sum;
  }
  std::string read(std::size_t offset, std::size_t length) const { return index.read({0, offset}, length); }

  sennit::Index index;
};

}  // namespace

int main(int argc, char** argv) {
  using namespace sennit::bench;
  if (argc != 4) return 2;
  const std::string_view task = argv[1];
  const std::string text = read_file(argv[2]);
  if (task == "query") {
    const CompressedSide side = {sennit::Index::open(argv[3])};
    side.index.verify();  // Maps every page, as the peer reads its whole file.
    time_queries(side, text, static_cast<double>(side.index.stats().index_bytes));
    return 0;
  }
  std::filesystem::remove_all(argv[3]);
  const double seconds =
      seconds_of([&] { sennit::Index::build({text}, argv[3], {.compressed = task == "build"}); });
  report(sennit::Index::open(argv[3]).count(text.substr(text.size() / 2, 3)),
         {{"seconds", seconds}, {"work", static_cast<double>(text.size())}});
}
