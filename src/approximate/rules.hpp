// What the searches with errors and with wildcards share: where a match may lie, and the folded text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "sennit/line_end.hpp"
#include "sennit/unicode.hpp"
#include "sennit/unit.hpp"
#include "unicode/folded_text.hpp"
#include "unicode/utf8.hpp"
#include "unicode/word_edges.hpp"

namespace sennit::detail::approximate {

struct Rules {
  Unit unit = Unit::bytes;
  bool ignore_case = false;
  bool ignore_accents = false;
  bool whole_words = false;
  bool whole_lines = false;
  LineEnd line_end = LineEnd::none;

  /// From ApproximateOptions or WildcardOptions.
  template <class Options>
  static Rules of(const Options& options) {
    return {options.unit,        options.ignore_case, options.ignore_accents,
            options.whole_words, options.whole_lines, options.line_end};
  }

  bool on_bytes() const { return unit == Unit::bytes; }
  bool folds() const { return ignore_case || ignore_accents; }
  /// Throws ArgumentError for ignore_accents on bytes.
  FoldOptions folding() const;
  std::string folded(std::string_view pattern) const;

  bool has_lines() const { return line_end != LineEnd::none; }
  char terminator() const { return line_end == LineEnd::nul ? '\0' : '\n'; }
  /// Whether text[at] is part of a line end.
  bool ends_line(std::string_view text, std::size_t at) const {
    if (text[at] == terminator()) return has_lines();
    return text[at] == '\r' && line_end == LineEnd::lf_or_crlf && text.substr(at + 1).starts_with('\n');
  }

  bool limits_edges() const { return whole_words || whole_lines; }
  bool may_start(std::string_view text, std::size_t at) const {
    if (whole_lines) return at == 0 || (has_lines() && text[at - 1] == terminator());
    return !whole_words || unicode::is_word_edge(text, at, unicode::Edge::start, on_bytes());
  }
  bool may_end(std::string_view text, std::size_t at) const {
    if (whole_lines) return at == text.size() || ends_line(text, at);
    return !whole_words || unicode::is_word_edge(text, at, unicode::Edge::end, on_bytes());
  }
};

/// "pattern 3 (abc)", to open a message with.
std::string describe(std::string_view noun, std::size_t id, std::string_view pattern);

/// The text as it is searched: folded if the rules say so, with the way back to the original.
class Subject {
 public:
  Subject(std::string_view original, const Rules& rules);

  std::string_view text() const { return text_; }
  bool on_bytes() const { return on_bytes_; }
  bool runs_in_step() const { return folded_.runs_in_step(); }

  /// The nearest offset at or before `at` that lies between two characters of the original.
  std::size_t edge_up_to(std::size_t at) const {
    if (on_bytes_ || at == text_.size()) return at;
    return unicode::character_start(text_, runs_in_step() ? at : folded_.before_change(at));
  }
  bool is_edge(std::size_t at) const { return edge_up_to(at) == at; }
  /// The first edge after `at` < text().size().
  std::size_t edge_after(std::size_t at) const {
    while (!is_edge(++at)) {
    }
    return at;
  }

  /// Offsets in the original. A span grows to hold the whole of a character that it cuts.
  std::size_t original_start(std::size_t at) const { return folded_.origin(edge_up_to(at)).offset; }
  std::size_t original_end(std::size_t at) const { return folded_.origin(at).offset; }

 private:
  unicode::FoldedText folded_;
  std::string_view text_;
  bool on_bytes_;
};

}  // namespace sennit::detail::approximate
