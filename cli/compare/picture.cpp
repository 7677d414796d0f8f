#include "compare/picture.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <string>
#include <vector>

#include "frame/color.hpp"
#include "frame/utf8.hpp"

namespace sennit::cli {
namespace {

/// A character as it is shown, and the terminal cells that takes.
struct Glyph {
  std::string text;
  std::size_t cells;
};

Glyph in_hex(std::string_view before, char32_t value, int digits, std::string_view after) {
  std::string text(before);
  while (value >> 4 * digits != 0) ++digits;
  while (digits-- > 0) text += "0123456789ABCDEF"[value >> 4 * digits & 15];
  text += after;
  return {text, text.size()};
}

/// Whatever is invisible, or would steer the terminal, gets a stand-in.
Glyph glyph_of(std::string_view character) {
  const auto byte = static_cast<unsigned char>(character[0]);
  if (byte == '\n') return {"↵", 1};
  if (byte < ' ') return {encode_utf8(std::u32string(1, U'␀' + byte)), 1};
  if (character.size() == 1)
    return byte < 0x7F ? Glyph{std::string(character), 1} : in_hex("<", byte, 2, ">");
  const char32_t value = decode_utf8(character)[0];
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(value));
  if (category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME)
    return {std::string("◌").append(character), 1};
  // The categories from here on are spaces, separators, controls and the like.
  if (category >= UTF8PROC_CATEGORY_ZS) return in_hex("<U+", value, 4, ">");
  return {std::string(character), utf8proc_charwidth(static_cast<utf8proc_int32_t>(value)) == 2 ? 2U : 1U};
}

struct Column {
  Edit edit;
  std::string_view a;
  std::string_view b;
};

class Picture {
 public:
  Picture(Output& output, const PictureOptions& options, std::size_t offset_digits, const Operation& first)
      : output_(output),
        options_(options),
        offset_digits_(offset_digits),
        a_offset_(first.a_start),
        b_offset_(first.b_start) {}

  void add(const Column& column) {
    columns_.push_back(column);
    if (columns_.size() == options_.width) end_block();
  }

  void finish() {
    if (!columns_.empty()) end_block();
    report_skipped();
  }

 private:
  void end_block() {
    const bool differs = std::ranges::any_of(columns_, [](const Column& c) { return c.edit != Edit::equal; });
    if (differs || options_.all || offset_digits_ == 0) {
      report_skipped();
      print_block();
    } else {
      skipped_ += columns_.size();
    }
    for (const Column& column : columns_) {
      a_offset_ += column.a.size();
      b_offset_ += column.b.size();
    }
    columns_.clear();
  }

  void report_skipped() {
    if (skipped_ != 0) output_ << "\n... " << skipped_ << " equal ...\n";
    skipped_ = 0;
  }

  void print_block() {
    std::string top = margin(std::to_string(a_offset_));
    std::string marks = margin({});
    std::string bottom = margin(std::to_string(b_offset_));
    for (const auto& [edit, a, b] : columns_) {
      const Glyph upper = a.empty() ? Glyph{"-", 1} : glyph_of(a);
      const Glyph lower = b.empty() ? Glyph{"-", 1} : glyph_of(b);
      const std::size_t cells = std::max(upper.cells, lower.cells);
      const std::size_t kind = std::string_view("=XID").find(static_cast<char>(edit));
      const auto append = [&](std::string& line, const Glyph& glyph) {
        constexpr std::string_view kStyles[] = {"", "01;33", "01;32", "01;31"};
        append_styled(line, options_.color ? kStyles[kind] : "", glyph.text);
        line.append(cells - glyph.cells, ' ');
      };
      append(top, upper);
      append(marks, {std::string(1, "|x+-"[kind]), 1});
      append(bottom, lower);
    }
    output_ << '\n' << top << '\n' << marks << '\n' << bottom << '\n';
  }

  std::string margin(const std::string& number) const {
    return offset_digits_ == 0 ? ""
                               : std::string(offset_digits_ - number.size(), ' ').append(number).append("  ");
  }

  Output& output_;
  const PictureOptions& options_;
  std::size_t offset_digits_;
  std::vector<Column> columns_;
  std::size_t a_offset_;
  std::size_t b_offset_;
  std::size_t skipped_ = 0;
};

}  // namespace

void print_picture(Output& output, std::span<const Operation> operations, std::string_view a,
                   std::string_view b, const PictureOptions& options) {
  if (operations.empty()) return;
  std::size_t columns = 0;
  for (const Operation& operation : operations) columns += operation.length;
  Picture picture(output, options,
                  columns <= options.width ? 0 : std::to_string(std::max(a.size(), b.size())).size(),
                  operations[0]);
  a.remove_prefix(operations[0].a_start);
  b.remove_prefix(operations[0].b_start);
  const auto take = [&](std::string_view& text) {
    const std::string_view character =
        text.substr(0, options.unit == Unit::bytes ? 1 : character_length(text));
    text.remove_prefix(character.size());
    return character;
  };
  for (const Operation& operation : operations) {
    const Edit edit = operation.edit;
    for (std::size_t i = 0; i < operation.length; ++i)
      picture.add({edit, edit == Edit::insert ? "" : take(a), edit == Edit::remove ? "" : take(b)});
  }
  picture.finish();
}

}  // namespace sennit::cli
