// The stages that input passes through. Each reads from the one before: file, archive, encoding.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace sennit::cli {

class Source {
 public:
  virtual ~Source() = default;

  /// Stores up to `capacity` > 0 bytes and returns their number, 0 at the end. Waits only if it has none.
  virtual std::size_t read(char* to, std::size_t capacity) = 0;
};

/// A source whose next bytes can be looked at before they are taken.
class Lookahead final : public Source {
 public:
  explicit Lookahead(std::unique_ptr<Source> source) : source_(std::move(source)) {}

  std::size_t read(char* to, std::size_t capacity) override;

  /// What has been fetched and not yet taken.
  std::string_view bytes() const { return std::string_view(buffer_).substr(start_); }
  void take(std::size_t count) { start_ += count; }
  /// Adds up to `limit` bytes to bytes(). Returns false at the end.
  bool fetch(std::size_t limit = std::size_t{64} << 10);
  /// Fetches only while the answer is open, so that a short first line on a pipe is not held back.
  bool starts_with(std::string_view prefix);

 private:
  std::unique_ptr<Source> source_;
  std::string buffer_;
  std::size_t start_ = 0;
  bool ended_ = false;
};

/// zlib's way to ask for a gzip header and the largest window.
inline constexpr int kGzipWindowBits = 16 + 15;

/// These throw FormatError, which speaks of `name`, for an archive that is cut off or damaged.
std::unique_ptr<Source> gzip_source(std::unique_ptr<Lookahead> archive, std::string name);
std::unique_ptr<Source> zstd_source(std::unique_ptr<Lookahead> archive, std::string name);

}  // namespace sennit::cli
