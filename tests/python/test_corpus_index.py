"""Index and IndexWriter, with offsets that Python's slices agree with."""

import pickle
import random

import pytest
import sennit
from sennit import Index


def scan(documents, pattern):
    return [
        (d, i) for d, text in enumerate(documents) for i in range(len(text)) if text.startswith(pattern, i)
    ]


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("letters", ["ab", "aé😀\udcff"])
def test_answers_as_a_scan_does(tmp_path, letters, binary):
    rng = random.Random(1)

    def draw(size):
        text = "".join(rng.choices(letters, k=size))
        return text.encode(errors="surrogateescape") if binary else text

    documents = [draw(size) for size in (30, 0, 3000, 5)]
    index = Index.build(iter(documents), tmp_path, shard_size=2000)
    patterns = [draw(rng.randint(1, 6)) for _ in range(15)]
    expected = [scan(documents, pattern) for pattern in patterns]
    assert [index.locate(pattern) for pattern in patterns] == index.locate_many(patterns) == expected
    assert (
        [index.count(p) for p in patterns] == index.count_many(patterns, threads=2) == [*map(len, expected)]
    )
    assert index.locate_many(patterns, limit=2) == [places[:2] for places in expected]
    shards = range(index.stats()["shards"])
    assert len(shards) > 1
    assert [place for shard in shards for place in index.locate(patterns[0], shard=shard)] == expected[0]
    assert sum(index.count_many(patterns, shard=shard)[0] for shard in shards) == len(expected[0])
    assert [index.read(d, binary=binary) for d in range(len(index))] == documents
    for start, end in [(0, 0), (7, 3), (1999, 2500), (2990, 10**30), (10**6, None)]:
        assert index.read(2, start, end, binary=binary) == documents[2][start:end]


def test_passages_count_in_the_units_of_the_text(tmp_path):
    index = Index.build({"a": "¡el niño pequeño!", "b": "«el niño» llegó"}, tmp_path)
    assert (index.name(1), len(index), index.stats()["characters"]) == ("b", 2, 32)
    assert index.overlap("\udc80ñ el niño?", min_length=5) == ([(3, 10, 0, 1)], 7)
    assert index.overlap("ñ el niño?".encode(), min_length=5) == ([(3, 11, 0, 2)], 8)
    assert index.repeats(min_length=5) == [("el niño", 2, 0, 1)]
    assert index.repeats(min_length=5, binary=True) == [("el niño".encode(), 2, 0, 2)]
    assert index.dedup(min_length=5) == ["¡el niño pequeño!", "«» llegó"]
    assert index.dedup(min_length=5, binary=True)[1] == "«» llegó".encode()


def test_parts_are_joined_appended_to_and_pickled(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Index.build([("one", "abc")], "a")
    Index.build([b"cab"], b"b")
    before = Index.join(["a", tmp_path / "b"], "all")
    saved = pickle.dumps(Index.build(["ab"], "all", append=True))
    monkeypatch.chdir("/")
    assert before.locate("ab") == [(0, 0), (1, 1)]
    assert pickle.loads(saved).locate("ab") == [(0, 0), (1, 1), (2, 0)]


def test_a_writer_keeps_order_across_its_batches(tmp_path):
    writer = sennit.IndexWriter(tmp_path)
    writer.add("<", name="big")
    writer.extend("x" * 1_100_000)
    writer.extend(">")
    for line in range(1, 20_001):
        writer.add(f"({line})", name="small", line=line)
    index = writer.commit()
    index.verify()
    assert index.locate_many(["<x", "x>", "(20000)"]) == [[(0, 0)], [(0, 1_100_000)], [(20_000, 0)]]
    assert index.name(20_000) == "small:20000"
    with pytest.raises(sennit.ArgumentError, match="has committed"):
        writer.add("late")


def test_a_failed_build_leaves_the_old_index(tmp_path):
    Index.build(["old"], tmp_path)
    with pytest.raises(TypeError):
        Index.build(["new", 1], tmp_path)
    with pytest.raises(KeyError), sennit.IndexWriter(tmp_path) as writer:
        writer.add("new")
        raise KeyError
    assert Index.build([], tmp_path, append=True).dedup() == ["old"]


def test_mistakes_are_named(tmp_path):
    with pytest.raises(TypeError, match="iterable"):
        Index.build("one text", tmp_path)
    with pytest.raises(UnicodeEncodeError):
        Index.build(["\ud800"], tmp_path)
    with pytest.raises(FileNotFoundError):
        Index.open(tmp_path / "missing")
    with pytest.raises(sennit.FormatError, match="not an index"):
        Index.open(tmp_path)
    index = Index.build(["é"], tmp_path)
    assert index.count(b"") == 3
    for call, message in [
        (lambda: index.count(""), "empty str"),
        (lambda: index.read(1), "no document 1"),
        (lambda: index.count("a", shard=1), "no shard 1"),
        (lambda: index.repeats(min_length=0), "at least 1"),
    ]:
        with pytest.raises(sennit.ArgumentError, match=message):
            call()


def test_building_can_be_interrupted(tmp_path, assert_interruptible):
    text = bytes(300_000_000)
    assert_interruptible(lambda: Index.build([text], tmp_path / "index", shard_size=1 << 20))
    assert not (tmp_path / "index").exists()
