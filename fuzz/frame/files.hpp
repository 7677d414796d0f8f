// For the targets of code that reads files.
#pragma once

#include <string>
#include <string_view>

#include "frame/fuzz.hpp"

namespace sennit::fuzz {

/// The path of a scratch file that holds `content` until the next call.
std::string as_file(std::string_view content);

/// A saved file of any kind after a few changes to its sections, with checksums that are good again, so
/// that the damage reaches the reader's own checks.
std::string with_damaged_sections(std::string_view saved, Bytes& bytes);

}  // namespace sennit::fuzz
