// Periods, palindromes, windows and hashes: Sennit and the textbook's loops.
//
// usage: structure CONTENDER TASK INPUT SIZE DATA
//
// CONTENDER is sennit, textbook, or cold: Sennit with empty caches and on memory fresh from the system, as a
// large input is in any case. TASK is a function's name. INPUT is english, dna, run, fibonacci, russian (code
// points), or short (English in pieces of 100 bytes). SIZE counts symbols.
#include <malloc.h>

#include <numeric>

#include "runner.hpp"
#include "sennit/hashing.hpp"
#include "sennit/palindromes.hpp"
#include "sennit/periods.hpp"
#include "sennit/windows.hpp"
#include "textbook.hpp"

namespace sennit::bench {
namespace {

constexpr std::size_t kPiece = 100;
constexpr std::size_t kWindow = 8;
constexpr std::size_t kLargerThanCaches = 128 << 20;

std::string make_text(const std::string& input, std::size_t size, const std::string& data) {
  std::string text(size, 'a');
  if (input == "fibonacci") {
    text[1] = 'b';
    for (std::size_t shorter = 1, done = 2; done < size; done += std::exchange(shorter, done))
      std::copy_n(text.data(), std::min(shorter, size - done), &text[done]);
  } else if (input != "run") {
    std::ifstream file(data + "/" + (input == "short" ? "english" : input) + ".txt", std::ios::binary);
    if (!file.read(text.data(), std::ssize(text))) throw std::runtime_error("too little text: " + input);
  }
  return text;
}

template <class S>
class Tasks {
 public:
  /// With `thorough`, the answer covers all of a result; without, it only keeps the result in use.
  std::uint64_t run(std::string_view task, bool ours, S s, bool thorough) const {
    const auto digest = [thorough](const auto& values) {
      if (!thorough) return static_cast<std::uint64_t>(values.empty() ? 0 : values[values.size() / 2]);
      return std::accumulate(values.begin(), values.end(), std::uint64_t{0},
                             [](std::uint64_t sum, auto value) { return 31 * sum + value; });
    };
    const auto place = [s](S part) { return (part.data() - s.data()) * 1'000'003 + part.size(); };
    const S sample = s.substr(s.size() / 2, kWindow);
    if (task == "prefix_function") return digest(ours ? prefix_function(s) : textbook::prefix_function(s));
    if (task == "z_array") return digest(ours ? z_array(s) : textbook::z_array(s));
    if (task == "smallest_period")
      return ours ? smallest_period(s) : s.size() - textbook::prefix_function(s).back();
    if (task == "least_rotation") return ours ? least_rotation(s) : textbook::least_rotation(s);
    if (task == "lyndon_factors") {
      const std::vector<S> factors = ours ? lyndon_factors(s) : textbook::lyndon_factors(s);
      return factors.size() + place(factors[factors.size() / 2]);
    }
    if (task == "palindrome_radii") return digest(ours ? palindrome_radii(s) : textbook::palindrome_radii(s));
    if (task == "longest_palindrome")
      return place(ours ? longest_palindrome(s) : textbook::longest_palindrome(s));
    if (task == "count_palindromes") return ours ? count_palindromes(s) : textbook::count_palindromes(s);
    if (task == "reverse") return ours ? digest(reverse(s)) : digest(std::basic_string(s.rbegin(), s.rend()));
    if (task == "longest_unique_substring")
      return place(ours ? longest_unique_substring(s) : textbook::longest_unique_substring(s));
    if (task == "shortest_window")
      return place(ours ? shortest_window(s, sample).value_or(s) : textbook::shortest_window(s, sample));
    if (task == "anagram_positions")
      return digest(ours ? anagram_positions(s, sample) : textbook::anagram_positions(s, sample));
    if (task == "PrefixHash")
      return ours ? hash_substrings(PrefixHash(s, options_), s)
                  : hash_substrings(textbook::PrefixHash(s, base_), s);
    if (task == "RollingHash") return ours ? roll(s) : textbook::rolling_hash(s, kWindow, base_);
    throw std::runtime_error("no such task");
  }

 private:
  /// One substring, anywhere, for each 16 symbols.
  static std::uint64_t hash_substrings(const auto& hashes, S s) {
    std::uint64_t sum = 0;
    for (std::uint64_t i = 0, random = 1; i < s.size(); i += 16) {
      random = random * 6364136223846793005 + 1;
      const std::size_t end = (random >> 32) * s.size() >> 32;
      sum += hashes.hash((random >> 8 & 0xFFFFFF) * end >> 24, end);
    }
    return sum;
  }

  std::uint64_t roll(S s) const {
    RollingHash rolling(options_);
    for (std::size_t i = 0; i < kWindow; ++i) rolling.push(s[i]);
    std::uint64_t sum = rolling.value();
    for (std::size_t i = kWindow; i < s.size(); ++i) sum += rolling.slide(s[i]);
    return sum;
  }

  HashOptions options_ = {.seed = 1};
  // Two zeros hash to base + 1.
  std::uint64_t base_ = PrefixHash(std::string_view("\0\0", 2), options_).hash(0, 2) - 1;
};

template <class S>
void measure(std::string_view contender, std::string_view task, S text, std::size_t piece, double resident) {
  const Tasks<S> tasks;
  const auto run_all = [&](bool thorough) {
    std::uint64_t answer = 0;
    for (std::size_t at = 0; at + piece <= text.size(); at += piece)
      answer += tasks.run(task, contender != "textbook", text.substr(at, piece), thorough);
    return answer;
  };
  const std::uint64_t answer = run_all(true);
  const double bytes = memory_figure("VmHWM:") - resident;
  [[maybe_unused]] volatile std::uint64_t kept = 0;
  const auto work = [&] { kept = run_all(false); };
  if (contender == "cold") kept = std::string(kLargerThanCaches, 'x').find('y');
  const double seconds = contender == "cold" ? seconds_of(work) : median_seconds(work, 0.02);
  report(answer, {{"seconds", seconds / text.size()}, {"bytes", bytes / text.size()}});
}

}  // namespace
}  // namespace sennit::bench

int main(int argc, char** argv) {
  using namespace sennit::bench;
  if (argc != 6) {
    std::fputs("usage: structure CONTENDER TASK INPUT SIZE DATA\n", stderr);
    return 2;
  }
  const std::string_view contender = argv[1];
  const std::string input = argv[3];
  const std::size_t size = std::stoul(argv[4]);
  // Left alone, malloc keeps or returns freed memory by its history, which would decide the comparison.
  mallopt(M_MMAP_THRESHOLD, contender == "cold" ? 128 << 10 : 32 << 20);
  mallopt(M_TRIM_THRESHOLD, contender == "cold" ? 128 << 10 : 1 << 30);
  const double resident = memory_figure("VmRSS:");
  if (input == "russian") {
    const std::u32string text = sennit::decode_utf8(make_text(input, 2 * size, argv[5]));
    measure(contender, argv[2], std::u32string_view(text).substr(0, size), size, resident);
  } else {
    const std::string text = make_text(input, size, argv[5]);
    measure(contender, argv[2], std::string_view(text), input == "short" ? kPiece : size, resident);
  }
}
