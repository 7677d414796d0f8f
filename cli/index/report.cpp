#include "index/report.hpp"

#include "frame/utf8.hpp"

namespace sennit::cli {

void declare_index(Arguments& arguments, std::string& folder) {
  arguments.positional("INDEX", folder, "The folder of the index").required();
}

void declare_json(Arguments& arguments, bool& json) {
  arguments.flag("--json", json, "Print JSON Lines");
}

void declare_min_length(Arguments& arguments, PassageOptions& options) {
  const auto take = [&](const std::string& text) {
    options.min_length = parse_count(text);
    if (options.min_length == 0) throw UsageError("the least length is 1");
  };
  arguments.option(
      "--min-length", "N", take,
      "Only passages of at least N bytes or tokens (default: " + std::to_string(options.min_length) + ")");
}

void declare_memory(Arguments& arguments, std::size_t& memory) {
  const auto take = [&](const std::string& size) { memory = parse_size(size); };
  arguments.option("--memory", "SIZE", take, "Hold at most this much, such as 512M (default: 2G)");
}

IndexProgress report_to(Progress& progress) {
  return [&progress](std::size_t done, std::size_t /*total*/) { progress.set(done); };
}

std::string one_line(std::string_view text) {
  constexpr std::string_view kNamed = "\n\r\t\\";
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  std::string line;
  for (std::size_t length = 0; !text.empty(); text.remove_prefix(length)) {
    const auto byte = static_cast<unsigned char>(text[0]);
    length = byte < 0x80 ? 1 : character_length(text);
    if (const std::size_t named = kNamed.find(text[0]); named != std::string_view::npos) {
      line += {'\\', "nrt\\"[named]};
    } else if (length == 1 && (byte < ' ' || byte >= 0x7F)) {
      line += {'\\', 'x', kHexDigits[byte / 16], kHexDigits[byte % 16]};
    } else {
      line += text.substr(0, length);
    }
  }
  return line;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kShown = kExcerptReach - 4;
  std::size_t end = 0;
  while (end < std::min(text.size(), kShown)) end += character_length(text.substr(end));
  return one_line(text.substr(0, end)) + (end < text.size() ? "..." : "");
}

std::string describe(const Index& index, Location location) {
  return one_line(index.name(location.document)) + ":" + std::to_string(location.offset);
}

Json& describe(Json& object, const Index& index, Location location) {
  object.field("document", location.document).field("name", index.name(location.document));
  return object.field("offset", location.offset);
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::string share_of(std::size_t part, std::size_t whole, std::string_view noun) {
  const double percent = whole == 0 ? 0 : 100 * static_cast<double>(part) / static_cast<double>(whole);
  return std::to_string(part) + " of " + counted(whole, noun) + " (" + fixed(percent, 1) + "%)";
}

std::string_view unit_of(const Index& index) {
  return holds_tokens(index) ? "token" : "byte";
}

}  // namespace sennit::cli
