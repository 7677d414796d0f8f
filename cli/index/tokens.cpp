#include "index/tokens.hpp"

#include <algorithm>
#include <charconv>

#include "sennit/error.hpp"

namespace sennit::cli {

std::vector<std::uint32_t> parse_tokens(std::string_view text) {
  std::string_view rest = text;
  const auto accept = [&](std::string_view mark) {
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(" \t\r\n")));
    if (!rest.starts_with(mark)) return false;
    rest.remove_prefix(mark.size());
    return true;
  };
  const bool is_bracketed = accept("[");
  std::vector<std::uint32_t> tokens;
  bool needs_token = false;
  for (std::uint32_t token = 0; accept(""); needs_token = accept(",")) {
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), token);
    if (error != std::errc()) break;
    tokens.push_back(token);
    rest.remove_prefix(end - rest.data());
  }
  if (!needs_token && accept("]") == is_bracketed && accept("") && rest.empty()) return tokens;
  throw ArgumentError(std::string("the index holds tokens, so a pattern is ids from 0 to 4294967295, such as "
                                  "'464 3797', and not '")
                          .append(text)
                          .append("'"));
}

std::string spell_tokens(TokenSpan tokens, char separator) {
  std::string text;
  for (const std::uint32_t token : tokens) {
    if (!text.empty()) text += separator;
    append_number(text, token);
  }
  return text;
}

std::string excerpt(TokenSpan tokens) {
  if (tokens.size() <= kExcerptTokens) return spell_tokens(tokens);
  return spell_tokens(tokens.first(kExcerptTokens)) + " ...";
}

Json& add_tokens(Json& object, std::string_view key, TokenSpan tokens) {
  return object.field(key, std::vector<std::size_t>(tokens.begin(), tokens.end()));
}

}  // namespace sennit::cli
