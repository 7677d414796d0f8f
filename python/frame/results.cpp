#include "frame/results.hpp"

#include <nanobind/ndarray.h>

#include "sennit/error.hpp"

namespace sennit::python {
namespace {

/// Imported when first needed: it takes longer than all the rest of `import sennit`.
nb::module_ numpy() {
  return nb::module_::import_("numpy");
}

/// What CPython does for any subclass of tuple, less the search for finalizers, slots and weak references.
void free_named_tuple(PyObject* tuple) {
  PyTypeObject* type = Py_TYPE(tuple);
  PyObject_GC_UnTrack(tuple);
  Py_TRASHCAN_BEGIN(tuple, free_named_tuple);
  for (Py_ssize_t i = 0; i < Py_SIZE(tuple); ++i) Py_XDECREF(PyTuple_GET_ITEM(tuple, i));
  type->tp_free(tuple);
  Py_DECREF(type);
  Py_TRASHCAN_END;
}

}  // namespace

void NamedTuple::define(nb::module_& module, const char* name, const char* fields, const char* doc) {
  nb::object type =
      nb::module_::import_("collections").attr("namedtuple")(name, fields, "module"_a = "sennit");
  type.attr("__doc__") = doc;
  module.attr(name) = type;
  type_ = reinterpret_cast<PyTypeObject*>(type.release().ptr());
  type_->tp_dealloc = free_named_tuple;
}

nb::object empty_array(std::initializer_list<std::size_t> shape, const char* dtype) {
  return numpy().attr("empty")(to_list(shape), dtype);
}

nb::object integer_array(nb::handle values, const char* dtype, const char* name) {
  const nb::object given = numpy().attr("asarray")(values);
  const char kind = nb::str(given.attr("dtype").attr("kind")).c_str()[0];
  if (nb::cast<int>(given.attr("ndim")) != 1 || (kind != 'i' && kind != 'u' && nb::len(given) != 0))
    throw_wrong_type(name, "a sequence of integers", values);
  nb::object array = numpy().attr("require")(given, dtype, "CA");
  if (!array.is(given) && !nb::cast<bool>(numpy().attr("array_equal")(array, given)))
    throw ArgumentError(std::string(name) + " holds a value that is out of range");
  return array;
}

nb::object adopt_array(std::span<std::byte> bytes, const nb::capsule& owner, const char* dtype) {
  if (bytes.empty()) return empty_array({0}, dtype);
  return nb::ndarray<nb::numpy, std::uint8_t>(bytes.data(), {bytes.size()}, owner).cast().attr("view")(dtype);
}

std::span<std::byte> array_bytes(nb::handle array) {
  Py_buffer view;
  if (PyObject_GetBuffer(array.ptr(), &view, PyBUF_C_CONTIGUOUS) != 0) nb::raise_python_error();
  const std::span bytes(static_cast<std::byte*>(view.buf), view.len);
  PyBuffer_Release(&view);
  return bytes;
}

}  // namespace sennit::python
