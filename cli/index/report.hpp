// What the subcommands of index share in taking arguments and printing results.
#pragma once

#include <string>
#include <string_view>

#include "frame/arguments.hpp"
#include "frame/json.hpp"
#include "frame/progress.hpp"
#include "sennit/index.hpp"

namespace sennit::cli {

void declare_index(Arguments& arguments, std::string& folder);
void declare_json(Arguments& arguments, bool& json);
void declare_min_length(Arguments& arguments, PassageOptions& options);

/// --memory SIZE, whose default is 2G.
void declare_memory(Arguments& arguments, std::size_t& memory);

inline bool holds_tokens(const Index& index) {
  return index.options().token_bits != 0;
}

/// Reports to `progress`, which must outlive the result.
IndexProgress report_to(Progress& progress);

/// `text` for one line of a terminal: control characters, backslashes and bad bytes are escaped.
std::string one_line(std::string_view text);
/// Likewise, but a long text is cut short and ends with "...". It reads kExcerptReach bytes at most.
std::string excerpt(std::string_view text);
inline constexpr std::size_t kExcerptReach = 84;

/// "NAME:OFFSET".
std::string describe(const Index& index, Location location);
/// Adds "document", "name" and "offset".
Json& describe(Json& object, const Index& index, Location location);

/// "1 shard", "2 shards".
std::string counted(std::size_t count, std::string_view noun);
/// "30 of 120 bytes (25.0%)".
std::string share_of(std::size_t part, std::size_t whole, std::string_view noun);
/// What the offsets and lengths of the index count: "byte" or "token".
std::string_view unit_of(const Index& index);

}  // namespace sennit::cli
