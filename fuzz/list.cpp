// The command's two readers of lines, List and LineReader, against a byte-by-byte split.
#include <algorithm>

#include "frame/files.hpp"
#include "frame/utf8.hpp"
#include "input/lines.hpp"
#include "input/list.hpp"

namespace sennit::fuzz::list_target {
namespace {

using Lines = std::vector<std::string>;

const Alphabet kTokens = {"a", "\n", "\r", "\r\n",         " ",    "word",
                          "é", "東", "\t", "\xEF\xBB\xBF", "\xFF", "\xC3"};

Lines split(std::string_view text, bool raw) {
  Lines lines(1);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!raw && text.substr(at).starts_with("\r\n")) ++at;
    if (text[at] == '\n' || (!raw && text[at] == '\r')) {
      lines.emplace_back();
    } else {
      lines.back() += text[at];
    }
  }
  if (lines.back().empty()) lines.pop_back();
  return lines;
}

void check_list(const std::string& path, const cli::InputOptions& options, const Lines& lines) {
  std::size_t count = 0;
  const cli::List list(path, options);
  for (std::size_t number = 1; number <= lines.size(); ++number) {
    std::string_view item = lines[number - 1];
    if (!options.raw && item.starts_with(cli::kByteOrderMark)) item.remove_prefix(cli::kByteOrderMark.size());
    if (!options.raw && item.empty()) continue;
    require(count < list.items().size() && list.items()[count] == item, "an item differs");
    if (count < 8) require(list.where(count) == path + ":" + std::to_string(number), "a line number differs");
    ++count;
  }
  require(count == list.items().size(), "there are too many items");
}

void check(Bytes& bytes) {
  cli::InputOptions options;
  options.raw = bytes.below(4) == 3;
  // Padding puts the text across the edge of LineReader's first chunks.
  std::string text(bytes.below(8) == 7 ? 4096 + (128 << 10) - bytes.below(32) : 0, 'x');
  text += bytes.text(300, bytes.alphabet(kTokens));
  const std::string path = as_file(text);
  if (!options.raw && text.starts_with(cli::kByteOrderMark)) text.erase(0, cli::kByteOrderMark.size());
  const Lines lines = split(text, options.raw);

  Lines read;
  cli::LineReader reader(path, options);
  for (std::string_view line; reader.next(line);) read.emplace_back(line);
  require(read == lines && reader.line_number() == lines.size(), "LineReader differs");

  const auto bad = options.raw ? lines.end() : std::ranges::find_if_not(lines, cli::is_utf8);
  try {
    check_list(path, options, lines);
    require(bad == lines.end(), "a list that is not UTF-8 was taken");
  } catch (const FormatError& error) {
    const std::string place = path + ":" + std::to_string(bad - lines.begin() + 1) + ":";
    require(bad != lines.end() && std::string_view(error.what()).starts_with(place), error.what());
  }
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::list_target
