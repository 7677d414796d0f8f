// usage: dictionary TASK WORDS QUERIES [K]
// Lookup tasks: dictionary, marisa, trie, set. Fuzzy tasks: suggest, best, walk, join.
// "seconds" is the time of one query, except for a join.
#include "sennit/dictionary.hpp"

#include <malloc.h>

#include <set>

#include "runner.hpp"
#include "sennit/fuzzy_join.hpp"
#include "sennit/trie.hpp"

#if defined(WITH_MARISA)
#include <marisa.h>
#endif

namespace sennit::bench {
namespace {

using Lines = std::vector<std::string_view>;

/// Reports the sum of `ask` over the queries.
template <class Ask>
void measure(const Lines& queries, double build_seconds, std::size_t words, std::size_t bytes, Ask ask) {
  std::size_t answer = 0;
  const double seconds = median_seconds([&] {
    answer = 0;
    for (const std::string_view query : queries) answer += ask(query);
  });
  report(answer, {{"seconds", seconds / static_cast<double>(queries.size())},
                  {"build", build_seconds},
                  {"insert", build_seconds / static_cast<double>(words)},
                  {"bytes", static_cast<double>(bytes)}});
}

void run_dictionary(const Lines& words, const Lines& queries) {
  std::unique_ptr<Dictionary> dictionary;
  const double build = seconds_of([&] { dictionary = std::make_unique<Dictionary>(words); });
  measure(queries, build, words.size(), dictionary->memory_usage(),
          [&](std::string_view query) { return dictionary->contains(query); });
}

int run_marisa([[maybe_unused]] const Lines& words, [[maybe_unused]] const Lines& queries) {
#if defined(WITH_MARISA)
  marisa::Trie trie;
  const double build = seconds_of([&] {
    marisa::Keyset keys;
    for (const std::string_view word : words) keys.push_back(word.data(), word.size());
    trie.build(keys);
  });
  marisa::Agent agent;
  measure(queries, build, words.size(), trie.io_size(), [&](std::string_view query) {
    agent.set_query(query.data(), query.size());
    return trie.lookup(agent);
  });
  return 0;
#else
  return kMissingPeer;
#endif
}

void run_trie(const Lines& words, const Lines& queries) {
  Trie trie;
  const double build = seconds_of([&] {
    for (const std::string_view word : words) trie.insert(word);
  });
  measure(queries, build, words.size(), trie.memory_usage(),
          [&](std::string_view query) { return trie.contains(query); });
}

void run_set(const Lines& words, const Lines& queries) {
  std::set<std::string, std::less<>> set;
  const std::size_t heap_before = mallinfo2().uordblks;
  const double build = seconds_of([&] {
    for (const std::string_view word : words) set.emplace(word);
  });
  measure(queries, build, words.size(), mallinfo2().uordblks - heap_before,
          [&](std::string_view query) { return set.contains(query); });
}

void run_suggest(std::string_view task, const Lines& words, const Lines& queries, std::size_t k) {
  std::vector<WeightedWord> weighted;
  for (const std::string_view word : words)
    weighted.push_back({word, static_cast<double>(1 + weighted.size() * 7919 % 1000)});
  std::unique_ptr<Dictionary> dictionary;
  const double build = seconds_of([&] {
    dictionary = std::make_unique<Dictionary>(weighted, DictionaryOptions{task == "walk" ? 0 : k});
  });
  const SuggestOptions options = {.transpositions = true, .limit = task == "best" ? 1 : SIZE_MAX};
  measure(queries, build, words.size(), dictionary->memory_usage(), [&](std::string_view query) {
    std::size_t sum = 0;
    for (const Suggestion& found : dictionary->suggest(query, k, options)) sum += 1 + found.distance;
    return sum;
  });
}

/// The answer covers the left strings that peers/rapidfuzz_join.py compares.
void run_join(const Lines& right, const Lines& left, std::size_t k) {
  constexpr std::size_t kSampleStep = 100;
  std::vector<JoinPair> pairs;
  const double seconds = median_seconds([&] { pairs = fuzzy_join(left, right, k); });
  std::size_t answer = 0;
  for (const JoinPair& pair : pairs) {
    if (pair.left % kSampleStep == 0) answer += pair.left + pair.right + pair.distance + 1;
  }
  report(answer, {{"seconds", seconds}});
}

}  // namespace
}  // namespace sennit::bench

int main(int argc, char** argv) {
  using namespace sennit::bench;
  if (argc < 4) return 2;
  const std::string_view task = argv[1];
  const std::string word_text = read_file(argv[2]);
  const std::string query_text = read_file(argv[3]);
  const Lines words = split_lines(word_text);
  const Lines queries = split_lines(query_text);
  const std::size_t k = argc > 4 ? std::stoul(argv[4]) : 0;
  if (task == "marisa") return run_marisa(words, queries);
  if (task == "dictionary") {
    run_dictionary(words, queries);
  } else if (task == "trie") {
    run_trie(words, queries);
  } else if (task == "set") {
    run_set(words, queries);
  } else if (task == "join") {
    run_join(words, queries, k);
  } else {
    run_suggest(task, words, queries, k);
  }
}
