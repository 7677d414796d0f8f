// An argument that is a str, a bytes-like object, or a sequence of integers.
#pragma once

#include "frame/text.hpp"
#include "sennit/sequence.hpp"

namespace sennit::python {

/// Keeps its symbols alive, and copies only those that are not laid out as an array. Make, copy and destroy
/// it with the GIL.
class SymbolsArgument {
 public:
  /// Throws TypeError, which calls the argument `name`.
  explicit SymbolsArgument(nb::handle object, const char* name = "s");

  /// Needs no GIL.
  Sequence sequence() const { return sequence_; }
  std::size_t size() const { return sequence_.size(); }
  /// `any` for integers.
  TextKind kind() const { return kind_; }

  /// The slice of the argument that `part`, a view into sequence(), shows.
  nb::object slice(Sequence part) const;

 private:
  bool view_buffer(nb::handle object);

  nb::object object_;
  nb::object memory_;
  Sequence sequence_ = std::string_view();
  TextKind kind_ = TextKind::any;
};

}  // namespace sennit::python
