#include "approximate/common.hpp"

#include <algorithm>
#include <array>

#include "sennit/error.hpp"

namespace sennit::python {
namespace {

constexpr std::array<std::string_view, 4> kLineEnds = {"none", "lf", "lf_or_crlf", "nul"};

/// Where the next lone surrogate of a str's bytes starts.
std::size_t next_surrogate(std::string_view bytes, std::size_t from) {
  while ((from = bytes.find('\xED', from)) != std::string_view::npos && (bytes[from + 1] & 0x20) == 0) ++from;
  return from;
}

}  // namespace

/// The library would take a lone surrogate for three bad bytes. U+D800 becomes U+DD800, and so on, in a plane
/// that Unicode leaves empty.
Characters::Characters(const Text& text) : text_(text) {
  const std::string_view bytes = text_.bytes();
  if (text.units().width == 1 || next_surrogate(bytes, 0) == std::string_view::npos) return;
  std::string copy;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = next_surrogate(bytes, done)) != std::string_view::npos; done = at + 1)
    copy.append(bytes.substr(done, at - done)).append("\xF3\x9D");
  copy_ = std::make_shared<const std::string>(std::move(copy.append(bytes.substr(done))));
}

PatternList::PatternList(nb::handle iterable, const char* name) {
  const Texts texts(iterable, name);
  kind_ = texts.kind();
  total_bytes_ = texts.total_bytes();
  // A slice copies a buffer, which may change.
  for (std::size_t i = 0; i < texts.size(); ++i) items_.append(texts[i].slice(0, texts[i].size()));
}

Characters PatternList::accept(nb::handle text) const {
  const Text given(text);
  given.require(kind_, "the text", "the patterns");
  return Characters(given);
}

std::vector<std::string> PatternList::encoded() const {
  std::vector<std::string> patterns;
  for (const nb::handle item : items_) patterns.emplace_back(Characters(Text(item)).bytes());
  return patterns;
}

nb::object PatternList::reduce(nb::handle type, const nb::dict& keywords) const {
  const nb::object make = nb::module_::import_("functools").attr("partial")(type, **keywords);
  return nb::make_tuple(make, nb::make_tuple(nb::tuple(items_)));
}

nb::dict Rules::keywords() const {
  nb::dict keywords;
  keywords["ignore_case"] = ignore_case;
  keywords["ignore_accents"] = ignore_accents;
  keywords["whole_words"] = whole_words;
  keywords["whole_lines"] = whole_lines;
  keywords["line_end"] = make_text(kLineEnds[static_cast<std::size_t>(line_end)], TextKind::str);
  return keywords;
}

LineEnd to_line_end(nb::handle name) {
  const auto* const found = std::ranges::find(kLineEnds, to_name(name, "line_end"));
  if (found == kLineEnds.end()) throw ArgumentError("line_end must be 'none', 'lf', 'lf_or_crlf' or 'nul'");
  return static_cast<LineEnd>(found - kLineEnds.begin());
}

}  // namespace sennit::python
