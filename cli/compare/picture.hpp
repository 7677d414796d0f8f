// An alignment as three lines: the first text, marks, and the second text.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "frame/output.hpp"
#include "sennit/distance.hpp"

namespace sennit::cli {

struct PictureOptions {
  Unit unit = Unit::code_points;
  std::size_t width = 60;  ///< Characters in a block.
  bool color = false;
  bool all = false;  ///< Keeps the blocks that have no difference.
};

/// Prints blocks, each after an empty line. With several, each line starts with its byte offset.
void print_picture(Output& output, std::span<const Operation> operations, std::string_view a,
                   std::string_view b, const PictureOptions& options);

}  // namespace sennit::cli
