// Arguments and results that are token ids.
#pragma once

#include <optional>
#include <vector>

#include "index/shared.hpp"

namespace sennit::python {

/// Whether a document is meant as tokens, where the index could still be of either kind.
bool looks_like_tokens(nb::handle document);

/// A list, array or other sequence of integers. An array is read where it lies.
class TokenArgument {
 public:
  /// Throws TypeError, which calls the argument `name`.
  TokenArgument(nb::handle object, const char* name);

  Tokens get() const { return Tokens(array_ ? array_->sequence() : Sequence(ids_)); }

 private:
  std::vector<std::int64_t> ids_;
  std::optional<Text> array_;
};

/// Many of them: an iterable, the rows of a matrix, or an Arrow column of lists.
class TokenColumn {
 public:
  TokenColumn(nb::handle column, const char* name, Missing missing);

  /// The rows that are present.
  std::span<const Tokens> rows() const { return views_; }
  /// As Column::to_list.
  nb::object to_list(const std::function<nb::object(std::size_t)>& value) const;

 private:
  std::vector<TokenArgument> rows_;
  std::vector<Tokens> views_;
  std::vector<bool> is_missing_;
};

/// A NumPy array of the index's width.
nb::object to_token_array(const PyIndex& index, std::vector<std::uint32_t> ids);

}  // namespace sennit::python
