// Periods, palindromes and windows. A str is read as CPython stores it, so positions count code points.
#include "frame/gil.hpp"
#include "frame/results.hpp"
#include "frame/text.hpp"
#include "sennit/palindromes.hpp"
#include "sennit/periods.hpp"
#include "sennit/windows.hpp"

namespace sennit::python {
namespace {

Text symbols(nb::handle object, const char* name = "s") {
  return Text::or_integers(object, name);
}

/// The part of `object`, whose symbols are `s`, as the object's own slices give it.
nb::object slice(nb::handle object, const Text& s, Sequence part) {
  if (s.is_str() || PyBytes_Check(object.ptr())) return s.slice(part);
  return checked(PySequence_GetSlice(object.ptr(), s.start_of(part), s.start_of(part) + part.size()));
}

/// function(sequence, options...), without the GIL.
template <class Function, class... Options>
auto run(Function function, const Text& s, Options... options) {
  return interruptible(s.size(), [&] { return function(s.sequence(), options...); });
}

template <std::vector<std::size_t> (*function)(Sequence)>
nb::object numbers(nb::handle s) {
  return to_list(run(function, symbols(s)));
}

template <std::size_t (*function)(Sequence)>
std::size_t number(nb::handle s) {
  return run(function, symbols(s));
}

template <Sequence (*function)(const Sequence&)>
nb::object substring(nb::handle object) {
  const Text s = symbols(object);
  return slice(object, s, run(function, s));
}

nb::object reversed(nb::handle object) {
  const Text s = symbols(object);
  const bool is_narrow_str = s.kind() == TextKind::str && s.sequence().width() == 1;
  if (!is_narrow_str && !PyBytes_Check(object.ptr()))
    return object[nb::slice(nb::none(), nb::none(), nb::int_(-1))];
  const std::string bytes =
      run([](Sequence text) { return reverse({static_cast<const char*>(text.data()), text.size()}); }, s);
  if (s.kind() == TextKind::bytes) return make_text(bytes, TextKind::bytes);
  return checked(PyUnicode_DecodeLatin1(bytes.data(), std::ssize(bytes), nullptr));
}

template <class Function>
auto run_on_two(Function function, const Text& text, nb::handle object, const char* name) {
  const Text other = symbols(object, name);
  if (text.kind() != TextKind::integers && other.kind() != TextKind::integers)
    text.require(other.kind(), "the text", name);
  return interruptible(text.size(), [&] { return function(text.sequence(), other.sequence()); });
}

void bind_periods(nb::module_& module) {
  module.def("prefix_function", numbers<prefix_function>, "s"_a,
             R"(For each prefix, the length of its longest border.

>>> sennit.prefix_function("ABABAC")
[0, 0, 1, 2, 3, 0])");
  module.def("z_array", numbers<z_array>, "s"_a,
             R"(For each position, the length of the longest prefix of s that also starts there.

>>> sennit.z_array("aabxaa")
[6, 1, 0, 0, 2, 1])");
  module.def("borders", numbers<borders>, "s"_a,
             R"(The lengths of the prefixes that are also suffixes, neither empty nor all of s, rising.

>>> sennit.borders("abacaba")
[1, 3])");
  module.def("periods", numbers<periods>, "s"_a, R"(Each p from 1 to len(s) such that s starts with s[p:].

>>> sennit.periods("abacaba")
[4, 6, 7])");
  module.def("smallest_period", number<smallest_period>, "s"_a, R"(The first of the periods; 0 if s is empty.

>>> sennit.smallest_period("abcab")
3)");
  module.def("primitive_root", substring<primitive_root<Sequence>>, "s"_a,
             R"(The shortest prefix that s is a whole number of copies of.

>>> sennit.primitive_root("abab"), sennit.primitive_root([7, -1, 7, -1])
('ab', [7, -1]))");
  module.def("least_rotation", number<least_rotation>, "s"_a,
             R"(The first i for which s[i:] + s[:i] is least.

>>> sennit.least_rotation("banana")
5)");
  module.def(
      "lyndon_factors",
      [](nb::handle object) {
        const Text s = symbols(object);
        return to_list(run(lyndon_factors<Sequence>, s),
                       [&](Sequence factor) { return slice(object, s, factor); });
      },
      "s"_a, R"(s cut into Lyndon words (each less than all its proper suffixes) that never rise.

>>> sennit.lyndon_factors("banana")
['b', 'an', 'an', 'a'])");
}

void bind_palindromes(nb::module_& module) {
  const auto dna = "reverse_complement"_a = false;
  module.def(
      "is_palindrome",
      [](nb::handle s, bool complement) {
        return run(is_palindrome, symbols(s), PalindromeOptions{complement});
      },
      "s"_a, nb::kw_only(), dna, R"(Whether s equals its reverse or, for DNA, its reverse complement.

>>> sennit.is_palindrome("шалаш"), sennit.is_palindrome("GAATTC", reverse_complement=True)
(True, True))");
  module.def(
      "palindrome_radii",
      [](nb::handle s, bool complement) {
        return to_list(run(palindrome_radii, symbols(s), PalindromeOptions{complement}));
      },
      "s"_a, nb::kw_only(), dna,
      R"(Manacher's radii: the length of the longest palindrome around each gap and each symbol in turn.

>>> sennit.palindrome_radii("abba")
[0, 1, 0, 1, 4, 1, 0, 1, 0])");
  module.def(
      "longest_palindrome",
      [](nb::handle object, bool complement) {
        const Text s = symbols(object);
        return slice(object, s, run(longest_palindrome<Sequence>, s, PalindromeOptions{complement}));
      },
      "s"_a, nb::kw_only(), dna, R"(The longest substring that is a palindrome; of several, the leftmost.

>>> sennit.longest_palindrome("babad")
'bab')");
  module.def(
      "count_palindromes",
      [](nb::handle s, bool complement) {
        return run(count_palindromes, symbols(s), PalindromeOptions{complement});
      },
      "s"_a, nb::kw_only(), dna, R"(The number of spans that hold a palindrome that is not empty.

>>> sennit.count_palindromes("aaa")
6)");
  module.def(
      "maximal_palindromes",
      [](nb::handle s, nb::handle min_length, bool complement) {
        const std::size_t least = to_size(min_length, "min_length");
        return to_list(run(maximal_palindromes, symbols(s), least, PalindromeOptions{complement}),
                       [](Interval found) { return nb::object(nb::make_tuple(found.start, found.end)); });
      },
      "s"_a, "min_length"_a, nb::kw_only(), dna,
      R"((start, end) of the longest palindrome around each centre, if it has min_length symbols or more.

>>> sennit.maximal_palindromes("babad", 3)
[(0, 3), (1, 4)])");
  module.def("reverse", reversed, "s"_a, R"(The symbols in reverse order.

>>> sennit.reverse("año"), sennit.reverse(b"abc")
('oña', b'cba'))");
}

void bind_windows(nb::module_& module) {
  module.def("longest_unique_substring", substring<longest_unique_substring<Sequence>>, "s"_a,
             R"(The longest substring in which no symbol repeats; of several, the leftmost.

>>> sennit.longest_unique_substring("abcabcbb")
'abc')");
  module.def(
      "shortest_window",
      [](nb::handle object, nb::handle required) {
        const Text text = symbols(object, "text");
        const std::optional<Sequence> window =
            run_on_two(shortest_window<Sequence>, text, required, "required");
        return window ? slice(object, text, *window) : nb::none();
      },
      "text"_a, "required"_a,
      R"(The leftmost shortest substring with each symbol at least as often as in required, or None.

>>> sennit.shortest_window("ADOBECODEBANC", "ABC")
'BANC')");
  module.def(
      "anagram_positions",
      [](nb::handle text, nb::handle pattern) {
        return to_list(run_on_two(anagram_positions, symbols(text, "text"), pattern, "pattern"));
      },
      "text"_a, "pattern"_a, R"(The starts of the substrings that are the pattern in some order.

>>> sennit.anagram_positions("cbaebabacd", "abc")
[0, 6])");
}

void bind_structure(nb::module_& module) {
  bind_periods(module);
  bind_palindromes(module);
  bind_windows(module);
}

const Binding kStructureBinding("structure", bind_structure);

}  // namespace
}  // namespace sennit::python
