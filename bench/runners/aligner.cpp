// usage: aligner (sennit | PATH/libparasail.so) (pairs | many) MODE (dna | protein) FILE
// Times the scores of each two lines, or of the first line against the others. Parasail's time is that of
// its fastest function whose lanes do not overflow.
#include "sennit/aligner.hpp"

#include <dlfcn.h>

#include "runner.hpp"

namespace {

using namespace sennit::bench;

struct Job {
  bool is_many;
  std::string mode;
  bool is_protein;
  std::vector<std::string_view> lines;

  int gap_open() const { return is_protein ? 11 : 5; }
  int gap_extend() const { return is_protein ? 1 : 2; }

  /// Calls visit(a, b) for each pair.
  void for_each_pair(auto visit) const {
    for (std::size_t i = 1; i < lines.size(); i += is_many ? 1 : 2)
      visit(lines[is_many ? 0 : i - 1], lines[i]);
  }

  void print(const std::vector<std::int64_t>& scores, double seconds) const {
    double cells = 0;
    for_each_pair([&](std::string_view a, std::string_view b) { cells += a.size() * b.size(); });
    std::uint32_t digest = 0;
    for (const std::int64_t score : scores) digest = digest * 31 + static_cast<std::uint32_t>(score);
    report(digest, {{"work", cells}, {"seconds", seconds}});
  }
};

/// Parasail shares it among about four functions.
constexpr double kBudgetSeconds = 0.2;

void run_sennit(const Job& job) {
  const sennit::Aligner aligner(
      {.mode = sennit::parse_alignment_mode(job.mode),
       .matrix = job.is_protein ? sennit::SubstitutionMatrix::named("BLOSUM62") : std::nullopt,
       .gap_open = job.gap_open(),
       .gap_extend = job.gap_extend()});
  const std::vector<sennit::Sequence> targets(job.lines.begin() + 1, job.lines.end());
  std::vector<std::int64_t> scores;
  const auto work = [&] {
    scores.clear();
    if (job.is_many) {
      scores = aligner.score_many(job.lines[0], targets);
    } else {
      job.for_each_pair(
          [&](std::string_view a, std::string_view b) { scores.push_back(aligner.score(a, b)); });
    }
  };
  const double seconds = median_seconds(work, kBudgetSeconds);
  job.print(scores, seconds);
}

int run_parasail(const char* path, const Job& job) {
  void* const library = dlopen(path, RTLD_NOW);
  if (library == nullptr) return kMissingPeer;
  const auto function = [&]<class Type>(const std::string& name, Type*& to) {
    to = reinterpret_cast<Type*>(dlsym(library, ("parasail_" + name).c_str()));
  };
  void* (*look_up_matrix)(const char*) = nullptr;
  void* (*make_matrix)(const char*, int, int) = nullptr;
  int (*score_of)(void*) = nullptr;
  int (*is_saturated)(void*) = nullptr;
  void (*free_result)(void*) = nullptr;
  void (*free_profile)(void*) = nullptr;
  function("matrix_lookup", look_up_matrix);
  function("matrix_create", make_matrix);
  function("result_get_score", score_of);
  function("result_is_saturated", is_saturated);
  function("result_free", free_result);
  function("profile_free", free_profile);
  void* const matrix = job.is_protein ? look_up_matrix("blosum62") : make_matrix("ACGTN", 2, -3);
  const std::string mode = job.mode == "global" ? "nw" : job.mode == "local" ? "sw" : "sg";

  std::vector<std::int64_t> best_scores;
  double best = 1e9;
  for (const char* method : {"_striped_", "_scan_"}) {
    bool has_fitted = false;
    // `sat` tries 8 bits and then wider lanes, which pays only for local scores.
    for (const std::string width : {"sat", "16", "32"}) {
      if ((width == "sat" && mode != "sw") || (width == "32" && has_fitted)) continue;
      void* (*make_profile)(const char*, int, void*) = nullptr;
      void* (*with_profile)(void*, const char*, int, int, int) = nullptr;
      void* (*plain)(const char*, int, const char*, int, int, int, void*) = nullptr;
      function("profile_create_" + width, make_profile);
      function(std::string(mode).append(method).append("profile_").append(width), with_profile);
      function(std::string(mode).append(method).append(width), plain);
      std::vector<std::int64_t> scores;
      const auto work = [&] {
        scores.clear();
        has_fitted = true;
        void* const profile =
            job.is_many ? make_profile(job.lines[0].data(), job.lines[0].size(), matrix) : nullptr;
        job.for_each_pair([&](std::string_view a, std::string_view b) {
          void* const result =
              job.is_many
                  ? with_profile(profile, b.data(), b.size(), job.gap_open(), job.gap_extend())
                  : plain(a.data(), a.size(), b.data(), b.size(), job.gap_open(), job.gap_extend(), matrix);
          has_fitted &= is_saturated(result) == 0;
          scores.push_back(score_of(result));
          free_result(result);
        });
        if (profile != nullptr) free_profile(profile);
      };
      const double seconds = median_seconds(work, kBudgetSeconds / 4);
      if (!has_fitted || seconds >= best) continue;
      best = seconds;
      best_scores = scores;
    }
  }
  job.print(best_scores, best);
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 6) return 2;
  const std::vector<std::string> words(argv, argv + argc);
  const std::string text = read_file(words[5]);
  const Job job = {words[2] == "many", words[3], words[4] == "protein", split_lines(text)};
  if (words[1] != "sennit") return run_parasail(argv[1], job);
  run_sennit(job);
}
