"""Indexes of tokens and of folded text, and building from Arrow."""

import array
import pickle

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import sennit
from sennit import Index

ROWS = [None, [256, 512, 768], [], [256, 512, 9, 256, 512, 9]]
FILLED = [row or [] for row in ROWS]


def contents(index):
    return [index.read(i).tolist() for i in range(len(index))]


def test_token_ids_are_never_split(tmp_path):
    index = Index.build([np.array(row, np.uint16) for row in FILLED], tmp_path / "a")
    assert (index.count([1, 2]), index.count([256, 512]), index.count([70_000]), index.count([-1])) == (
        0,
        3,
        0,
        0,
    )
    assert index.continuations([256, 512]) == [(9, 2), (768, 1)]
    assert index.continuations([], limit=1) == [(256, 3)]
    assert index.locate(np.array([512, 9])) == [(3, 1), (3, 4)]
    assert index.count_many([(256,), None, [9, 256]]) == [3, None, 1]
    assert index.locate_many(np.array([[512, 768], [768, 256]])) == [[(1, 1)], []]
    assert index.count_many(pa.array([[9], None])) == [2, None]
    assert index.documents(all_of=[[256]], any_of=[[768], [5]]) == [1]
    assert index.overlap([5, 512, 9, 256, -100], min_length=2) == ([(1, 4, 3, 1)], 3)
    assert index.overlap_summary([[256, 512], [1, 2], None], 1, min_length=2) == (2, 1, 0.5, [1, 0, None])
    [repeat] = index.repeats(min_length=3)
    assert (repeat.text.tolist(), repeat.text.dtype, *repeat[1:]) == ([256, 512, 9], np.uint16, 2, 3, 0)
    assert index.read(3, 1, 3).tolist() == [512, 9]
    assert pickle.loads(pickle.dumps(index)).stats()["tokens"] == 9
    rows = [[257, 1000, 2000, 3000, 4000, 2567], [258, 1000, 2000, 3000, 4000, 2823, 9]]
    index = Index.build([np.array(row, np.uint16) for row in rows], tmp_path / "b")
    assert list(index.dedup(min_length=4)[1]) == [258, 2823, 9]


@pytest.mark.parametrize(
    ("bits", "documents"),
    [
        (32, ROWS),
        (32, map(tuple, FILLED)),
        (16, [None, *(array.array("H", row) for row in FILLED[1:])]),
        (16, [np.array(row, ">u2") for row in FILLED]),
        (16, [np.repeat(np.array(row, np.int16), 2)[::2] for row in FILLED]),
        (32, [np.array(row, np.int64) for row in FILLED]),
        (16, pa.array([[1], *ROWS], pa.list_(pa.uint16()))[1:]),
        (32, pa.chunked_array([ROWS[:1], ROWS[1:]], pa.large_list(pa.int32()))),
        (32, list(pa.array(ROWS))),
        (32, pl.Series(ROWS)),
        (32, pa.table({"ids": ROWS}).to_reader(1)),
    ],
)
def test_tokens_come_in_many_forms(tmp_path, bits, documents):
    index = Index.build(documents, tmp_path)
    assert (index.options()["token_bits"], contents(index)) == (bits, FILLED)


def test_the_rows_of_a_matrix_are_documents(tmp_path):
    rows = [[1, 2], [3, 4], [5, 6]]
    assert contents(Index.build(np.array(rows), tmp_path, token_bits=16)) == rows
    assert contents(Index.build(pa.array(rows, pa.list_(pa.uint8(), 2))[1:], tmp_path)) == rows[1:]
    assert Index.build({"a": [1, 2]}, tmp_path).name(0) == "a"


def test_mistakes_with_tokens_are_named(tmp_path):
    for documents, error, message in [
        (np.array([1, 2]), TypeError, "put one array of ids in a list"),
        ([[1], "a"], TypeError, "the index holds tokens"),
        (["a", [1]], TypeError, "cannot add tokens"),
        ([[1.5]], TypeError, "integer token id"),
        ([np.array([1.5])], TypeError, "integers"),
        ([[-100]], sennit.ArgumentError, "id -100 does not fit"),
        (pa.array([[1, None]]), sennit.ArgumentError, "holds a null"),
        (pa.array([["a"]]), TypeError, "not of integer token ids"),
        (pa.table({"a": ["x"], "b": ["y"]}).to_reader(), TypeError, "pass one column"),
    ]:
        with pytest.raises(error, match=message):
            Index.build(documents, tmp_path / "index")
    with sennit.IndexWriter(tmp_path, token_bits=16) as writer:
        with pytest.raises(sennit.ArgumentError, match="65536"):
            writer.add([65_536])
        writer.add([1])
        writer.extend([2])
    index = Index.open(tmp_path)
    assert contents(index) == [[1, 2]]
    with pytest.raises(TypeError, match="the index holds tokens"):
        index.count(b"\1\0")
    with pytest.raises(TypeError, match=r"all_of\[0\]"):
        index.documents(all_of=[1, 2])


