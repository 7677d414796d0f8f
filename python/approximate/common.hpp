// What the bindings of search with errors, of motifs and of wildcards share.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "frame/gil.hpp"
#include "frame/results.hpp"
#include "frame/text.hpp"
#include "sennit/line_end.hpp"
#include "sennit/unit.hpp"

namespace sennit::python {

/// A text in which the library counts the characters that Python counts. Copies are cheap.
class Characters {
 public:
  explicit Characters(const Text& text);

  std::string_view bytes() const { return copy_ ? *copy_ : text_.bytes(); }
  Offsets offsets() const { return {bytes(), !text_.units().is_utf8}; }

 private:
  Text text_;
  std::shared_ptr<const std::string> copy_;
};

/// The list given to a matcher's constructor.
class PatternList {
 public:
  PatternList(nb::handle iterable, const char* name);

  TextKind kind() const { return kind_; }
  /// A text to search. Throws TypeError unless it is of the patterns' kind.
  Characters accept(nb::handle text) const;
  /// (matcher.*call)(text), which Ctrl-C can stop.
  template <class Searcher, class Call>
  auto run(const Searcher& matcher, Call call, const Characters& text) const {
    return interruptible(text.bytes().size() * (1 + total_bytes_ / 16),
                         [=] { return (matcher.*call)(text.bytes()); });
  }

  /// The patterns as the library takes them.
  std::vector<std::string> encoded() const;
  /// What __reduce__ returns: `type(patterns, **keywords)` makes the matcher again.
  nb::object reduce(nb::handle type, const nb::dict& keywords) const;

 private:
  nb::list items_;
  TextKind kind_;
  std::size_t total_bytes_;
};

/// The keyword-only arguments that search with errors and with wildcards both take.
struct Rules {
  bool ignore_case;
  bool ignore_accents;
  bool whole_words;
  bool whole_lines;
  LineEnd line_end;

  template <class Options>
  Options apply(Options options, TextKind kind) const {
    options.unit = kind == TextKind::bytes ? Unit::bytes : Unit::code_points;
    options.ignore_case = ignore_case;
    options.ignore_accents = ignore_accents;
    options.whole_words = whole_words;
    options.whole_lines = whole_lines;
    options.line_end = line_end;
    return options;
  }

  nb::dict keywords() const;
};

LineEnd to_line_end(nb::handle name);

/// Calls define(leading..., the annotations of Rules).
template <class Define, class... Leading>
void with_rules(Define define, const Leading&... leading) {
  define(leading..., "ignore_case"_a = false, "ignore_accents"_a = false, "whole_words"_a = false,
         "whole_lines"_a = false, "line_end"_a = "none");
}

/// Defines contains, count and len for a class with matcher(), patterns() and accept(text).
template <class Bound>
void def_basics(nb::class_<Bound>& type, const char* text_name) {
  using Searcher = std::remove_cvref_t<decltype(std::declval<Bound>().matcher())>;
  const auto method = [](auto call) {
    return [call](const Bound& self, nb::handle text) {
      return self.patterns().run(self.matcher(), call, self.accept(text));
    };
  };
  type.def("contains", method(&Searcher::contains), nb::arg(text_name), "Whether there is a match.")
      .def("count", method(&Searcher::count), nb::arg(text_name), "The number of matches.")
      .def("__len__", [](const Bound& self) { return self.matcher().size(); })
      .def("__reduce__", &Bound::reduce);
}

/// [make(start, end, match) for match in matches], with Python's offsets.
template <class Matches, class Make>
nb::object list_of(const Matches& matches, const Characters& text, Make make) {
  Offsets starts = text.offsets();
  Offsets ends = text.offsets();
  return to_list(matches, [&](const auto& match) {
    return make(starts.index(match.start), ends.index(match.end), match);
  });
}

}  // namespace sennit::python
