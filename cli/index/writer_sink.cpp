#include "index/writer_sink.hpp"

#include "index/source_stamp.hpp"
#include "sennit/error.hpp"

namespace sennit::cli {

template <class Step>
void WriterSink::naming_the_document(Step step) const {
  try {
    step();
  } catch (const ArgumentError& error) {
    throw FormatError(name_of(source_) + ": " + error.what());
  }
}

void WriterSink::start(const DocumentSource& source) {
  // Keeps the wait within a megabyte or so.
  constexpr std::size_t kMostWaiting = 4096;
  source_ = source;
  if (waiting_.size() == kMostWaiting) decide(0);
  if (is_decided()) return add(source);
  waiting_.push_back({std::string(source.name), source.line, std::string(source.field)});
}

void WriterSink::extend(std::string_view piece) {
  if (holds_tokens()) throw FormatError(name_of(source_) + " is text, and the index holds tokens");
  if (!is_decided()) decide(0);
  writer_.extend(piece);
  on_progress();
}

void WriterSink::extend_tokens(TokenSpan piece, unsigned bits) {
  if (holds_text_)
    throw FormatError(name_of(source_) +
                      " is tokens, and the index holds text; --token-bits makes one of tokens");
  naming_the_document([&] {
    if (!is_decided()) decide(bits);
    writer_.extend(Tokens(piece));
  });
  on_progress();
}

void WriterSink::end_source(const SourceStamp& stamp) {
  if (is_decided()) return writer_.set_note(stamp.text());
  waiting_.back().note = stamp.text();
}

void WriterSink::finish() {
  if (!is_decided()) decide(0);
}

void WriterSink::decide(unsigned token_bits) {
  token_bits_ = token_bits;
  holds_text_ = token_bits == 0;
  for (const Waiting& document : std::exchange(waiting_, {})) {
    add({document.name, document.line, document.field});
    if (!document.note.empty()) writer_.set_note(document.note);
  }
}

void WriterSink::add(const DocumentSource& source) {
  if (holds_text_) return writer_.add(std::string_view(), source);
  // The writer takes its width from the first document's integers.
  writer_.add(token_bits_ == 16 ? Tokens(std::span<const std::uint16_t>()) : Tokens(TokenSpan()), source);
}

}  // namespace sennit::cli
