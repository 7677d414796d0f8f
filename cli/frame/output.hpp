// Buffered output that notices failure: a full disk throws IoError, and a closed pipe ends the
// process without a word, by SIGPIPE, as it ends grep.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "os/file.hpp"

namespace sennit::cli {

namespace os = detail::os;

void append_number(std::string& text, std::uint64_t number);
/// `number` with `decimals` digits after the point.
std::string fixed(double number, int decimals);

/// For one thread at a time. What is not flushed is dropped on destruction.
class Output {
 public:
  /// Does not own `descriptor`. Errors speak of `name`.
  Output(int descriptor, std::string name);

  Output& operator<<(std::string_view text) {
    if (buffer_.size() + text.size() < kCapacity) {
      buffer_ += text;
    } else {
      write_through(text);
    }
    return *this;
  }
  Output& operator<<(char letter) { return *this << std::string_view(&letter, 1); }
  template <std::integral Integer>
  Output& operator<<(Integer number) {
    return *this << std::to_string(number);
  }
  /// Use fixed().
  Output& operator<<(double number) = delete;

  void flush();
  bool is_terminal() const { return os::is_terminal(descriptor_); }
  /// Whether `input` is the regular file that this writes, which would then grow for ever.
  bool writes_to(const os::FileStatus& input) const {
    return file_ && is_file() && file_->identity == input.identity;
  }

 private:
  static constexpr std::size_t kCapacity = std::size_t{64} << 10;

  bool is_file() const { return file_ && file_->type == os::FileType::regular; }
  void write_through(std::string_view text);

  int descriptor_;
  std::string name_;
  std::string buffer_;
  std::optional<os::FileStatus> file_;
};

Output& standard_output();

/// Notes the file that this run will replace, if there is one yet. Call it before any thread starts.
void protect_output(const std::string& path);
/// Throws ArgumentError if `input`, called `name`, is that file, by whatever path or link.
void require_not_output(const os::FileStatus& input, const std::string& name);
/// Likewise if it is the file that standard output writes.
void require_not_standard_output(const os::FileStatus& input, const std::string& name);

/// "sennit VERSION (SIMD LEVEL)".
void print_version();

/// Prints "sennit: MESSAGE" on stderr. Any thread may call it.
void warn(std::string_view message);
void write_to_stderr(std::string_view text);

}  // namespace sennit::cli
