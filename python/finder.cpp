// One pattern. A str is searched as CPython stores it, with the pattern widened to the same units, so
// nothing is encoded and no offset is converted. A match that starts inside a unit is dropped.
#include "sennit/finder.hpp"

#include <algorithm>
#include <bit>

#include "frame/gil.hpp"
#include "frame/results.hpp"
#include "frame/text.hpp"

namespace sennit::python {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
/// Positions searched between two looks at Ctrl-C.
constexpr std::size_t kSlice = 1 << 24;

/// The search reads many bytes in a step.
std::size_t cost_of(const Units& text) {
  return text.raw().size() / 16;
}

std::string widen(const Units& pattern, std::size_t width) {
  if (width == pattern.width) return std::string(pattern.raw());
  const std::u32string points = pattern.code_points();
  if (width == 4) return {reinterpret_cast<const char*>(points.data()), 4 * points.size()};
  const std::u16string halves(points.begin(), points.end());
  return {reinterpret_cast<const char*>(halves.data()), 2 * halves.size()};
}

/// A pattern prepared for texts of one width. Its results count units.
class Needle {
 public:
  Needle(const Units& pattern, std::size_t width, const FinderOptions& options)
      : finder_(widen(pattern, width), {.overlapping = true, .algorithm = options.algorithm}),
        size_(finder_.pattern().size()),
        width_(width),
        skips_(!options.overlapping && size_ > 1 && finder_.pattern().rfind(finder_.pattern()[0]) != 0) {}

  std::size_t find(const Units& text) const {
    std::size_t found = kNone;
    for_each_slice(text, [&](std::string_view slice, std::size_t base) {
      found = finder_.find(slice);
      if (found != kNone && found % width_ != 0) found = aligned_match(slice, false);
      if (found != kNone) found = (base + found) / width_;
      return found == kNone;
    });
    return found;
  }

  std::size_t rfind(const Units& text) const {
    return interruptible(cost_of(text), [&] {
      std::size_t length = std::max<std::size_t>(size_, 4096);
      for (std::size_t end = positions(text); end > 0; length = std::min(2 * length, slice_length())) {
        if (length >= kSlice) check_interrupt();
        const std::size_t base = (end - std::min(end, length)) / width_ * width_;
        const std::string_view slice = text.raw().substr(base, end - base + size_ - 1);
        std::size_t found = finder_.rfind(slice);
        if (found != kNone && found % width_ != 0) found = aligned_match(slice, true);
        if (found != kNone) return (base + found) / width_;
        end = base;
      }
      return kNone;
    });
  }

  std::size_t count(const Units& text) const {
    std::size_t count = 0;
    if (width_ > 1 || skips_) {
      for_each_match(text, [&](std::size_t) { ++count; });
      return count;
    }
    for_each_slice(text, [&](std::string_view slice, std::size_t) {
      count += finder_.count(slice);
      return true;
    });
    return count;
  }

  std::vector<std::size_t> find_all(const Units& text) const {
    std::vector<std::size_t> starts;
    const int shift = std::countr_zero(width_);
    for_each_match(text, [&](std::size_t start) { starts.push_back(start >> shift); });
    return starts;
  }

  Algorithm algorithm() const { return finder_.algorithm(); }

 private:
  std::size_t positions(const Units& text) const {
    return text.raw().size() < size_ ? 0 : text.raw().size() - size_ + 1;
  }
  std::size_t slice_length() const { return std::max(kSlice, size_); }

  template <class Visit>
  void for_each_slice(const Units& text, Visit&& visit) const {
    interruptible(cost_of(text), [&] {
      for (std::size_t base = 0; base < positions(text); base += slice_length()) {
        if (base != 0) check_interrupt();
        if (!visit(text.raw().substr(base, slice_length() + size_ - 1), base)) return;
      }
    });
  }

  template <class Take>
  void for_each_match(const Units& text, Take&& take) const {
    std::size_t free_from = 0;
    for_each_slice(text, [&](std::string_view slice, std::size_t base) {
      const auto visit = [&](std::span<const std::size_t> starts) {
        for (const std::size_t start : starts) {
          if ((start & (width_ - 1)) != 0 || base + start < free_from) continue;
          take(base + start);
          if (skips_) free_from = base + start + size_;
        }
        return true;
      };
      finder_.scan(slice, std::cref(visit));
      return true;
    });
  }

