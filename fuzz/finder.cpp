// Finder, with every algorithm, against std::string_view.
#include "sennit/finder.hpp"

#include "frame/fuzz.hpp"

namespace sennit::fuzz::finder_target {
namespace {

constexpr Algorithm kForced[] = {Algorithm::probes,    Algorithm::sampling, Algorithm::naive,
                                 Algorithm::kmp,       Algorithm::z,        Algorithm::boyer_moore,
                                 Algorithm::horspool,  Algorithm::sunday,   Algorithm::two_way,
                                 Algorithm::rabin_karp};

void check(Bytes& bytes) {
  const bool overlapping = bytes.flag();
  const Algorithm algorithm = bytes.flag() ? bytes.pick(kForced) : Algorithm::automatic;
  const Alphabet letters = bytes.alphabet();
  const std::string made = bytes.text(algorithm == Algorithm::automatic ? 100'000 : 2000, letters);
  const std::string pattern = bytes.below(4) == 0 ? bytes.text(40, letters) : bytes.excerpt(made, 600);
  const std::size_t from = bytes.between(0, made.size() + 1);
  // In a block of its own size, so that the sanitizer sees a read past its end.
  const std::vector<char> exact(made.begin(), made.end());
  const std::string_view text(exact.data(), exact.size());

  std::vector<std::size_t> starts;
  const std::size_t step = overlapping || pattern.empty() ? 1 : pattern.size();
  for (std::size_t at = 0; (at = text.find(pattern, at)) != std::string_view::npos; at += step)
    starts.push_back(at);

  const FinderOptions options = {overlapping, algorithm};
  const Finder finder(pattern, options);
  require(finder.find_all(text) == starts, "Finder::find_all");
  require(finder.count(text) == starts.size(), "Finder::count");
  require(finder.contains(text) != starts.empty(), "Finder::contains");
  require(finder.find(text, from) == text.find(pattern, from), "Finder::find");
  require(finder.rfind(text, from) == text.rfind(pattern, from), "Finder::rfind");
  require(find(text, pattern) == text.find(pattern), "find");
  require(rfind(text, pattern) == text.rfind(pattern), "rfind");
  require(count(text, pattern, options) == starts.size(), "count");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::finder_target
