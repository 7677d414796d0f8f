// One pattern: Sennit and the C and C++ peers.
//
// usage: finder CONTENDER TASK NAME LENGTH
//
// CONTENDER is a name of sennit::Algorithm, memmem, string_view or vectorscan. NAME.txt is the text, and
// NAME.LENGTH holds needles of LENGTH bytes end to end. The time reported is the geometric mean over them,
// preparation left out. TASK is count, overlapping (a count), list (store each start), rfind (count by
// searching backwards from each match), or short (one unprepared search per needle, each in its own 30 bytes
// of the text).
#include "sennit/finder.hpp"

#include <cmath>
#include <cstring>
#include <functional>
#include <memory>

#include "runner.hpp"

#if defined(SENNIT_HAVE_HS)
#include <hs.h>
#endif

namespace sennit::bench {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::size_t kShortHaystack = 30;

using Counter = std::function<std::size_t(std::string_view text)>;

std::size_t find_with_memmem(std::string_view text, std::string_view needle) {
  const void* found = memmem(text.data(), text.size(), needle.data(), needle.size());
  return found == nullptr ? kNone : static_cast<const char*>(found) - text.data();
}

std::size_t find_with_string_view(std::string_view text, std::string_view needle) {
  return text.find(needle);
}

template <auto find>
Counter forward_counter(std::string_view needle, std::size_t step) {
  return [=](std::string_view text) {
    std::size_t count = 0;
    for (std::size_t at = 0; (at = find(text, needle)) != kNone; ++count) text.remove_prefix(at + step);
    return count;
  };
}

Counter backward_counter(const auto& rfind) {
  return [=](std::string_view text) {
    std::size_t count = 0;
    for (std::size_t at = 0; (at = rfind(text)) != kNone; ++count) text = text.substr(0, at);
    return count;
  };
}

Counter vectorscan_counter([[maybe_unused]] std::string_view needle, [[maybe_unused]] std::size_t step) {
#if defined(SENNIT_HAVE_HS)
  hs_database_t* database = nullptr;
  hs_compile_error_t* error = nullptr;
  hs_scratch_t* scratch = nullptr;
  if (hs_compile_lit(needle.data(), 0, needle.size(), HS_MODE_BLOCK, nullptr, &database, &error) !=
          HS_SUCCESS ||
      hs_alloc_scratch(database, &scratch) != HS_SUCCESS) {
    std::exit(kCannot);
  }
  return [step, database = std::shared_ptr<hs_database_t>(database, hs_free_database),
          scratch = std::shared_ptr<hs_scratch_t>(scratch, hs_free_scratch)](std::string_view text) {
    struct Tally {
      std::size_t step, next_end, count;
    } tally = {step, 0, 0};
    const auto on_match = [](unsigned, unsigned long long, unsigned long long end, unsigned, void* context) {
      Tally& so_far = *static_cast<Tally*>(context);
      if (end >= so_far.next_end) so_far = {so_far.step, end + so_far.step, so_far.count + 1};
      return 0;
    };
    hs_scan(database.get(), text.data(), text.size(), 0, scratch.get(), on_match, &tally);
    return tally.count;
  };
#else
  std::exit(kMissingPeer);
#endif
}

Counter make_counter(std::string_view contender, std::string_view task, std::string_view needle) {
  const bool overlapping = task == "overlapping";
  const std::size_t step = overlapping ? 1 : needle.size();
  if (contender == "memmem") return forward_counter<find_with_memmem>(needle, step);
  if (contender == "vectorscan") return vectorscan_counter(needle, step);
  if (contender == "string_view") {
    if (task == "rfind") return backward_counter([=](std::string_view text) { return text.rfind(needle); });
    return forward_counter<find_with_string_view>(needle, step);
  }
  const Finder finder(needle, {overlapping, parse_algorithm(contender)});
  if (task == "rfind") return backward_counter([=](std::string_view text) { return finder.rfind(text); });
  if (task == "list") return [=](std::string_view text) { return finder.find_all(text).size(); };
  return [=](std::string_view text) { return finder.count(text); };
}

template <std::size_t (*find)(std::string_view, std::string_view)>
void time_short(std::string_view text, const std::vector<std::string_view>& needles) {
  std::size_t answer = 0;
  const auto search_each = [&] {
    answer = 0;
    for (std::size_t i = 0; i < needles.size(); ++i)
      answer += find(text.substr(i * kShortHaystack, kShortHaystack), needles[i]) + 1;
  };
  const double seconds = median_seconds(search_each, 0.05);
  report(answer, {{"seconds", seconds / needles.size()}});
}

void run(std::string_view contender, std::string_view task, std::string_view text,
         const std::vector<std::string_view>& needles) {
  if (task == "short") {
    if (contender == "memmem") return time_short<find_with_memmem>(text, needles);
    if (contender == "string_view") return time_short<find_with_string_view>(text, needles);
    return time_short<sennit::find>(text, needles);
  }
  std::size_t answer = 0;
  double log_sum = 0;
  for (std::string_view needle : needles) {
    const Counter counter = make_counter(contender, task, needle);
    std::size_t count = 0;
    log_sum += std::log(median_seconds([&] { count = counter(text); }, 0.004));
    answer += count;
  }
  report(answer, {{"seconds", std::exp(log_sum / needles.size())}, {"work", text.size()}});
}

}  // namespace
}  // namespace sennit::bench

int main(int argc, char** argv) {
  using namespace sennit::bench;
  if (argc != 5) {
    std::fputs("usage: finder CONTENDER TASK NAME LENGTH\n", stderr);
    return 2;
  }
  const std::string text = read_file(std::string(argv[3]) + ".txt");
  const std::string joined = read_file(std::string(argv[3]) + "." + argv[4]);
  const std::size_t length = std::stoul(argv[4]);
  std::vector<std::string_view> needles;
  for (std::size_t at = 0; at < joined.size(); at += length) needles.emplace_back(joined.data() + at, length);
  run(argv[1], argv[2], text, needles);
}
