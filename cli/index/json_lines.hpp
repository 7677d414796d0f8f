// One string field of each line of JSON, read and written as a stream. The JSON libraries need a whole
// line in memory, and a line may be larger than --memory.
#pragma once

#include <string_view>

#include "frame/output.hpp"
#include "index/byte_stream.hpp"
#include "index/documents.hpp"

namespace sennit::cli {

/// Each line that is not blank must be an object with `field` once, as a string or null (an empty
/// document). Takes what Python writes too: NaN, Infinity, and half a surrogate pair, which becomes U+FFFD.
void read_json_lines(ByteStream& bytes, std::string_view name, std::string_view field, DocumentSink& sink);

/// Writes `text` as part of the inside of a JSON string.
void write_json_escaped(Output& output, std::string_view text);

}  // namespace sennit::cli
