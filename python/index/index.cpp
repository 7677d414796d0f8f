// Queries on an index. With a str they count characters, with a buffer bytes, and otherwise tokens.
#include <algorithm>

#include "frame/results.hpp"
#include "index/shared.hpp"
#include "index/token_arguments.hpp"
#include "sennit/error.hpp"

namespace sennit::python {
namespace {

NamedTuple location_type;
NamedTuple passage_type;
NamedTuple overlap_type;
NamedTuple repeat_type;
NamedTuple continuation_type;
NamedTuple summary_type;

nb::object to_text(std::string_view bytes, bool binary) {
  return make_text(bytes, binary ? TextKind::bytes : TextKind::str, Surrogates::escape);
}

bool has_wide_characters(const Index& index) {
  return index.stats().tokens == 0 && index.stats().characters != index.stats().bytes;
}

std::size_t offset_of(const Index& index, Location location, bool binary) {
  return binary || !has_wide_characters(index) ? location.offset : index.character_offset(location);
}

/// The inverse of offset_of; past the end, the document's size.
std::size_t byte_of(const Index& index, std::size_t document, std::size_t offset, bool binary) {
  std::size_t high = index.document_size(document);
  std::size_t low = std::min(offset, high);
  if (binary || !has_wide_characters(index)) return low;
  while (low < high) {
    const std::size_t middle = (low + high) / 2;
    index.character_offset({document, middle + 1}) > offset ? high = middle : low = middle + 1;
  }
  return low;
}

QueryOptions read_options(nb::handle limit, nb::handle shard, std::size_t threads = 1) {
  QueryOptions options = {.threads = threads};
  if (!limit.is_none()) options.limit = to_size(limit, "limit");
  if (!shard.is_none()) options.shard = to_size(shard, "shard");
  return options;
}

/// The library would count an empty str inside characters too, at offsets that a str does not have.
std::string_view checked_pattern(const Index& index, std::string_view pattern, bool binary) {
  if (pattern.empty() && !binary && has_wide_characters(index))
    throw ArgumentError(
        "an empty str cannot be looked up in a corpus beyond ASCII; b'' is at every byte offset");
  return pattern;
}

/// Returns query(pattern), which gets a string_view or Tokens, and sets `binary` unless that was a str.
template <class Query>
auto with_pattern(const PyIndex& self, nb::handle pattern, const char* name, bool& binary,
                  const Query& query) {
  binary = true;
  if (self.has_tokens()) return query(TokenArgument(pattern, name).get());
  const Text text = as_indexed(pattern, name);
  binary = !text.is_str();
  return query(text.bytes());
}

Tokens checked_pattern(const Index& /*index*/, Tokens pattern, bool /*binary*/) {
  return pattern;
}

/// A list with convert(result, binary) for each pattern, where query(slice) gives the results of up to
/// `step`.
template <class Query, class Convert>
nb::object query_each(const PyIndex& self, nb::handle patterns, std::size_t step, const Query& query,
                      const Convert& convert) {
  const auto run = [&](const auto& column, auto views, bool binary) {
    for (const auto pattern : views) checked_pattern(self.index, pattern, binary);
    const auto results = interruptible([&] {
      decltype(query(views)) all;
      for (std::size_t at = 0; at < views.size(); at += step, check_interrupt())
        std::ranges::move(query(views.subspan(at, std::min(step, views.size() - at))),
                          std::back_inserter(all));
      return all;
    });
    return column.to_list([&](std::size_t i) { return convert(results[i], binary); });
  };
  if (self.has_tokens()) {
    const TokenColumn column(patterns, "patterns", Missing::accept);
    return run(column, column.rows(), true);
  }
  const Column column(patterns, "patterns", Missing::accept);
  const std::vector<std::string_view> views = column.bytes(Surrogates::escape);
  return run(column, std::span(views), column.kind() == TextKind::bytes);
}

void check_progress(std::size_t /*done*/, std::size_t /*total*/) {
  check_interrupt();
}

std::size_t count(const PyIndex& self, nb::handle pattern, nb::handle shard) {
  bool binary = false;
  return with_pattern(self, pattern, "pattern", binary, [&](auto given) {
    return self.index.count(checked_pattern(self.index, given, binary), read_options(nb::none(), shard));
  });
}

/// Polars's map_batches passes return_dtype, and then takes only a Series.
nb::object count_many(const PyIndex& self, nb::handle patterns, nb::handle shard, nb::handle threads,
                      const nb::kwargs& more) {
  for (const auto [keyword, value] : more) {
    if (!keyword.equal(nb::str("return_dtype")) || !nb::hasattr(patterns, "alias"))
      throw nb::type_error(nb::str("got an unexpected keyword argument '{}'").format(keyword).c_str());
  }
  const QueryOptions options = read_options(nb::none(), shard, to_size(threads, "threads"));
  nb::object counts = query_each(
      self, patterns, 1 << 16, [&](auto slice) { return self.index.count(slice, options); },
      [](std::size_t count, bool) { return to_object(count); });
  if (more.empty()) return counts;
  const nb::object dtype = more["return_dtype"];
  return patterns.type()(patterns.attr("name"), counts,
                         dtype.is_none() ? nb::borrow(reinterpret_cast<PyObject*>(&PyLong_Type)) : dtype);
}

nb::object to_locations(const Index& index, const std::vector<Location>& places, bool binary) {
  return to_list(
      places, [&](Location place) { return location_type(place.document, offset_of(index, place, binary)); });
}

nb::object locate_many(const PyIndex& self, nb::handle patterns, nb::handle limit, nb::handle shard,
                       nb::handle threads) {
  const QueryOptions options = read_options(limit, shard, to_size(threads, "threads"));
  return query_each(
      self, patterns, 1 << 13, [&](auto slice) { return self.index.locate(slice, options); },
      [&](const std::vector<Location>& places, bool binary) {
        return to_locations(self.index, places, binary);
      });
}

nb::object locate(const PyIndex& self, nb::handle pattern, nb::handle limit, nb::handle shard) {
  const QueryOptions options = read_options(limit, shard);
  bool binary = false;
  const std::vector<Location> places = with_pattern(self, pattern, "pattern", binary, [&](auto given) {
    checked_pattern(self.index, given, binary);
    return interruptible([&] { return self.index.locate(given, options); });
  });
  return to_locations(self.index, places, binary);
}

std::size_t match_length(const PyIndex& self, nb::handle document, nb::handle offset, nb::handle pattern) {
  if (self.has_tokens()) return TokenArgument(pattern, "pattern").get().ids.size();
  const Text text = as_indexed(pattern, "pattern");
  const std::size_t number = to_size(document, "document");
  const std::size_t start = to_size(offset, "offset");
  const std::size_t byte = byte_of(self.index, number, start, !text.is_str());
  const std::size_t end = byte + self.index.match_length({number, byte}, text.bytes());
  return offset_of(self.index, {number, end}, !text.is_str()) -
         offset_of(self.index, {number, byte}, !text.is_str());
}

nb::object continuations(const PyIndex& self, nb::handle pattern, nb::handle limit, nb::handle shard) {
  const QueryOptions options = read_options(limit, shard);
  bool binary = false;
  const std::vector<Continuation> found = with_pattern(self, pattern, "pattern", binary, [&](auto given) {
    return interruptible([&] { return self.index.continuations(given, options); });
  });
  return to_list(found, [&](const Continuation& continuation) {
    if (self.has_tokens()) return continuation_type(std::size_t{continuation.next}, continuation.count);
    const char32_t character = continuation.next;
    return continuation_type(to_text(encode_utf8({&character, 1}), binary), continuation.count);
  });
}

nb::object documents(const PyIndex& self, nb::handle all_of, nb::handle any_of, nb::handle limit,
                     nb::handle shard) {
  const QueryOptions given = read_options(limit, shard);
  const auto select = [&](const auto& all, const auto& any) {
    return to_list(
        interruptible([&] { return self.index.documents(all, any, {given.limit, false, given.shard}); }));
  };
  const nb::tuple none;
  if (all_of.is_none()) all_of = none;
  if (any_of.is_none()) any_of = none;
  if (self.has_tokens()) {
    const TokenColumn all(all_of, "all_of", Missing::refuse);
    const TokenColumn any(any_of, "any_of", Missing::refuse);
    return select(all.rows(), any.rows());
  }
  const Column all(all_of, "all_of");
  const Column any(any_of, "any_of");
  return select(all.bytes(Surrogates::escape), any.bytes(Surrogates::escape));
}

/// Turns rising byte offsets at character edges into offsets of the str.
class EscapedOffsets {
 public:
  EscapedOffsets(std::string_view bytes, bool converts) : bytes_(bytes), converts_(converts) {}

