#include "structure/symbols.hpp"

#include "frame/results.hpp"

namespace sennit::python {
namespace {

template <class Unsigned>
Sequence typed(const void* data, std::size_t size, bool is_signed) {
  return is_signed ? Sequence(static_cast<const std::make_signed_t<Unsigned>*>(data), size)
                   : Sequence(static_cast<const Unsigned*>(data), size);
}

Sequence sequence_of(const void* data, std::size_t size, std::size_t width, bool is_signed) {
  if (width == 1) return typed<std::uint8_t>(data, size, is_signed);
  if (width == 2) return typed<std::uint16_t>(data, size, is_signed);
  if (width == 4) return typed<std::uint32_t>(data, size, is_signed);
  return typed<std::uint64_t>(data, size, is_signed);
}

}  // namespace

SymbolsArgument::SymbolsArgument(nb::handle object, const char* name) : object_(nb::borrow(object)) {
  if (PyUnicode_Check(object.ptr())) {
    const Units units = Text(object, name).units();
    sequence_ = sequence_of(units.data, units.size, units.width, false);
    kind_ = TextKind::str;
  } else if (PyBytes_Check(object.ptr())) {
    sequence_ = std::string_view(PyBytes_AS_STRING(object.ptr()), PyBytes_GET_SIZE(object.ptr()));
    kind_ = TextKind::bytes;
  } else if (PyObject_CheckBuffer(object.ptr()) != 0 && view_buffer(object)) {
    const bool is_array = nb::hasattr(object, "dtype") || nb::hasattr(object, "typecode");
    if (sequence_.width() == 1 && !sequence_.is_signed() && !is_array) kind_ = TextKind::bytes;
  } else if (PySequence_Check(object.ptr()) != 0) {
    const bool is_unsigned =
        nb::hasattr(object, "dtype") && nb::str(object.attr("dtype").attr("kind")).c_str()[0] == 'u';
    view_buffer(is_unsigned ? read_array<std::uint64_t>(object, name).object
                            : read_array<std::int64_t>(object, name).object);
  } else {
    throw_wrong_type(name, "str, bytes-like or a sequence of integers", object);
  }
}

/// False unless the buffer is one row of native integers.
bool SymbolsArgument::view_buffer(nb::handle object) {
  memory_ = checked(PyMemoryView_FromObject(object.ptr()));
  const Py_buffer& buffer = *PyMemoryView_GET_BUFFER(memory_.ptr());
  const std::string_view format = buffer.format;
  const std::size_t code =
      format.size() == 1 ? std::string_view("bhilqnBHILQNc").find(format[0]) : format.npos;
  if (code == format.npos || buffer.ndim != 1 || PyBuffer_IsContiguous(&buffer, 'C') == 0) return false;
  sequence_ = sequence_of(buffer.buf, buffer.len / buffer.itemsize, buffer.itemsize, code < 6);
  return true;
}

nb::object SymbolsArgument::slice(Sequence part) const {
  const char* data = static_cast<const char*>(part.data());
  if (PyBytes_Check(object_.ptr())) return make_text({data, part.size()}, kind_);
  const Py_ssize_t start = (data - static_cast<const char*>(sequence_.data())) / part.width();
  const Py_ssize_t end = start + part.size();
  if (kind_ == TextKind::str) return checked(PyUnicode_Substring(object_.ptr(), start, end));
  return checked(PySequence_GetSlice(object_.ptr(), start, end));
}

}  // namespace sennit::python
