import copy
import gc
import pickle
import random
import weakref
from collections.abc import MutableMapping

import pytest
from sennit import Trie


@pytest.mark.parametrize("letters", [["a", "é", "東", "\ud800", "😀", "\0"], [b"a", b"\xff", b"\0"]])
def test_random_changes_match_a_dict(letters):
    rng = random.Random(1)
    trie, model = Trie(), {}
    for step in range(3000):
        key = letters[0][:0].join(rng.choices(letters, k=rng.randrange(4)))
        value = rng.choice([None, step])
        match rng.randrange(6):
            case 0:
                trie[key] = model[key] = value
            case 1:
                assert trie.insert(key, value) == (key not in model)
                model.setdefault(key, value)
            case 2:
                assert trie.setdefault(key, value) == model.setdefault(key, value)
            case 3:
                assert trie.pop(key, "none") == model.pop(key, "none")
            case 4:
                assert trie.erase(key) == (key in model)
                model.pop(key, None)
        under = sorted(other for other in model if other.startswith(key))
        assert trie.items(key) == [(other, model[other]) for other in under]
        assert (trie.keys(key), trie.values(key)) == (under, [model[other] for other in under])
        assert trie.starts_with(key) == bool(under)
        assert trie.longest_prefix(key) == max(filter(key.startswith, model), default=None)
        assert (key in trie, trie.get(key, 0), len(trie)) == (key in model, model.get(key, 0), len(model))
    assert trie == model
    assert list(trie) == sorted(model)


def test_is_a_mutable_mapping():
    trie = Trie({"b": 2})
    keys = trie.keys()
    trie.update([("a", 1), "c", "b"])
    assert isinstance(trie, MutableMapping)
    assert keys & {"a", "z"} == {"a"}
    assert dict(trie) == {**trie} == {"a": 1, "b": 2, "c": None}
    assert trie.copy() == pickle.loads(pickle.dumps(trie)) == copy.deepcopy(trie) == trie != Trie()
    assert trie.popitem() == ("a", 1)
    del trie["b"]
    for absent in (trie.__getitem__, trie.__delitem__, trie.pop):
        with pytest.raises(KeyError, match="b"):
            absent("b")
    trie.clear()
    with pytest.raises(KeyError):
        trie.popitem()


def test_iteration_allows_assignment_but_not_new_keys():
    trie = Trie(["a", "ab", "b"])
    for key in trie:
        trie[key] = len(key)
    assert list(trie.values()) == [1, 2, 1]
    keys = iter(trie)
    trie["c"] = 0
    with pytest.raises(RuntimeError, match="changed size"):
        next(keys)


@pytest.mark.parametrize(
    "call", [lambda: Trie("abc"), lambda: Trie([1]), lambda: Trie(["a", b"b"]), lambda: hash(Trie())]
)
def test_wrong_types(call):
    with pytest.raises(TypeError):
        call()


def test_values_may_refer_to_the_trie_or_change_it():
    class Clears:
        def __del__(self):
            trie.clear()

    trie = Trie({"a": Clears(), "b": 1})
    trie["a"] = 2
    assert trie == {}

    cycle = Trie()
    cycle["self"] = cycle
    alive = weakref.ref(cycle)
    del cycle
    gc.collect()
    assert alive() is None


def test_a_megabyte_key():
    key = "é" * 1_000_000
    assert Trie([key, key[:-1]]).longest_prefix(key + "x") == key
