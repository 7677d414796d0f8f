#include "input/utf8.hpp"

#include <utf8proc.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

namespace sennit::cli {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

std::string normalized(std::string_view text, utf8proc_option_t form) {
  if (is_ascii(text)) return std::string(text);
  utf8proc_uint8_t* result = nullptr;
  const auto options = static_cast<utf8proc_option_t>(form | UTF8PROC_STABLE);
  const utf8proc_ssize_t size = utf8proc_map(bytes_of(text), std::ssize(text), &result, options);
  const std::unique_ptr<void, decltype(&std::free)> owner(result, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(result), size);
}

}  // namespace

std::size_t ascii_prefix(std::string_view text) {
  std::size_t at = 0;
  for (std::array<std::uint64_t, 4> words; at + sizeof words <= text.size(); at += sizeof words) {
    std::memcpy(words.data(), text.data() + at, sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) != 0) break;
  }
  while (at < text.size() && bytes_of(text)[at] < 0x80) ++at;
  return at;
}

std::size_t valid_utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    utf8proc_int32_t character = 0;
    const utf8proc_ssize_t length = *bytes_of(rest) < 0x80
                                        ? static_cast<utf8proc_ssize_t>(ascii_prefix(rest))
                                        : utf8proc_iterate(bytes_of(rest), std::ssize(rest), &character);
    if (length < 0) break;
    at += length;
  }
  return at;
}

std::string composed(std::string_view text) {
  return normalized(text, UTF8PROC_COMPOSE);
}

std::string decomposed(std::string_view text) {
  return normalized(text, UTF8PROC_DECOMPOSE);
}

}  // namespace sennit::cli
