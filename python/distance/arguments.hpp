// What the distance functions take from Python: pairs, lists of strings, and options.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "frame/text.hpp"
#include "sennit/distance.hpp"

namespace sennit::python {

inline Sequence sequence_of(const Text& text) {
  return text.units().visit([](auto units) { return Sequence(units.data(), units.size()); });
}

/// Two texts of one kind, or two lists or tuples, whose items are numbered so that equal ones match.
class Pair {
 public:
  Pair(nb::handle a, nb::handle b) {
    if (is_list(a) && is_list(b)) {
      number_items(a, b);
    } else {
      const TextKind kind = a_.emplace(a, "a").kind();
      b_.emplace(b, "b").require(kind, "b", "a");
    }
  }

  Sequence a() const { return a_ ? sequence_of(*a_) : Sequence(a_items_); }
  Sequence b() const { return b_ ? sequence_of(*b_) : Sequence(b_items_); }

 private:
  static bool is_list(nb::handle object) { return PyList_Check(object.ptr()) || PyTuple_Check(object.ptr()); }
  void number_items(nb::handle a, nb::handle b);

  std::optional<Text> a_;
  std::optional<Text> b_;
  std::vector<char32_t> a_items_;
  std::vector<char32_t> b_items_;
};

/// An iterable of texts of one kind, as views of their characters. Copies are cheap.
/// Leaner than Texts, since for one query the list takes longer to read than to measure.
class Sequences {
 public:
  Sequences(nb::handle iterable, const char* name);

  std::span<const Sequence> views() const { return shared_->views; }
  std::size_t total_size() const { return total_size_; }
  /// Item i as a str or bytes.
  nb::object item(std::size_t i) const;
  void require_kind_of(const Sequences& other, const char* name, const char* other_name) const;

 private:
  struct Shared {
    std::vector<Sequence> views;
    std::vector<Text> locked_buffers;
  };

  nb::object items_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  TextKind kind_ = TextKind::any;
  std::size_t total_size_ = 0;
};

/// The arguments as they were given. One that is null or None has its default.
struct GivenOptions {
  nb::handle max = {};
  nb::handle weights = {};
  nb::handle costs = {};
  nb::handle prefix_weight = {};
};

/// DistanceOptions that own their costs. Copies are cheap.
struct Options : DistanceOptions {
  explicit Options(const GivenOptions& given);

  /// The cost, in gil.hpp's terms, of comparing strings of these total lengths.
  std::size_t work(Metric metric, std::size_t a, std::size_t b) const {
    const bool by_cells = metric == Metric::damerau || weights != Weights() || costs != nullptr;
    return a + b + (by_cells ? a : a / 64) * b;
  }

  std::shared_ptr<const CharacterCosts> owned_costs;
};

Metric to_metric(nb::handle name);
double to_real(nb::handle number, const char* name);

}  // namespace sennit::python
