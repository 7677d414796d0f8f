// Trie as a MutableMapping. The library's trie maps a key to its value's place in a list, so assigning
// to a key moves no node. Every call keeps the GIL.
#include "sennit/trie.hpp"

#include "frame/column.hpp"
#include "frame/results.hpp"

namespace sennit::python {
namespace {

nb::object abstract_class(const char* name) {
  return nb::module_::import_("collections.abc").attr(name);
}

[[noreturn]] void throw_key_error(nb::handle key) {
  PyErr_SetObject(PyExc_KeyError, key.ptr());
  nb::raise_python_error();
}

// A value's destructor may use the trie, so each change drops old values only once it is complete.
class PyTrie {
 public:
  Text text(nb::handle object, const char* name = "key") const {
    Text given(object, name);
    if (!trie_.empty()) given.require(kind_, name, "the trie's keys");
    return given;
  }

  /// Null if the key is absent.
  nb::object get(nb::handle key) const {
    const auto place = trie_.get(text(key).bytes());
    return place ? value(*place) : nb::object();
  }

  /// Returns whether the key is new.
  bool put(nb::handle key, nb::handle object, bool replace) {
    const Text given = text(key);
    const std::string_view bytes = given.bytes();
    const auto old_place = trie_.get(bytes);
    if (old_place && !replace) return false;
    if (old_place) {
      const nb::object old = value(*old_place);
      values_[*old_place] = object;
      return false;
    }
    trie_.insert(bytes, keep(object));
    kind_ = given.kind();
    ++key_changes_;
    return true;
  }

  /// Removes the key and returns its value; null if it is absent.
  nb::object take(nb::handle key) {
    const Text given = text(key);
    const auto place = trie_.get(given.bytes());
    if (!place) return {};
    nb::object old = value(*place);
    trie_.erase(given.bytes());
    ++key_changes_;
    values_[*place] = nb::none();
    free_places_.push_back(*place);
    return old;
  }

  void clear() {
    const nb::list old = std::exchange(values_, nb::list());
    trie_.clear();
    free_places_ = {};
    ++key_changes_;
  }

  void update(nb::handle items) {
    if (is_lone_text(items))
      throw_wrong_type("items", "a mapping, or an iterable of keys or of pairs", items);
    for (const nb::handle item : is_mapping(items) ? items.attr("items")() : iterate_column(items, "items")) {
      if (is_lone_text(item) || is_arrow_scalar(item)) {
        put(item, nb::none(), false);
      } else if (PySequence_Check(item.ptr()) != 0 && nb::len(item) == 2) {
        put(nb::object(item[0]), nb::object(item[1]), true);
      } else {
        throw_wrong_type("an item", "a key or a (key, value) pair", item);
      }
    }
  }

  const Trie& trie() const { return trie_; }

  static int traverse(PyObject* self, visitproc visit, void* arg) {
    Py_VISIT(Py_TYPE(self));
    if (nb::inst_ready(self)) Py_VISIT(nb::inst_ptr<PyTrie>(self)->values_.ptr());
    return 0;
  }

 private:
  friend class KeyIterator;

  nb::object value(std::uint64_t place) const {
    return checked(PySequence_GetItem(values_.ptr(), static_cast<Py_ssize_t>(place)));
  }

  std::uint64_t keep(nb::handle object) {
    if (free_places_.empty()) {
      values_.append(object);
      return values_.size() - 1;
    }
    const std::uint64_t place = free_places_.back();
    free_places_.pop_back();
    values_[place] = object;
    return place;
  }

  Trie trie_;
  TextKind kind_ = TextKind::any;
  nb::list values_;
  std::vector<std::uint64_t> free_places_;
  std::size_t key_changes_ = 0;
};

/// As with a dict, values may be assigned while it runs, but keys may not come or go.
class KeyIterator {
 public:
  KeyIterator(nb::handle owner, std::string_view prefix)
      : owner_(nb::borrow(owner)),
        source_(nb::cast<const PyTrie*>(owner)),
        position_(source_->trie_.items(prefix)),
        key_changes_(source_->key_changes_) {}

