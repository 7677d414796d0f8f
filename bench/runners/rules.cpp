// usage: rules RULES LIST TEXT
// Counts the leftmost-longest matches under RULES, which are joined by "+", or rewrites TEXT if they say so.
#include "runner.hpp"
#include "sennit/matcher.hpp"

int main(int argc, char** argv) {
  using namespace sennit;
  if (argc != 4) return 2;
  const auto has = [rules = std::string_view(argv[1])](std::string_view rule) {
    return rules.find(rule) != rules.npos;
  };
  const std::string list = bench::read_file(argv[2]);
  const std::string text = bench::read_file(argv[3]);
  const Matcher matcher(bench::split_lines(list), {.whole_words = has("word_characters"),
                                                   .normalize = has("normalize"),
                                                   .whole_hosts = has("whole_hosts"),
                                                   .word_characters = has("word_characters") ? "-'" : "",
                                                   .ignore_spacing = has("ignore_spacing"),
                                                   .ignore_punctuation = has("ignore_punctuation")});
  std::size_t answer = 0;
  const double seconds = bench::median_seconds([&] {
    if (has("redact")) {
      answer = matcher.redact(text, "hidden").size();
    } else if (has("replace") || has("keep_case")) {
      answer = matcher.replace(text, "hidden", {.keep_case = has("keep_case")}).size();
    } else {
      answer = matcher.count(text);
    }
  });
  bench::report(answer, {{"seconds", seconds}, {"work", text.size()}});
}
