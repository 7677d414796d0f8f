// Plain CPython functions, for calls so short that nanobind's dispatch would show.
#pragma once

#include <span>

#include "frame/module.hpp"

namespace sennit::python {

/// The arguments of a METH_FASTCALL | METH_KEYWORDS call.
struct Call {
  PyObject* const* values;
  std::size_t positional;
  PyObject* keywords;  ///< A tuple of the names of the values after the positional ones, or null.

  /// Puts the argument for names[i] in slots[i], which start out null. The first `required` must be
  /// given, and those from `by_position` on only by keyword. Throws TypeError.
  void unpack(std::span<const char* const> names, std::size_t required, std::span<nb::handle> slots,
              std::size_t by_position = SIZE_MAX) const {
    if (keywords != nullptr || positional < required || positional > names.size() || positional > by_position)
      return unpack_slowly(names, required, slots, by_position);
    for (std::size_t i = 0; i < positional; ++i) slots[i] = values[i];
  }

  void unpack_slowly(std::span<const char* const> names, std::size_t required, std::span<nb::handle> slots,
                     std::size_t by_position) const;
};

using FastFunction = PyObject* (*)(PyObject*, PyObject* const*, Py_ssize_t, PyObject*);
void add_fast_function(nb::module_& module, const char* name, FastFunction function, const char* doc);

/// Defines `name` as `nb::object Function(const Call&)`, which may throw. `doc` starts with the signature,
/// as in "levenshtein(a, b, max=None)\n--\n\n". Both strings must be literals.
template <auto Function>
void def_fast(nb::module_& module, const char* name, const char* doc) {
  const FastFunction entry = [](PyObject*, PyObject* const* values, Py_ssize_t count,
                                PyObject* keywords) -> PyObject* {
    try {
      return Function(Call{values, static_cast<std::size_t>(count), keywords}).release().ptr();
    } catch (const std::exception&) {
      set_python_error();
      return nullptr;
    }
  };
  add_fast_function(module, name, entry, doc);
}

}  // namespace sennit::python
