// usage: matcher_costs
// Measures the constants of src/matcher/costs.hpp on this machine, and prints them beside their values.
// Each is the time of a filter on a text that makes it take one kind of step, less the steps known by then.
#include <random>

#include "matcher/engines.hpp"
#include "runner.hpp"

namespace {

using namespace sennit;
using namespace sennit::detail::matcher;

constexpr std::size_t kWindow = 1 << 14;
constexpr std::size_t kTextBytes = 1 << 20;

std::string random_text(std::size_t size, std::string_view alphabet) {
  static std::mt19937_64 random(1);
  std::string text(size, '\0');
  for (char& byte : text) byte = alphabet[random() % alphabet.size()];
  return text;
}

/// A chain of multiplications takes three cycles for each, on every recent CPU.
template <class Work>
double cycles_of(Work&& work) {
  constexpr int kMultiplications = 1 << 20;
  const double chain = bench::median_seconds(
      [] {
        std::uint64_t value = 3;
        for (int i = 0; i < kMultiplications; ++i) {
          value *= value;
          asm volatile("" : "+r"(value));
        }
      },
      0.02);
  return bench::median_seconds(work, 0.1) / chain * 3 * kMultiplications;
}

struct List {
  List(std::size_t count, std::size_t length, std::string_view alphabet)
      : bytes(random_text(count * length, alphabet)), keys([&] {
          std::vector<std::string_view> views(count);
          for (std::size_t i = 0; i < count; ++i)
            views[i] = std::string_view(bytes).substr(i * length, length);
          return PatternSet(views);
        }()) {}

  /// Filler, with a key about every 200 bytes. Unless `whole`, it lacks a byte at one end or the other.
  std::string planted(bool whole) const {
    std::string text;
    for (std::mt19937 random(2); text.size() < kTextBytes;) {
      const std::string_view key = keys[random() % keys.size()];
      text += random_text(random() % 400, "0123456789");
      text += whole ? key : key.substr(random() % 2, key.size() - 1);
    }
    return text.substr(0, kTextBytes);
  }

