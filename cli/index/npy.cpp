// The file is a signature, two bytes of version, the header's size (16 bits in version 1, then 32), the
// header, and the array's bytes. The header is a Python dict with the keys descr, fortran_order and shape.
#include "index/npy.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

namespace sennit::cli {
namespace {

struct NpyLayout {
  std::string type;  ///< Such as "<u2": byte order, kind and width.
  bool is_column_major = false;
  std::vector<std::uint64_t> shape;
};

class NpyHeaderParser {
 public:
  explicit NpyHeaderParser(std::string_view text) : rest_(text) {}

  /// Nothing if the header is damaged.
  std::optional<NpyLayout> parse() {
    if (!accept("{")) return std::nullopt;
    NpyLayout layout;
    bool has_order = false;
    bool has_shape = false;
    while (!accept("}")) {
      const std::string_view key = read_quoted();
      if (!accept(":")) return std::nullopt;
      if (key == "descr") {
        if (accept("[")) return NpyLayout{"records", false, {}};
        layout.type = read_quoted();
      } else if (key == "fortran_order") {
        layout.is_column_major = accept("True");
        has_order = layout.is_column_major || accept("False");
      } else if (key == "shape" && !has_shape && read_shape(layout.shape)) {
        has_shape = true;
      } else {
        return std::nullopt;
      }
      accept(",");
    }
    if (layout.type.empty() || !has_order || !has_shape) return std::nullopt;
    return layout;
  }

 private:
  bool accept(std::string_view text) {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\n")));
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  std::string_view read_quoted() {
    for (const std::string_view quote : {"'", "\""}) {
      if (!accept(quote)) continue;
      const std::string_view text = rest_.substr(0, rest_.find(quote));
      rest_.remove_prefix(std::min(rest_.size(), text.size() + 1));
      return text;
    }
    return {};
  }

  bool read_shape(std::vector<std::uint64_t>& shape) {
    if (!accept("(")) return false;
    while (!accept(")")) {
      const auto [end, error] =
          std::from_chars(rest_.data(), rest_.data() + rest_.size(), shape.emplace_back());
      if (error != std::errc()) return false;
      rest_.remove_prefix(end - rest_.data());
      accept("L");  // From Python 2.
      accept(",");
    }
    return true;
  }

  std::string_view rest_;
};

std::uint64_t unsigned_of(std::string_view bytes, bool is_big_endian) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    value = value << 8 | static_cast<unsigned char>(bytes[is_big_endian ? i : bytes.size() - 1 - i]);
  return value;
}

class NpyReader {
 public:
  NpyReader(ByteStream& bytes, std::string_view name) : bytes_(bytes), source_{name} {}

  void read(DocumentSink& sink) {
    const NpyLayout layout = read_header();
    take_type(layout.type);
    const std::vector<std::uint64_t>& shape = layout.shape;
    if (shape.empty() || shape.size() > 2)
      fail("the array has " + std::to_string(shape.size()) + " dimensions; tokens need 1 or 2");
    const std::uint64_t rows = shape.size() == 2 ? shape[0] : 1;
    // No bytes stand behind empty rows, so a tiny file could claim any number of them.
    if (rows > 1 && shape.back() == 0) fail("the array's rows are empty");
    if (layout.is_column_major && rows > 1 && shape.back() > 1)
      fail("the array is in Fortran order; save numpy.ascontiguousarray of it");
    for (std::uint64_t row = 0; row < rows; ++row) {
      source_.line = shape.size() == 2 ? row + 1 : 0;
      sink.start(source_);
      read_row(shape.back(), sink);
    }
    source_.line = 0;
    if (!bytes_.ahead().empty()) fail("more bytes follow the array; save each array in a file of its own");
  }

 private:
  NpyLayout read_header() {
    // An array of integers needs about a hundred bytes.
    constexpr std::size_t kMostHeader = std::size_t{1} << 16;
    if (!bytes_.accept(kNpySignature)) fail("not a .npy file");
    const auto version = static_cast<unsigned char>(take(2)[0]);
    if (version < 1 || version > 3) fail("version " + std::to_string(version) + " of .npy is not known");
    const std::uint64_t size = unsigned_of(take(version == 1 ? 2 : 4), false);
    const std::optional<NpyLayout> layout =
        size < kMostHeader ? NpyHeaderParser(take(size)).parse() : std::nullopt;
    if (!layout) fail("the header of the .npy file is damaged");
    return *layout;
  }

  void take_type(const std::string& type) {
    const auto is_one_of = [&](std::size_t at, std::string_view letters) {
      return letters.find(type[at]) != std::string_view::npos;
    };
    if (type.size() != 3 || !is_one_of(0, "<>|") || !is_one_of(1, "iu") || !is_one_of(2, "1248"))
      fail("the array holds '" + type + "', and tokens are integers");
    is_big_endian_ = type[0] == '>';
    width_ = type[2] - '0';
    const std::size_t value_bits = 8 * width_ - (type[1] == 'i' ? 1 : 0);
    too_large_ = std::uint64_t{1} << std::min<std::size_t>(value_bits, 32);
  }

  void read_row(std::uint64_t left, DocumentSink& sink) {
    constexpr std::uint64_t kPiece = 2048;
    do {
      tokens_.resize(std::min(left, kPiece));
      const std::string_view stored = take(tokens_.size() * width_);
      for (std::size_t i = 0; i < tokens_.size(); ++i) {
        const std::uint64_t token = unsigned_of({&stored[i * width_], width_}, is_big_endian_);
        if (token >= too_large_) fail("a token is negative or over 4294967295");
        tokens_[i] = static_cast<std::uint32_t>(token);
      }
      sink.extend_tokens(tokens_, width_ <= 2 ? 16 : 32);
      left -= tokens_.size();
    } while (left != 0);
  }

  std::string_view take(std::size_t count) {
    if (bytes_.ahead(count).size() < count) fail("the .npy file is cut off");
    return bytes_.take(count);
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw FormatError(name_of(source_) + ": " + problem);
  }

  ByteStream& bytes_;
  DocumentSource source_;
  bool is_big_endian_ = false;
  std::size_t width_ = 0;
  std::uint64_t too_large_ = 0;  ///< As stored, which a negative number is too.
  std::vector<std::uint32_t> tokens_;
};

}  // namespace

void read_npy(ByteStream& bytes, std::string_view name, DocumentSink& sink) {
  NpyReader(bytes, name).read(sink);
}

}  // namespace sennit::cli