  /// One scan, since asking again after each misplaced match could take quadratic time.
  std::size_t aligned_match(std::string_view slice, bool last) const {
    std::size_t found = kNone;
    finder_.scan(slice, [&](std::span<const std::size_t> starts) {
      for (const std::size_t start : starts) {
        if (start % width_ == 0 && (last || found == kNone)) found = start;
      }
      return last || found == kNone;
    });
    return found;
  }

  Finder finder_;
  std::size_t size_;
  std::size_t width_;
  bool skips_;  ///< Whether matches must not overlap, and might: the first byte comes again.
};

nb::int_ position(std::size_t found, std::size_t base = 0) {
  return found == kNone ? nb::int_(-1) : nb::int_(base + found);
}

class PyFinder {
 public:
  /// A buffer is copied, since it may change.
  PyFinder(const Text& pattern, const FinderOptions& options)
      : pattern_(pattern.slice(0, pattern.size())), options_(options) {
    // An algorithm that a Finder lacks is reported now.
    if (options.algorithm != Algorithm::automatic) needle(pattern_.units().width);
  }

  /// As str.find and str.rfind: the match lies within text[start:end].
  nb::int_ find(const Text& text, nb::handle start, nb::handle end, bool last) {
    const std::size_t from = bound(start, "start", 0, text.size());
    const std::size_t to = std::min(bound(end, "end", text.size(), text.size()), text.size());
    const Needle* fitting = needle_for(text);
    if (fitting == nullptr || from > to) return position(kNone);
    const Units part = text.units().slice(from, to);
    return position(last ? fitting->rfind(part) : fitting->find(part), from);
  }

  bool contains(const Text& text) {
    const Needle* fitting = needle_for(text);
    return fitting != nullptr && fitting->find(text.units()) != kNone;
  }

  std::size_t count(const Text& text) {
    const Needle* fitting = needle_for(text);
    return fitting == nullptr ? 0 : fitting->count(text.units());
  }

  nb::object find_all(const Text& text) {
    const Needle* fitting = needle_for(text);
    return fitting == nullptr ? nb::list() : to_list(fitting->find_all(text.units()));
  }

  nb::object pattern() const { return pattern_.slice(0, pattern_.size()); }
  const FinderOptions& options() const { return options_; }
  Algorithm algorithm() { return needle(pattern_.units().width).algorithm(); }

 private:
  static std::size_t bound(nb::handle index, const char* name, std::size_t otherwise, std::size_t size) {
    if (index.is_none()) return otherwise;
    if (!PyIndex_Check(index.ptr())) throw_wrong_type(name, "an integer or None", index);
    const Py_ssize_t value = PyNumber_AsSsize_t(index.ptr(), nullptr);
    if (value == -1 && PyErr_Occurred() != nullptr) nb::raise_python_error();
    return value >= 0 ? value : std::max<Py_ssize_t>(0, value + static_cast<Py_ssize_t>(size));
  }

  /// CPython stores a str in the least width that fits, so a wider pattern is not in the text.
  const Needle* needle_for(const Text& text) {
    text.require(pattern_.kind(), "the text", "the pattern");
    return text.units().width < pattern_.units().width ? nullptr : &needle(text.units().width);
  }

  /// Built on first use, under the GIL.
  const Needle& needle(std::size_t width) {
    std::optional<Needle>& slot = needles_[width / 2];
    return slot.has_value() ? *slot : slot.emplace(pattern_.units(), width, options_);
  }

  Text pattern_;
  FinderOptions options_;
  std::optional<Needle> needles_[3];
};

/// The arguments of a one-shot call. The library's own one-shot calls prepare less than a Finder does.
struct OneShot {
  OneShot(nb::handle text_object, nb::handle pattern_object)
      : text(text_object), pattern(pattern_object, "pattern") {
    text.require(pattern.kind(), "the text", "the pattern");
  }

  bool is_direct() const { return text.units().width + pattern.units().width == 2 && text.size() <= kSlice; }

  template <class Work>
  auto directly(const Work& search) const {
    return interruptible(cost_of(text.units()),
                         [&] { return search(text.units().raw(), pattern.units().raw()); });
  }