def test_contamination_whatever_the_case_and_punctuation(tmp_path):
    text = "Intrö. A farmer, Jo, keeps twelve hens;  how many eggs?"
    options = {"ignore_case": True, "ignore_punctuation": True, "ignore_spacing": True}
    index = Index.build(pa.array([text]), tmp_path, **options)
    question = "a farmer jo keeps twelve hens how many eggs"
    assert (index.locate(question), index.read(0, 7, 16)) == ([(0, 7)], "A farmer,")
    assert index.match_length(0, 7, question) == len(text) - 8
    assert index.overlap("¿HOW many  eggs?", min_length=8) == ([(1, 15, 0, 41)], 14)
    summary = index.overlap_summary(
        pl.Series(["¿HOW many eggs?", "how many cows and goats"]), 0.8, min_length=8
    )
    assert (summary.share, summary.coverages) == (0.5, [1, 9 / 23])
    assert index.continuations("INTR") == [("ö", 1)]
    assert index.continuations(b"intr") == [("ö".encode(), 1)]
    index = Index.build(["HOW MANY"], tmp_path, append=True)
    assert index.documents(all_of=["how", "Many"]) == [0, 1]
    assert index.documents(any_of=["hens", "cows"], limit=5) == [0]
    assert options.items() <= index.options().items()


def test_a_stream_is_read_a_batch_at_a_time(tmp_path):
    held = []

    def batches():
        for i in range(5):
            held.append(pa.total_allocated_bytes())
            yield pa.record_batch({"text": [str(i) * 100_000, None]})

    stream = pa.RecordBatchReader.from_batches(pa.schema({"text": pa.string()}), batches())
    index = Index.build(stream, tmp_path)
    assert (len(index), index.count("4")) == (10, 100_000)
    assert max(held) - held[0] < 150_000


def test_parquet_batches_keep_their_rows(tmp_path):
    pq.write_table(pa.table({"id": [1, 2, 3], "text": ["é", None, "c"]}), tmp_path / "t.parquet")
    with sennit.IndexWriter(tmp_path / "index") as writer:
        writer.add("first")
        writer.add_many(
            pq.ParquetFile(tmp_path / "t.parquet").iter_batches(2, columns=["text"]), name="t", line=1
        )
        writer.set_note("three rows")
    index = Index.open(tmp_path / "index")
    assert (index.dedup(), index.name(3)) == (["first", "é", "", "c"], "t:3")
    assert (index.note(2), index.note(3)) == ("", "three rows")


def test_a_stream_that_fails_leaves_the_old_index(tmp_path):
    def batches():
        yield pa.record_batch({"text": ["new"]})
        raise KeyError("no more")

    Index.build(["old"], tmp_path)
    with pytest.raises(OSError, match="no more"):
        Index.build(pa.RecordBatchReader.from_batches(pa.schema({"text": pa.string()}), batches()), tmp_path)
    assert Index.open(tmp_path).dedup() == ["old"]


def test_compaction_changes_no_answer(tmp_path):
    index = Index.build([], tmp_path)
    for i in range(10):
        index = Index.build([f"text {i}"], tmp_path, append=True)
    assert index.should_compact()
    compacted = index.compact()
    assert (compacted.stats()["shards"], compacted.should_compact()) == (1, False)
    assert compacted.locate("t ") == index.locate("t ")


def test_count_many_in_polars(tmp_path):
    index, frame = Index.build(["cat cat"], tmp_path), pl.DataFrame({"x": ["cat", None]})
    for dtype in (pl.Int64, pl.UInt32, None):
        assert frame.select(pl.col("x").map_batches(index.count_many, dtype))["x"].to_list() == [2, None]
    with pytest.raises(TypeError, match="unexpected keyword argument 'thread'"):
        index.count_many(["cat"], thread=2)
