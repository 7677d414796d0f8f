// The public calls that write an index: IndexWriter, build and join.
#include <optional>
#include <utility>

#include "index/builder.hpp"
#include "index/corpus.hpp"
#include "index/folder.hpp"
#include "os/atomic_file.hpp"
#include "sennit/error.hpp"
#include "sennit/index.hpp"

namespace sennit {

using namespace detail;

namespace {

namespace fs = std::filesystem;

using indexing::Builder;

Builder& open_builder(const std::unique_ptr<Builder>& builder) {
  if (!builder) throw ArgumentError("the index writer is closed: it has committed or failed");
  return *builder;
}

/// Takes the builder out and puts it back only on success: a step that fails may have lost a shard, so
/// nothing may be committed after it.
template <class Step>
void run_step(std::unique_ptr<Builder>& builder, Step step) {
  std::unique_ptr<Builder> taken = std::move(builder);
  step(*taken);
  builder = std::move(taken);
}

void require_document(const Builder& builder, const char* purpose) {
  if (!builder.has_document())
    throw ArgumentError(std::string("there is no document to ") + purpose + "; add one first");
}

void require_text(const Builder& builder, std::string_view text) {
  if (builder.kind().has_tokens() && !text.empty())
    throw ArgumentError("cannot add text to an index of " + builder.kind().describe());
}

}  // namespace

IndexWriter::IndexWriter(const fs::path& folder, const IndexOptions& options) {
  // Checked first, so that a mistyped folder is not created.
  if (options.append) indexing::Manifest::read(folder);
  builder_ = std::make_unique<indexing::Builder>(folder, options);
}

IndexWriter::IndexWriter(IndexWriter&&) noexcept = default;
IndexWriter& IndexWriter::operator=(IndexWriter&&) noexcept = default;
IndexWriter::~IndexWriter() = default;

void IndexWriter::add(std::string_view text, const DocumentSource& source) {
  require_text(open_builder(builder_), text);
  run_step(builder_, [&](Builder& builder) {
    builder.start(source);
    builder.extend(text);
  });
}

void IndexWriter::extend(std::string_view text) {
  require_document(open_builder(builder_), "extend");
  require_text(*builder_, text);
  run_step(builder_, [&](Builder& builder) { builder.extend(text); });
}

void IndexWriter::add(Tokens tokens, const DocumentSource& source) {
  open_builder(builder_).admit(tokens);
  run_step(builder_, [&](Builder& builder) {
    builder.start(source);
    builder.extend(tokens);
  });
}

void IndexWriter::extend(Tokens tokens) {
  require_document(open_builder(builder_), "extend");
  builder_->admit(tokens);
  run_step(builder_, [&](Builder& builder) { builder.extend(tokens); });
}

void IndexWriter::set_note(std::string_view note) {
  require_document(open_builder(builder_), "give a note");
  builder_->set_note(note);
}

IndexOptions IndexWriter::options() const {
  return open_builder(builder_).options();
}

Index IndexWriter::commit() {
  open_builder(builder_);
  return std::exchange(builder_, nullptr)->commit();
}

Index Index::build(std::span<const Tokens> documents, const fs::path& folder, const IndexOptions& options) {
  IndexWriter writer(folder, options);
  for (const Tokens document : documents) writer.add(document);
  return writer.commit();
}

Index Index::build(std::span<const std::string_view> documents, const fs::path& folder,
                   const IndexOptions& options) {
  IndexWriter writer(folder, options);
  for (const std::string_view document : documents) writer.add(document);
  return writer.commit();
}

Index Index::build(std::initializer_list<std::string_view> documents, const fs::path& folder,
                   const IndexOptions& options) {
  return build(std::span(documents), folder, options);
}

Index Index::join(std::span<const fs::path> parts, const fs::path& folder) {
  indexing::FolderUpdate update(folder);
  std::vector<indexing::ShardEntry> shards;
  indexing::Kind kind;
  for (const fs::path& part : parts) {
    const indexing::Corpus corpus(part);
    if (shards.empty() && (corpus.shard_count() != 0 || kind == indexing::Kind())) kind = corpus.kind();
    if (corpus.shard_count() != 0 && corpus.kind() != kind) {
      throw ArgumentError("cannot join " + part.string() + ", which holds " + corpus.kind().describe() +
                          ", to an index of " + kind.describe());
    }
    std::error_code error;
    const bool in_place = fs::equivalent(part, folder, error);
    for (std::size_t i = 0; i < corpus.shard_count(); ++i) {
      const indexing::ShardEntry& entry = corpus.entries()[i];
      const std::uint64_t id = update.new_shard_id(shards.size());
      shards.push_back({in_place ? entry.id : id, entry.fingerprint});
      if (in_place) continue;
      fs::create_hard_link(indexing::shard_path(part, entry.id), indexing::shard_path(folder, id), error);
      if (!error) continue;
      os::AtomicFile copy(indexing::shard_path(folder, id));
      copy.write_at(0, corpus.shard(i).file().bytes());
      copy.commit();
    }
  }
  update.commit(shards, kind);
  return open(folder);
}

}  // namespace sennit
