#include "frame/text.hpp"

#include <algorithm>
#include <cstring>

#include "frame/gil.hpp"

namespace sennit::python {
namespace {

constexpr const char* kTextTypes = "str or a bytes-like object";

bool starts_character(char byte) {
  return (byte & 0xC0) != 0x80;
}

char* encode_one(char32_t value, char* to) {
  if (value < 0x80) {
    *to = static_cast<char>(value);
    return to + 1;
  }
  const auto tail = [value](int shift) { return static_cast<char>(0x80 | (value >> shift & 0x3F)); };
  if (value < 0x800) {
    *to++ = static_cast<char>(0xC0 | value >> 6);
  } else {
    if (value < 0x10000) {
      *to++ = static_cast<char>(0xE0 | value >> 12);
    } else {
      *to++ = static_cast<char>(0xF0 | value >> 18);
      *to++ = tail(12);
    }
    *to++ = tail(6);
  }
  *to = tail(0);
  return to + 1;
}

/// Most of most texts is ASCII, so each block is first narrowed whole, in a loop that compiles to vector
/// instructions. Only if that lost bits is it encoded, from its first wide character to the next narrow one.
template <class Unit>
char* encode_units(std::span<const Unit> units, char* __restrict to) {
  constexpr std::size_t kBlock = 16;
  constexpr std::uint64_t kHighBits = ~(~std::uint64_t{0} / static_cast<Unit>(~Unit{0}) * 0x7F);
  const Unit* __restrict at = units.data();
  const Unit* const end = at + units.size();
  while (end - at >= static_cast<std::ptrdiff_t>(kBlock)) {
    char narrowed[kBlock];
    for (std::size_t i = 0; i < kBlock; ++i) narrowed[i] = static_cast<char>(at[i]);
    std::memcpy(to, narrowed, kBlock);
    std::uint64_t all = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kBlock; i += 8 / sizeof(Unit)) {
      std::uint64_t word = 0;
      std::memcpy(&word, at + i, 8);
      all |= word;
    }
    if ((all & kHighBits) == 0) {
      at += kBlock;
      to += kBlock;
      continue;
    }
    for (; *at < 0x80; ++at) ++to;
    do {
      to = encode_one(*at++, to);
    } while (at != end && *at >= 0x80);
  }
  while (at != end) to = encode_one(*at++, to);
  return to;
}

}  // namespace

std::u32string Units::code_points() const {
  return visit([](auto units) { return std::u32string(units.begin(), units.end()); });
}

char* Units::encode(char* to) const {
  if (is_utf8) return std::copy_n(data, size, to);
  return visit([to](auto units) { return encode_units(units, to); });
}

void Text::open(const char* name) {
  PyObject* object = owner_.ptr();
  if (PyUnicode_Check(object)) {
    if (PyUnicode_GetLength(object) < 0) nb::raise_python_error();  // Readies a legacy string.
    return read_str();
  }
  kind_ = TextKind::bytes;
  if (PyBytes_Check(object)) {
    units_ = {PyBytes_AS_STRING(object), static_cast<std::size_t>(PyBytes_GET_SIZE(object))};
    return;
  }
  if (PyObject_CheckBuffer(object) == 0) throw_wrong_type(name, kTextTypes, object);
  nb::object memory = checked(PyMemoryView_FromObject(object));
  const Py_buffer* view = PyMemoryView_GET_BUFFER(memory.ptr());
  // Offsets into wider items would not be the ones that the object's own slices count.
  if (view->itemsize != 1 || view->ndim == 0) {
    throw_wrong_type(name, "str or a buffer of single bytes (memoryview(...).cast('B') makes one)", object);
  }
  if (PyBuffer_IsContiguous(view, 'C') == 0) {
    owner_ = checked(PyBytes_FromObject(memory.ptr()));
    return open(name);
  }
  units_ = {view->len == 0 ? "" : static_cast<const char*>(view->buf), static_cast<std::size_t>(view->len)};
  owner_ = std::move(memory);
}

std::string_view Text::encoded() const {
  const auto* str = reinterpret_cast<const PyCompactUnicodeObject*>(owner_.ptr());
  if (!utf8_.is_valid()) {
    // Someone may have had CPython keep the UTF-8 already.
    if (str->utf8 != nullptr) return {str->utf8, static_cast<std::size_t>(str->utf8_length)};
    // The pages past the end are never touched, so the worst-case room costs nothing.
    nb::object utf8 = checked(PyBytes_FromStringAndSize(nullptr, units_.most_bytes()));
    char* const start = PyBytes_AS_STRING(utf8.ptr());
    char* end = start;
    {
      Unlocked unlocked(size() / 16);
      constexpr std::size_t kSlice = 1 << 22;
      for (std::size_t at = 0; at < size(); at += kSlice) {
        end = units_.slice(at, std::min(size(), at + kSlice)).encode(end);
        unlocked.check_signals();
      }
    }
    Py_SET_SIZE(reinterpret_cast<PyVarObject*>(utf8.ptr()), end - start);
    if (!utf8_.is_valid()) utf8_ = std::move(utf8);
  }
  return {PyBytes_AS_STRING(utf8_.ptr()), static_cast<std::size_t>(PyBytes_GET_SIZE(utf8_.ptr()))};
}

