#include "frame/output.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdio>

#include "frame/progress.hpp"

namespace sennit::cli {
namespace {

/// Returns false, with errno set, on failure.
bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd waiting = {descriptor, POLLOUT, 0};
      ::poll(&waiting, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

std::optional<std::pair<std::uint64_t, std::uint64_t>> regular_file(int descriptor) {
  struct stat status = {};
  if (::fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return std::pair(status.st_dev, status.st_ino);
}

}  // namespace

IoError system_error(const std::string& context) {
  return {context, std::error_code(errno, std::generic_category())};
}

void append_number(std::string& text, std::uint64_t number) {
  std::array<char, 20> digits;
  text.append(digits.data(),
              std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr - digits.data());
}

std::string fixed(double number, int decimals) {
  std::string text(std::snprintf(nullptr, 0, "%.*f", decimals, number), '\0');
  std::snprintf(text.data(), text.size() + 1, "%.*f", decimals, number);
  return text;
}

Output::Output(int descriptor, std::string name)
    : descriptor_(descriptor), name_(std::move(name)), file_(regular_file(descriptor)) {}

void Output::flush() {
  write_through({});
}

void Output::write_through(std::string_view text) {
  if (buffer_.empty() && text.empty()) return;
  if (descriptor_ == STDOUT_FILENO && !file_) Progress::make_way_for_output();
  const bool written = write_all(descriptor_, buffer_) && write_all(descriptor_, text);
  buffer_.clear();
  if (written) return;
  if (errno == EPIPE) ::_exit(128 + SIGPIPE);  // The parent had the signal ignored or blocked.
  throw system_error("cannot write to " + name_);
}

bool Output::is_terminal() const {
  return ::isatty(descriptor_) != 0;
}

bool Output::writes_to(int descriptor) const {
  return file_ && file_ == regular_file(descriptor);
}

Output& standard_output() {
  static Output output(STDOUT_FILENO, "standard output");
  return output;
}

void warn(std::string_view message) {
  Progress::erase();
  write_to_stderr("sennit: " + std::string(message) + "\n");
}

void write_to_stderr(std::string_view text) {
  write_all(STDERR_FILENO, text);
}

}  // namespace sennit::cli
