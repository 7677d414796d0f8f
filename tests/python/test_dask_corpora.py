"""sennit.dask on JSON Lines, Parquet and tokens, against the command and the one-machine calls."""

import gzip
import json
import random
import subprocess

import dask
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import sennit
import sennit.dask as sd
from sennit import Index
from sennit.dask import _files, _index, _parquet, _tokens


@pytest.fixture(autouse=True)
def in_small_steps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_files, "CHUNK", 23)
    monkeypatch.setattr(_parquet, "ROWS_PER_BATCH", 3)
    monkeypatch.setattr(_tokens, "TOKENS_PER_PIECE", 7)
    with dask.config.set(scheduler="synchronous"):
        yield


@pytest.fixture
def command(build):
    return lambda *args: subprocess.run([build / "sennit", "index", *args], capture_output=True, timeout=900)


def contents(index):
    read = (
        (lambda d: list(index.read(d)))
        if index.options()["token_bits"]
        else lambda d: index.read(d, binary=True)
    )
    return [(index.name(d), read(d)) for d in range(len(index))]


TEXT_RECORDS = [
    rb'{"a":{"b":"the cat sat on the mat"},"id":1}',
    rb'{"a":{"b":7},"a.b":"key \ud83d \\ud83d \ud83d\ude00"}',
    b'{"a":{"b":"\xff\\udcff\\u00e9"}}',
    b'{"a":null}',
    b" ",
    b'{"a":{"b":null},"n":NaN}',
]
TOKEN_RECORDS = [b'{"a":{"b":[1,2,3,4,5,6,70000]}}', b'{"a.b":[]}', b'{"a":null}', b""]


