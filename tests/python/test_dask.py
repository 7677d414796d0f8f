"""sennit.dask against the one-machine calls, without a cluster."""

import bz2
import doctest
import gzip
import io
import lzma
import os
import random
import subprocess

import dask
import dask.bag as db
import dask.dataframe as dd
import fsspec
import pandas as pd
import pytest
import sennit
import sennit.dask as sd
from sennit import Index, Matcher
from sennit.dask import _files, _index, _scan


@pytest.fixture(autouse=True)
def in_this_thread(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with dask.config.set(scheduler="synchronous"):
        yield


def rows(frame):
    return [tuple(row) for row in frame.compute().itertuples(index=False)]


def zstd(data):
    packed = io.BytesIO()
    with fsspec.compression.compr["zstd"](packed, mode="wb") as file:
        file.write(data)
    return packed.getvalue()


def check_scan(matcher, paths, texts, **options):
    matcher_of_bytes = Matcher.from_bytes(matcher.to_bytes())
    expected = [
        (str(name), *match) for name, text in texts.items() for match in matcher_of_bytes.find_all(text)
    ]
    assert rows(sd.find(matcher, paths, **options)) == expected
    assert sd.count(matcher, paths, **options).compute() == len(expected)
    ids = [match[3] for match in expected]
    assert sd.tally(matcher, paths, **options).compute().tolist() == [
        ids.count(i) for i in range(len(matcher))
    ]


ALPHABETS = [
    [b"a"] * 9 + [b"b"],
    [b"a", b"a", b"b", b" ", b"\n"],
    [c.encode() for c in "sSßkK\u212aéee\u0301\u0301 中"] + [b"\xcc\x81" * 30],
    [b"a", b"\xc3", b"\xa9", b"\x89", b"\xff", b"\xcc", b"\x81", b"\xf0\x9f\x98", b"-"],
]
OPTIONS = [{}, {"ignore_case": True}, {"ignore_accents": True}, {"ignore_case": True, "ascii": True}]
OPTIONS += [{"ignore_case": True, "ignore_accents": True}]
RULES = [{"normalize": True}, {"whole_lines": True, "line_end": "lf"}, {"whole_hosts": True}]
RULES += [
    {"whole_words": True, "word_characters": "-"},
    {"ignore_spacing": True},
    {"ignore_punctuation": True},
]
RULES += [{"ignore_spacing": True, "ignore_punctuation": True}, {"ignore_spacing": True, "line_end": "lf"}]


@pytest.mark.parametrize("options", RULES, ids="+".join)
def test_blocks_add_up_under_every_rule(options, tmp_path):
    rng = random.Random(str(options))
    pieces = [
        "a",
        "A",
        "é",
        "e\u0301",
        ".",
        "-",
        " ",
        " ",
        "\n",
        "\r\n",
        "—",
        "\u00a0",
        "1.2.3.4",
        "." * 30,
        " " * 30,
    ]
    split = 0
    for _ in range(40):
        alphabet = ["a", "\n", *rng.sample(pieces, 4)]
        patterns = ["".join(rng.choices(alphabet, k=rng.randint(1, 3))) for _ in range(rng.randint(1, 4))]
        patterns = [pattern.encode() for pattern in patterns if sennit.fold(pattern, ignore_punctuation=True)]
        matcher = Matcher(patterns, rng.choice(["longest", "overlapping"]), **options)
        text = "".join(rng.choices(alphabet, k=40)).encode()
        (tmp_path / "text").write_bytes(text)
        search, found, offsets = _scan.Search(matcher.to_bytes()), [], set()
        for (block,) in _files.plan(_files.list_files("text", rng.choice([1, 2, 5, 16]), True, None)):
            with block.open(search.find_cut) as part:
                own = matcher.find_all(b"".join(part.chunks))
                found += [(part.offset + start, part.offset + end, id) for start, end, id in own]
                offsets.add(part.offset)
        assert found == matcher.find_all(text), (patterns, text)
        split += len(offsets) > 2
    assert split > 15


@pytest.mark.parametrize("kind", ["longest", "first", "overlapping"])
@pytest.mark.parametrize("options", OPTIONS, ids="+".join)
def test_blocks_add_up_to_the_whole_file(kind, options, tmp_path):
    rng = random.Random(f"{kind} {options} {os.environ.get('SENNIT_SEED')}")
    split = 0
    for _ in range(int(os.environ.get("SENNIT_ROUNDS", 30))):
        alphabet = rng.choice(ALPHABETS)
        patterns = [
            b"".join(rng.choices(alphabet, k=rng.choice([1, 2, 3, 4]))) for _ in range(rng.randint(1, 6))
        ]
        patterns = [pattern for pattern in patterns if sennit.fold(pattern, **options)]
        matcher = Matcher(patterns, kind, whole_words=rng.random() < 0.5, **options)
        text = b"".join(rng.choices(alphabet, k=50))
        (tmp_path / "text").write_bytes(text)
        search, found, offsets = _scan.Search(matcher.to_bytes()), [], set()
        for (block,) in _files.plan(_files.list_files("text", rng.choice([1, 2, 5, 16]), True, None)):
            with block.open(search.find_cut) as part:
                own = matcher.find_all(b"".join(part.chunks))
                found += [(part.offset + start, part.offset + end, id) for start, end, id in own]
                offsets.add(part.offset)
        assert found == matcher.find_all(text), (patterns, text)
        split += len(offsets) > 2
    assert split > 15


@pytest.mark.parametrize("kind", ["longest", "overlapping"])
def test_a_large_file_is_split(kind, tmp_path):
    rng = random.Random(1)
    line = "".join(rng.choices(["Straße ", "é", "." * 500], k=99)).encode()
    text = line * 200 + b"a" * 10_001 + (line + b"\n") * 100
    (tmp_path / "text").write_bytes(text)
    matcher = Matcher(["strasse", "aa", "e "], kind, ignore_case=True)
    for blocksize in ("1.1 MB", len(line) * 100 + 1):
        check_scan(matcher, "text", {tmp_path / "text": text}, blocksize=blocksize)
    sizes = sd.find(matcher, "text", "1.1 MB").map_partitions(len).compute()
    assert len(sizes) >= 4 and all(sizes)


@pytest.mark.parametrize("kind", ["longest", "overlapping"])
def test_a_block_is_counted_in_pieces(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(_scan, "PIECE", 24)
    monkeypatch.setattr(_files, "CUT_WINDOW", 8)
    text = "".join(
        random.Random(2).choices(["a", "é", "b ", "\n", "a" * 70], [9, 9, 3, 1, 1], k=600)
    ).encode()
    (tmp_path / "text").write_bytes(b"\xef\xbb\xbf" + text)
    check_scan(Matcher(["aa", "aé", "é"], kind), "text", {tmp_path / "text": text}, blocksize=1000)


def test_files_as_people_save_them(tmp_path):
    text = "a café,\r\nthe CAFÉ\n" * 20
    plain = text.encode()
    forms = {
        "bz2": bz2.compress(plain),
        "gzip-in-two-members": gzip.compress(plain[:6]) + gzip.compress(plain[6:]),
        "plain.gz": plain,
        "utf-16": text.encode("utf-16"),
        "utf-16be.gz": gzip.compress(("\ufeff" + text).encode("utf-16-be")),
        "utf-32": text.encode("utf-32"),
        "xz": lzma.compress(plain),
        "zstd": zstd(plain[:6]) + zstd(plain[6:]),
    }
    for name, data in forms.items():
        (tmp_path / name).write_bytes(data)
    matcher = Matcher(["café", "\0"], ignore_case=True)
    check_scan(matcher, ".", {tmp_path / name: plain for name in forms}, blocksize=150)
    check_scan(matcher, "*", {tmp_path / name: data for name, data in forms.items()}, raw=True)


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_a_damaged_archive_is_named(compress, tmp_path):
    data = compress(random.Random(1).randbytes(3000).hex().encode())
    for damaged in (data[:-20], data[:12] + b"\xff" * 99 + data[111:]):
        (tmp_path / "broken").write_bytes(damaged)
        with pytest.raises(sennit.FormatError, match="broken is cut off or damaged"):
            sd.count(Matcher(["a"]), "broken").compute()


def test_paths(tmp_path):
    texts = {
        tmp_path / name: b"cat " * size
        for size, name in enumerate(["a/b/empty", "a/b/x", "a/y [1].txt", "z.txt"])
    }
    for path, text in texts.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text)
    matcher = Matcher([b"cat"])
    for paths in (tmp_path, "**", "*", ["a", "z.txt"], list(texts), f"file://{tmp_path}"):
        assert [row[:3] for row in rows(sd.find(matcher, paths))] == [
            (str(path), at, at + 3) for path, text in texts.items() for at in range(0, len(text), 4)
        ]
    assert sd.find(matcher, tmp_path).npartitions == 1
    (tmp_path / "a/link").symlink_to(tmp_path / "z.txt")
    (tmp_path / "a/dangling").symlink_to(tmp_path / "nowhere")
    assert sd.count(matcher, "a").compute() == 6
    check_scan(matcher, [], {})
    check_scan(Matcher([]), "z.txt", {}, blocksize=5)


def test_another_file_system(tmp_path):
    text = (b"." * 4093 + b"cat") * 600
    fsspec.filesystem("memory").pipe({f"{tmp_path}/a": text, f"{tmp_path}/b": gzip.compress(text)})
    texts = {f"memory://{tmp_path}/{name}": text for name in "ab"}
    check_scan(Matcher(["cat."]), f"memory://{tmp_path}/*", texts, blocksize=2**21)


def test_a_file_that_changes_after_it_is_listed(tmp_path):
    for size in (10, 2**20):
        (tmp_path / "log").write_bytes(b"cat" * size)
        lazy = sd.count(Matcher(["cat"]), "log")
        (tmp_path / "log").write_bytes(b"cat" * (size + 1))
        assert lazy.compute() == size
        (tmp_path / "log").write_bytes(b"cat" * (size - 1))
        with pytest.raises(sennit.Error, match="log has become shorter"):
            lazy.compute()


def test_errors_come_before_any_work(tmp_path):
    matcher = Matcher(["a"])
    os.mkfifo("pipe")
    for call, error, message in [
        (lambda: sd.count(matcher, "absent.txt"), FileNotFoundError, "absent.txt"),
        (lambda: sd.count(matcher, "*.txt"), FileNotFoundError, r"no file matches: '\*.txt'"),
        (lambda: sd.count(matcher, "pipe"), ValueError, "not a regular file"),
        (lambda: sd.count(matcher, ".", 0), ValueError, "blocksize must be at least 1"),
        (lambda: sd.count(["a"], "."), TypeError, "must be a sennit.Matcher"),
        (lambda: sd.build_index(".", "memory://index"), ValueError, "mounted folder"),
        (lambda: sd.count_many(Index.build([], "index"), "cat"), TypeError, "patterns must be a list"),
        (lambda: sd.fuzzy_join(["a"], k=-1), ValueError, "negative"),
    ]:
        with pytest.raises(error, match=message):
            call()


def documents(index):
    return [(index.name(i), index.read(i, binary=True)) for i in range(len(index))]


@pytest.mark.parametrize("flags", [[], ["lines"], ["lines", "raw"]], ids="+".join)
def test_build_index_agrees_with_the_command(flags, tmp_path, build, monkeypatch):
    monkeypatch.setattr(_files, "CHUNK", 11)
    text = "".join(random.Random(4).choices(["é", "ab", "\n", "\r\n", "\r", "x" * 40], k=150))
    forms = [
        text.encode("utf-8-sig"),
        b"",
        gzip.compress(text.encode()),
        text.encode("utf-16"),
        b"a\n",
        b"\n" * 130,
    ]
    paths = [tmp_path / f"{i}.txt" for i in range(len(forms))]
    for path, data in zip(paths, forms, strict=True):
        path.write_bytes(data)
    command = [build / "sennit", "index", "build", "-o", "expected", *(f"--{flag}" for flag in flags), *paths]
    subprocess.run(command, check=True, capture_output=True)
    index = sd.build_index(paths, "index", 100, **dict.fromkeys(flags, True)).compute()
    assert documents(index) == documents(Index.open("index")) == documents(Index.open("expected"))
    assert len(os.listdir("index")) == index.stats()["shards"] + 1 > 4
    index.verify()


def test_a_failed_build_leaves_the_old_index(tmp_path):
    (tmp_path / "a").write_bytes(b"old")
    sd.build_index(".", "index").compute()
    (tmp_path / "b").write_bytes(gzip.compress(b"new")[:-9])
    with pytest.raises(sennit.FormatError):
        sd.build_index(".", "index", 1).compute()
    assert documents(Index.open("index")) == [(str(tmp_path / "a"), b"old")]
    (tmp_path / "b").write_bytes(b"new")
    assert len(sd.build_index(".", "index").compute()) == len(os.listdir("index")) == 2


@pytest.mark.parametrize("limit", [None, 0, 3])
def test_queries_over_shards(limit, monkeypatch):
    monkeypatch.setattr(_index, "PATTERNS_PER_TASK", 3)
    monkeypatch.setattr(_index, "MOST_SHARD_GROUPS", 4)
    rng = random.Random(5)
    index = Index.build(
        ["".join(rng.choices("abé", k=size)) for size in (5, 200, 0, 90)], "index", shard_size=64
    )
    patterns = ["ab", "é", "zz", "abéa", "b"]
    assert sd.count_many("index", patterns).compute().tolist() == index.count_many(patterns)
    expected = [(i, *place) for i, p in enumerate(patterns) for place in index.locate(p, limit=limit)]
    assert rows(sd.locate_many(index, patterns, limit=limit)) == expected


def test_empty_queries():
    empty, index = sd.build_index([], "empty").compute(), Index.build(["a"], "index")
    assert sd.count_many(empty, ["a"]).compute().tolist() == [0]
    assert sd.count_many(index, []).compute().tolist() == []
    assert rows(sd.locate_many(empty, ["a"])) == rows(sd.locate_many(index, [])) == []


@pytest.mark.parametrize(
    "spread",
    [
        list,
        lambda words: db.from_sequence(words, npartitions=3),
        lambda words: dd.from_pandas(pd.Series(words), 3),
    ],
    ids=["list", "bag", "series"],
)
def test_fuzzy_join(spread):
    rng = random.Random(6)
    left, right = (
        ["".join(rng.choices("abBé", k=rng.randrange(7))) for _ in range(size)] for size in (60, 45)
    )
    options = {"k": 2, "transpositions": True, "ignore_case": True}
    assert rows(sd.fuzzy_join(spread(left), spread(right), npartitions=4, **options)) == sennit.fuzzy_join(
        left, right, **options
    )
    assert rows(sd.fuzzy_join(spread(left), npartitions=4)) == sennit.fuzzy_join(left)
    assert rows(sd.fuzzy_join(spread(left), [])) == rows(sd.fuzzy_join([], spread(right))) == []


@pytest.mark.parametrize("name", sd.__all__)
def test_docstring_examples_run_with_no_cluster(name):
    example = doctest.DocTestParser().get_doctest(
        getattr(sd, name).__doc__, {"sennit": sennit}, name, None, 0
    )
    with dask.config.set(scheduler=None):
        failed, attempted = doctest.DocTestRunner().run(example)
    assert failed == 0 < attempted
