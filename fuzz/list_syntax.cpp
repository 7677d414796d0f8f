// A list that is given comments and defanged reads back as it was. The sanitizers judge any other text.
#include "input/list_syntax.hpp"

#include <utility>

#include "frame/fuzz.hpp"

namespace sennit::fuzz::list_syntax_target {
namespace {

/// The plain form, and one that a feed might have.
constexpr std::pair<std::string_view, std::string_view> kPieces[] = {
    {"b", "b"},       {"é", "é"},     {"b#c", "b#c"},        {"b c", "b c"},
    {".", "[.]"},     {".", "(DOT)"}, {"@", "{at}"},         {"/", "[/]"},
    {"[.)", "[.)"},   {"[b]", "[b]"}, {"hxxpb", "hxxpb"},    {"http://", "hXXp[://]"},
    {"ftp:", "fxp:"}, {"b:", "b[:]"}, {"https:", "hxxps[:]"}};
const Alphabet kLineEnds = {"\n", "\r\n", "\r"};
const Alphabet kInComments = {"b", " ", "#", "\"", ",", "[.]"};
const Alphabet kSigns = {"#", " ", "\t",   "\n", "\r", "\"", ",",           "[",
                         ".", "]", "hxxp", ":",  "/",  "1",  "\xEF\xBB\xBF"};

void check(Bytes& bytes) {
  const bool is_table = bytes.flag();
  std::string plain;
  std::string published;
  for (std::size_t lines = bytes.size(8); lines > 0; --lines) {
    const std::size_t pieces = bytes.size(5);
    for (std::size_t i = 0; i < pieces; ++i) {
      const auto& [piece, defanged] = bytes.pick(kPieces);
      plain += piece;
      published += defanged;
    }
    if (is_table && pieces > 0) {
      constexpr std::string_view kField = R"(,"b # ""c"" #")";
      plain += kField;
      published += kField;
    }
    if (bytes.flag()) published += (pieces > 0 || bytes.flag() ? " \t#" : "#") + bytes.text(6, kInComments);
    const std::string& line_end = bytes.pick(kLineEnds);
    plain += line_end;
    published += line_end;
  }
  const cli::Quotes quotes = is_table ? cli::Quotes::enclose_fields : cli::Quotes::are_text;
  require(cli::refanged(cli::without_comments(published, quotes, false)) == plain, "the list differs");

  const std::string any = bytes.text(100, bytes.alphabet(kSigns));
  require(cli::without_comments(any, quotes, bytes.flag()).size() <= any.size(),
          "removing comments added text");
  require(cli::refanged(any).size() <= any.size(), "refanging added text");
  require(cli::with_quotes_closed_up(any).size() <= any.size(), "closing up added text");
  cli::warn_of_syntax(any, "list", {.comments = true, .columns = true, .addresses = true});
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::list_syntax_target
