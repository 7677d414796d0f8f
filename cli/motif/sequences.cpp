#include "motif/sequences.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "frame/utf8.hpp"
#include "os/pages.hpp"
#include "sennit/error.hpp"

namespace sennit::cli {
namespace {

/// The kernel copies fastest to the start of a cache line.
constexpr std::size_t kCacheLine = 64;

using SixteenBytes = std::uint8_t __attribute__((vector_size(16)));
using SixteenSigned = std::int8_t __attribute__((vector_size(16)));
constexpr std::size_t kWidth = sizeof(SixteenBytes);

SixteenBytes load_sixteen(const char* from) {
  SixteenBytes bytes;
  std::memcpy(&bytes, from, kWidth);
  return bytes;
}

constexpr bool is_blank(char byte) {
  return byte == ' ' || byte == '\t';
}

constexpr bool is_letter(char byte) {
  return static_cast<std::uint8_t>((byte | 0x20) - 'a') < 26;
}

/// Copies `size` bytes. Returns whether all are letters, and as many of `qualities` are visible ASCII.
[[gnu::always_inline]] inline bool copy_letters(const char* from, const char* qualities, std::size_t size,
                                                char* to) {
  if (size < kWidth) {
    std::memcpy(to, from, size);
    const auto is_visible = [](char byte) { return static_cast<std::int8_t>(byte) > ' '; };
    return std::all_of(from, from + size, is_letter) && std::all_of(qualities, qualities + size, is_visible);
  }
  SixteenSigned valid = ~SixteenSigned{};
  const auto copy = [&](std::size_t at) {
    const SixteenBytes letters = load_sixteen(from + at);
    const auto scores = (SixteenSigned)load_sixteen(qualities + at);
    std::memcpy(to + at, &letters, kWidth);
    // Moves 'z' to 127, so that one signed comparison tests both ends of the alphabet.
    valid &= ((SixteenSigned)((letters | 0x20) + (127 - 'z')) > 127 - 26) & (scores > ' ');
  };
  for (std::size_t at = 0; at + kWidth < size; at += kWidth) copy(at);
  copy(size - kWidth);
  std::uint64_t halves[2];
  std::memcpy(halves, &valid, kWidth);
  return (halves[0] & halves[1]) == ~std::uint64_t{0};
}

/// The first `byte` from `from` on, or else `stop`.
const char* next_byte(const char* from, const char* stop, char byte) {
  const void* const found = std::memchr(from, byte, stop - from);
  return found != nullptr ? static_cast<const char*>(found) : stop;
}

std::string show(char byte) {
  if (byte > ' ' && byte <= '~') return {'\'', byte, '\''};
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  const auto value = static_cast<std::uint8_t>(byte);
  return std::string("byte 0x") + kDigits[value / 16] + kDigits[value % 16];
}

}  // namespace

bool seems_protein(std::string_view letters) {
  constexpr std::size_t kSample = 1 << 16;
  letters = letters.substr(0, kSample);
  // These letters name no base, and are a third of a typical protein. X is left out, as it also masks DNA.
  const auto count_among = [](SixteenBytes bytes) {
    const SixteenBytes lower = bytes | 0x20;
    const SixteenSigned ones = -((lower == 'e') | (lower == 'f') | (lower == 'i') | (lower == 'l') |
                                 ((lower | 1) == 'q'));  // Or 'p'.
    std::uint64_t halves[2];
    std::memcpy(halves, &ones, kWidth);
    return (halves[0] + halves[1]) * 0x0101010101010101 >> 56;
  };
  std::size_t found = 0;
  std::size_t at = 0;
  for (; at + kWidth <= letters.size(); at += kWidth) found += count_among(load_sixteen(letters.data() + at));
  char rest[kWidth] = {};
  letters.copy(rest, kWidth, at);
  found += count_among(load_sixteen(rest));
  // A stray letter, such as I for inosine in a primer, is not enough.
  return found >= 3 && 8 * found > letters.size();
}

std::string_view without_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view Sequences::name(const Record& record) const {
  const std::string_view whole = text(record);
  const auto sign = std::ranges::find_if_not(whole, is_blank);
  const auto first = std::find_if_not(sign + 1, whole.end(), is_blank);
  return {first, std::find_if(first + 1, whole.end(),
                              [](char byte) { return is_blank(byte) || byte == '\n' || byte == '\r'; })};
}

bool SequenceReader::next(Sequences& batch) {
  start_batch(batch);
  try {
    return fill_batch();
  } catch (...) {
    if (expected_ != Expected::header) {
      batch.records_.pop_back();
    } else if (!batch.records_.empty()) {
      batch.records_.back().text_end = parsed_;
    }
    throw;
  }
}

void SequenceReader::start_batch(Sequences& batch) {
  batch_ = &batch;
  batch.records_.clear();
  batch.text_.reserve(kCacheLine + carried_.size() + options_.step);
  parsed_ = searched_ =
      -(reinterpret_cast<std::uintptr_t>(batch.text_.data()) + carried_.size()) % kCacheLine;
  text_size_ = parsed_ + carried_.copy(batch.text_.data() + parsed_, carried_.size());
  bases_size_ = 0;
  expected_ = Expected::header;
}

bool SequenceReader::fill_batch() {
  // Bounds a batch of records that are nearly all header.
  constexpr std::size_t kMostSteps = 64;
  std::vector<Sequences::Record>& records = batch_->records_;
  // The carried text comes first, since reading may fail.
  parse(false);
  while (true) {
    batch_->text_.reserve(text_size_ + options_.step);
    const std::size_t count = read_(batch_->text_.data() + text_size_, options_.step);
    text_size_ += count;
    parse(count == 0);
    if (count == 0) break;
    // The last record may go on, so the next batch parses it again. It began in the last step, so that is
    // cheap.
    if (records.size() > 1 &&
        (records.back().start >= options_.step || records.back().text_start >= kMostSteps * options_.step)) {
      carried_.assign(batch_->text_.data() + records.back().text_start,
                      text_size_ - records.back().text_start);
      line_ = header_line_ - 1;
      records.pop_back();
      return true;
    }
    if (!options_.keeps_text && !records.empty()) drop_parsed_bases();
  }
  if (expected_ == Expected::fasta_bases) close();
  if (expected_ != Expected::header) refuse("FASTQ record " + open_name() + " is cut off");
  if (!records.empty()) records.back().text_end = text_size_;
  return false;
}

/// Of a long record's text only the header is needed, and its line end.
void SequenceReader::drop_parsed_bases() {
  if (parsed_ <= header_end_) return;
  const std::size_t dropped = (parsed_ - header_end_ - 1) / kCacheLine * kCacheLine;
  if (dropped == 0) return;
  std::memmove(batch_->text_.data() + parsed_ - dropped, batch_->text_.data() + parsed_,
               text_size_ - parsed_);
  parsed_ -= dropped;
  searched_ -= dropped;
  text_size_ -= dropped;
}

void SequenceReader::reserve_bases(std::size_t size) {
  // Faulting a long record's pages in one by one takes as long as searching it.
  constexpr std::size_t kLongRecord = std::size_t{512} << 10;
  constexpr std::size_t kOnHugePages = std::size_t{16} << 20;
  Buffer& bases = batch_->bases_;
  if (size > kLongRecord && bases.capacity() < kOnHugePages) {
    bases.reserve(kOnHugePages);
    detail::os::advise_huge_pages(bases.data(), bases.capacity());
  }
  bases.reserve(size);
}

void SequenceReader::parse(bool is_last) {
  reserve_bases(bases_size_ + text_size_ - parsed_ + 1);
  const char* const text = batch_->text_.data();
  const char* const stop = text + text_size_;
  const bool has_returns = !options_.raw && next_byte(text + searched_, stop, '\r') != stop;
  for (const char* feed = text; parsed_ < text_size_;) {
    if (!has_returns && searched_ == parsed_) {
      if (expected_ == Expected::header) add_plain_reads();
      if (expected_ == Expected::fasta_bases) add_plain_lines();
    }
    feed = next_byte(std::max(feed, text + searched_), stop, '\n');
    const char* const end = has_returns ? next_byte(text + searched_, feed, '\r') : feed;
    searched_ = end - text;
    // A CR at the end of the text may be half of a CRLF.
    if (parsed_ == text_size_ || (!is_last && feed == stop && stop - end <= 1)) return;
    ++line_;
    add_line({text + parsed_, end});
    parsed_ = searched_ = std::min<std::size_t>((end + 1 == feed ? feed : end) - text + 1, text_size_);
  }
}

/// Takes FASTQ records of four lines, as sequencers write them, and leaves any other to add_line.
void SequenceReader::add_plain_reads() {
  const char* const text = batch_->text_.data();
  const char* const stop = text + text_size_;
  char* const bases = batch_->bases_.data();
  std::vector<Sequences::Record>& records = batch_->records_;
  const char* header = text + parsed_;
  std::size_t size = 0;
  while (stop - header > 2 && header[0] == '@' && header[1] > ' ') {
    const char* const header_end = next_byte(header, stop, '\n');
    const std::size_t left = stop - header_end;
    if (left < 2) break;
    const char* const letters = header_end + 1;
    // Most reads are as long as the one before.
    if (size + 1 >= left || letters[size] != '\n') size = next_byte(letters, stop, '\n') - letters;
    if (size == 0 || left < 2 * size + 5 || letters[size + 1] != '+') break;
    const char* plus_end = letters + size + 2;
    if (*plus_end != '\n') plus_end = next_byte(plus_end, stop, '\n');
    if (static_cast<std::size_t>(stop - plus_end) < size + 2 || plus_end[size + 1] != '\n') break;
    if (!copy_letters(letters, plus_end + 1, size, bases + bases_size_)) break;

    const std::size_t text_start = header - text;
    if (!records.empty()) records.back().text_end = text_start;
    records.push_back({bases_size_, bases_size_ + size, text_start, 0});
    bases[bases_size_ + size] = '\n';
    bases_size_ += size + 1;
    header_line_ = line_ + 1;
    header_end_ = header_end - text;
    line_ += 4;
    header = plus_end + size + 2;
  }
  parsed_ = searched_ = header - text;
}

/// Takes lines of FASTA that hold only letters, and are as long as the last such line.
void SequenceReader::add_plain_lines() {
  const char* const text = batch_->text_.data();
  char* const bases = batch_->bases_.data();
  const std::size_t width = line_width_;
  std::size_t at = parsed_;
  std::size_t lines = 0;
  for (char* to = bases + bases_size_; at + width < text_size_ && text[at + width] == '\n'; to += width) {
    if (!copy_letters(text + at, text + at, width, to)) break;
    at += width + 1;
    ++lines;
  }
  parsed_ = searched_ = at;
  bases_size_ += lines * width;
  line_ += lines;
}

void SequenceReader::add_line(std::string_view line) {
  // Files joined with `cat` keep their marks.
  const std::size_t mark = line.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  line = without_blanks(line.substr(mark));
  if (line.empty()) return;

  // Qualities may start with any of the signs below, so only their number tells where they end.
  if (expected_ == Expected::qualities) return add_qualities(line);
  if (expected_ == Expected::fastq_bases) {
    if (line.front() != '+') return add_bases(line);
    expected_ = Expected::qualities;
    qualities_left_ = bases_size_ - batch_->records_.back().start;
    return add_qualities({});
  }
  if (line.front() == '>' || line.front() == '@') return open(line, parsed_ + mark);
  if (line.front() == ';' || line.front() == '#') return;
  if (expected_ == Expected::header)
    refuse("expected a FASTA header, which starts with '>', or a FASTQ header, which starts with '@'");
  add_bases(line);
}

void SequenceReader::open(std::string_view header, std::size_t text_start) {
  if (expected_ == Expected::fasta_bases) close();
  if (header.size() == 1) refuse("the header has no name");
  std::vector<Sequences::Record>& records = batch_->records_;
  if (!records.empty()) records.back().text_end = parsed_;
  records.push_back({bases_size_, bases_size_, text_start, searched_});
  header_line_ = line_;
  header_end_ = searched_;
  expected_ = header.front() == '>' ? Expected::fasta_bases : Expected::fastq_bases;
}

void SequenceReader::add_bases(std::string_view line) {
  char* const bases = batch_->bases_.data();
  if (copy_letters(line.data(), line.data(), line.size(), bases + bases_size_)) {
    bases_size_ += line.size();
    line_width_ = line.size();
    return;
  }
  for (const char byte : line) {
    if (is_blank(byte)) continue;
    // Gaps and stops take a position. Anything else, such as line numbers, would shift every offset.
    if (!is_letter(byte) && std::string_view("-.*?").find(byte) == std::string_view::npos)
      refuse(show(byte).append(" cannot be part of sequence ").append(open_name()));
    bases[bases_size_++] = byte;
  }
}

void SequenceReader::add_qualities(std::string_view line) {
  if (line.size() > qualities_left_)
    refuse("FASTQ record " + open_name() + " does not have one quality for each base");
  qualities_left_ -= line.size();
  if (qualities_left_ == 0) close();
}

void SequenceReader::close() {
  batch_->records_.back().end = bases_size_;
  batch_->bases_.data()[bases_size_++] = '\n';
  expected_ = Expected::header;
}

std::string SequenceReader::open_name() const {
  return std::string("'").append(batch_->name(batch_->records_.back())).append("'");
}

void SequenceReader::refuse(const std::string& fault) const {
  throw FormatError(name_ + ":" + std::to_string(line_) + ": " + fault);
}

}  // namespace sennit::cli