@pytest.mark.parametrize("records", [TEXT_RECORDS, TOKEN_RECORDS], ids=["text", "tokens"])
def test_json_lines_agree_with_the_command(records, tmp_path, command):
    rng = random.Random(1)
    data = b'{"a":null}\n' * 25 + b"".join(
        rng.choice(records) + rng.choice([b"\n", b"\r\n"]) for _ in range(30)
    )
    paths = [tmp_path / name for name in "abc"]
    for path, stored in zip(paths, [b"\xef\xbb\xbf" + data, b"", gzip.compress(data)], strict=True):
        path.write_bytes(stored)
    assert command("build", "-o", "expected", "--field", "a.b", *paths).returncode == 0
    index = sd.build_index(paths, "index", 200, field="a.b").compute()
    assert contents(index) == contents(Index.open("expected")) and index.stats()["shards"] > 3

    ours, theirs = (
        command("dedup", "--records", "--min-length", "5", name) for name in ("index", "expected")
    )
    assert (ours.returncode, ours.stdout) == (0, theirs.stdout)
    paths[0].write_bytes(b'{"a":null}\n' * 22 + b'{"a":null} \n' + data[23 * 11 :])
    assert b"its checksum differs" in command("dedup", "--records", "index").stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"b":"x"}', "no field 'a'"),
        ('{"a":"x","a":"y"}', "the field 'a' is there twice"),
        ('{"a":[true]}', "the field 'a' is not a string or an array of tokens"),
        ('{"a":[-1]}', "the field 'a' is not a string or an array of tokens"),
        ('{"a":[1]}', "the field is tokens, and the index holds text"),
        ('{"a":"x"', "not JSON Lines"),
        ("[]", "not JSON Lines"),
        pytest.param('{"a":' + "[" * 100_000, "cannot read the JSON", id="deep"),
    ],
)
def test_bad_json_names_its_line(line, message, tmp_path):
    (tmp_path / "t").write_text('{"a":"fine"}\n' * 20 + line)
    with pytest.raises(sennit.FormatError, match=f"t:21: {message}"):
        sd.build_index("t", "index", 100 + len(line) // 2, field="a").compute()


def test_parquet(tmp_path, command):
    texts = [None] * 8 + [f"row é {number}" if number % 5 else None for number in range(30)]
    ids = [text and [len(text), number] for number, text in enumerate(texts)]
    columns = {
        "text": texts,
        "kind": pa.array(texts).dictionary_encode(),
        "meta": [text and {"body": text, "a.b": text, "hidden": "no"} for text in texts],
        "meta.hidden": pa.array(texts, pa.large_string()),
        "turns": [text and [{"say": "no"}, {"say": text}] for text in texts],
        "ids": ids,
        "short": pa.array(ids, pa.list_(pa.uint16())),
        "number": range(len(texts)),
        "holes": [[1, None]] * len(texts),
    }
    pq.write_table(pa.table(columns), "t.parquet", row_group_size=8)
    names = [f"{tmp_path}/t.parquet:{row}" for row in range(1, len(texts) + 1)]
    for field, bits in [("ids", 32), ("short", 16)]:
        index = sd.build_index("t.parquet", "index", 1000, field=field).compute()
        assert contents(index) == list(zip(names, [tokens or [] for tokens in ids], strict=True))
        assert index.options()["token_bits"] == bits
    for field in ("text", "kind", "meta.body", "meta.a.b", "meta.hidden", "turns.1.say"):
        index = sd.build_index("t.parquet", "index", 1000, field=field).compute()
        assert contents(index) == list(zip(names, [(text or "").encode() for text in texts], strict=True))
        assert index.stats()["shards"] > 2
    assert json.loads(command("dedup", "index").stdout.splitlines()[-1]) == {"turns.1.say": texts[-1]}
    assert b"is a Parquet file" in command("dedup", "--records", "index").stderr
    for field, message in [
        ("body", "no field 'body'; the columns are text, kind"),
        ("number", "holds int64, not strings"),
        ("turns.2.say", "cannot read the field"),
        ("holes", "null|missing"),
        (None, "name a column with field="),
    ]:
        with pytest.raises(sennit.FormatError, match=message):
            sd.build_index("t.parquet", "index", field=field).compute()


def test_arrays_agree_with_the_command(tmp_path, command):
    (tmp_path / "in").mkdir()
    np.save("in/a.npy", np.arange(97, 3000, dtype=">u2") % 26 + 97)
    np.save("in/b.npy", np.arange(30).reshape(3, 10))
    np.save("in/c.npy", np.array([], np.uint8))
    (tmp_path / "in/d.npy.gz").write_bytes(gzip.compress((tmp_path / "in/b.npy").read_bytes()))
    assert command("build", "-o", "expected", tmp_path / "in").returncode == 0
    index, expected = sd.build_index("in", "index", 100).compute(), Index.open("expected")
    assert (contents(index), index.options()) == (contents(expected), expected.options())
    assert sd.build_index("in", "index", token_bits=32).compute().options()["token_bits"] == 32
    whole = (tmp_path / "in/b.npy").read_bytes()
    for data, message in [
        (whole[:-1], "cut off"),
        (whole * 2, "more bytes follow"),
        (whole[:-1] + b"\xff", "negative"),
        (whole.replace(b"<i8", b"<f8"), "tokens are integers"),
        (b"text", "not a .npy file"),
    ]:
        (tmp_path / "in/b.npy").write_bytes(data)
        with pytest.raises(sennit.FormatError, match=f"b.npy: .*{message}"):
            sd.build_index("in", "index").compute()


@pytest.mark.parametrize(
    ("option", "pattern"),
    [
        ("ignore_case", "A CAFÉ,  x"),
        ("ignore_accents", "a cafe,  x"),
        ("ignore_spacing", "a café, x"),
        ("ignore_punctuation", "a café  x"),
        ("compressed", "a café,  x"),
    ],
)
def test_options_reach_every_part(option, pattern, tmp_path):
    (tmp_path / "t").write_text("a café,  x\n" * 9, "utf-8")
    index = sd.build_index("t", "index", 30, lines=True, **{option: True}).compute()
    assert index.options()[option] and sd.count_many(index, [pattern]).compute().tolist() == [9]


@pytest.mark.parametrize("limit", [None, 0, 2])
@pytest.mark.parametrize(
    "spell", [str, lambda text: np.array([*map(ord, text)], np.uint16)], ids=["text", "tokens"]
)
def test_queries_over_shards(spell, limit, monkeypatch):
    monkeypatch.setattr(_index, "MOST_SHARD_GROUPS", 4)
    rng = random.Random(2)
    texts = ["".join(rng.choices("abé", k=size)) for size in (5, 200, 0, 9, 90, 12, 30)]
    index = Index.build(map(spell, texts), "index", shard_size=64)
    patterns = [spell(text) for text in ("ab", "ééa", texts[1][:9], texts[1][-9:], "zz")]
    assert sd.count_many(index, patterns).compute().tolist() == index.count_many(patterns)
    places = [
        [i, *place] for i, pattern in enumerate(patterns) for place in index.locate(pattern, limit=limit)
    ]
    assert sd.locate_many(index, patterns, limit=limit).compute().values.tolist() == places
    for pattern in patterns:
        assert sd.continuations("index", pattern, limit=limit).compute() == index.continuations(
            pattern, limit=limit
        )
    for query in (
        {"all_of": patterns[2:4]},
        {"any_of": patterns},
        {"all_of": patterns[:1], "any_of": patterns[1:]},
    ):
        assert sd.documents(index, **query, limit=limit).compute() == index.documents(**query, limit=limit)
