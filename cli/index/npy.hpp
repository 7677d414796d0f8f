// NumPy's .npy files of token ids, read as a stream.
#pragma once

#include <string_view>

#include "index/byte_stream.hpp"
#include "index/document_sink.hpp"

namespace sennit::cli {

inline constexpr std::string_view kNpySignature = "\x93NUMPY";

/// Takes integers of any width and byte order, from 0 to 2^32 - 1. An array of one dimension is a document,
/// and so is each row of one of two. Throws FormatError for anything else.
void read_npy(ByteStream& bytes, std::string_view name, DocumentSink& sink);

}  // namespace sennit::cli
