// sennit analyze: one report on how a text repeats and mirrors itself.
#include <algorithm>
#include <cstdint>

#include "explain/visible.hpp"
#include "frame/command.hpp"
#include "frame/json.hpp"
#include "frame/progress.hpp"
#include "frame/utf8.hpp"
#include "input/input.hpp"
#include "sennit/palindromes.hpp"
#include "sennit/periods.hpp"
#include "sennit/suffix_array.hpp"

namespace sennit::cli {
namespace {

/// Positions and lengths count symbols.
struct Findings {
  std::size_t length;
  std::size_t period;
  Interval repeat;
  Interval palindrome;
  std::uint64_t distinct_substrings;
};

/// `symbols` is a string view or Symbols.
Findings examine(auto symbols) {
  const auto place_of = [&](auto part) {
    const std::size_t start = part.empty() ? 0 : part.data() - symbols.data();
    return Interval{start, start + part.size()};
  };
  Progress progress("Analyzing", 3, "steps");
  Findings findings{};
  findings.length = symbols.size();
  findings.period = smallest_period(symbols);
  findings.palindrome = place_of(longest_palindrome(symbols));
  progress.advance(1);
  findings.repeat = place_of(longest_repeated_substring(symbols));
  progress.advance(1);
  findings.distinct_substrings = count_distinct_substrings(symbols);
  return findings;
}

/// Every line end as LF, and none at the end.
std::string with_plain_lines(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t end = 0; (end = text.find('\r')) != std::string_view::npos;) {
    plain.append(text.substr(0, end)) += '\n';
    text.remove_prefix(end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
  }
  plain += text;
  if (plain.ends_with('\n')) plain.pop_back();
  return plain;
}

class Report {
 public:
  Report(std::string_view text, bool raw) : text_(text), raw_(raw) {
    const std::string plain = raw ? std::string() : with_plain_lines(text);
    if (raw || is_ascii(plain)) {
      const std::string_view bytes = raw ? text : plain;
      bool present[256] = {};
      for (const unsigned char byte : bytes) present[byte] = true;
      for (int byte = 0; byte < 256; ++byte) {
        if (present[byte]) alphabet_.emplace_back(1, static_cast<char>(byte));
      }
      findings_ = examine(bytes);
    } else {
      examine_characters(decode_utf8(plain));
    }
  }

  void print(Output& output) const {
    const auto print_part = [&](std::string_view label, Interval part) {
      output << label << part.end - part.start;
      if (part.start != part.end)
        output << " at byte " << offset_of(part.start) << ": " << excerpt(text_of(part));
      output << '\n';
    };
    std::string alphabet;
    for (const std::string& symbol : alphabet_) alphabet += symbol;
    output << "length               " << findings_.length << '\n';
    output << "alphabet             " << alphabet_.size()
           << (alphabet.empty() ? "" : ": " + excerpt(alphabet)) << '\n';
    output << "period               " << findings_.period << '\n';
    print_part("longest repeat       ", findings_.repeat);
    print_part("longest palindrome   ", findings_.palindrome);
    output << "distinct substrings  " << findings_.distinct_substrings << '\n';
  }

  Json json() const {
    const auto part_json = [&](Interval part) {
      return Json()
          .field("length", part.end - part.start)
          .field("start", offset_of(part.start))
          .field("end", offset_of(part.end))
          .field("text", text_of(part));
    };
    return Json()
        .field("length", findings_.length)
        .field("alphabet_size", alphabet_.size())
        .field("period", findings_.period)
        .field("longest_repeat", part_json(findings_.repeat))
        .field("longest_palindrome", part_json(findings_.palindrome))
        .field("distinct_substrings", findings_.distinct_substrings);
  }

 private:
  /// Works on each character's rank in the alphabet, which mostly fits in a byte.
  void examine_characters(std::u32string characters) {
    std::vector<std::uint32_t> rank(*std::ranges::max_element(characters) + 1);
    for (const char32_t character : characters) rank[character] = 1;
    for (char32_t character = 0; character < rank.size(); ++character) {
      if (rank[character] == 0) continue;
      rank[character] = alphabet_.size();
      alphabet_.push_back(encode_utf8({&character, 1}));
    }
    const auto ranks_as = [&](auto ranks) {
      ranks.resize(characters.size());
      std::ranges::transform(characters, ranks.begin(), [&](char32_t character) { return rank[character]; });
      std::u32string().swap(characters);
      return ranks;
    };
    findings_ = alphabet_.size() <= 256 ? examine(std::string_view(ranks_as(std::string())))
                                        : examine(Symbols(ranks_as(std::vector<std::uint32_t>())));
  }

  /// The bytes in the first symbol of `rest`.
  std::size_t symbol_length(std::string_view rest) const {
    if (raw_) return 1;
    if (rest.starts_with("\r\n")) return 2;
    return (rest[0] & 0x80) == 0 ? 1 : character_length(rest);
  }

  std::size_t offset_of(std::size_t position) const {
    std::size_t offset = 0;
    for (; position > 0; --position) offset += symbol_length(text_.substr(offset));
    return offset;
  }

  std::string_view text_of(Interval part) const {
    const std::size_t start = offset_of(part.start);
    return text_.substr(start, offset_of(part.end) - start);
  }

  std::string excerpt(std::string_view text) const {
    constexpr int kShown = 60;
    std::string shown = "\"";
    for (int count = 0; count < kShown && !text.empty(); ++count) {
      const std::size_t length = symbol_length(text);
      shown += visible(!raw_ && text[0] == '\r' ? "\n" : text.substr(0, length));
      text.remove_prefix(length);
    }
    return shown + (text.empty() ? "\"" : "\"...");
  }

  std::string_view text_;
  bool raw_;
  std::vector<std::string> alphabet_;
  Findings findings_{};
};

class Analyze final : public Command {
  void declare(Arguments& arguments) override {
    arguments.description(
        "Lengths count composed (NFC) characters. Any line end is one character, and the one that ends the\n"
        "text is left out. With --raw, every byte counts, as one symbol.");
    arguments.positional("PATH", path_, "The text; standard input by default");
    arguments.flag("--json", json_, "Print one JSON object");
    declare_input(arguments, input_);
    arguments.example("sennit analyze novel.txt");
    arguments.example("echo abracadabra | sennit analyze --json");
  }

  int run() override {
    std::string text = read_all(path_, input_);
    if (!input_.raw && !is_ascii(text)) text = composed(text);
    if (!input_.raw && looks_like_code_page(text)) {
      warn(input_name(path_) + ": the text is not UTF-8; name its code page with --encoding, or use --raw");
    }
    const Report report(text, input_.raw);
    if (json_) {
      standard_output() << report.json();
    } else {
      report.print(standard_output());
    }
    return kSuccess;
  }

  std::string path_ = "-";
  bool json_ = false;
  InputOptions input_;
};

const Registration<Analyze> analyze_command("analyze",
                                            "Report a text's period, longest repeat and longest palindrome");

}  // namespace
}  // namespace sennit::cli
