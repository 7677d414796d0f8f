// A saved matcher comes back with its answers. A damaged one is refused, or stays within its text and list.
#include "frame/files.hpp"
#include "frame/matcher_case.hpp"
#include "sennit/error.hpp"

namespace sennit::fuzz::saved_matcher_target {
namespace {

std::optional<Matcher> opened(std::string_view file) {
  try {
    return Matcher::from_bytes(file);
  } catch (const FormatError&) {
    return {};
  }
}

void check(Bytes& bytes) {
  const test::Case c = matcher_case(bytes, 300);
  const Matcher built(c.patterns, c.options);
  const std::string saved = built.to_bytes();
  require(Matcher::from_bytes(saved).find_all(c.text) == built.find_all(c.text),
          "the copy answers otherwise");

  std::string flipped = saved;
  const auto change = static_cast<char>(bytes.between(1, 255));
  flipped[bytes.below(saved.size())] ^= change;
  require(!opened(flipped), "a changed byte went unnoticed");
  require(!opened(saved.substr(0, bytes.below(saved.size()))), "a truncation went unnoticed");

  const std::optional<Matcher> damaged = opened(with_damaged_sections(saved, bytes));
  if (!damaged) return;
  for (const Match& match : damaged->find_all(c.text)) {
    require(match.start <= match.end && match.end <= c.text.size(), "a match lies outside the text");
    require(match.id < damaged->size(), "a match is of no pattern");
  }
  std::string patterns;
  for (std::size_t id = 0; id < damaged->size(); ++id) patterns += damaged->pattern(id);
  require(patterns.size() <= saved.size() + 1024, "the patterns lie outside the file");
  // The sanitizers judge these.
  static_cast<void>(damaged->count(c.text));
  static_cast<void>(damaged->replace(c.text, "*"));
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::saved_matcher_target
