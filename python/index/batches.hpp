// An Arrow array or stream of documents, one batch at a time, so that a stream may be larger than memory.
#pragma once

#include <functional>
#include <optional>

#include "frame/arrow.hpp"
#include "sennit/index.hpp"

namespace sennit::python {

/// A column of strings, of binary values or of lists of integers; or a struct of one such column.
class DocumentBatch {
 public:
  /// Views both structures. Throws TypeError for a column of another type.
  DocumentBatch(const ArrowSchema& schema, const ArrowArray& array, const char* name);

  std::size_t size() const { return array_.length; }
  bool has_tokens() const { return !texts_; }
  /// These need no GIL. A null is empty.
  std::string_view text(std::size_t row) const;
  /// Throws ArgumentError for a null among the ids.
  Tokens tokens(std::size_t row) const;
  /// Whether the column has no type, as it is all nulls.
  bool is_untyped() const { return texts_ && texts_->kind() == TextKind::any; }

 private:
  ArrowArray array_;
  std::optional<ArrowColumn> texts_;
  Units ids_;
  /// The bytes of an offset, or 0 if all lists have `fixed_size_`.
  std::size_t offset_width_ = 0;
  std::size_t fixed_size_ = 0;
};

/// `source` has the Arrow PyCapsule interface.
void for_each_batch(nb::handle source, const char* name,
                    const std::function<void(const DocumentBatch&)>& visit);

}  // namespace sennit::python
