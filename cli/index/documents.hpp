// Splits input into documents: whole files, lines, one field of each line of JSON, or arrays of tokens.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frame/arguments.hpp"
#include "index/document_sink.hpp"
#include "input/input.hpp"

namespace sennit::cli {

struct DocumentOptions {
  bool lines = false;
  std::optional<std::string> field;
  /// A .npy file is tokens, not bytes.
  bool arrays = false;
  InputOptions input;
};

/// --lines, --field, --archives, --encoding and --raw. Packed formats are left to the caller.
void declare_documents(Arguments& arguments, DocumentOptions& options);

/// Throws FormatError, which names the place, for bad
/// JSON or a bad array. Warns of text that is in a code page.
void read_documents(Input& input, const DocumentOptions& options, DocumentSink& sink);

}  // namespace sennit::cli