void Text::throw_mixed(TextKind kind, std::string_view name, std::string_view other_name) {
  const bool is_str = kind == TextKind::str;
  const std::string message = "cannot mix str and bytes: got " + std::string(is_str ? "str" : "bytes") +
                              " for " + std::string(name) + " and " + (is_str ? "bytes" : "str") + " for " +
                              std::string(other_name) + "; encode one or decode the other";
  throw nb::type_error(message.c_str());
}

nb::object Text::slice(std::size_t start, std::size_t end) const {
  if (is_str()) return checked(PyUnicode_Substring(owner_.ptr(), start, end));
  return make_text(units_.slice(start, end).raw(), TextKind::bytes);
}

nb::object items_of(nb::handle iterable, const char* name) {
  PyObject* object = iterable.ptr();
  const bool is_text = PyUnicode_Check(object) || PyBytes_Check(object) || PyByteArray_Check(object) ||
                       PyMemoryView_Check(object);
  if (is_text || (Py_TYPE(object)->tp_iter == nullptr && PySequence_Check(object) == 0))
    throw_wrong_type(name, "a list or other iterable of strings", iterable);
  return checked(PySequence_Tuple(object));
}

Texts::Texts(nb::handle iterable, const char* name) {
  const nb::object tuple = items_of(iterable, name);
  const auto size = static_cast<std::size_t>(PyTuple_GET_SIZE(tuple.ptr()));
  auto items = std::make_shared<Items>();
  items->texts.reserve(size);
  items->views.reserve(size);
  const auto label = [name](std::size_t i) { return std::string(name) + "[" + std::to_string(i) + "]"; };
  for (std::size_t i = 0; i < size; ++i) {
    PyObject* item = PyTuple_GET_ITEM(tuple.ptr(), i);
    const bool is_plain = PyUnicode_Check(item) || PyBytes_Check(item);
    const Text& text = items->texts.emplace_back(item, is_plain ? name : label(i).c_str());
    if (i == 0) kind_ = text.kind();
    if (text.kind() != kind_) Text::throw_mixed(text.kind(), label(i), label(0));
    total_bytes_ += items->views.emplace_back(text.bytes()).size();
    if (i % 65536 == 65535 && PyErr_CheckSignals() != 0) nb::raise_python_error();
  }
  items_ = std::move(items);
}

std::size_t count_characters(std::string_view utf8) {
  // A continuation byte has its top bit set and the next one clear. The product sums a word's flags.
  constexpr std::uint64_t kOnes = 0x0101010101010101;
  std::size_t count = 0;
  std::size_t at = 0;
  for (; at + 8 <= utf8.size(); at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, utf8.data() + at, 8);
    count += ((~word >> 7 | word >> 6) & kOnes) * kOnes >> 56;
  }
  for (; at < utf8.size(); ++at) count += starts_character(utf8[at]) ? 1 : 0;
  return count;
}

std::size_t Offsets::move_to_byte(std::size_t byte) {
  if (byte >= byte_) {
    index_ += count_characters(bytes_.substr(byte_, byte - byte_));
  } else {
    index_ -= count_characters(bytes_.substr(byte, byte_ - byte));
  }
  byte_ = byte;
  return index_;
}

std::size_t Offsets::byte(std::size_t index) {
  if (!converts_) return std::min(index, bytes_.size());
  // A character takes at least one byte, so neither kind of step goes too far.
  while (index_ > index) move_to_byte(byte_ - (index_ - index));
  while (index_ < index && byte_ < bytes_.size())
    move_to_byte(byte_ + std::min(index - index_, bytes_.size() - byte_));
  while (byte_ < bytes_.size() && !starts_character(bytes_[byte_])) ++byte_;
  return byte_;
}

nb::object make_text(std::string_view bytes, TextKind kind) {
  if (kind == TextKind::bytes) return checked(PyBytes_FromStringAndSize(bytes.data(), std::ssize(bytes)));
  return checked(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "surrogatepass"));
}

std::string_view to_name(nb::handle value, const char* name) {
  if (!PyUnicode_Check(value.ptr())) throw_wrong_type(name, "a str", value);
  Py_ssize_t size = 0;
  const char* data = PyUnicode_AsUTF8AndSize(value.ptr(), &size);
  if (data == nullptr) nb::raise_python_error();
  return {data, static_cast<std::size_t>(size)};
}

}  // namespace sennit::python
