// Building an index from Python.
#include <optional>

#include "index/batches.hpp"
#include "index/shared.hpp"
#include "index/token_arguments.hpp"
#include "sennit/error.hpp"

namespace sennit::python {
namespace {

namespace fs = std::filesystem;

IndexOptions read_sizes(nb::handle memory, nb::handle shard_size, nb::handle threads) {
  return {to_size(memory, "memory"), to_limit(shard_size, "shard_size"), to_size(threads, "threads")};
}

/// A DocumentSource that owns its text.
struct Source {
  static Source of(nb::handle name, nb::handle line, nb::handle field) {
    const auto text = [](nb::handle given, const char* what) {
      return given.is_none() ? std::string() : std::string(as_indexed(given, what).bytes());
    };
    return {text(name, "name"), line.is_none() ? 0 : to_size(line, "line"), text(field, "field")};
  }

  DocumentSource view() const { return {name, line, field}; }
  void advance() { line += line != 0 ? 1 : 0; }

  std::string name;
  std::size_t line = 0;
  std::string field;
};

bool is_record_batch(nb::handle object) {
  return !is_list(object) && !is_lone_text(object) && nb::hasattr(object, "num_columns") &&
         ArrowColumn::is_offered_by(object);
}

/// Any text may set off the sorting of a shard, which must run without the GIL. Handing the GIL over for
/// each short text would be slow, so they are gathered first.
class PyWriter {
 public:
  PyWriter(nb::handle path, const IndexOptions& options) : folder_(to_path(path)) {
    writer_ = std::make_unique<IndexWriter>(folder_, options);
    folder_ = fs::absolute(folder_);
    if (writer_->options().token_bits != 0) content_ = Content::tokens;
  }

  void add(nb::handle document, Source source) {
    is_missing(document) ? write_text({}, std::move(source)) : write(document, std::move(source));
    has_document_ = true;
  }

  void add_many(nb::handle documents, Source source) {
    constexpr const char* kName = "documents";
    if (is_mapping(documents)) return add_items(documents.attr("items")(), source);
    const nb::object items =
        is_list(documents) || is_lone_text(documents) || !nb::isinstance<nb::iterable>(documents)
            ? nb::borrow(documents)
            : call_python(column_function("unwrap"), {documents.ptr(), nb::str(kName).ptr()});
    ArrowColumn::is_offered_by(items) ? add_batches(items, source)
                                      : add_items(iterate_column(items, kName), source);
  }

  void extend(nb::handle text) {
    if (!has_document_) throw ArgumentError("there is no document to extend; add one first");
    write(text, std::nullopt);
  }

  void set_note(nb::handle note) {
    const Text text = as_indexed(note, "note");
    flush([bytes = text.bytes()](IndexWriter& writer) { writer.set_note(bytes); });
  }

  PyIndex commit() {
    flush([](IndexWriter&) {});
    const std::unique_ptr<IndexWriter> writer = std::move(writer_);
    return {interruptible([&] { return writer->commit(); }), folder_};
  }

  void leave(bool has_failed) {
    if (writer_ && !has_failed) commit();
    writer_.reset();
  }

 private:
  static constexpr std::size_t kBatchBytes = 1 << 20;

  enum class Content : std::uint8_t { undecided, text, tokens };

  struct Pending {
    std::optional<Source> start;
    std::string text;
  };

  void add_items(nb::handle items, Source& source) {
    for (const nb::handle item : items) {
      if (PyTuple_Check(item.ptr()) && PyTuple_GET_SIZE(item.ptr()) == 2 &&
          PyIndex_Check(PyTuple_GET_ITEM(item.ptr(), 0)) == 0) {
        add(PyTuple_GET_ITEM(item.ptr(), 1),
            Source::of(PyTuple_GET_ITEM(item.ptr(), 0), nb::none(), nb::none()));
      } else if (PyIndex_Check(item.ptr()) != 0 && PySequence_Check(item.ptr()) == 0) {
        throw_wrong_type("a document", "text or a sequence of token ids; put one array of ids in a list",
                         item);
      } else if (is_record_batch(item)) {
        add_batches(item, source);
        continue;
      } else {
        add(item, source);
      }
      source.advance();
    }
  }

