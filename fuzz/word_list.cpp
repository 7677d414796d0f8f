// The reader of word lists: any words and counts come back, and any text is read or refused.
#include "dictionary/counted_words.hpp"
#include "frame/files.hpp"

namespace sennit::fuzz::word_list_target {
namespace {

const Alphabet kWordTokens = {"a", "é", "7", " ", ",", ";", "|", "\"", ".", "-"};
const Alphabet kFileTokens = {"a", "1", "\n", "\r", "\t", " ", ",", ";", "\"", ".", "e", "\u00A0"};

std::vector<cli::CountedWord> read(std::string_view text, std::optional<bool> has_counts,
                                   std::optional<char> delimiter) {
  std::vector<cli::CountedWord> words;
  cli::append_listed_words(cli::Records::from_lines(as_file(text), {}), has_counts, delimiter, words);
  return words;
}

void check_round_trip(Bytes& bytes) {
  const char separator = bytes.pick(std::string_view("\t;,|"));
  std::vector<cli::CountedWord> words(bytes.between(1, 6));
  std::string text;
  for (auto& [word, count] : words) {
    const std::size_t number = bytes.size(100'000);
    word.append("w").append(bytes.text(8, kWordTokens)).append("x");
    count = static_cast<double>(number);
    text += '"';
    for (const char letter : word) text.append(letter == '"' ? 2 : 1, letter);
    text.append(1, '"').append(1, separator).append(std::to_string(number)).append("\r\n");
  }
  const std::vector<cli::CountedWord> found = read(text, {}, {});
  require(found.size() == words.size(), "a word was lost");
  for (std::size_t i = 0; i < words.size(); ++i)
    require(found[i].word == words[i].word && found[i].count == words[i].count,
            "a word or its count differs");
}

void check_any_text(Bytes& bytes) {
  const std::optional<bool> has_counts = bytes.flag() ? std::optional(true) : std::nullopt;
  const std::string text = bytes.text(60, bytes.alphabet(kFileTokens));
  try {
    for (const auto& [word, count] : read(text, has_counts, {}))
      require(!word.empty() && word == cli::trimmed(word), "a word is empty or not trimmed");
    const cli::Records table = cli::Records::from_table(as_file(text), {}, {}, "a");
    require(table.header()[table.column("a")] == "a", "the column has another name");
  } catch (const FormatError& error) {
    require(std::string_view(error.what()).starts_with(as_file("")), "the message does not name the file");
  }
}

void check(Bytes& bytes) {
  check_round_trip(bytes);
  check_any_text(bytes);
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::word_list_target
