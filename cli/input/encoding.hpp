// Text encodings: telling which one a text is in, and converting with iconv.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

#include "input/source.hpp"

namespace sennit::cli {

class Converter {
 public:
  /// Throws ArgumentError for an encoding that the system does not know.
  Converter(const std::string& from, const std::string& to);
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  /// Moves what it can from the front of `input` to the end of `output`. Returns false if it stopped at
  /// a character that it cannot convert, and true if at the end or at a character that is not whole yet.
  bool convert(std::string_view& input, std::string& output);
  /// Appends what a stateful encoding has held back.
  void finish(std::string& output);

 private:
  iconv_t handle_;
};

/// Takes a byte-order mark off `text` and returns the encoding that it names; empty if there is none.
std::string take_byte_order_mark(Lookahead& text);

/// "UTF-16LE" or "UTF-16BE" if `sample` is plainly that, although it has no mark; else empty.
std::string guess_utf16(std::string_view sample);

/// `text` as UTF-8. What is not valid in `encoding` throws FormatError if `strict`; otherwise it
/// becomes U+FFFD, with one warning. Messages speak of `name`.
std::unique_ptr<Source> decoding_source(std::unique_ptr<Lookahead> text, const std::string& encoding,
                                        bool strict, std::string name);

}  // namespace sennit::cli
