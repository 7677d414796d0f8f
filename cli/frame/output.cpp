#include "frame/output.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>

#include "frame/progress.hpp"
#include "os/mapping_watch.hpp"
#include "os/process.hpp"
#include "sennit/version.hpp"

namespace sennit::cli {

namespace {

std::optional<os::FileStatus> replaced_file;

}  // namespace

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
    : descriptor_(descriptor), name_(std::move(name)), file_(os::status(descriptor)) {}

void Output::flush() {
  write_through({});
}

void Output::write_through(std::string_view text) {
  if (buffer_.empty() && text.empty()) return;
  if (descriptor_ == os::kStandardOutput && !is_file()) Progress::make_way_for_output();
  os::check_mapped_files();
  const bool written = os::write_all(descriptor_, buffer_) && os::write_all(descriptor_, text);
  buffer_.clear();
  if (written) return;
  if (errno == EPIPE) os::exit_for_closed_pipe();
  throw os::system_error("cannot write to " + name_);
}

Output& standard_output() {
  static Output output(os::kStandardOutput, "standard output");
  return output;
}

void protect_output(const std::string& path) {
  replaced_file = os::status(path);
}

void require_not_output(const os::FileStatus& input, const std::string& name) {
  if (replaced_file && input.type == os::FileType::regular && input.identity == replaced_file->identity)
    throw ArgumentError(name + ": input file is also the output; give -o another name");
}

void require_not_standard_output(const os::FileStatus& input, const std::string& name) {
  if (standard_output().writes_to(input)) throw ArgumentError(name + ": input file is also the output");
}

void print_version() {
  const std::string_view level = simd_level();
  standard_output() << "sennit " << version() << " (" << level << ")\n";
}

void warn(std::string_view message) {
  Progress::erase();
  write_to_stderr("sennit: " + std::string(message) + "\n");
}

void write_to_stderr(std::string_view text) {
  os::write_all(os::kStandardError, text);
}

}  // namespace sennit::cli