  /// Null after the last.
  nb::object next() {
    if (source_->key_changes_ != key_changes_) throw std::runtime_error("Trie changed size during iteration");
    if (position_ == std::default_sentinel) return {};
    nb::object key = make_text((*position_).key, source_->kind_);
    ++position_;
    return key;
  }

 private:
  nb::object owner_;
  const PyTrie* source_;
  Trie::Iterator position_;
  std::size_t key_changes_;
};

nb::object item_at(const PyTrie& self, nb::handle key) {
  nb::object value = self.get(key);
  if (!value.is_valid()) throw_key_error(key);
  return value;
}

enum class Part { keys, values, items };

template <Part kPart>
nb::object under(nb::pointer_and_handle<PyTrie> self, nb::handle prefix) {
  if (prefix.is_none())
    return abstract_class(kPart == Part::keys     ? "KeysView"
                          : kPart == Part::values ? "ValuesView"
                                                  : "ItemsView")(self.h);
  nb::list found;
  KeyIterator keys(self.h, self.p->text(prefix, "prefix").bytes());
  for (nb::object key = keys.next(); key.is_valid(); key = keys.next()) {
    if (kPart == Part::keys) found.append(key);
    if (kPart == Part::values) found.append(item_at(*self.p, key));
    if (kPart == Part::items) found.append(nb::make_tuple(key, item_at(*self.p, key)));
  }
  return found;
}

nb::object pop(PyTrie& self, nb::handle key, const nb::args& otherwise) {
  if (otherwise.size() > 1) throw nb::type_error("pop takes a key and at most one default");
  nb::object value = self.take(key);
  if (!value.is_valid() && otherwise.empty()) throw_key_error(key);
  return value.is_valid() ? value : nb::borrow(otherwise[0]);
}

nb::object pop_item(nb::pointer_and_handle<PyTrie> self) {
  const nb::object key = KeyIterator(self.h, "").next();
  if (!key.is_valid()) throw nb::key_error("popitem(): the trie is empty");
  const nb::object value = self.p->take(key);
  return nb::make_tuple(key, value);
}

nb::object longest_prefix(const PyTrie& self, nb::handle text) {
  const Text given = self.text(text, "text");
  const auto found = self.trie().longest_prefix(given.bytes());
  return found ? make_text(found->key, given.kind()) : nb::none();
}

nb::object as_dict(nb::handle mapping) {
  return nb::handle(reinterpret_cast<PyObject*>(&PyDict_Type))(mapping.attr("items")());
}

nb::object equals(nb::handle self, nb::handle other) {
  if (!is_mapping(other)) return nb::borrow(Py_NotImplemented);
  return nb::bool_(as_dict(self).equal(as_dict(other)));
}

void bind_mapping(nb::class_<PyTrie>& trie) {
  trie.def("__len__", [](const PyTrie& self) { return self.trie().size(); })
      .def("__getitem__", item_at)
      .def(
          "__setitem__", [](PyTrie& self, nb::handle key, nb::handle value) { self.put(key, value, true); },
          "key"_a, "value"_a.none())
      .def("__delitem__",
           [](PyTrie& self, nb::handle key) {
             if (!self.take(key).is_valid()) throw_key_error(key);
           })
      .def("__iter__", [](nb::handle self) { return KeyIterator(self, ""); })
      .def("__eq__", equals, "other"_a.none())
      .def("__repr__",
           [](const PyTrie& self) { return nb::str("<sennit.Trie of {} keys>").format(self.trie().size()); })
      .def("__reduce__",
           [](nb::handle self) {
             return nb::make_tuple(self.type(), nb::tuple(), nb::getattr(self, "__dict__", nb::none()),
                                   nb::none(), nb::iter(self.attr("items")()));
           })
      .def(
          "get",
          [](const PyTrie& self, nb::handle key, nb::handle otherwise) {
            const nb::object value = self.get(key);
            return value.is_valid() ? value : nb::borrow(otherwise);
          },
          "key"_a, "default"_a = nb::none(), "The key's value, or `default`.")
      .def(
          "setdefault",
          [](PyTrie& self, nb::handle key, nb::handle otherwise) {
            self.put(key, otherwise, false);
            return item_at(self, key);
          },
          "key"_a, "default"_a = nb::none(), "The key's value, which is set to `default` if the key is new.")
      .def("pop", pop, "key"_a, "default"_a,
           "Removes the key and returns its value, or `default` if one is given.")
      .def("popitem", pop_item, "Removes and returns the first (key, value).")
      .def("update", &PyTrie::update, "items"_a, "Adds a mapping, (key, value) pairs, or keys alone.")
      .def("clear", &PyTrie::clear, "Removes every key.")
      .def(
          "copy", [](nb::handle self) { return self.type()(self); }, "A shallow copy.")
      .def("keys", under<Part::keys>, "prefix"_a = nb::none(),
           "A view of the keys, or a list of those that start with `prefix`.")
      .def("values", under<Part::values>, "prefix"_a = nb::none(), "The values of keys(prefix).")
      .def("items", under<Part::items>, "prefix"_a = nb::none(), "The (key, value) pairs of keys(prefix).");
  trie.attr("__hash__") = nb::none();
  abstract_class("MutableMapping").attr("register")(trie);
}

void bind_trie(nb::module_& module) {
  nb::class_<KeyIterator>(module, "_TrieIterator")
      .def("__iter__", [](nb::handle self) { return nb::borrow(self); })
      .def("__next__", [](KeyIterator& self) {
        nb::object key = self.next();
        if (!key.is_valid()) throw nb::stop_iteration();
        return key;
      });

  static PyType_Slot slots[] = {{Py_tp_traverse, reinterpret_cast<void*>(PyTrie::traverse)}, {0, nullptr}};
  nb::class_<PyTrie> trie(module, "Trie", nb::type_slots(slots), nb::is_generic(),
                          nb::is_weak_referenceable(),
                          R"(A mutable mapping, or set, of strings in sorted order, searched by prefix.

>>> trie = sennit.Trie(["car", "cart", "dog"])
>>> trie["cat"] = 9
>>> trie.keys("ca"), trie.longest_prefix("carton"), trie["cat"]
(['car', 'cart', 'cat'], 'cart', 9))");
  const auto contains = [](const PyTrie& self, nb::handle key) {
    return self.trie().contains(self.text(key).bytes());
  };
  trie.def(
          "__init__",
          [](PyTrie* self, nb::handle items) {
            PyTrie filled;
            if (!items.is_none()) filled.update(items);
            new (self) PyTrie(std::move(filled));
          },
          "items"_a = nb::none())
      .def(
          "insert",
          [](PyTrie& self, nb::handle key, nb::handle value) { return self.put(key, value, false); }, "key"_a,
          "value"_a = nb::none(), "Returns whether the key is new. If it is not, it keeps its value.")
      .def(
          "erase", [](PyTrie& self, nb::handle key) { return self.take(key).is_valid(); }, "key"_a,
          "Returns whether the key was there.")
      .def("__contains__", contains)
      .def("contains", contains, "key"_a, "Whether the key is there.")
      .def(
          "starts_with",
          [](const PyTrie& self, nb::handle prefix) {
            return self.trie().starts_with(self.text(prefix, "prefix").bytes());
          },
          "prefix"_a, "Whether some key starts with `prefix`.")
      .def("longest_prefix", longest_prefix, "text"_a, "The longest key that `text` starts with, or None.");
  bind_mapping(trie);
}

const Binding kTrieBinding("trie", bind_trie);

}  // namespace
}  // namespace sennit::python
