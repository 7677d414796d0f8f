// Feeds documents to an IndexWriter.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "index/document_sink.hpp"

namespace sennit::cli {

/// The first piece decides between text and tokens, unless the writer is one of tokens already. What the
/// writer refuses becomes a FormatError that names the document.
class WriterSink final : public DocumentSink {
 public:
  explicit WriterSink(IndexWriter& writer) : writer_(writer), token_bits_(writer.options().token_bits) {}

  void start(const DocumentSource& source) override;
  void extend(std::string_view piece) override;
  void extend_tokens(TokenSpan piece, unsigned bits) override;
  void end_source(const SourceStamp& stamp) override;
  /// Before the writer commits.
  void finish();

  bool holds_tokens() const { return token_bits_ != 0; }

  /// Is called after each piece.
  std::function<void()> on_progress = [] {};

 private:
  /// A document whose field was null, before any that tells the kind.
  struct Waiting {
    std::string name;
    std::size_t line;
    std::string field;
    std::string note = {};
  };

  bool is_decided() const { return holds_text_ || holds_tokens(); }
  void decide(unsigned token_bits);
  void add(const DocumentSource& source);
  template <class Step>
  void naming_the_document(Step step) const;

  IndexWriter& writer_;
  std::size_t token_bits_;
  bool holds_text_ = false;
  DocumentSource source_;
  std::vector<Waiting> waiting_;
};

}  // namespace sennit::cli
