#include "sennit/finder.hpp"

#include <string>

#include "search/classic/classic.hpp"
#include "search/classic/run.hpp"
#include "sennit/error.hpp"

namespace sennit {
namespace search {

class Core {
 public:
  Core(std::string_view bytes, const FinderOptions& chosen) : pattern(bytes), options(chosen) {
    if (options.algorithm > Algorithm::rabin_karp) throw ArgumentError("this algorithm needs a Matcher");
    if (!pattern.empty()) classic = make_classic(options.algorithm, pattern);
    if (!pattern.empty() && !classic) classic = TwoWay(pattern);
  }

  void run(std::string_view text, std::size_t from, Hits& hits) const {
    if (from > text.size() || text.size() - from < pattern.size()) return;
    if (pattern.empty()) {
      while (from <= text.size() && hits.add(from)) ++from;
      return;
    }
    std::visit([&](const auto& engine) { run_classic(engine, pattern.size(), text, from, hits); }, *classic);
  }

  std::string pattern;
  FinderOptions options;
  std::optional<Classic> classic;
};

}  // namespace search

using search::Hits;

std::size_t find(std::string_view text, std::string_view pattern) {
  return Finder(pattern).find(text);
}
std::size_t rfind(std::string_view text, std::string_view pattern) {
  return Finder(pattern).rfind(text);
}
std::size_t count(std::string_view text, std::string_view pattern, const FinderOptions& options) {
  return Finder(pattern, options).count(text);
}
std::vector<std::size_t> find_all(std::string_view text, std::string_view pattern,
                                  const FinderOptions& options) {
  return Finder(pattern, options).find_all(text);
}

Finder::Finder(std::string_view pattern, const FinderOptions& options)
    : core_(std::make_shared<search::Core>(pattern, options)) {}

bool Finder::contains(std::string_view text) const {
  return find(text) != search::kNowhere;
}

std::size_t Finder::find(std::string_view text, std::size_t from) const {
  Hits hits(Hits::Goal::first, true);
  core_->run(text, from, hits);
  return hits.latest();
}

std::size_t Finder::rfind(std::string_view text, std::size_t from) const {
  Hits hits(Hits::Goal::last, true);
  core_->run(text.substr(0, std::min(from, text.size()) + pattern().size()), 0, hits);
  return hits.latest();
}

std::size_t Finder::count(std::string_view text) const {
  Hits hits(Hits::Goal::count, options().overlapping);
  core_->run(text, 0, hits);
  return hits.count();
}

std::vector<std::size_t> Finder::find_all(std::string_view text) const {
  std::vector<std::size_t> starts;
  scan(text, [&](std::span<const std::size_t> batch) {
    starts.insert(starts.end(), batch.begin(), batch.end());
    return true;
  });
  return starts;
}

void Finder::scan(std::string_view text, const search::Visitor& visit) const {
  Hits hits(Hits::Goal::visit, options().overlapping, &visit);
  core_->run(text, 0, hits);
  hits.flush();
}

std::string_view Finder::pattern() const noexcept {
  return core_->pattern;
}
const FinderOptions& Finder::options() const noexcept {
  return core_->options;
}
Algorithm Finder::algorithm() const noexcept {
  return options().algorithm == Algorithm::automatic ? Algorithm::two_way : options().algorithm;
}

}  // namespace sennit
