// Any text, written so that each character can be seen and none acts on the terminal.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace sennit::cli {

/// The character itself if it takes room of its own; else \n, \t, \r, \u0301, or \xFF for a byte that is not
/// UTF-8. A backslash is doubled.
std::string visible(std::string_view text);

/// The same with ␣ for a space, where there are no quotes to show one.
std::string visible_with_spaces(std::string_view text);

/// The terminal columns that a result of these takes.
std::size_t columns_of(std::string_view text);

}  // namespace sennit::cli
