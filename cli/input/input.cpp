#include "input/input.hpp"

#include <algorithm>

#include "frame/output.hpp"
#include "input/encoding.hpp"
#include "input/unpack.hpp"

namespace sennit::cli {

/// Reads, and never maps: a mapped file that is truncated meanwhile would kill the process.
class FileSource final : public Source {
 public:
  explicit FileSource(const std::string& path, const os::Descriptor* folder = nullptr)
      : name_(input_name(path)),
        file_(path == "-"         ? os::Descriptor()
              : folder != nullptr ? os::open_to_read(*folder, path.c_str() + (path.rfind('/') + 1))
                                  : os::open_to_read(path)),
        descriptor_(path == "-" ? os::kStandardInput : file_.get()) {
    const std::optional<os::FileStatus> opened = descriptor_ < 0 ? std::nullopt : os::status(descriptor_);
    if (!opened) throw os::system_error(name_);
    status_ = *opened;
    require_not_output(status_, name_);
  }

  std::size_t read(char* to, std::size_t capacity) override {
    if (is_drained_) return 0;
    const std::optional<std::size_t> count = os::read_some(descriptor_, to, capacity);
    if (!count) throw os::system_error(name_);
    position_ += *count;
    // Saves one of the few system calls that a small file costs.
    is_drained_ = position_ == size() && *count < capacity;
    return *count;
  }

  std::optional<std::uint64_t> size() const {
    return status_.type == os::FileType::regular ? std::optional(status_.size) : std::nullopt;
  }
  std::uint64_t position() const { return position_; }
  int descriptor() const { return descriptor_; }
  const os::FileStatus& status() const { return status_; }

