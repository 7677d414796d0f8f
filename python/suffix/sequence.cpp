#include "suffix/sequence.hpp"

#include "frame/results.hpp"

namespace sennit::python {

Sequence::Sequence(nb::handle object, const char* name) : object_(nb::borrow(object)) {
  if (PyUnicode_Check(object.ptr())) {
    text_.emplace(object, name);
  } else if (PyObject_CheckBuffer(object.ptr()) != 0) {
    const nb::object memory = checked(PyMemoryView_FromObject(object.ptr()));
    const Py_buffer* view = PyMemoryView_GET_BUFFER(memory.ptr());
    // Sorting a text that changes meanwhile would write out of bounds.
    if (view->itemsize == 1)
      text_.emplace(view->readonly != 0 ? object_ : checked(PyBytes_FromObject(memory.ptr())), name);
  } else if (PySequence_Check(object.ptr()) == 0) {
    throw_wrong_type(name, "str, a bytes-like object or a sequence of integers", object);
  }

  if (!text_) {
    const Array<const std::uint32_t> integers = read_array<std::uint32_t>(object, name);
    wide_ = std::make_shared<std::vector<std::uint32_t>>(integers.items.begin(), integers.items.end());
    return;
  }
  kind_ = text_->is_str() ? Kind::str : Kind::bytes;
  narrow_ = text_->units().raw();
  if (text_->units().width > 1) widen();
}

void Sequence::require(Kind kind) const {
  constexpr const char* kNames[] = {"str", "bytes", "integers"};
  if (kind == kind_) return;
  const std::string message =
      std::string("cannot mix ") + kNames[static_cast<int>(kind)] + " and " + kNames[static_cast<int>(kind_)];
  throw nb::type_error(message.c_str());
}

void Sequence::widen() {
  if (wide_ || !text_) return;
  wide_ = text_->units().visit(
      [](auto units) { return std::make_shared<std::vector<std::uint32_t>>(units.begin(), units.end()); });
}

nb::object Sequence::slice(Part part) const {
  if (text_) return text_->slice(part.start, part.start + part.size);
  return checked(PySequence_GetSlice(object_.ptr(), part.start, part.start + part.size));
}

}  // namespace sennit::python
