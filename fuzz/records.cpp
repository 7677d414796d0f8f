// Rewriting the records of an indexed file changes their field and nothing else. A file that has changed
// since is refused.
#include "frame/files.hpp"
#include "frame/json_records.hpp"
#include "index/source_records.hpp"
#include "index/writer_sink.hpp"
#include "support/test_data.hpp"

namespace sennit::fuzz::records_target {
namespace {

/// The text holds no control character but those of kSpellings.
std::string naive_json(const cli::HeldDocument& value) {
  std::string inside;
  for (const std::uint32_t token : value.tokens)
    inside.append(inside.empty() ? "" : ",").append(std::to_string(token));
  for (const char byte : value.text) {
    if (byte == '"' || byte == '\\') inside += '\\';
    inside += byte == '\n' ? "\\n" : byte == '\0' ? "\\u0000" : std::string(1, byte);
  }
  return std::string(value.is_tokens ? "[" : "\"").append(inside).append(value.is_tokens ? "]" : "\"");
}

/// Returns whether it removed anything.
template <class Items>
bool remove_a_stretch(Items& items, Bytes& bytes) {
  const std::size_t count = bytes.size(items.size());
  const auto first = items.begin() + bytes.between(0, items.size() - count);
  items.erase(first, first + count);
  return count > 0;
}

Index index_of(const std::string& path, std::string_view field, const std::filesystem::path& folder) {
  IndexWriter writer(folder);
  cli::WriterSink sink(writer);
  cli::Input input(path, {});
  cli::SourceStamp stamp;
  cli::ByteStream stream(input, [&](std::string_view fetched) { stamp.extend(fetched); });
  cli::read_json_lines(stream, path, field, sink);
  sink.end_source(stamp);
  sink.finish();
  return writer.commit();
}

std::string rewritten(const Index& index, const std::vector<cli::HeldDocument>& values,
                      const std::filesystem::path& path) {
  std::filesystem::remove(path);
  const detail::os::Descriptor file = detail::os::create_new(path);
  cli::Output output(file.get(), path);
  cli::SourceRecords records(index, 0);
  for (const cli::HeldDocument& value : values) records.write_record(output, value);
  records.write_rest(output);
  output.flush();
  return test::read_file(path);
}

void check(Bytes& bytes) {
  static const test::ScratchFolder folder;
  const Nesting& nesting = bytes.pick(kNestings);
  const bool is_tokens = bytes.flag();
  const bool has_last_end = bytes.flag();
  // Puts the lines across the edge of the reader's buffer.
  std::string file(bytes.one_in(32) ? (32 << 10) - bytes.below(100) : 0, ' ');
  std::string expected = file;
  std::vector<cli::HeldDocument> kept(bytes.between(1, 4));
  for (cli::HeldDocument& value : kept) {
    JsonRecord record = draw_record(bytes, nesting, is_tokens, value);
    if (bytes.below(8) == 1) {
      record.value = "null";
      value = {};
    }
    if (bytes.below(4) == 1) record.after += " \n";
    if (!has_last_end && &value == &kept.back()) record.after.resize(record.after.rfind('}') + 1);
    const bool is_cut =
        is_tokens ? remove_a_stretch(value.tokens, bytes) : remove_a_stretch(value.text, bytes);
    file.append(record.before).append(record.value).append(record.after);
    expected.append(record.before).append(is_cut ? naive_json(value) : record.value).append(record.after);
  }
  const Index index = index_of(as_file(file), nesting.field, folder / "index");
  require(rewritten(index, kept, folder / "output") == expected, "the records differ");

  const std::size_t at = bytes.below(file.size());
  if (bytes.flag()) {
    file.resize(at);
  } else {
    file[at] = static_cast<char>(file[at] + bytes.between(1, 255));
  }
  as_file(file);
  try {
    cli::SourceRecords::check_all(index);
  } catch (const Error&) {
    return;
  }
  fail("a changed source is taken");
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::records_target
