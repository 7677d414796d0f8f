// usage: matcher TASK LIST TEXT
// Builds a matcher for LIST and does TASK on TEXT. The answer is the number of matches, or for `replace` a
// hash of the output.
#include "sennit/matcher.hpp"

#include <unistd.h>

#include <functional>
#include <optional>

#include "runner.hpp"

#if defined(WITH_HYPERSCAN)
#include <hs.h>
#endif

namespace {

using namespace sennit;
using Patterns = std::vector<std::string_view>;

int run_hyperscan([[maybe_unused]] const Patterns& patterns, [[maybe_unused]] std::string_view text) {
#if defined(WITH_HYPERSCAN)
  std::vector<const char*> starts;
  std::vector<std::size_t> lengths;
  std::vector<unsigned> ids;
  for (std::string_view pattern : patterns) {
    starts.push_back(pattern.data());
    lengths.push_back(pattern.size());
    ids.push_back(static_cast<unsigned>(ids.size()));
  }
  const std::vector<unsigned> flags(patterns.size());
  hs_database_t* database = nullptr;
  hs_compile_error_t* error = nullptr;
  const double build = bench::seconds_of([&] {
    hs_compile_lit_multi(starts.data(), flags.data(), ids.data(), lengths.data(),
                         static_cast<unsigned>(ids.size()), HS_MODE_BLOCK, nullptr, &database, &error);
  });
  hs_scratch_t* scratch = nullptr;
  if (database == nullptr || hs_alloc_scratch(database, &scratch) != HS_SUCCESS) return bench::kCannot;
  std::size_t bytes = 0;
  hs_database_size(database, &bytes);
  std::size_t count = 0;
  const auto on_match = [](unsigned, unsigned long long, unsigned long long, unsigned, void* counter) {
    ++*static_cast<std::size_t*>(counter);
    return 0;
  };
  const double seconds = bench::median_seconds([&] {
    count = 0;
    hs_scan(database, text.data(), static_cast<unsigned>(text.size()), 0, scratch, on_match, &count);
  });
  bench::report(count, {{"seconds", seconds}, {"work", text.size()}, {"build", build}, {"bytes", bytes}});
  return 0;
#else
  return bench::kMissingPeer;
#endif
}

std::size_t count_in_chunks(const Matcher& matcher, std::string_view text) {
  constexpr std::size_t kChunk = 1 << 16;
  MatchStream stream = matcher.stream();
  std::size_t count = 0;
  for (std::size_t at = 0; at < text.size(); at += kChunk)
    count += stream.feed(text.substr(at, kChunk)).size();
  return count + stream.finish().size();
}

std::size_t hash_of(std::string_view text) {
  std::uint32_t hash = 0;
  for (char byte : text) hash = hash * 31 + static_cast<std::uint8_t>(byte);
  return hash;
}

void run_sennit(std::string_view task, const Patterns& patterns, std::string_view text) {
  const MatcherOptions options = {.kind = task == "overlapping" ? MatchKind::overlapping : MatchKind::longest,
                                  .ignore_case = task == "ignore-case",
                                  .whole_words = task == "whole-words"};
  Matcher matcher(Patterns{});
  double build = bench::median_seconds([&] { matcher = Matcher(patterns, options); }, 0.05);
  if (task == "load") {
    const auto path = std::filesystem::temp_directory_path() / ("sennit-bench-" + std::to_string(getpid()));
    matcher.save(path);
    std::vector<Matcher> opened;
    build = bench::median_seconds([&] { opened.push_back(Matcher::load(path)); }, 0.05);
    matcher = opened.back();
    std::filesystem::remove(path);
  }

  const std::vector<std::string> tags = [&] {
    std::vector<std::string> numbered(task == "replace" ? patterns.size() : 0);
    for (std::size_t id = 0; id < numbered.size(); ++id) numbered[id] = std::to_string(id) + "#";
    return numbered;
  }();
  const Patterns lines = bench::split_lines(task == "per-line" ? text : "");
  std::size_t answer = 0;
  std::string output;
  const double seconds = bench::median_seconds([&] {
    if (task == "replace") {
      output = matcher.replace(text, tags);
    } else if (task == "stream") {
      answer = count_in_chunks(matcher, text);
    } else if (task == "per-line") {
      answer = 0;
      for (std::string_view line : lines) answer += matcher.count(line);
    } else {
      answer = task == "find-all" ? matcher.find_all(text).size() : matcher.count(text);
    }
  });
  bench::report(
      task == "replace" ? hash_of(output) : answer,
      {{"seconds", seconds}, {"work", text.size()}, {"build", build}, {"bytes", matcher.memory_usage()}});
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const std::string list = bench::read_file(argv[2]);
  const std::string text = bench::read_file(argv[3]);
  if (std::string_view(argv[1]) == "hyperscan") return run_hyperscan(bench::split_lines(list), text);
  run_sennit(argv[1], bench::split_lines(list), text);
}
