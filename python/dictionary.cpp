#include "sennit/dictionary.hpp"

#include <algorithm>

#include "frame/column.hpp"
#include "frame/gil.hpp"
#include "frame/results.hpp"

namespace sennit::python {
namespace {

/// What indexing, decoding or checking one word costs.
constexpr std::size_t kWordCost = 256;

NamedTuple suggestion_tuple;

nb::object make_word(std::string_view bytes, TextKind kind) {
  return make_text(bytes, kind, Surrogates::escape);
}

nb::object word_list(const std::vector<std::string>& words, TextKind kind) {
  return to_list(words, [kind](const std::string& word) { return make_word(word, kind); });
}

struct PyDictionary {
  Text query(nb::handle object, const char* name) const {
    Text text(object, name, Surrogates::escape);
    text.require(kind, name, "the dictionary's words");
    return text;
  }

  std::optional<std::size_t> id(nb::handle word) const { return dictionary.id(query(word, "word").bytes()); }

  double weight(nb::handle word) const {
    if (PyIndex_Check(word.ptr()) != 0) return dictionary.weight(to_size(word, "id"));
    if (const auto found = id(word)) return dictionary.weight(*found);
    PyErr_SetObject(PyExc_KeyError, word.ptr());
    nb::raise_python_error();
  }

  nb::object words(nb::handle prefix) const {
    if (prefix.is_none()) return word_list(dictionary.words({0, dictionary.size()}), kind);
    const Text start = query(prefix, "prefix");
    return word_list(dictionary.words(dictionary.prefix_range(start.bytes())), start.kind());
  }

  nb::object prefix_range(nb::handle prefix) const {
    const auto [start, end] = dictionary.prefix_range(query(prefix, "prefix").bytes());
    return nb::handle(reinterpret_cast<PyObject*>(&PyRange_Type))(start, end);
  }

  nb::object complete(nb::handle prefix, nb::handle limit) const {
    const Text start = query(prefix, "prefix");
    return word_list(dictionary.complete(start.bytes(), to_limit(limit)), start.kind());
  }

  nb::object suggest(nb::handle word, nb::handle k, bool transpositions, nb::handle limit) const {
    const Text asked = query(word, "word");
    const std::size_t errors = to_size(k, "k");
    const SuggestOptions options = {transpositions, to_limit(limit)};
    // With a few errors, few words are read; with many, all are.
    const std::size_t cost = errors <= 3 ? std::min(errors * dictionary.size() / 8, kReleaseCost)
                                         : dictionary.size() * (asked.size() + 1);
    const auto found = interruptible(
        cost, [&, bytes = asked.bytes()] { return dictionary.suggest(bytes, errors, options); });
    return to_list(found, [&](const Suggestion& suggestion) {
      return suggestion_tuple(make_word(suggestion.word, asked.kind()), suggestion.distance);
    });
  }

