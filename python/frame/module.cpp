#include "frame/module.hpp"

#include <vector>

#include "frame/gil.hpp"
#include "sennit/error.hpp"
#include "sennit/version.hpp"

namespace sennit::python {
namespace {

struct Capability {
  const char* name;
  void (*bind)(nb::module_&);
};

std::vector<Capability>& capabilities() {
  static std::vector<Capability> all;
  return all;
}

// These live as long as the process.
PyObject* error_class = nullptr;
PyObject* argument_error_class = nullptr;
PyObject* format_error_class = nullptr;

/// A message may quote a path or a pattern that is not UTF-8.
nb::object message_of(const std::exception& error) {
  const std::string_view message = error.what();
  return checked(PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "backslashreplace"));
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  if (!thrown) sleep_until_exit();  // Not an exception of C++, but CPython ending the thread.
  try {
    std::rethrow_exception(thrown);
  } catch (const ArgumentError& error) {
    PyErr_SetObject(argument_error_class, message_of(error).ptr());
  } catch (const FormatError& error) {
    PyErr_SetObject(format_error_class, message_of(error).ptr());
  } catch (const IoError& error) {
    // Given an errno, OSError turns into FileNotFoundError and its like.
    PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code().value(), message_of(error)).ptr());
  } catch (const Error& error) {
    PyErr_SetObject(error_class, message_of(error).ptr());
  }
}

PyObject* add_error(nb::module_& module, const std::string& name, nb::handle bases, const char* doc) {
  nb::object type = checked(PyErr_NewExceptionWithDoc(("sennit." + name).c_str(), doc, bases.ptr(), nullptr));
  module.attr(name.c_str()) = type;
  return type.release().ptr();
}

void bind_basics(nb::module_& module) {
  error_class = add_error(module, "Error", PyExc_Exception, "The base of Sennit's own exceptions.");
  const nb::tuple bases = nb::make_tuple(nb::handle(error_class), nb::handle(PyExc_ValueError));
  argument_error_class = add_error(module, "ArgumentError", bases,
                                   "An argument that breaks a function's rules or passes a stated limit.");
  format_error_class = add_error(module, "FormatError", bases,
                                 "A saved file that is truncated, damaged, of another kind, or too new.");
  nb::register_exception_translator(translate);

  module.attr("__version__") = nb::str(version().data(), version().size());
  module.def(
      "simd_level", [] { return nb::str(simd_level().data(), simd_level().size()); },
      R"(The instruction set in use: the best that the CPU has, or what SENNIT_SIMD names.

>>> sennit.simd_level() in ("scalar", "avx2", "avx512", "neon")
True)");
}

const Binding kBasics("basics", bind_basics);

/// Lets functions and bound methods be pickled, as in pool.map(matcher.count, texts).
void pickle_callables_by_name() {
  const nb::object enrol = nb::module_::import_("copyreg").attr("pickle");
  const nb::object function = nb::cpp_function([](nb::handle self) -> nb::object {
    if (!nb::hasattr(self, "__self__")) return self.attr("__qualname__");
    return nb::make_tuple(nb::module_::import_("builtins").attr("getattr"),
                          nb::make_tuple(self.attr("__self__"), self.attr("__name__")));
  });
  const nb::object method = nb::cpp_function([](nb::handle) {}, nb::is_method());
  enrol(function.type(), function);
  enrol(method.type(), function);
  enrol(method.attr("__get__")(0).type(), function);
}

/// Pickle's protocols 0 and 1 would copy an instance through its base class, which nanobind cannot survive.
void pickle_as_in_protocol_2(const nb::module_& module) {
  const nb::object reduce = nb::cpp_function(
      [](nb::handle self, nb::handle /*protocol*/) {
        return nb::handle(reinterpret_cast<PyObject*>(&PyBaseObject_Type)).attr("__reduce_ex__")(self, 2);
      },
      nb::is_method());
  for (const nb::handle value : nb::dict(module.attr("__dict__")).values()) {
    if (value.is_type() && nb::type_check(value)) value.attr("__reduce_ex__") = reduce;
  }
}

}  // namespace

Binding::Binding(const char* name, void (*bind)(nb::module_&)) {
  capabilities().push_back({name, bind});
}

bool is_mapping(nb::handle object) {
  return PyDict_Check(object.ptr()) ||
         nb::isinstance(object, nb::module_::import_("collections.abc").attr("Mapping"));
}

void throw_wrong_type(std::string_view name, std::string_view expected, nb::handle given) {
  const std::string message =
      std::string(name) + " must be " + std::string(expected) + ", not " + Py_TYPE(given.ptr())->tp_name;
  throw nb::type_error(message.c_str());
}

std::size_t to_size(nb::handle number, const char* name) {
  if (!PyIndex_Check(number.ptr())) throw_wrong_type(name, "an integer", number);
  const Py_ssize_t value = PyNumber_AsSsize_t(number.ptr(), nullptr);
  if (value == -1 && PyErr_Occurred() != nullptr) nb::raise_python_error();
  if (value < 0) throw ArgumentError(std::string(name) + " must not be negative");
  return value == PY_SSIZE_T_MAX ? SIZE_MAX : value;
}

std::filesystem::path to_path(nb::handle path) {
  PyObject* encoded = nullptr;
  if (PyUnicode_FSConverter(path.ptr(), static_cast<void*>(&encoded)) == 0) nb::raise_python_error();
  const auto bytes = nb::steal<nb::bytes>(encoded);
#ifdef _WIN32  // The bytes are UTF-8, but a narrow string would be taken for a code page.
  return std::u8string(bytes.c_str(), bytes.c_str() + bytes.size());
#else
  return bytes.c_str();
#endif
}

void set_python_error() noexcept {
  try {
    translate(std::current_exception(), nullptr);
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const nb::builtin_exception& error) {
    const bool is_type = error.type() == nb::exception_type::type_error;
    PyErr_SetString(is_type ? PyExc_TypeError : PyExc_ValueError, error.what());
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

}  // namespace sennit::python

NB_MODULE(_core, core) {  // NOLINT(performance-unnecessary-value-param)
  using namespace sennit::python;
  static_cast<void>(core);
  static_cast<void>(sennit::simd_level());  // A bad SENNIT_SIMD fails the import, not some later call.
  nb::set_leak_warnings(false);
  const nb::object modules = nb::module_::import_("sys").attr("modules");
  for (const auto& [name, bind] : capabilities()) {
    auto module = nb::borrow<nb::module_>(checked(PyModule_New("sennit")));
    bind(module);
    pickle_as_in_protocol_2(module);
    const std::string full_name = std::string("sennit._") + name;
    module.attr("__name__") = full_name.c_str();
    modules[full_name.c_str()] = module;
  }
  pickle_callables_by_name();
}
