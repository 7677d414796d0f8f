"""Index.build(compressed=True). The library's own tests hold its answers against a model."""

import pickle

import numpy as np
import pytest
import sennit


@pytest.fixture
def index(tmp_path):
    return sennit.Index.build(["abc", "déf", "abcdéf"], tmp_path / "i", compressed=True)


def test_it_answers_as_a_plain_index_does(index):
    assert (index.count("cd"), index.locate("f"), index.read(2, 1, 5)) == (1, [(1, 2), (2, 5)], "bcdé")
    assert index.count_many(["abc", "fa"]) == [2, 0]
    assert index.continuations("d") == [("é", 2)]
    assert index.documents(all_of=["b", "é"]) == [2]
    assert index.overlap("xbcdéx", min_length=3) == ([(1, 5, 2, 1)], 4)
    assert pickle.loads(pickle.dumps(index)).options()["compressed"]


@pytest.mark.parametrize("query", ["repeats", "dedup"])
def test_what_it_cannot_serve_is_refused_by_name(index, query):
    with pytest.raises(sennit.ArgumentError, match=f"{query} does not work on a compressed index"):
        getattr(index, query)()


def test_append_and_compact_keep_it(index, tmp_path):
    compacted = sennit.Index.build(["cdcd"], tmp_path / "i", append=True).compact()
    assert compacted.options()["compressed"] and compacted.stats()["shards"] == 1
    assert compacted.locate("cd") == [(2, 2), (3, 0), (3, 2)]


def test_it_goes_with_tokens_and_with_folding(tmp_path):
    ids = [np.array(row, np.uint16) for row in ([256, 512, 768], [256, 512, 9, 256, 512, 9])]
    tokens = sennit.Index.build(ids, tmp_path / "tokens", compressed=True)
    assert (tokens.count([1, 2]), tokens.continuations([256, 512])) == (0, [(9, 2), (768, 1)])
    folded = sennit.Index.build(
        ["So. A farmer, Jo"], tmp_path / "folded", compressed=True, ignore_case=True, ignore_punctuation=True
    )
    assert (folded.locate("a farmer jo"), folded.read(0, 4, 13)) == ([(0, 4)], "A farmer,")
