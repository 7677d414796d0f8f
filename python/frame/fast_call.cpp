#include "frame/fast_call.hpp"

#include <algorithm>
#include <forward_list>

namespace sennit::python {

void Call::unpack_slowly(std::span<const char* const> names, std::size_t required,
                         std::span<nb::handle> slots, std::size_t by_position) const {
  const auto fail = [](const char* format, auto... details) {
    PyErr_Format(PyExc_TypeError, format, details...);
    nb::raise_python_error();
  };
  const std::size_t most = std::min(names.size(), by_position);
  if (positional > most) fail("expected at most %zu positional arguments, got %zu", most, positional);
  std::copy_n(values, positional, slots.begin());
  for (Py_ssize_t k = 0; keywords != nullptr && k < PyTuple_GET_SIZE(keywords); ++k) {
    PyObject* keyword = PyTuple_GET_ITEM(keywords, k);
    // Keywords tend to name the last parameters.
    std::size_t i = names.size();
    while (i > 0 && PyUnicode_CompareWithASCIIString(keyword, names[i - 1]) != 0) --i;
    if (i == 0) fail("got an unexpected keyword argument '%U'", keyword);
    if (slots[i - 1].is_valid()) fail("got multiple values for argument '%U'", keyword);
    slots[i - 1] = values[positional + k];
  }
  for (std::size_t i = 0; i < required; ++i) {
    if (!slots[i].is_valid()) fail("missing required argument '%s'", names[i]);
  }
}

void add_fast_function(nb::module_& module, const char* name, FastFunction function, const char* doc) {
  static std::forward_list<PyMethodDef> definitions;
  const auto untyped = reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(function));
  definitions.push_front({name, untyped, METH_FASTCALL | METH_KEYWORDS, doc});
  module.attr(name) = checked(PyCFunction_NewEx(&definitions.front(), module.ptr(), nb::str("sennit").ptr()));
}

}  // namespace sennit::python
