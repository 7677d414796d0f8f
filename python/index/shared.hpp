// What the bindings of Index and IndexWriter share.
//
// An index counts each byte that is not UTF-8 as one character. So does Python's "surrogateescape", which
// is why a str crosses in that form here: offsets then agree with slices for any corpus.
#pragma once

#include "frame/text.hpp"
#include "sennit/index.hpp"

namespace sennit::python {

struct PyIndex {
  Index index;
  /// Absolute, for pickling.
  std::filesystem::path folder;
};

/// Whether the UTF-8 of a str, as Text::bytes gives it, has a lone surrogate.
inline bool has_surrogate(std::string_view utf8) {
  for (std::size_t at = 0; (at = utf8.find('\xED', at)) != std::string_view::npos; ++at) {
    if (static_cast<unsigned char>(utf8[at + 1]) >= 0xA0) return true;
  }
  return false;
}

/// A text whose bytes() are those that the index holds for `text`. May raise UnicodeEncodeError.
inline Text as_indexed(const Text& text) {
  if (text.units().is_utf8 || !has_surrogate(text.bytes())) return text;
  return Text(
      checked(PyUnicode_AsEncodedString(text.slice(0, text.size()).ptr(), "utf-8", "surrogateescape")));
}

/// IndexWriter, and Index's build and join.
void bind_index_writing(nb::module_& module, nb::class_<PyIndex>& index);

}  // namespace sennit::python
