// usage: shards build TEXT FOLDER SHARDS     indexes the text's first 10 MB, in about so many shards
//        shards query FOLDER                 times repeats, overlap and counts
#include <numeric>
#include <random>

#include "runner.hpp"
#include "sennit/index.hpp"

namespace {

using namespace sennit::bench;

constexpr std::size_t kTextBytes = 10'000'000;
constexpr std::size_t kPatternBytes = 20;
constexpr std::size_t kPatterns = 4'000;
constexpr std::size_t kQuestionBytes = 300;
constexpr std::size_t kQuestions = 200;

void query(const sennit::Index& index) {
  const std::string text = index.read({0, 0});
  std::mt19937_64 random(1);
  const auto draw = [&](std::size_t size) {
    return std::string_view(text).substr(random() % (text.size() - size), size);
  };
  std::vector<std::string_view> patterns(kPatterns);
  for (std::string_view& pattern : patterns) pattern = draw(kPatternBytes);
  // One in ten has leaked. The others are changed at every 16th byte.
  std::vector<std::string> questions(kQuestions);
  for (std::size_t i = 0; i < kQuestions; ++i) {
    questions[i] = draw(kQuestionBytes);
    for (std::size_t at = 0; i % 10 != 0 && at < kQuestionBytes; at += 16) questions[i][at] = '~';
  }

  std::size_t answers[4] = {};
  const double repeats = seconds_of([&] {
    for (const sennit::Repeat& repeat : index.repeats())
      answers[0] += repeat.first.offset + repeat.length * repeat.count;
  });
  const double overlap = median_seconds(
      [&] {
        answers[1] = 0;
        for (const std::string& question : questions) answers[1] += index.overlap(question).covered;
      },
      0.05);
  const double count = median_seconds(
      [&] {
        answers[2] = 0;
        for (const std::string_view pattern : patterns) answers[2] += index.count(pattern);
      },
      0.05);
  const double batch = median_seconds(
      [&] {
        const std::vector<std::size_t> counts = index.count(patterns);
        answers[3] = std::reduce(counts.begin(), counts.end());
      },
      0.05);
  report(std::reduce(answers, answers + 4), {{"seconds", repeats},
                                             {"overlap_seconds", overlap / kQuestions},
                                             {"count_seconds", count / kPatterns},
                                             {"batch_seconds", batch / kPatterns}});
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 5 && std::string_view(argv[1]) == "build") {
    const std::string text = read_file(argv[2]).substr(0, kTextBytes);
    sennit::Index::build({text}, argv[3], {.shard_size = text.size() / std::stoul(argv[4]) + 4});
    return 0;
  }
  if (argc != 3) return 2;
  query(sennit::Index::open(argv[2]));
}
