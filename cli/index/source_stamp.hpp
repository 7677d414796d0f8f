// What an index keeps about a source of JSON Lines, to read it again and to tell whether it has changed.
// docs/corpora.md gives the format, which sennit.dask writes too.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "input/input.hpp"

namespace sennit::cli {

/// The CRC-32 of gzip, carried on over `bytes`; that of no bytes is 0.
std::uint32_t extend_crc32(std::uint32_t crc, std::string_view bytes);

struct SourceStamp {
  /// A stretch of the source as it was read: unpacked, and in UTF-8.
  std::uint64_t start = 0;
  std::uint64_t size = 0;
  std::uint32_t crc = 0;
  bool raw = false;
  std::string encoding = {};
  /// Where the source's name starts from, if it is relative.
  std::string folder = {};

  /// For a source that is about to be read with `options`, from the current folder.
  static SourceStamp of(const std::string& name, const InputOptions& options);
  /// Nothing for an annotation of another kind.
  static std::optional<SourceStamp> parse(std::string_view annotation);
  std::string text() const;

  void extend(std::string_view bytes) {
    size += bytes.size();
    crc = extend_crc32(crc, bytes);
  }

  friend bool operator==(const SourceStamp&, const SourceStamp&) = default;
};

}  // namespace sennit::cli
