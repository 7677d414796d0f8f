// The stretch of text being searched, addressed by character. End e lies after the first e characters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "approximate/pattern.hpp"

namespace sennit::detail::approximate {

/// Chunks overlap: each starts with enough context for the longest match, and ends with one character more
/// than it answers for, which tells whether its last end is a local minimum.
class Chunk {
 public:
  /// `reach` is the most characters in a match.
  Chunk(const Subject& subject, const Query& query, std::size_t reach)
      : subject_(subject), query_(query), reach_(reach) {}

  /// Moves on by about `bytes` >= 16. Returns false after the last chunk.
  bool advance(std::size_t bytes);

  std::string_view sketch() const { return sketch_; }
  /// Points to the `count` bytes of the sketch from `start`. If they reach outside it, they are copied to
  /// `spare`, with zeros for those outside; if that is too small, the result is null.
  const char* padded(std::ptrdiff_t start, std::size_t count, std::span<char> spare) const {
    return start >= 0 && start + count <= size() ? sketch_.data() + start : copy_padded(start, count, spare);
  }
  std::size_t size() const { return sketch_.size(); }
  /// The ends that this chunk answers for.
  std::size_t first_end() const { return first_end_; }
  std::size_t last_end() const { return last_end_; }

  /// Where character `index` <= size() starts in the subject's text.
  std::size_t offset(std::size_t index) const { return start_ + (is_narrowed_ ? offsets_[index] : index); }
  char32_t symbol(std::size_t index) const {
    if (!is_narrowed_) return static_cast<std::uint8_t>(bytes_[index]);
    return unicode::decode(bytes_, offsets_[index]).value;
  }
  bool ends_line(std::size_t index, char32_t symbol) const {
    return symbol <= '\r' && query_.rules.ends_line(subject_.text(), offset(index));
  }
  bool may_start(std::size_t index) const { return query_.rules.may_start(subject_.text(), offset(index)); }
  bool may_end(std::size_t end) const { return query_.rules.may_end(subject_.text(), offset(end)); }

  /// The address of the text after this chunk, for prefetching.
  std::uintptr_t upcoming() const { return reinterpret_cast<std::uintptr_t>(bytes_.data() + bytes_.size()); }

 private:
  const char* copy_padded(std::ptrdiff_t start, std::size_t count, std::span<char> spare) const;
  void make_sketch();
  void narrow();

  const Subject& subject_;
  const Query& query_;
  std::size_t reach_;
  std::size_t done_ = 0;

  std::size_t start_ = 0;
  std::string_view bytes_;
  std::string_view sketch_;
  std::size_t first_end_ = 0;
  std::size_t last_end_ = 0;
  bool is_narrowed_ = false;  ///< Some character has several bytes, or a symbol other than its byte.
  std::string copy_;
  std::vector<std::uint32_t> offsets_;
};

}  // namespace sennit::detail::approximate
