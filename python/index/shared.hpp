// What the bindings of Index and IndexWriter share.
//
// An index counts each byte that is not UTF-8 as one character. So does Python's "surrogateescape", which
// is why a str crosses in that form here: offsets then agree with slices for any corpus.
#pragma once

#include "frame/column.hpp"
#include "frame/gil.hpp"
#include "sennit/index.hpp"

namespace sennit::python {

struct PyIndex {
  Index index;
  /// Absolute, for pickling.
  std::filesystem::path folder;
  std::size_t token_bits = index.options().token_bits;

  bool has_tokens() const { return token_bits != 0; }
};

/// A text whose bytes() are those that the index holds for it.
inline Text as_indexed(nb::handle object, const char* name = "text") {
  return Text(object, name, Surrogates::escape);
}

/// IndexWriter, and Index's build, join and compact.
void bind_index_writing(nb::module_& module, nb::class_<PyIndex>& index);

}  // namespace sennit::python
