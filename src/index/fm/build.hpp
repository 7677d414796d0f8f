// Writes the sections of an FM-index.
#pragma once

#include <span>

#include "index/fm/layout.hpp"
#include "storage/container_writer.hpp"

namespace sennit::detail::indexing::fm {

/// For a text of under 2^30 bytes, which is left reversed. It takes no more memory than sorting does, as the
/// blocks go straight to the file. `unit` is the bytes of a token, or 1.
void write_index(storage::ContainerWriter& file, Role role, std::span<char> text, std::size_t unit);

}  // namespace sennit::detail::indexing::fm
