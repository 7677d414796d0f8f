"""Dask's readers give back what was written, however it is cut into chunks, and refuse what is damaged.

Each test tries a few seeded cases. With FUZZ_SECONDS set, they share that time.
"""

import bz2
import gzip
import io
import itertools
import json
import lzma
import os
import random
import time
import warnings

import lz4.frame
import numpy as np
import pytest
from sennit import FormatError
from sennit.dask._decoding import decoded
from sennit.dask._json_lines import field_of
from sennit.dask._tokens import npy_documents
from sennit.dask._unpacking import Lookahead, unpacked
from test_dask_input import SKIPPABLE, zstd

LONGEST_SIGNATURE = 6
PACKERS = [
    gzip.compress,
    lambda data: bz2.compress(data, 1),
    lambda data: lzma.compress(data, preset=0),
    zstd.compress,
    lz4.frame.compress,
]


def some_text(rng, letters="ab é東😀\n"):
    return "".join(rng.choices(letters, k=rng.randrange(1 << rng.randrange(8))))


def pieces_of(data, rng):
    cuts = sorted(rng.sample(range(1, len(data)), min(max(len(data) - 1, 0), rng.randrange(8))))
    return [data[start:end] for start, end in itertools.pairwise([0, *cuts, len(data)]) if start < end]


def with_bytes_changed(data, rng, others):
    changed = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        changed[rng.randrange(len(changed))] = rng.choice(others)
    return bytes(changed)


def unpacking(rng):
    def read(data):
        return b"".join(unpacked(iter(pieces_of(data, rng)), "file", rng.choice([7, 4096])))

    text = pieces_of(b"a" + some_text(rng).encode(), rng)
    streams = [rng.choice(PACKERS)(piece) for piece in text]
    packed = (
        b"".join(stream + rng.choice([b"", bytes(4), SKIPPABLE]) for stream in streams[:-1]) + streams[-1]
    )
    assert read(rng.choice(PACKERS)(packed) if rng.random() < 0.3 else packed) == b"".join(text)
    with pytest.raises(FormatError, match="file is cut off"):
        read(packed[: -rng.randint(1, len(streams[-1]) - LONGEST_SIGNATURE)])


def decoding(rng):
    encoding = rng.choice(["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252", "cp932"])
    is_marked = encoding.startswith("utf") and rng.random() < 0.5
    # A code page's first letter beyond ASCII is not UTF-8. The padding ends near where a first look does.
    letters = {"cp1252": "aé €\n", "cp932": "a東\\~表\n"}.get(encoding, "aé東😀\n")
    text = "x" * rng.choice([0, 4090, 2045]) + letters[1] + " " + some_text(rng, letters)
    data = ("\ufeff" * is_marked + text).encode(encoding)
    named = rng.choice([None, "cp1252"]) if is_marked else encoding
    assert b"".join(decoded(Lookahead(iter(pieces_of(data, rng))), named, "file")) == text.encode()

    data = with_bytes_changed(data, rng, b"\0\x81\xd8\xdc\xff")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        whole = b"".join(decoded(Lookahead(iter([data])), named, "file"))
        assert b"".join(decoded(Lookahead(iter(pieces_of(data, rng))), named, "file")) == whole


def json_lines(rng):
    text = some_text(rng, 'a"\\/é😀\n\0')
    value = rng.choice([None, text, rng.choices([0, 65536, 2**32 - 1], k=rng.randrange(4))])
    field, record = rng.choice(
        [
            ("text", {"in": {"text": "no"}, "text": value}),
            ("a.b", {"a": {"b": "no"}, "a.b": value}),
            ("a.b", {"b": "no", "a": {"bb": 1, "b": value}}),
            ("a.b.c", {"a": None, "a.b": {"c": value}}),
            ("a.1.c", {"a": [{"c": "no"}, {"c": value}, None]}),
        ]
    )
    line = json.dumps(record, ensure_ascii=rng.random() < 0.5).encode()
    found = field_of(line, field)
    assert (found.tolist() if isinstance(value, list) else found) == (
        text.encode() if value is text else value
    )
    try:
        found = field_of(with_bytes_changed(line, rng, b'"\\{}[],:-.du8\xff'), field)
    except FormatError:
        return
    assert found is None or isinstance(found, bytes) or found.dtype == np.uint32


def arrays(rng):
    def read(data):
        documents = npy_documents(Lookahead(iter(pieces_of(data, rng))))
        return [[int(token) for piece in pieces for token in piece] for _, pieces in documents]

    dtype = np.dtype(rng.choice("<>") + rng.choice("iu") + rng.choice("1248"))
    shape = rng.choice([(rng.randrange(9),), (rng.randrange(4), rng.randint(1, 9))])
    tokens = rng.choices([0, 1, min(np.iinfo(dtype).max, 2**32 - 1)], k=int(np.prod(shape)))
    array = np.array(tokens, dtype).reshape(shape)
    np.lib.format.write_array(file := io.BytesIO(), array, (rng.randint(1, 3), 0))
    data = file.getvalue()
    assert read(data) == (array.tolist() if array.ndim == 2 else [array.tolist()])
    with pytest.raises(FormatError):
        read(data[: rng.randrange(len(data))])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            rows = read(with_bytes_changed(data[:80], rng, b"0159-(),'\"[{}: LT\xff") + data[80:])
        except FormatError:
            return
    assert sum(map(len, rows)) <= len(data)


CHECKS = [unpacking, decoding, json_lines, arrays]


@pytest.mark.parametrize("check", CHECKS)
def test_a_reader(check):
    deadline = time.monotonic() + float(os.environ.get("FUZZ_SECONDS", "0")) / len(CHECKS)
    for seed in itertools.takewhile(
        lambda seed: seed < 200 or time.monotonic() < deadline, itertools.count()
    ):
        check(random.Random(seed))
    print(check.__name__, seed + 1, "cases")
