// How a capability joins the module, and how C++ errors reach Python.
#pragma once

#include <nanobind/nanobind.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace sennit::python {

namespace nb = nanobind;
using namespace nb::literals;

/// A static Binding("finder", bind) fills the module sennit._finder, whose stub is sennit/_finder.pyi.
/// What it defines has `sennit` as its __module__, so pickles hold only public names.
struct Binding {
  Binding(const char* name, void (*bind)(nb::module_& module));
};

/// Takes the new reference that a CPython function returned, or throws the error that it set.
inline nb::object checked(PyObject* result) {
  if (result == nullptr) nb::raise_python_error();
  return nb::steal(result);
}

inline bool is_list(nb::handle object) {
  return PyList_Check(object.ptr()) || PyTuple_Check(object.ptr());
}

bool is_mapping(nb::handle object);

/// Throws TypeError: "`name` must be `expected`, not TYPE".
[[noreturn]] void throw_wrong_type(std::string_view name, std::string_view expected, nb::handle given);

/// An integer that counts something. Throws TypeError or, if it is negative, ArgumentError.
/// One too large for size_t is taken as the largest.
std::size_t to_size(nb::handle number, const char* name);

/// As to_size, with None for no limit.
inline std::size_t to_limit(nb::handle number, const char* name = "limit") {
  return number.is_none() ? SIZE_MAX : to_size(number, name);
}

/// A str, bytes or os.PathLike as the operating system spells it.
std::filesystem::path to_path(nb::handle path);

/// Sets the Python error for the exception being handled. nanobind's functions do this by themselves:
/// ArgumentError and FormatError become sennit's classes of those names, and IoError becomes OSError.
void set_python_error() noexcept;

}  // namespace sennit::python