  Dictionary dictionary;
  TextKind kind;
};

void build(PyDictionary* self, nb::handle given, nb::handle index_k, bool ignore_case, bool ignore_accents) {
  DictionaryOptions options = {.ignore_case = ignore_case, .ignore_accents = ignore_accents};
  if (!index_k.is_none()) options.index_k = to_size(index_k, "index_k");
  const Column words(given, "words", Missing::accept);
  const bool has_weights = is_mapping(given);
  const nb::tuple weights = has_weights ? nb::tuple(given.attr("values")()) : nb::tuple();
  if (has_weights && weights.size() != words.size()) throw std::runtime_error("words changed size");
  std::vector<WeightedWord> weighted;
  for (const std::string_view word : words.bytes(Surrogates::escape)) {
    const double weight = has_weights ? PyFloat_AsDouble(weights[words.row_of(weighted.size())].ptr()) : 0;
    if (weight == -1 && PyErr_Occurred() != nullptr) nb::raise_python_error();
    weighted.push_back({word, weight});
  }
  new (self) PyDictionary{
      interruptible(words.size() * kWordCost, [&] { return Dictionary(weighted, options); }), words.kind()};
}

void bind_files(nb::class_<PyDictionary>& dictionary) {
  dictionary
      .def(
          "save",
          [](const PyDictionary& self, nb::handle path) {
            interruptible([&, name = to_path(path)] { self.dictionary.save(name); });
          },
          "path"_a, "Writes the dictionary atomically.")
      .def_static(
          "load",
          [](nb::handle path, bool copy) {
            return PyDictionary{interruptible([name = to_path(path), copy] {
                                  return Dictionary::load(name, {.copy = copy});
                                }),
                                TextKind::any};
          },
          "path"_a, nb::kw_only(), "copy"_a = false,
          R"(Maps a saved dictionary. It answers str with str, and bytes with bytes.

With `copy` it is read into memory, so that overwriting the file cannot crash this process.)")
      .def(
          "to_bytes",
          [](const PyDictionary& self) { return make_text(self.dictionary.to_bytes(), TextKind::bytes); },
          "The bytes that save would write.")
      .def_static(
          "from_bytes",
          [](nb::handle data) {
            const Text saved(data, "data");
            if (saved.is_str()) throw_wrong_type("data", "a bytes-like object", data);
            return PyDictionary{Dictionary::from_bytes(saved.bytes()), TextKind::any};
          },
          "data"_a, "The dictionary in such bytes, which are copied.")
      .def("__getstate__",
           [](const PyDictionary& self) {
             return nb::make_tuple(make_text(self.dictionary.to_bytes(), TextKind::bytes),
                                   static_cast<int>(self.kind));
           })
      .def("__setstate__", [](PyDictionary* self, const nb::tuple& state) {
        if (state.size() != 2) throw nb::value_error("not the state of a Dictionary");
        new (self) PyDictionary{Dictionary::from_bytes(Text(state[0]).bytes()),
                                static_cast<TextKind>(nb::cast<int>(state[1]))};
      });
}

void bind_dictionary(nb::module_& module) {
  suggestion_tuple.define(module, "Suggestion", "word distance", "A word, and its distance from the query.");

  nb::class_<PyDictionary> dictionary(
      module, "Dictionary",
      R"(A fixed list of words, or a mapping from words to weights: lookup, completion and spelling.

>>> words = sennit.Dictionary({"plan": 3, "planet": 5, "plot": 9, "zebra": 1})
>>> words.complete("pla"), words.suggest("plnt", 1)
(['planet', 'plan'], [Suggestion(word='plot', distance=1)]))");
  const auto contains = [](const PyDictionary& self, nb::handle word) { return self.id(word).has_value(); };
  dictionary
      .def("__init__", build, "words"_a, nb::kw_only(), "index_k"_a = nb::none(), "ignore_case"_a = false,
           "ignore_accents"_a = false)
      .def("__len__", [](const PyDictionary& self) { return self.dictionary.size(); })
      .def("__iter__",
           [](nb::pointer_and_handle<PyDictionary> self) {
             const nb::object builtins = nb::module_::import_("builtins");
             return builtins.attr("map")(self.h.attr("word"),
                                         builtins.attr("range")(self.p->dictionary.size()));
           })
      .def("__repr__",
           [](const PyDictionary& self) {
             return nb::str("<sennit.Dictionary of {} words>").format(self.dictionary.size());
           })
      .def("__contains__", contains)
      .def("contains", contains, "word"_a, "Whether the word is there.")
      .def(
          "id",
          [](const PyDictionary& self, nb::handle word) {
            const auto id = self.id(word);
            return id ? to_object(*id) : nb::none();
          },
          "word"_a, "The word's place in sorted order, or None.")
      .def(
          "word",
          [](const PyDictionary& self, nb::handle id) {
            return make_word(self.dictionary.word(to_size(id, "id")), self.kind);
          },
          "id"_a, "The word with that id.")
      .def("weight", &PyDictionary::weight, "word"_a,
           "The weight of a word, or of an id. Raises KeyError for an unknown word.")
      .def("words", &PyDictionary::words, "prefix"_a = nb::none(),
           "The words that start with `prefix`, in order.")
      .def("prefix_range", &PyDictionary::prefix_range, "prefix"_a,
           "The ids of the words that start with `prefix`.")
      .def("complete", &PyDictionary::complete, "prefix"_a, "limit"_a.none() = 10,
           "The heaviest words that start with `prefix`; all of them if `limit` is None.")
      .def("suggest", &PyDictionary::suggest, "word"_a, "k"_a = 2, nb::kw_only(), "transpositions"_a = false,
           "limit"_a = nb::none(), "The words within k errors: nearest first, then heaviest.")
      .def_prop_ro(
          "index_k",
          [](const PyDictionary& self) {
            const auto index_k = self.dictionary.options().index_k;
            return index_k ? to_object(*index_k) : nb::none();
          },
          "The errors that the saved index serves; 0 for no index, None for one built when needed.")
      .def_prop_ro(
          "ignore_case", [](const PyDictionary& self) { return self.dictionary.options().ignore_case; },
          "Whether case is folded. Words still come back as they were given.")
      .def_prop_ro(
          "ignore_accents", [](const PyDictionary& self) { return self.dictionary.options().ignore_accents; },
          "Whether letters match whatever accents they carry.")
      .def(
          "memory_usage", [](const PyDictionary& self) { return self.dictionary.memory_usage(); },
          "Bytes held or mapped now.");
  bind_files(dictionary);
}

const Binding kDictionaryBinding("dictionary", bind_dictionary);

}  // namespace
}  // namespace sennit::python