  void add_batches(nb::handle column, Source& source) {
    for_each_batch(column, "documents", [&](const DocumentBatch& batch) {
      if (batch.size() == 0) return;
      if (batch.is_untyped()) {
        for (std::size_t row = 0; row < batch.size(); ++row, source.advance()) add(nb::none(), source);
        return;
      }
      const auto add_rows = [&](IndexWriter& writer) {
        for (std::size_t row = 0; row < batch.size(); ++row, source.advance(), has_document_ = true)
          batch.has_tokens() ? writer.add(batch.tokens(row), source.view())
                             : writer.add(batch.text(row), source.view());
      };
      if (batch.has_tokens()) return flush_before(batch.tokens(0), add_rows);
      expect_text();
      flush(add_rows);
    });
  }

  void require_open() const {
    if (!writer_)
      throw ArgumentError("the index writer has committed or failed, or another thread is using it");
  }

  void expect_text() {
    if (content_ == Content::tokens) throw nb::type_error("cannot add text to an index of tokens");
    content_ = Content::text;
  }

  void write(nb::handle document, std::optional<Source> start) {
    if (content_ == Content::tokens || looks_like_tokens(document)) {
      const TokenArgument ids(document, "a document");
      flush_before(ids.get(), [&](IndexWriter& writer) {
        start ? writer.add(ids.get(), start->view()) : writer.extend(ids.get());
      });
      return;
    }
    const Text text = as_indexed(document);
    expect_text();
    write_text(text.bytes(), std::move(start));
  }

  void write_text(std::string_view text, std::optional<Source> start) {
    require_open();
    pending_bytes_ += sizeof(Pending) + text.size() + (start ? start->name.size() + start->field.size() : 0);
    // Missing documents at the start wait until one tells what the index holds.
    const bool fits = pending_bytes_ < kBatchBytes || content_ == Content::undecided;
    pending_.push_back({std::move(start), std::string(fits ? text : "")});
    if (fits) return;
    flush([text](IndexWriter& writer) {
      for (std::size_t at = 0; at < text.size(); at += kBatchBytes) {
        writer.extend(text.substr(at, kBatchBytes));
        check_interrupt();
      }
    });
  }

  /// As flush, for work that adds tokens like these. What is pending are missing documents.
  void flush_before(Tokens model, const std::function<void(IndexWriter&)>& work) {
    if (content_ == Content::text) throw nb::type_error("cannot add tokens to an index of text");
    flush(work, Tokens(model.ids.part({0, 0})));
    content_ = Content::tokens;
  }

  /// Writes what is pending and then does `work`. The writer is taken out meanwhile. It stays out on failure,
  /// unless that was only an argument that it refused.
  void flush(const std::function<void(IndexWriter&)>& work, std::optional<Tokens> no_tokens = std::nullopt) {
    require_open();
    std::unique_ptr<IndexWriter> writer = std::move(writer_);
    try {
      interruptible([&] {
        for (const auto& [start, text] : pending_) {
          if (!start) {
            writer->extend(text);
          } else {
            no_tokens ? writer->add(*no_tokens, start->view()) : writer->add(text, start->view());
          }
        }
        pending_.clear();
        pending_bytes_ = 0;
        work(*writer);
      });
    } catch (const ArgumentError&) {
      writer_ = std::move(writer);
      throw;
    }
    if (PyErr_CheckSignals() != 0) nb::raise_python_error();
    writer_ = std::move(writer);
  }

