// RollingHash and PrefixHash. RollingHash changes, so it keeps the GIL.
#include "sennit/hashing.hpp"

#include "frame/gil.hpp"
#include "frame/text.hpp"
#include "sennit/error.hpp"

namespace sennit::python {
namespace {

/// From 0 to 2^64 - 1; with `may_be_negative`, also down to -2^63, in two's complement.
std::uint64_t to_word(nb::handle number, const char* name, bool may_be_negative = false) {
  if (PyIndex_Check(number.ptr()) == 0) throw_wrong_type(name, "an integer", number);
  const nb::object value = checked(PyNumber_Index(number.ptr()));
  int overflow = 0;
  const long long small = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
  if (overflow == 0 && (small >= 0 || may_be_negative)) return small;
  const std::uint64_t large = PyLong_AsUnsignedLongLong(value.ptr());
  if (PyErr_Occurred() == nullptr) return large;
  PyErr_Clear();
  throw ArgumentError(std::string(name) +
                      (may_be_negative ? " must fit in 64 bits" : " must be from 0 to 2**64 - 1"));
}

std::vector<std::uint64_t> to_words(nb::handle numbers, const char* name) {
  std::vector<std::uint64_t> words;
  if (numbers.is_none()) return words;
  if (PySequence_Check(numbers.ptr()) == 0) throw_wrong_type(name, "a sequence of integers", numbers);
  for (const nb::handle number : numbers) words.push_back(to_word(number, name));
  return words;
}

HashOptions to_options(nb::handle seed, nb::handle moduli, nb::handle bases) {
  return {seed.is_none() ? std::nullopt : std::optional(to_word(seed, "seed")), to_words(moduli, "moduli"),
          to_words(bases, "bases")};
}

std::uint64_t to_symbol(nb::handle symbol) {
  if (PyUnicode_Check(symbol.ptr()) == 0 && PyBytes_Check(symbol.ptr()) == 0)
    return to_word(symbol, "symbol", true);
  const Text text(symbol, "symbol");
  if (text.size() != 1) throw ArgumentError("a symbol is one character, not " + std::to_string(text.size()));
  return text.units().visit([](auto units) -> std::uint64_t { return units[0]; });
}

void bind_rolling_hash(nb::module_& module) {
  nb::class_<RollingHash>(module, "RollingHash", R"(The polynomial hash of a queue of symbols.

A symbol is one character, one byte or an integer. The options are those of PrefixHash.

>>> rolling = sennit.RollingHash()
>>> _ = rolling.push("a"), rolling.push("b")
>>> rolling.slide("c") == sennit.PrefixHash("bc").hash()
True)")
      .def(
          "__init__",
          [](RollingHash* self, nb::handle seed, nb::handle moduli, nb::handle bases) {
            new (self) RollingHash(to_options(seed, moduli, bases));
          },
          nb::kw_only(), "seed"_a = nb::none(), "moduli"_a = nb::none(), "bases"_a = nb::none())
      .def(
          "push", [](RollingHash& self, nb::handle symbol) { return self.push(to_symbol(symbol)); },
          "symbol"_a, "Adds a symbol at the end, and returns the new value.")
      .def("pop", &RollingHash::pop, "Drops the oldest symbol, and returns the new value.")
      .def(
          "slide", [](RollingHash& self, nb::handle symbol) { return self.slide(to_symbol(symbol)); },
          "symbol"_a, "pop, then push.")
      .def_prop_ro("value", &RollingHash::value, "The hash of the symbols held; 0 for none.")
      .def("__len__", &RollingHash::size);
}

void bind_prefix_hash(nb::module_& module) {
  nb::class_<PrefixHash>(module, "PrefixHash", R"(The polynomial hash of any substring, in constant time.

The modulus is 2**61 - 1, or else one or two moduli below 2**32. The bases are drawn once per process,
unless seed decides them or they are given.

>>> hashes = sennit.PrefixHash("abracadabra")
>>> hashes.hash(0, 4) == hashes.hash(7, 11), hashes.common_prefix_length(0, 7)
(True, 4))")
      .def(
          "__init__",
          [](PrefixHash* self, nb::handle object, nb::handle seed, nb::handle moduli, nb::handle bases) {
            const Text s = Text::or_integers(object, "s");
            const HashOptions options = to_options(seed, moduli, bases);
            new (self) PrefixHash(interruptible(s.size(), [&] { return PrefixHash(s.sequence(), options); }));
          },
          "s"_a, nb::kw_only(), "seed"_a = nb::none(), "moduli"_a = nb::none(), "bases"_a = nb::none())
      .def(
          "hash",
          [](const PrefixHash& self, nb::handle start, nb::handle end) {
            return self.hash(to_size(start, "start"), end.is_none() ? self.size() : to_size(end, "end"));
          },
          "start"_a = 0, "end"_a = nb::none(), "The hash of s[start:end], which must lie within s.")
      .def(
          "equal",
          [](const PrefixHash& self, nb::handle i, nb::handle j, nb::handle length) {
            return self.equal(to_size(i, "i"), to_size(j, "j"), to_size(length, "length"));
          },
          "i"_a, "j"_a, "length"_a, "Whether the length symbols at i and those at j hash alike.")
      .def(
          "concatenate",
          [](const PrefixHash& self, nb::handle left, nb::handle right, nb::handle right_size) {
            return self.concatenate(to_word(left, "left"), to_word(right, "right"),
                                    to_word(right_size, "right_size"));
          },
          "left"_a, "right"_a, "right_size"_a,
          "The hash of a string with hash left, followed by one of right_size symbols with hash right.")
      .def(
          "common_prefix_length",
          [](const PrefixHash& self, nb::handle i, nb::handle j) {
            return self.common_prefix_length(to_size(i, "i"), to_size(j, "j"));
          },
          "i"_a, "j"_a, "How far s[i:] and s[j:] agree.")
      .def("__len__", &PrefixHash::size);
}

void bind_hashing(nb::module_& module) {
  bind_rolling_hash(module);
  bind_prefix_hash(module);
}

const Binding kHashingBinding("hashing", bind_hashing);

}  // namespace
}  // namespace sennit::python
