// Token ids as the command takes and prints them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frame/json.hpp"
#include "index/document_sink.hpp"

namespace sennit::cli {

/// "1 2 3", "1,2,3" or "[1, 2, 3]". Throws ArgumentError.
std::vector<std::uint32_t> parse_tokens(std::string_view text);

std::string spell_tokens(TokenSpan tokens, char separator = ' ');
/// The first kExcerptTokens, and then "..." if there are more.
std::string excerpt(TokenSpan tokens);
inline constexpr std::size_t kExcerptTokens = 16;

/// Adds them as an array.
Json& add_tokens(Json& object, std::string_view key, TokenSpan tokens);

}  // namespace sennit::cli