  fs::path folder_;
  std::unique_ptr<IndexWriter> writer_;
  Content content_ = Content::undecided;
  std::vector<Pending> pending_;
  std::size_t pending_bytes_ = 0;
  bool has_document_ = false;
};

/// Defines a call whose arguments are `leading` and then the options of a build, which `Function` gets as
/// one.
template <auto Function, class First, class Define, class... Leading>
void define_with_options(Define define, Leading... leading) {
  const auto call = [](First first, nb::handle path, nb::handle memory, nb::handle shard_size,
                       nb::handle threads, bool append, nb::handle token_bits, bool ignore_case,
                       bool ignore_accents, bool ignore_spacing, bool ignore_punctuation, bool compressed) {
    IndexOptions options = read_sizes(memory, shard_size, threads);
    options.append = append;
    options.token_bits = token_bits.is_none() ? 0 : to_size(token_bits, "token_bits");
    options.ignore_case = ignore_case;
    options.ignore_accents = ignore_accents;
    options.ignore_spacing = ignore_spacing;
    options.ignore_punctuation = ignore_punctuation;
    options.compressed = compressed;
    return Function(first, path, options);
  };
  define(call, leading..., "path"_a, nb::kw_only(), "memory"_a = IndexOptions().memory,
         "shard_size"_a = nb::none(), "threads"_a = 1, "append"_a = false, "token_bits"_a = nb::none(),
         "ignore_case"_a = false, "ignore_accents"_a = false, "ignore_spacing"_a = false,
         "ignore_punctuation"_a = false, "compressed"_a = false);
}

PyIndex build(nb::handle documents, nb::handle path, const IndexOptions& options) {
  PyWriter writer(path, options);
  writer.add_many(documents, {});
  return writer.commit();
}

void make_writer(PyWriter* self, nb::handle path, const IndexOptions& options) {
  new (self) PyWriter(path, options);
}

PyIndex join(nb::handle parts, nb::handle path) {
  std::vector<fs::path> folders;
  for (const nb::handle part : iterate_column(parts, "parts")) folders.emplace_back(to_path(part));
  const fs::path folder = to_path(path);
  return {interruptible([&] { return Index::join(folders, folder); }), fs::absolute(folder)};
}

PyIndex compact(const PyIndex& self, nb::handle memory, nb::handle shard_size, nb::handle threads) {
  const IndexOptions options = read_sizes(memory, shard_size, threads);
  return {interruptible([&] { return Index::compact(self.folder, options); }), self.folder};
}

bool should_compact(const PyIndex& self, nb::handle memory, nb::handle shard_size, nb::handle threads) {
  return self.index.should_compact(read_sizes(memory, shard_size, threads));
}

}  // namespace

void bind_index_writing(nb::module_& module, nb::class_<PyIndex>& index) {
  define_with_options<build, nb::handle>(
      [&](const auto&... arguments) {
        index.def_static("build", arguments...,
                         R"(Indexes documents, (name, document) pairs or a mapping into the folder `path`.

A document is a text, or a sequence of token ids. An Arrow column or stream is read a batch at a time. The
build holds at most `memory` bytes. It replaces an index that is there, unless `append` is set.)");
      },
      "documents"_a);
  index.def_static("join", join, "parts"_a, "path"_a,
                   "Makes one index of the indexes in the folders `parts`, which may then be deleted.");
  const auto define_with_sizes = [&](const char* name, auto method, const char* doc) {
    index.def(name, method, nb::kw_only(), "memory"_a = IndexOptions().memory, "shard_size"_a = nb::none(),
              "threads"_a = 1, doc);
  };
  define_with_sizes("compact", compact,
                    "Merges the small shards in this index's folder, and returns the index as it then is.");
  define_with_sizes("should_compact", should_compact,
                    "Whether compact would remove at least half of the shards, and at least 8.");

  nb::class_<PyWriter> writer(module, "IndexWriter", R"(Builds an index from documents that arrive in chunks.

Until commit, the folder holds the old index or none. A with block commits, unless it raises.

>>> with sennit.IndexWriter("notes.index") as writer:
...     writer.add("abc", name="notes.txt", line=7)
...     writer.extend("def")
>>> index = sennit.Index.open("notes.index")
>>> index.count("cd"), index.name(0)
(1, 'notes.txt:7'))");
  define_with_options<make_writer, PyWriter*>(
      [&](const auto&... arguments) { writer.def("__init__", arguments...); });
  const auto add = [](PyWriter& self, nb::handle text, nb::handle name, nb::handle line, nb::handle field) {
    self.add(text, Source::of(name, line, field));
  };
  const auto add_many = [](PyWriter& self, nb::handle documents, nb::handle name, nb::handle line,
                           nb::handle field) { self.add_many(documents, Source::of(name, line, field)); };
  writer
      .def("add", add, "text"_a.none(), nb::kw_only(), "name"_a = nb::none(), "line"_a = nb::none(),
           "field"_a = nb::none(), "Starts a document. If it is a line of `name`, `line` counts from 1.")
      .def("add_many", add_many, "documents"_a, nb::kw_only(), "name"_a = nb::none(), "line"_a = nb::none(),
           "field"_a = nb::none(), "Adds what Index.build takes. `line` is that of the first document.")
      .def("extend", &PyWriter::extend, "text"_a, "Lengthens the last document.")
      .def("set_note", &PyWriter::set_note, "note"_a, "Stores a short text with the last document.")
      .def("commit", &PyWriter::commit, "Finishes the index and returns it.")
      .def("__enter__", [](nb::handle self) { return nb::borrow(self); })
      .def("__exit__", [](PyWriter& self, const nb::args& error) { self.leave(!error[0].is_none()); });
}

}  // namespace sennit::python
