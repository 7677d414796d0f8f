// Suffix arrays, LCP, and the questions about substrings.
#include <algorithm>

#include "frame/gil.hpp"
#include "frame/results.hpp"
#include "suffix/sequence.hpp"

namespace sennit::python {
namespace {

/// Each symbol costs a few cache misses.
std::size_t cost_of(std::size_t symbols) {
  return 16 * symbols;
}

/// Returns work(view of the text). `work` follows the rules of interruptible.
template <class Work>
auto run_on(const Sequence& text, const Work& work) {
  return interruptible(cost_of(text.size()), [text, work] { return text.visit(work); });
}

// Python gets signed entries, whose differences do not wrap around.

template <class Entry>
nb::object sort_with(const Sequence& text, std::size_t threads) {
  return to_array<std::make_signed_t<Entry>>(
      run_on(text, [threads](auto view) { return suffix_array<Entry>(view, threads); }));
}

template <class Entry>
nb::object measure_with(const Sequence& text, nb::handle sa, std::size_t threads) {
  const auto entries = read_array<std::make_signed_t<Entry>>(sa, "sa");
  return to_array<std::make_signed_t<Entry>>(run_on(text, [entries, threads](auto view) {
    return lcp_array(view, {reinterpret_cast<const Entry*>(entries.items.data()), entries.items.size()},
                     threads);
  }));
}

nb::object py_suffix_array(nb::handle s, nb::handle threads) {
  const Sequence text(s, "s");
  const auto sort = text.size() > kMaxSuffixArray32 ? sort_with<std::uint64_t> : sort_with<std::uint32_t>;
  return sort(text, to_size(threads, "threads"));
}

nb::object py_lcp_array(nb::handle s, nb::handle sa, nb::handle threads) {
  const Sequence text(s, "s");
  const auto measure =
      text.size() > kMaxSuffixArray32 ? measure_with<std::uint64_t> : measure_with<std::uint32_t>;
  return measure(text, sa, to_size(threads, "threads"));
}

nb::object py_longest_repeated_substring(nb::handle s) {
  const Sequence text(s, "s");
  return text.slice(
      run_on(text, [](auto view) { return Sequence::place(view, longest_repeated_substring(view)); }));
}

std::uint64_t py_count_distinct_substrings(nb::handle s) {
  return run_on(Sequence(s, "s"), [](auto view) { return count_distinct_substrings(view); });
}

template <class View>
Sequence::Part common_part(const std::vector<Sequence>& texts, View (Sequence::*view_of)() const) {
  std::vector<View> views;
  views.reserve(texts.size());
  for (const Sequence& text : texts) views.push_back((text.*view_of)());
  return Sequence::place(views[0], longest_common_substring(std::span<const View>(views)));
}

nb::object py_longest_common_substring(nb::handle a, nb::handle b, const nb::args& others) {
  std::vector<Sequence> texts = {{a, "a"}, {b, "b"}};
  for (const nb::handle other : others) texts.emplace_back(other, "each text");
  const bool is_wide = std::ranges::any_of(texts, &Sequence::is_wide);
  std::size_t size = 0;
  for (Sequence& text : texts) {
    text.require(texts[0].kind());
    if (is_wide) text.widen();
    size += text.size();
  }
  return texts[0].slice(interruptible(cost_of(size), [texts, is_wide] {
    return is_wide ? common_part(texts, &Sequence::wide) : common_part(texts, &Sequence::narrow);
  }));
}

void bind(nb::module_& module) {
  module.def("suffix_array", py_suffix_array, "s"_a, nb::kw_only(), "threads"_a = 1,
             R"(The starts of the suffixes of a str, of bytes or of a sequence of integers, in sorted order.

>>> sennit.suffix_array("banana$")
array([6, 5, 3, 1, 0, 4, 2], dtype=int32))");
  module.def("lcp_array", py_lcp_array, "s"_a, "sa"_a, nb::kw_only(), "threads"_a = 1,
             R"(For each entry of the suffix array, the length that its suffix shares with the one before.

>>> sennit.lcp_array("banana", sennit.suffix_array("banana")).tolist()
[0, 1, 3, 0, 0, 2])");
  module.def("longest_repeated_substring", py_longest_repeated_substring, "s"_a,
             R"(The longest substring that occurs twice, perhaps overlapping; of several, the leftmost.

>>> sennit.longest_repeated_substring("banana")
'ana')");
  module.def("count_distinct_substrings", py_count_distinct_substrings, "s"_a,
             R"(The number of different non-empty substrings.

>>> sennit.count_distinct_substrings("banana")
15)");
  module.def("longest_common_substring", py_longest_common_substring, "a"_a, "b"_a, "others"_a,
             R"(The longest substring of all the texts; of several, the leftmost in the first.

>>> sennit.longest_common_substring("bandana", "cabana", "sultanate")
'ana')");

  nb::class_<LcpTable>(module, "LcpTable", R"(The longest common prefix of any two suffixes, in constant time.

>>> sennit.LcpTable("banana").lcp(1, 3)
3)")
      .def(
          "__init__",
          [](LcpTable* self, nb::handle s) {
            new (self) LcpTable(run_on(Sequence(s, "s"), [](auto view) { return LcpTable(view); }));
          },
          "s"_a)
      .def(
          "lcp",
          [](const LcpTable& self, nb::handle i, nb::handle j) {
            return self.lcp(to_size(i, "i"), to_size(j, "j"));
          },
          "i"_a, "j"_a, "The length of the prefix that s[i:] and s[j:] share.")
      .def("__len__", &LcpTable::size);
  bind_online_structures(module);
}

const Binding kBinding("suffix", bind);

}  // namespace
}  // namespace sennit::python
