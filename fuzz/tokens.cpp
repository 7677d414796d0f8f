// Tokens in .npy files and in patterns: any array comes back, and anything else is read or refused.
#include "index/tokens.hpp"

#include "frame/files.hpp"
#include "index/npy.hpp"

namespace sennit::fuzz::tokens_target {
namespace {

using TokenRows = std::vector<std::vector<std::uint32_t>>;

struct NpyRows : cli::DocumentSink {
  void start(const DocumentSource& /*source*/) override { rows.emplace_back(); }
  void extend(std::string_view /*piece*/) override { fail("an array gives text"); }
  void extend_tokens(cli::TokenSpan piece, unsigned bits) override {
    for (const std::uint32_t token : piece) require(bits == 32 || token <= 0xFFFF, "a token is too wide");
    rows.back().insert(rows.back().end(), piece.begin(), piece.end());
  }

  TokenRows rows;
};

/// Nothing if it is refused.
std::optional<TokenRows> read_array(std::string_view file) {
  cli::Input input(as_file(file), {.encoding = "", .raw = true});
  cli::ByteStream stream(input);
  NpyRows sink;
  try {
    cli::read_npy(stream, "name", sink);
  } catch (const FormatError& error) {
    require(std::string_view(error.what()).starts_with("name:"), "the message does not name the file");
    return std::nullopt;
  }
  return sink.rows;
}

void append_integer(std::string& file, std::uint64_t value, std::size_t width, bool is_big_endian) {
  for (std::size_t i = 0; i < width; ++i)
    file += static_cast<char>(value >> 8 * (is_big_endian ? width - 1 - i : i));
}

void check_array(Bytes& bytes) {
  constexpr std::int64_t kValues[] = {0,     1,     127,   128,        255,         256, 32767,
                                      32768, 65535, 65536, 0xFFFFFFFF, 0x100000000, -1};
  const std::size_t width = std::size_t{1} << bytes.below(4);
  const bool is_signed = bytes.flag();
  const bool is_big_endian = bytes.flag();
  const std::size_t version = bytes.between(1, 3);
  const bool is_flat = bytes.flag();
  TokenRows rows(is_flat ? 1 : bytes.below(4));
  const std::size_t columns = (is_flat ? 0 : 1) + bytes.size(3000);
  const std::size_t choices = bytes.between(1, std::size(kValues));

  std::string header = "{'descr': '";
  header += {is_big_endian ? '>' : '<', is_signed ? 'i' : 'u', static_cast<char>('0' + width)};
  header.append("', 'fortran_order': False, 'shape': (")
      .append(is_flat ? "" : std::to_string(rows.size()) + ", ");
  header.append(std::to_string(columns)).append(is_flat ? ",), }" : "), }").append(bytes.size(64), ' ') +=
      '\n';
  std::string file(cli::kNpySignature);
  append_integer(file, version, 2, false);
  append_integer(file, header.size(), version == 1 ? 2 : 4, false);
  file += header;
  const std::size_t header_end = file.size();

  bool are_tokens = true;
  for (std::vector<std::uint32_t>& row : rows) {
    for (std::size_t column = 0; column < columns; ++column) {
      const std::uint64_t stored =
          static_cast<std::uint64_t>(kValues[bytes.below(choices)]) & ~std::uint64_t{0} >> (64 - 8 * width);
      are_tokens &= stored <= 0xFFFFFFFF && !(is_signed && stored >> (8 * width - 1) == 1);
      append_integer(file, stored, width, is_big_endian);
      row.push_back(static_cast<std::uint32_t>(stored));
    }
  }
  require(read_array(file) == (are_tokens ? std::optional(rows) : std::nullopt), "the array differs");

  if (bytes.flag()) {
    require(!read_array(file.substr(0, bytes.below(file.size()))), "a file that is cut off is taken");
  } else {
    constexpr std::string_view kDamage = "0159(),'\"[{}: LT\xFF";
    for (std::size_t left = bytes.between(1, 4); left > 0; --left)
      file[bytes.below(header_end)] = bytes.pick(kDamage);
    read_array(file);
  }
}

void check_pattern(Bytes& bytes) {
  const Alphabet pieces = {"0", "7", "42949", "67295", " ", ",", "[", "]", "-", "x"};
  const std::string text = bytes.text(12, bytes.alphabet(pieces));
  // What is taken must be the runs of digits.
  std::vector<std::uint64_t> runs;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto is_digit = [&](std::size_t at) { return text[at] >= '0' && text[at] <= '9'; };
    if (!is_digit(i)) continue;
    if (i == 0 || !is_digit(i - 1)) runs.push_back(0);
    runs.back() = std::min<std::uint64_t>(10 * runs.back() + (text[i] - '0'), std::uint64_t{1} << 32);
  }
  try {
    const std::vector<std::uint32_t> tokens = cli::parse_tokens(text);
    require(std::ranges::equal(tokens, runs) && text.find_first_of("-x") == text.npos,
            "a pattern is misread");
    require(cli::parse_tokens(cli::spell_tokens(tokens, ',')) == tokens, "a printed pattern is misread");
  } catch (const ArgumentError&) {
    require(text.find_first_of(",[]-x") != text.npos || std::ranges::count(runs, std::uint64_t{1} << 32) != 0,
            "plain ids are refused");
  }
}

void check(Bytes& bytes) {
  check_pattern(bytes);
  check_array(bytes);
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::tokens_target