 private:
  std::string name_;
  os::Descriptor file_;
  int descriptor_;
  os::FileStatus status_ = {};
  std::uint64_t position_ = 0;
  bool is_drained_ = false;
};

namespace {

/// What the first bytes of an input are judged by.
constexpr std::size_t kSampleSize = 4096;
/// A file up to this size is read in one call, since copying it costs less than a second call.
constexpr std::size_t kSmallFile = std::size_t{32} << 10;
/// A log that was rotated twice has two. A file can be made to unpack to itself.
constexpr std::size_t kMostCompressions = 4;

}  // namespace

void check_input_flags(const InputOptions& options) {
  if (options.raw && !options.encoding.empty()) throw UsageError("--raw and --encoding exclude each other");
  if (options.raw && options.archives) throw UsageError("--raw and --archives exclude each other");
}

void declare_input(Arguments& arguments, InputOptions& options) {
  const auto set_encoding = [&](const std::string& name) {
    options.encoding = iconv_name(name);
    check_input_flags(options);
  };
  const auto set_raw = [&] {
    options.raw = true;
    check_input_flags(options);
  };
  arguments.option("--encoding", "NAME", set_encoding, "Read input in this encoding, such as cp1252")
      .suggest("cp1250 cp1251 cp1252 latin1 macroman koi8-r shift-jis gb18030 big5 euc-kr utf-16le utf-16be");
  arguments.flag("--raw", set_raw, "Read bytes as they are: no unpacking, decoding or tidying");
}

std::string input_name(const std::string& path) {
  return path == "-" ? "(standard input)" : path;
}

std::string code_page_hint(const std::string& name) {
  return name +
         ": the text is not UTF-8, so patterns beyond ASCII may be missed; name its encoding with --encoding "
         "(such as cp1252)";
}

Input::Input(const std::string& path, const InputOptions& options, const os::Descriptor* folder)
    : name_(input_name(path)) {
  auto file = std::make_unique<FileSource>(path, folder);
  file_ = file.get();
  if (options.raw) {
    text_ = std::move(file);
  } else {
    decode(unpack(std::move(file), options), options);
  }
}

Input::Input(std::unique_ptr<Source> member, std::string name, const Input& archive,
             const InputOptions& options)
    : name_(std::move(name)), is_member_(true), file_(archive.file_) {
  decode(unpack(std::move(member), options), options);
}

std::unique_ptr<Lookahead> Input::unpack(std::unique_ptr<Source> stored, const InputOptions& options) {
  auto bytes = std::make_unique<Lookahead>(std::move(stored));
  const std::uint64_t size = stored_size().value_or(0);
  bytes->fetch(size < kSmallFile ? std::max<std::size_t>(size + 1, kSampleSize) : kSampleSize);
  while (compression_at(*bytes) || is_at_skippable_frame(*bytes)) {
    if (format_.compressions.size() == kMostCompressions)
      throw FormatError(name_ + ": it is compressed more than " + std::to_string(kMostCompressions) +
                        " times over");
    auto unpacked = std::make_unique<UnpackingSource>(std::move(bytes), name_, options);
    format_.compressions.push_back(unpacked->compression());
    bytes = std::make_unique<Lookahead>(std::move(unpacked));
    bytes->fetch(kSampleSize);
  }

  // A pipe is judged by what has arrived, unless that may be the start of a tar header, and is no whole line.
  const auto has = [&](char byte) { return bytes->bytes().find(byte) != std::string_view::npos; };
  try {
    if (stored_size() || is_member_) {
      bytes->fill(kSampleSize);
    } else if (!options.has_nuls && has('\0') && !has('\n')) {
      bytes->fill(kTarHeaderSize);
    }
  } catch (const FormatError&) {  // NOLINT(bugprone-empty-catch)
    // It is thrown again once the text before it has been read.
  }

  packed_format_ = packed_format_at(*bytes);
  if (packed_format_ == nullptr || options.packed == InputOptions::Packed::leave_to_caller) return bytes;
  const std::string message = describe_unread(name_, *packed_format_, false);
  if (options.packed == InputOptions::Packed::refuse) throw FormatError(message);
  warn("warning: " + message);
  return bytes;
}

void Input::decode(std::unique_ptr<Lookahead> bytes, const InputOptions& options) {
  // The small integers of a NumPy array would pass for UTF-16.
  const bool is_array = bytes->starts_with({"\x93NUMPY?\0", 8});
  if (!options.decodes || is_array ||
      (options.archives && packed_format_ != nullptr && packed_format_->is_archive)) {
    text_ = std::move(bytes);
    return;
  }
  const std::string marked = take_byte_order_mark(*bytes);
  format_.byte_order_mark = !marked.empty();
  if (format_.byte_order_mark) {
    format_.encoding = marked == "UTF-8" ? "" : marked;
  } else {
    const bool may_guess = options.encoding.empty() && !options.has_nuls;
    format_.encoding = may_guess ? guess_utf16(bytes->bytes().substr(0, kSampleSize)) : options.encoding;
  }
  if (format_.encoding.empty()) {
    text_ = std::move(bytes);
  } else {
    auto decoder =
        std::make_unique<DecodingSource>(std::move(bytes), format_.encoding, options.strict, name_);
    decoder_ = decoder.get();
    text_ = std::move(decoder);
  }
}

Format Input::format() const {
  Format format = format_;
  if (decoder_ != nullptr && decoder_->found_utf8()) format.encoding.clear();
  return format;
}

std::optional<std::uint64_t> Input::stored_size() const {
  return file_->size();
}

std::uint64_t Input::stored_position() const {
  return file_->position();
}

const os::FileStatus& Input::status() const {
  return file_->status();
}

int Input::descriptor() const {
  return file_->descriptor();
}

const PackedFormat* stored_format(const std::string& path) {
  Lookahead bytes(std::make_unique<FileSource>(path));
  return packed_format_at(bytes);
}

std::string read_all(Input& input) {
  constexpr std::size_t kStep = std::size_t{256} << 10;
  std::string text;
  text.reserve(input.stored_size().value_or(0) + 1);
  std::size_t size = 0;
  while (true) {
    // Growing by steps keeps the bytes that resize() clears in the cache until they are overwritten.
    if (size == text.size())
      text.resize(size < text.capacity() ? std::min(text.capacity(), size + kStep) : size + kStep);
    const std::size_t count = input.read(text.data() + size, text.size() - size);
    if (count == 0) break;
    size += count;
  }
  text.resize(size);
  return text;
}

std::string read_all(const std::string& path, const InputOptions& options) {
  Input input(path, options);
  return read_all(input);
}

}  // namespace sennit::cli
