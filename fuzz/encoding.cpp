// Archives and encodings: what replace --in-place would store reads back as the same text, in reads of any
// size. A cut-off archive is an error, and so is damage to it unless the text is unharmed.
#include "frame/files.hpp"
#include "frame/utf8.hpp"
#include "replace/text_writer.hpp"

namespace sennit::fuzz::encoding_target {
namespace {

using cli::Compression;

struct Encoding {
  std::string name;
  bool is_marked;
  /// In a code page no run of them is UTF-8, which would overrule the encoding's name.
  Alphabet letters;
};

const Alphabet kUnicode = {"a", "\n", "\r\n", "é", "ж", "東", "🍵", "\uFEFF", "\uFFFD", "word "};
const Encoding kEncodings[] = {
    {"", true, kUnicode},
    {"UTF-16LE", true, kUnicode},
    {"UTF-16BE", true, kUnicode},
    {"UTF-32LE", true, kUnicode},
    {"UTF-32BE", true, kUnicode},
    {"CP1252", false, {"a", "\n", "é", "ü", "word "}},
    {"CP1251", false, {"a", "\n", "ж", "чай", "word "}},
    {"SHIFT-JIS", false, {"a", "\n", "東", "か", "\\", "~", "word "}},
    {"ISO-2022-JP", false, {"a", "\n", "東", "か", "word "}},
};
const std::vector<Compression> kCompressions[] = {{},
                                                  {},
                                                  {},
                                                  {Compression::gzip},
                                                  {Compression::bgzf},
                                                  {Compression::zstd},
                                                  {Compression::xz},
                                                  {Compression::bzip2},
                                                  {Compression::lz4},
                                                  {Compression::gzip, Compression::zstd}};

std::string stored(std::string_view text, const cli::Format& format, std::size_t step) {
  std::string file;
  cli::TextWriter writer([&](std::string_view bytes) { file += bytes; }, format, "text");
  for (std::size_t at = 0; at < text.size(); at += step) writer.write(text.substr(at, step));
  writer.finish();
  return file;
}

/// Nothing if the file is refused.
std::optional<std::string> read_back(std::string_view file, const cli::InputOptions& options,
                                     std::size_t step) {
  try {
    cli::Input input(as_file(file), options);
    std::string text;
    std::vector<char> chunk(step);
    while (const std::size_t count = input.read(chunk.data(), step)) text.append(chunk.data(), count);
    return text;
  } catch (const FormatError&) {
    return {};
  }
}

void check(Bytes& bytes) {
  const Encoding& encoding = bytes.pick(kEncodings);
  const cli::Format format = {bytes.pick(kCompressions), encoding.name, encoding.is_marked};
  const std::size_t step = 1 + bytes.size(70'000);
  const std::string text = bytes.text(step < 64 ? 500 : 40'000, encoding.letters);
  cli::InputOptions options;
  options.encoding = encoding.is_marked ? "" : encoding.name;
  options.strict = true;
  std::string file = stored(text, format, step);
  require(read_back(file, options, step) == text, "the text changed in " + encoding.name);
  if (file.size() <= 10) return;

  // The first ten bytes say what the file is.
  const std::size_t at = bytes.between(10, file.size() - 1);
  const bool is_archive = !format.compressions.empty();
  // BGZF that is cut between two blocks is refused too, as the reading is strict.
  if (is_archive) require(!read_back(file.substr(0, at), options, step), "a cut-off archive was taken");
  file[at] = static_cast<char>(file[at] ^ bytes.between(1, 255));
  const std::optional<std::string> damaged = read_back(file, options, step);
  if (is_archive) {
    require(!damaged || damaged == text, "a damaged archive gave another text");
  } else if (encoding.name.starts_with("UTF")) {
    require(!damaged || cli::is_utf8(*damaged), "bad units were taken");
    options.strict = false;
    const std::optional<std::string> mended = read_back(file, options, step);
    require(mended && cli::is_utf8(*mended), "bad units were not replaced");
  }
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::encoding_target