  Text text;
  Text pattern;
};

template <bool Last>
nb::int_ find_once(nb::handle text, nb::handle pattern) {
  const OneShot call(text, pattern);
  if (call.is_direct()) return position(call.directly(Last ? sennit::rfind : sennit::find));
  return PyFinder(call.pattern, {}).find(call.text, nb::none(), nb::none(), Last);
}

std::size_t count_once(nb::handle text, nb::handle pattern, bool overlapping) {
  const OneShot call(text, pattern);
  const FinderOptions options = {.overlapping = overlapping};
  if (!call.is_direct()) return PyFinder(call.pattern, options).count(call.text);
  return call.directly([&](auto haystack, auto needle) { return sennit::count(haystack, needle, options); });
}

nb::object find_all_once(nb::handle text, nb::handle pattern, bool overlapping, nb::handle algorithm) {
  const OneShot call(text, pattern);
  const FinderOptions options = {overlapping, parse_algorithm(to_name(algorithm, "algorithm"))};
  if (!call.is_direct()) return PyFinder(call.pattern, options).find_all(call.text);
  return to_list(
      call.directly([&](auto haystack, auto needle) { return sennit::find_all(haystack, needle, options); }));
}

nb::object name_of(Algorithm algorithm) {
  return make_text(algorithm_name(algorithm), TextKind::str);
}

void bind_finder(nb::module_& module) {
  module.def("find", find_once<false>, "text"_a, "pattern"_a, R"(Where the first match starts, or -1.

>>> sennit.find("bananas", "ana")
1)");
  module.def("rfind", find_once<true>, "text"_a, "pattern"_a, R"(Where the last match starts, or -1.

>>> sennit.rfind(b"bananas", b"ana")
3)");
  module.def("count", count_once, "text"_a, "pattern"_a, "overlapping"_a = false, R"(The number of matches.

>>> sennit.count("bananas", "ana"), sennit.count("bananas", "ana", overlapping=True)
(1, 2))");
  module.def("find_all", find_all_once, "text"_a, "pattern"_a, "overlapping"_a = false,
             "algorithm"_a = "auto", R"(The start of each match, in order.

>>> sennit.find_all("día a día", "día", algorithm="kmp")
[0, 6])");

  nb::class_<PyFinder>(module, "Finder", R"(One pattern, prepared for search in many texts.

>>> finder = sennit.Finder("ana", overlapping=True)
>>> finder.find_all("bananas"), finder.find("bananas", 2)
([1, 3], 3))")
      .def(
          "__init__",
          [](PyFinder* self, nb::handle pattern, bool overlapping, nb::handle algorithm) {
            new (self) PyFinder(Text(pattern, "pattern"),
                                {overlapping, parse_algorithm(to_name(algorithm, "algorithm"))});
          },
          "pattern"_a, "overlapping"_a = false, "algorithm"_a = "auto")
      .def(
          "contains", [](PyFinder& self, nb::handle text) { return self.contains(Text(text)); }, "text"_a,
          "Whether there is a match.")
      .def(
          "find",
          [](PyFinder& self, nb::handle text, nb::handle start, nb::handle end) {
            return self.find(Text(text), start, end, false);
          },
          "text"_a, "start"_a = nb::none(), "end"_a = nb::none(),
          "Where the first match within text[start:end] starts, or -1, as str.find.")
      .def(
          "rfind",
          [](PyFinder& self, nb::handle text, nb::handle start, nb::handle end) {
            return self.find(Text(text), start, end, true);
          },
          "text"_a, "start"_a = nb::none(), "end"_a = nb::none(),
          "Where the last match within text[start:end] starts, or -1, as str.rfind.")
      .def(
          "count", [](PyFinder& self, nb::handle text) { return self.count(Text(text)); }, "text"_a,
          "The number of matches.")
      .def(
          "find_all", [](PyFinder& self, nb::handle text) { return self.find_all(Text(text)); }, "text"_a,
          "The start of each match, in order.")
      .def_prop_ro("pattern", &PyFinder::pattern, "The pattern, as str or bytes.")
      .def_prop_ro(
          "overlapping", [](const PyFinder& self) { return self.options().overlapping; },
          "Whether a match may start inside the one before.")
      .def_prop_ro(
          "algorithm", [](PyFinder& self) { return name_of(self.algorithm()); },
          "The engine that a search starts with; never 'auto'.")
      .def("__reduce__", [](const PyFinder& self) {
        const auto [overlapping, algorithm] = self.options();
        return nb::make_tuple(nb::type<PyFinder>(),
                              nb::make_tuple(self.pattern(), overlapping, name_of(algorithm)));
      });
}

const Binding kFinderBinding("finder", bind_finder);

}  // namespace
}  // namespace sennit::python