  std::size_t before(std::size_t byte) {
    if (!converts_) return byte;
    count_ += nb::len(to_text(bytes_.substr(byte_, byte - byte_), false));
    byte_ = byte;
    return count_;
  }

 private:
  std::string_view bytes_;
  bool converts_;
  std::size_t byte_ = 0;
  std::size_t count_ = 0;
};

Overlap find_overlap(const PyIndex& self, std::string_view text, std::size_t min_length) {
  return interruptible(64 * text.size(),
                       [&] { return self.index.overlap(text, {min_length, check_progress}); });
}

Overlap find_overlap(const PyIndex& self, Tokens text, std::size_t min_length) {
  return interruptible(64 * text.ids.size(),
                       [&] { return self.index.overlap(text, {min_length, check_progress}); });
}

nb::object overlap(const PyIndex& self, nb::handle text, nb::handle min_length) {
  const std::size_t length = to_size(min_length, "min_length");
  const std::optional<Text> given = self.has_tokens() ? std::nullopt : std::optional(as_indexed(text));
  const Overlap found = given ? find_overlap(self, given->bytes(), length)
                              : find_overlap(self, TokenArgument(text, "text").get(), length);
  EscapedOffsets starts(given ? given->bytes() : "", given && !given->units().is_utf8);
  EscapedOffsets ends = starts;
  std::size_t covered = 0;
  std::size_t covered_to = 0;
  nb::object passages = to_list(found.passages, [&](const Passage& passage) {
    const std::size_t start = starts.before(passage.start);
    const std::size_t end = ends.before(passage.end);
    covered += end - std::max(start, std::exchange(covered_to, end));
    return passage_type(start, end, passage.first.document,
                        offset_of(self.index, passage.first, !given || !given->is_str()));
  });
  return overlap_type(std::move(passages), covered);
}

nb::object overlap_summary(const PyIndex& self, nb::handle texts, double min_coverage,
                           nb::handle min_length) {
  const std::size_t length = to_size(min_length, "min_length");
  OverlapSummary summary(min_coverage);
  const auto summarize = [&](const auto& column, const auto& rows) {
    std::vector<double> coverages;
    interruptible([&] {
      for (const auto row : rows) {
        const Overlap overlap = self.index.overlap(row, {length});
        summary.add(overlap);
        coverages.push_back(overlap.coverage);
        check_interrupt();
      }
    });
    return summary_type(summary.documents(), summary.contaminated(), nb::object(nb::float_(summary.share())),
                        column.to_list([&](std::size_t i) { return nb::float_(coverages[i]); }));
  };
  if (self.has_tokens()) {
    const TokenColumn column(texts, "texts", Missing::accept);
    return summarize(column, column.rows());
  }
  const Column column(texts, "texts", Missing::accept);
  return summarize(column, column.bytes(Surrogates::escape));
}

/// `length` counts bytes or tokens.
nb::object read_part(const PyIndex& self, Location from, std::size_t length, bool binary) {
  return self.has_tokens() ? to_token_array(self, self.index.read_tokens(from, length))
                           : to_text(self.index.read(from, length), binary);
}

nb::object repeats(const PyIndex& self, nb::handle min_length, bool binary, nb::handle memory) {
  const PassageOptions options = {to_size(min_length, "min_length"), check_progress,
                                  to_size(memory, "memory")};
  const std::vector<Repeat> found = interruptible([&] { return self.index.repeats(options); });
  return to_list(found, [&](const Repeat& repeat) {
    return repeat_type(read_part(self, repeat.first, repeat.length, binary), repeat.count,
                       repeat.first.document, offset_of(self.index, repeat.first, binary));
  });
}

nb::object dedup(const PyIndex& self, nb::handle min_length, bool binary) {
  const PassageOptions options = {to_size(min_length, "min_length"), check_progress};
  const auto append_to = [](auto& kept) {
    return [&kept](std::size_t document, auto piece) {
      kept[document].insert(kept[document].end(), piece.begin(), piece.end());
      check_interrupt();
    };
  };
  if (self.has_tokens()) {
    std::vector<std::vector<std::uint32_t>> kept(self.index.stats().documents);
    interruptible([&] { self.index.dedup_tokens(append_to(kept), options); });
    return make_list(kept.size(), [&](std::size_t i) { return to_token_array(self, std::move(kept[i])); });
  }
  std::vector<std::string> kept(self.index.stats().documents);
  interruptible([&] { self.index.dedup(append_to(kept), options); });
  return to_list(kept, [binary](const std::string& text) { return to_text(text, binary); });
}

nb::object read(const PyIndex& self, nb::handle document, nb::handle start, nb::handle end, bool binary) {
  const std::size_t number = to_size(document, "document");
  const std::size_t from = byte_of(self.index, number, to_size(start, "start"), binary);
  const std::size_t to = byte_of(self.index, number, to_limit(end, "end"), binary);
  return read_part(self, {number, from}, to - std::min(from, to), binary);
}

nb::object note(const PyIndex& self, nb::handle document) {
  return to_text(self.index.note(to_size(document, "document")), false);
}

nb::dict saved_options(const PyIndex& self) {
  const IndexOptions saved = self.index.options();
  nb::dict options;
  options["token_bits"] = self.has_tokens() ? to_object(saved.token_bits) : nb::none();
  options["ignore_case"] = saved.ignore_case;
  options["ignore_accents"] = saved.ignore_accents;
  options["ignore_spacing"] = saved.ignore_spacing;
  options["ignore_punctuation"] = saved.ignore_punctuation;
  options["compressed"] = saved.compressed;
  return options;
}

nb::object name(const PyIndex& self, nb::handle document) {
  return to_text(self.index.name(to_size(document, "document")), false);
}

nb::dict stats(const PyIndex& self) {
  const IndexStats& stats = self.index.stats();
  nb::dict figures;
  figures["documents"] = stats.documents;
  figures["bytes"] = stats.bytes;
  figures["characters"] = stats.characters;
  figures["shards"] = stats.shards;
  figures["index_bytes"] = stats.index_bytes;
  if (self.has_tokens()) figures["tokens"] = stats.tokens;
  return figures;
}

void verify(const PyIndex& self) {
  interruptible([&] { self.index.verify(check_progress); });
}

PyIndex open(nb::handle path, bool copy) {
  const std::filesystem::path folder = to_path(path);
  return {interruptible([&] { return Index::open(folder, {.copy = copy}); }),
          std::filesystem::absolute(folder)};
}

nb::object reduce(const PyIndex& self) {
  return nb::make_tuple(nb::type<PyIndex>().attr("open"),
                        nb::make_tuple(to_text(self.folder.string(), true)));
}

void bind(nb::module_& module) {
  location_type.define(module, "Location", "document offset", "A place in an index's corpus.");
  passage_type.define(module, "Passage", "start end document offset",
                      "text[start:end] is in the corpus, first at that offset of that document.");
  overlap_type.define(module, "Overlap", "passages covered",
                      "The passages of a text, and how much of it they cover.");
  repeat_type.define(module, "Repeat", "text count document offset",
                     "A repeated passage, and where it is first.");
  continuation_type.define(module, "Continuation", "next count",
                           "A token or character that follows a pattern.");
  summary_type.define(
      module, "OverlapSummary", "documents contaminated share coverages",
      "How many documents of a test set reach a coverage, their share, and each one's coverage.");

  nb::class_<PyIndex> index(module, "Index",
                            R"(A corpus of documents, indexed in a folder. A match never crosses documents.

Offsets count code points for a str and bytes for a buffer; min_length counts bytes. In an index of tokens
both count tokens.

>>> index = sennit.Index.build(["abc", "def", "abcdef"], "letters.index")
>>> index.count("cd"), index.locate("cd")
(1, [Location(document=2, offset=2)]))");
  const std::size_t min_length = PassageOptions().min_length;
  index
      .def_static("open", open, "path"_a, nb::kw_only(), "copy"_a = false,
                  R"(Maps the index in a folder, in time that does not depend on its text.

With `copy` it is read into memory, so that overwriting its files cannot crash this process.)")
      .def("count", count, "pattern"_a, nb::kw_only(), "shard"_a = nb::none(),
           "The number of occurrences, which may overlap; with `shard`, of those that start in that shard.")
      .def("count_many", count_many, "patterns"_a, nb::kw_only(), "shard"_a = nb::none(), "threads"_a = 1,
           "more"_a, "The count of each pattern; faster than one at a time.")
      .def("locate", locate, "pattern"_a, nb::kw_only(), "limit"_a = nb::none(), "shard"_a = nb::none(),
           "(document, offset) of each occurrence, or of the first `limit`, in order.")
      .def("locate_many", locate_many, "patterns"_a, nb::kw_only(), "limit"_a = nb::none(),
           "shard"_a = nb::none(), "threads"_a = 1, "What locate gives for each pattern.")
      .def("match_length", match_length, "document"_a, "offset"_a, "pattern"_a,
           "The length in the document of a match that locate gave. Only the ignore_ options make it vary.")
      .def("continuations", continuations, "pattern"_a, nb::kw_only(), "limit"_a = nb::none(),
           "shard"_a = nb::none(),
           "(next, count) for each token or character that follows the pattern, commonest first.")
      .def("documents", documents, "all_of"_a = nb::none(), "any_of"_a = nb::none(), "limit"_a = nb::none(),
           nb::kw_only(), "shard"_a = nb::none(),
           "The numbers of the documents that hold every pattern of `all_of`, and one of `any_of`.")
      .def("overlap_summary", overlap_summary, "texts"_a, "min_coverage"_a, nb::kw_only(),
           "min_length"_a = min_length,
           "How many of the texts have passages in the corpus that cover at least that share of them.")
      .def("overlap", overlap, "text"_a, nb::kw_only(), "min_length"_a = min_length,
           "The longest passages of the text that are in the corpus, and how much of it they cover.")
      .def("repeats", repeats, nb::kw_only(), "min_length"_a = min_length, "binary"_a = false,
           "memory"_a = PassageOptions().memory,
           "The passages that repeat an earlier one and cannot be extended there, longest first.")
      .def("dedup", dedup, nb::kw_only(), "min_length"_a = min_length, "binary"_a = false,
           "Each document without the passages that the corpus has had before.")
      .def("read", read, "document"_a, "start"_a = 0, "end"_a = nb::none(), nb::kw_only(), "binary"_a = false,
           "The slice [start:end] of a document.")
      .def("name", name, "document"_a, "'NAME', 'NAME:LINE', or the document's number if it has no name.")
      .def("note", note, "document"_a, "What IndexWriter.set_note gave the document, or ''.")
      .def("options", saved_options, "The options that are saved with the index, as Index.build takes them.")
      .def("stats", stats, "The numbers of documents, bytes, characters and shards, and index_bytes on disk.")
      .def("verify", verify, "Compares every checksum. Raises FormatError, which names the damaged file.")
      .def("__len__", [](const PyIndex& self) { return self.index.stats().documents; })
      .def("__reduce__", reduce);
  bind_index_writing(module, index);
}

const Binding kBinding("index", bind);

}  // namespace
}  // namespace sennit::python
