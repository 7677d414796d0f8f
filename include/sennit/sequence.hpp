// The input of the functions on periods, palindromes, windows and hashes: bytes, or any integer symbols.
// Every value is legal. Positions and lengths count symbols.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace sennit {

/// The symbols [start, end) of a sequence.
struct Interval {
  std::size_t start;
  std::size_t end;

  friend bool operator==(const Interval&, const Interval&) = default;
};

namespace detail {

template <class T>
concept Symbol = std::integral<T> && sizeof(T) <= 8;

template <class T>
concept Character = std::same_as<T, char> || std::same_as<T, char8_t> || std::same_as<T, char16_t> ||
                    std::same_as<T, char32_t> || std::same_as<T, wchar_t>;

/// A byte of text counts as unsigned on every platform.
template <class T>
inline constexpr bool kIsSigned = std::is_signed_v<T> && !std::same_as<T, char>;

template <class Range>
using ElementOf = std::remove_cvref_t<decltype(*std::data(std::declval<const Range&>()))>;

template <Character T>
constexpr std::basic_string_view<T> view_of(const T* text) {
  return text;
}

template <class Range>
  requires Symbol<ElementOf<Range>> && (!std::is_array_v<Range> || !Character<ElementOf<Range>>)
constexpr auto view_of(const Range& range) {
  if constexpr (Character<ElementOf<Range>>) {
    return std::basic_string_view<ElementOf<Range>>(std::data(range), std::size(range));
  } else {
    return std::span<const ElementOf<Range>>(std::data(range), std::size(range));
  }
}

}  // namespace detail

/// A view of symbols of 1, 2, 4 or 8 bytes, which compare as the numbers they are. It is made implicitly from
/// a string, or from a vector, array or span of integers, and does not own them.
class Sequence {
 public:
  template <class Range>
    requires requires(const Range& range) { detail::view_of(range); }
  Sequence(const Range& range) : Sequence(detail::view_of(range).data(), detail::view_of(range).size()) {}

  template <detail::Symbol T>
  Sequence(const T* data, std::size_t size)
      : data_(data), size_(size), width_(sizeof(T)), is_signed_(detail::kIsSigned<T>) {}

  const void* data() const noexcept { return data_; }
  std::size_t size() const noexcept { return size_; }
  /// Bytes per symbol.
  std::size_t width() const noexcept { return width_; }
  bool is_signed() const noexcept { return is_signed_; }

  /// `interval` lies within the sequence.
  Sequence part(Interval interval) const noexcept {
    Sequence result = *this;
    result.data_ = static_cast<const char*>(data_) + interval.start * width_;
    result.size_ = interval.end - interval.start;
    return result;
  }

 private:
  const void* data_;
  std::size_t size_;
  std::uint8_t width_;
  bool is_signed_;
};

namespace detail {

/// A substring, as a string view of a string, a span of other integers, or a Sequence of a Sequence.
template <class Range>
auto part_of(const Range& range, Interval interval) {
  if constexpr (std::same_as<Range, Sequence>) {
    return range.part(interval);
  } else {
    const auto view = view_of(range);
    return decltype(view)(view.data() + interval.start, interval.end - interval.start);
  }
}

}  // namespace detail

/// The characters of a UTF-8 text, so that a function works on those and not on bytes. A byte that is not
/// part of a valid sequence becomes 0x110000 plus its value.
std::u32string decode_utf8(std::string_view text);
/// The inverse. Throws ArgumentError for a value that decode_utf8 never gives.
std::string encode_utf8(std::u32string_view characters);

}  // namespace sennit
