// What the readers of a corpus hand their documents to. A document comes in pieces, so none is held whole.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sennit/index.hpp"

namespace sennit::cli {

struct SourceStamp;

using TokenSpan = std::span<const std::uint32_t>;

/// A document is text or tokens, as its pieces are, even empty ones. With no piece it may be either.
class DocumentSink {
 public:
  virtual ~DocumentSink() = default;

  virtual void start(const DocumentSource& source) = 0;
  /// Lengthens the last document. A piece may end inside a character.
  virtual void extend(std::string_view piece) = 0;
  /// Likewise. `bits`, 16 or 32, is enough for any token that the source could hold.
  virtual void extend_tokens(TokenSpan piece, unsigned bits) = 0;
  /// After the last document of a source of JSON Lines that has any.
  virtual void end_source(const SourceStamp& /*stamp*/) {}
};

/// Keeps the last document.
struct HeldDocument : DocumentSink {
  void start(const DocumentSource& /*source*/) override {
    text.clear();
    tokens.clear();
    is_text = is_tokens = false;
  }
  void extend(std::string_view piece) override {
    text += piece;
    is_text = true;
  }
  void extend_tokens(TokenSpan piece, unsigned /*bits*/) override {
    tokens.insert(tokens.end(), piece.begin(), piece.end());
    is_tokens = true;
  }

  std::string text;
  std::vector<std::uint32_t> tokens;
  bool is_text = false;
  bool is_tokens = false;
};

/// "NAME" or "NAME:LINE".
inline std::string name_of(const DocumentSource& source) {
  return std::string(source.name) + (source.line == 0 ? "" : ":" + std::to_string(source.line));
}

}  // namespace sennit::cli
