// Text arguments: a str, in whichever width CPython stores it, or any contiguous buffer.
//
// The library reads UTF-8. A lone surrogate is given the three bytes that its number would have
// ("surrogatepass"), which is right for every exact comparison. The library takes them for three bad
// characters, so work that counts characters should read units() instead.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frame/module.hpp"

namespace sennit::python {

/// Which of Python's two kinds of string. `any` is that of an empty collection.
enum class TextKind : std::uint8_t { any, str, bytes };

/// Code points stored in 1, 2 or 4 bytes each, or the bytes of a buffer. Needs no GIL.
struct Units {
  const char* data = nullptr;
  std::size_t size = 0;
  std::uint8_t width = 1;
  bool is_utf8 = true;  ///< As they stand: a buffer, or a str that is all ASCII.

  std::string_view raw() const { return {data, size * width}; }
  Units slice(std::size_t start, std::size_t end) const {
    return {data + start * width, end - start, width, is_utf8};
  }

  /// Calls visit with a std::span of const uint8_t, char16_t or char32_t.
  template <class Visit>
  decltype(auto) visit(Visit&& visit) const {
    if (width == 1) return visit(std::span(reinterpret_cast<const std::uint8_t*>(data), size));
    if (width == 2) return visit(std::span(reinterpret_cast<const char16_t*>(data), size));
    return visit(std::span(reinterpret_cast<const char32_t*>(data), size));
  }

  std::u32string code_points() const;
  /// The room that encode needs.
  std::size_t most_bytes() const { return is_utf8 ? size : size * (width == 4 ? 4 : width + 1); }
  /// Writes UTF-8 and returns its end.
  char* encode(char* to) const;
};

/// Keeps its object alive, and a buffer locked against resizing. Make, copy and destroy it with the GIL.
class Text {
 public:
  /// Copies nothing. Throws TypeError, which calls the argument `name`.
  explicit Text(nb::handle object, const char* name = "text") : owner_(nb::borrow(object)) {
    if (!PyUnicode_Check(object.ptr()) || !PyUnicode_IS_COMPACT(object.ptr())) {
      open(name);
      return;
    }
    read_str();
  }

  TextKind kind() const { return kind_; }
  bool is_str() const { return kind_ == TextKind::str; }
  /// What len() gives.
  std::size_t size() const { return units_.size; }
  const Units& units() const { return units_; }

  /// The bytes of a buffer, or the UTF-8 of a str. Only a str that is not ASCII is copied, on the first
  /// call, which needs the GIL; the str itself does not grow.
  std::string_view bytes() const { return units_.is_utf8 ? units_.raw() : encoded(); }

  /// Throws a TypeError that says so, unless this text is of the same kind as what is called `other_name`.
  void require(TextKind other, const char* name, const char* other_name) const {
    if (other != kind_ && other != TextKind::any) throw_mixed(kind_, name, other_name);
  }
  [[noreturn]] static void throw_mixed(TextKind kind, std::string_view name, std::string_view other_name);

  /// text[start:end], in Python's units, as str or bytes.
  nb::object slice(std::size_t start, std::size_t end) const;

 private:
  void read_str() {
    PyObject* str = owner_.ptr();
    units_ = {static_cast<const char*>(PyUnicode_DATA(str)),
              static_cast<std::size_t>(PyUnicode_GET_LENGTH(str)),
              static_cast<std::uint8_t>(PyUnicode_KIND(str)), PyUnicode_IS_ASCII(str) != 0};
  }
  void open(const char* name);
  std::string_view encoded() const;

  nb::object owner_;
  Units units_;
  TextKind kind_ = TextKind::str;
  mutable nb::object utf8_;
};

/// A tuple of what `iterable` yields. Throws TypeError for a lone str or buffer.
nb::object items_of(nb::handle iterable, const char* name);

/// An iterable of texts of one kind, each as Text::bytes gives it. Copies are cheap, and share the texts.
class Texts {
 public:
  /// Throws TypeError for a lone str or buffer, for an item that is no text, and for mixed kinds.
  explicit Texts(nb::handle iterable, const char* name);

  TextKind kind() const { return kind_; }
  std::size_t size() const { return views().size(); }
  std::span<const std::string_view> views() const { return items_->views; }
  const Text& operator[](std::size_t i) const { return items_->texts[i]; }
  std::size_t total_bytes() const { return total_bytes_; }

  void require(TextKind other, const char* name, const char* other_name) const {
    if (other != kind_ && other != TextKind::any && kind_ != TextKind::any)
      Text::throw_mixed(kind_, name, other_name);
  }

 private:
  struct Items {
    std::vector<Text> texts;
    std::vector<std::string_view> views;
  };

  std::shared_ptr<const Items> items_;
  TextKind kind_ = TextKind::any;
  std::size_t total_bytes_ = 0;
};

/// The bytes of `utf8` that start a character.
std::size_t count_characters(std::string_view utf8);

/// Converts between offsets in Text::bytes and Python's. Each call costs the distance from the one before,
/// so ask in roughly ascending order. Needs no GIL once made.
class Offsets {
 public:
  explicit Offsets(const Text& text) : Offsets(text.bytes(), !text.units().is_utf8) {}
  Offsets(std::string_view bytes, bool counts_characters) : bytes_(bytes), converts_(counts_characters) {}

  /// The number of characters that start before `byte`.
  std::size_t index(std::size_t byte) { return converts_ ? move_to_byte(byte) : byte; }
  /// Where the character `index` starts, or the size if there is none.
  std::size_t byte(std::size_t index);

 private:
  std::size_t move_to_byte(std::size_t byte);

  std::string_view bytes_;
  bool converts_;
  std::size_t byte_ = 0;
  std::size_t index_ = 0;
};

/// A new bytes, or a str decoded from what Text::bytes would give. `any` makes a str.
nb::object make_text(std::string_view bytes, TextKind kind);

/// The value of an option such as kind="longest". Throws TypeError unless it is a str.
std::string_view to_name(nb::handle value, const char* name);

}  // namespace sennit::python
