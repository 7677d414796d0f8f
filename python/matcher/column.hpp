// The `texts` of a column form: a list or an Arrow column, cut into parts for threads.
#pragma once

#include "matcher/arrow.hpp"
#include "matcher/search.hpp"

namespace sennit::python {

/// Some consecutive rows. A null has no data.
struct Part {
  std::size_t index;
  std::size_t first;
  std::span<const Units> rows;
  const Pause& pause;
};

class Column {
 public:
  Column(nb::handle texts, nb::handle threads);

  TextKind kind() const { return kind_; }
  std::size_t size() const { return size_; }
  /// About the units in all rows.
  std::size_t cost() const { return cost_; }
  bool is_arrow() const { return arrow_.has_value(); }
  std::size_t parts() const { return (size_ + part_rows_ - 1) / part_rows_; }

  /// Calls `run` for each part: on threads and without the GIL, or in order if it `needs_gil`.
  void for_each_part(bool needs_gil, const std::function<void(const Part&)>& run) const;

  /// The result for a column that is not Arrow: None for a null, and value(row) for the others, in order.
  nb::object to_list(const std::function<nb::object(std::size_t)>& value) const;
  /// An array as long as the column, with its nulls as the first buffer.
  ArrowResult start_result(const char* format) const;
  /// The result as the library that `texts` came from has columns.
  nb::object finish(ArrowResult result) const;

 private:
  void read_list(nb::handle texts);
  std::span<const Units> read_part(std::size_t index, std::vector<Units>& buffer) const;
  nb::object like_input(nb::object result) const;

  nb::handle input_;
  std::size_t threads_;
  std::optional<ArrowColumn> arrow_;
  nb::object items_;
  std::vector<Text> buffers_;
  std::vector<Units> rows_;
  TextKind kind_ = TextKind::any;
  std::size_t size_ = 0;
  std::size_t cost_ = 0;
  std::size_t part_rows_ = 1;
};

/// Defines the methods of Matcher that take a column.
void bind_columns(nb::module_& module, nb::class_<PyMatcher>& matcher);

}  // namespace sennit::python
