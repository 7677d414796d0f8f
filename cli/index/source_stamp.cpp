#include "index/source_stamp.hpp"

#include <array>
#include <charconv>
#include <filesystem>

namespace sennit::cli {
namespace {

constexpr std::array<std::uint32_t, 256> kCrcOfByte = [] {
  constexpr std::uint32_t kReversedPolynomial = 0xEDB88320;
  std::array<std::uint32_t, 256> table = {};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t crc = byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc % 2 == 1 ? kReversedPolynomial : 0);
    table[byte] = crc;
  }
  return table;
}();

}  // namespace

// zlib is loaded only for packed files, and a byte at a time is still far faster than sorting.
std::uint32_t extend_crc32(std::uint32_t crc, std::string_view bytes) {
  crc = ~crc;
  for (const char byte : bytes) crc = crc >> 8 ^ kCrcOfByte[(crc ^ static_cast<unsigned char>(byte)) % 256];
  return ~crc;
}

SourceStamp SourceStamp::of(const std::string& name, const InputOptions& options) {
  std::error_code unknown;
  const std::string folder = name.starts_with('/') ? "" : std::filesystem::current_path(unknown).string();
  return {.raw = options.raw, .encoding = options.encoding, .folder = folder};
}

std::optional<SourceStamp> SourceStamp::parse(std::string_view annotation) {
  const auto take_word = [&] {
    const std::string_view word = annotation.substr(0, annotation.find(' '));
    annotation.remove_prefix(std::min(annotation.size(), word.size() + 1));
    return word;
  };
  const auto take_number = [&](auto& number) {
    const std::string_view word = take_word();
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
    return error == std::errc() && end == word.data() + word.size();
  };
  SourceStamp stamp;
  if (take_word() != "crc32" || !take_number(stamp.crc) || !take_number(stamp.start) ||
      !take_number(stamp.size))
    return std::nullopt;
  const std::string_view reading = take_word();
  stamp.raw = reading == "raw";
  if (!stamp.raw && reading != "-") stamp.encoding = reading;
  stamp.folder = annotation;
  return stamp;
}

std::string SourceStamp::text() const {
  std::string text = "crc32 ";
  for (const std::uint64_t number : {std::uint64_t{crc}, start, size})
    text.append(std::to_string(number)) += ' ';
  const std::string_view named = encoding.empty() ? "-" : std::string_view(encoding);
  return text.append(raw ? "raw" : named).append(" ").append(folder);
}

}  // namespace sennit::cli
