// Whether to colour standard output, and the escape sequences that do it.
#pragma once

#include <string>
#include <string_view>

#include "frame/arguments.hpp"

namespace sennit::cli {

enum class ColorChoice { automatic, always, never };

/// --color[=WHEN], also spelled --colour.
void declare_color(Arguments& arguments, ColorChoice& choice);

/// `automatic` colours a terminal, unless NO_COLOR is set or TERM is "dumb".
bool use_color(ColorChoice choice);

/// A terminal that understands escape sequences.
bool is_capable_terminal(int descriptor);

/// Appends `text` in the SGR `style`, such as "01;31" for bold red; as it is if `style` is empty.
void append_styled(std::string& output, std::string_view style, std::string_view text);

}  // namespace sennit::cli
