#include "index/token_arguments.hpp"

#include "frame/results.hpp"

namespace sennit::python {
namespace {

constexpr const char* kTokenTypes = "a sequence of integers, as the index holds tokens";

}  // namespace

bool looks_like_tokens(nb::handle document) {
  PyObject* object = document.ptr();
  if (PyUnicode_Check(object) || PyBytes_Check(object)) return false;
  if (PyObject_CheckBuffer(object) == 0) return PySequence_Check(object) != 0;
  const nb::object memory = checked(PyMemoryView_FromObject(object));
  return PyMemoryView_GET_BUFFER(memory.ptr())->itemsize > 1;
}

TokenArgument::TokenArgument(nb::handle object, const char* name) {
  nb::object given = nb::borrow(object);
  if (!is_list(given) && is_arrow_scalar(given)) given = given.attr("as_py")();
  if (is_list(given)) {
    ids_.reserve(PySequence_Fast_GET_SIZE(given.ptr()));
    for (Py_ssize_t i = 0; i < PySequence_Fast_GET_SIZE(given.ptr()); ++i) {
      const nb::object item = nb::borrow(PySequence_Fast_GET_ITEM(given.ptr(), i));
      if (!PyLong_Check(item.ptr()) && PyIndex_Check(item.ptr()) == 0)
        throw_wrong_type(std::string(name) + "[" + std::to_string(i) + "]", "an integer token id", item);
      ids_.push_back(PyLong_AsLongLong(item.ptr()));
      if (ids_.back() == -1 && PyErr_Occurred() != nullptr) nb::raise_python_error();
    }
    return;
  }
  if (PySequence_Check(given.ptr()) == 0 || PyUnicode_Check(given.ptr()) || PyBytes_Check(given.ptr()))
    throw_wrong_type(name, kTokenTypes, given);
  array_ = Text::or_integers(given, name);
  if (array_->kind() != TextKind::integers) throw_wrong_type(name, kTokenTypes, given);
  // An array that had to be copied came back widened, which would decide the width of a new index.
  if (array_->units().width == 8 && nb::hasattr(given, "astype") &&
      nb::cast<int>(nb::getattr(given, "itemsize", nb::int_(8))) <= 2)
    array_ = Text::or_integers(given.attr("astype")(array_->units().is_signed ? "i2" : "u2"), name);
}

TokenColumn::TokenColumn(nb::handle column, const char* name, Missing missing) {
  const nb::object items = is_list(column)
                               ? nb::borrow(column)
                               : call_python(column_function("to_list"), {column.ptr(), nb::str(name).ptr()});
  for (const nb::handle item : items) {
    is_missing_.push_back(missing == Missing::accept && !is_list(item) && is_missing(item));
    if (is_missing_.back()) continue;
    try {
      rows_.emplace_back(item, name);
    } catch (const nb::builtin_exception&) {
      // Again, to name the row.
      rows_.emplace_back(item,
                         (std::string(name) + "[" + std::to_string(is_missing_.size() - 1) + "]").c_str());
    }
  }
  views_.reserve(rows_.size());
  for (const TokenArgument& row : rows_) views_.push_back(row.get());
}

nb::object TokenColumn::to_list(const std::function<nb::object(std::size_t)>& value) const {
  std::size_t present = 0;
  return make_list(is_missing_.size(), [&](std::size_t row) {
    return is_missing_[row] ? nb::object(nb::none()) : value(present++);
  });
}

nb::object to_token_array(const PyIndex& index, std::vector<std::uint32_t> ids) {
  if (index.token_bits == 32) return to_array(std::move(ids));
  const Array<std::uint16_t> array = make_array<std::uint16_t>({ids.size()});
  std::ranges::copy(ids, array.items.begin());
  return array.object;
}

}  // namespace sennit::python