  std::string bytes;
  PatternSet keys;
  Duplicates duplicates{keys};
  std::vector<PatternId> ids = duplicates.distinct_ids(keys);
};

struct Run {
  double per_byte;
  double candidates_per_byte;
};

template <class Shape>
Run run(const List& list, const Shape& shape, std::string_view text) {
  const std::unique_ptr<Filter> filter = guess_from_keys(list.keys)->build(list.ids, shape);
  std::vector<Hit> hits;
  std::size_t candidates = 0;
  const double cycles = cycles_of([&] {
    candidates = 0;
    for (std::size_t at = 0; at < text.size(); at += kWindow, hits.clear()) {
      Scan scan = {text.substr(at, kWindow), list.keys, hits, INT64_MAX, SIZE_MAX, false};
      filter->scan(scan);
      candidates += scan.candidates;
    }
  });
  return {cycles / kTextBytes, static_cast<double>(candidates) / kTextBytes};
}

void show(const char* name, double measured, double present) {
  std::printf("%-28s %10.3g %10.3g\n", name, measured, present);
}

constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";

void measure_filters() {
  const std::string digits = random_text(kTextBytes, "0123456789");
  const List few(8, 16, kLetters);
  const double two = run(few, SmallSetShape{2, 1}, digits).per_byte;
  const double four = run(few, SmallSetShape{4, 1}, digits).per_byte;
  show("kTeddyLookup", (four - two) / 2 / SmallSetShape::kLookupsWithHighNibbles, costs::kTeddyLookup);
  show("kTeddyLoop", 2 * two - four, costs::kTeddyLoop);
  const Run teddy = run(few, SmallSetShape{4, 1}, few.planted(true));
  show("kTeddyCandidate + kVerify", (teddy.per_byte - four) / teddy.candidates_per_byte,
       costs::kTeddyCandidate + costs::kVerify);

  const List list(256, 16, kLetters);
  QgramShape shape = QgramShape::fit(list.ids.size(), 8, 1);
  const double probe = run(list, shape, digits).per_byte;
  show("kProbe", probe, costs::kProbe);
  show("kWideProbe", run(list, QgramShape::fit(list.ids.size(), 12, 1), digits).per_byte - probe,
       costs::kWideProbe);
  QgramShape three_bits = shape;
  three_bits.bloom_bits = 3;
  show("kThreeBitProbe", run(list, three_bits, digits).per_byte - probe, costs::kThreeBitProbe);
  for (const std::uint32_t log : {15, 17, 20, 23}) {
    QgramShape large = shape;
    large.bloom_log = log;
    show(("cache_miss(" + std::to_string(1 << (log - 7)) + " KB)").c_str(),
         run(list, large, digits).per_byte - probe, costs::cache_miss(std::size_t{8} << log));
  }
  shape.sieve = QgramShape::Sieve::alphabet;
  const double sieve = run(list, shape, digits).per_byte;
  show("kAlphabetSieve", sieve, costs::kAlphabetSieve);
  const Run misses = run(list, shape, list.planted(false));
  const double pair = (misses.per_byte - sieve) / misses.candidates_per_byte - 8 * probe;
  show("kBucket + kEntry", pair, costs::kBucket + costs::kEntry);
  const Run hits = run(list, shape, list.planted(true));
  show("kVerify", (hits.per_byte - sieve) / hits.candidates_per_byte - 9 * probe - pair, costs::kVerify);
  QgramShape led = shape;
  led.sieve = QgramShape::Sieve::leads;
  led.leads.columns.fill(0xFF);
  led.leads.rows.fill(0xFF);
  show("kLeadsSieve", run(list, led, digits).per_byte, costs::kLeadsSieve);

  const List dots(1, 8, ".");
  shape.sieve = QgramShape::Sieve::required_byte;
  shape.required_byte = '.';
  show("kRequiredByteSieve", run(dots, shape, random_text(kTextBytes, std::string(31, ' ') + ".")).per_byte,
       costs::kRequiredByteSieve);
}

void measure_automata() {
  const std::string text = random_text(kTextBytes, kLetters);
  std::vector<std::uint32_t> outputs(kWindow);
  const auto per_byte = [&](auto&& scan) {
    return cycles_of([&] {
             for (std::size_t at = 0; at < text.size(); at += kWindow)
               scan(std::string_view(text).substr(at, kWindow));
           }) /
           kTextBytes;
  };
  const auto build = [](const List& list, Links links) {
    return build_automaton(list.keys, list.duplicates, Direction::backwards, links, {});
  };
  const auto linear = [&](const List& list) {
    const Automaton automaton(build(list, Links::failure), Direction::backwards, list.keys.longest());
    return per_byte([&](std::string_view window) { automaton.scan(window, outputs.data()); });
  };
  const List large(200'000, 8, kLetters);
  show("kRows", linear(List(2000, 6, kLetters)), costs::kRows);
  show("kManyRows", linear(List(20'000, 6, kLetters)), costs::kManyRows);
  show("kDoubleArray", linear(large), costs::kDoubleArray);
  const FailurelessAutomaton failureless(build(large, Links::parent), Direction::backwards);
  std::size_t steps = 0;
  const double walking = per_byte([&](std::string_view window) {
    steps = failureless.scan(window, outputs.data(), Needed::all, SIZE_MAX);
  });
  show("kFailurelessStep", (walking - costs::kFailurelessStart) * kWindow / static_cast<double>(steps),
       costs::kFailurelessStep);
  show("kBuildAutomaton",
       cycles_of([&] { build(large, Links::parent); }) / static_cast<double>(large.bytes.size()),
       costs::kBuildAutomaton);
  show("planning(200,000)", cycles_of([&] {
         const auto forecast =
             measure_on_sample(large.keys, large.ids, std::string_view(text).substr(0, 1 << 16), 1 << 15);
         build_filters(plan_filters(large.keys, large.ids, Algorithm::automatic, *forecast), *forecast);
       }),
       static_cast<double>(costs::planning(large.ids.size())));
}

}  // namespace

int main() {
  std::printf("%-28s %10s %10s\n", "cycles", "measured", "present");
  measure_filters();
  measure_automata();
}
