"""sennit index on tokens, folded text and compressed text; continuations, documents and compact."""

import gzip
import io
import json
import os
import random
import unicodedata

import numpy as np
import pytest


def npy(array, dtype=np.uint16):
    file = io.BytesIO()
    np.save(file, np.asanyarray(array, dtype))
    return file.getvalue()


def build(sennit, files, *options, **more):
    for name, content in files.items():
        sennit.write(name, content)
    return sennit("index", "build", "-o", "idx", *options, *files, **more)


def documents(sennit):
    return [
        (d["name"], d["tokens"])
        for d in sennit("index", "dedup", "idx", "--json", "--min-length", 10**9).json
    ]


def stats(sennit):
    return sennit("index", "stats", "idx", "--json").json[0]


@pytest.mark.parametrize("dtype", ["u1", "i1", "<u2", ">u2", "<i2", "<u4", ">i4", "<i8", ">u8"])
def test_arrays_of_any_integers(sennit, dtype):
    # As 16-bit integers, these letters look like UTF-16.
    flat = [97 + i % 26 for i in range(40_000)]
    files = {
        "a.npy": npy(flat, dtype),
        "b.npy.gz": gzip.compress(npy([[1, 2], [3, 0]], dtype)),
        "c": npy([], dtype),
    }
    assert build(sennit, files).err == ""
    assert documents(sennit) == [("a.npy", flat), ("b.npy.gz:1", [1, 2]), ("b.npy.gz:2", [3, 0]), ("c", [])]
    figures = stats(sennit)
    assert (figures["tokens"], figures["token_bits"]) == (40_004, 16 if dtype[-1] in "12" else 32)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npy([1.0], "<f4"), "a: the array holds '<f4'"),
        (npy([(1, 2)], "u2,u2"), "a: the array holds 'records'"),
        (npy([[1], [-100]], np.int64), "a:2: a token is negative"),
        (npy([2**32], np.int64), "a: a token is negative or over"),
        (npy([[[1]]]), "a: the array has 3 dimensions"),
        (npy(np.empty((10**15, 0), np.uint16)), "a: the array's rows are empty"),
        (npy(np.asfortranarray([[1, 2], [3, 4]], np.uint16)), "a: the array is in Fortran order"),
        (npy([1, 2])[:-1], "a: the .npy file is cut off"),
        (npy([1]) * 2, "a: more bytes follow"),
        (npy([1]).replace(b"shape", b"shope"), "a: the header of the .npy file is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_array_is_named_and_leaves_no_index(sennit, content, message):
    assert message in build(sennit, {"a": content}, code=2).err
    assert os.listdir(sennit.folder) == ["a"]


def test_tokens_from_a_field(sennit):
    long = list(range(60_000, 70_000))
    lines = [
        '{"a":null}',
        '{"a":{"ids":[ ]}}',
        '{"a":{"ids":[0 , 4294967295]}}',
        json.dumps({"a": {"ids": long}}),
    ]
    build(sennit, {"t": "\n".join(lines)}, "--field", "a.ids")
    assert documents(sennit) == [("t:1", []), ("t:2", []), ("t:3", [0, 2**32 - 1]), ("t:4", long)]
    assert (
        "t:3: "
        in sennit("index", "build", "-o", "idx", "--field", "a.ids", "--token-bits", 16, "t", code=2).err
    )
    for bad in ("-1", "1.0", "1e3", "4294967296", '"1"', "null", "[1]"):
        message = build(sennit, {"t": f'{{"ids":[1,{bad}]}}'}, "--field", "ids", code=2).err
        assert "t:1: the field 'ids' is not a string or an array of tokens" in message


def test_text_and_tokens_do_not_mix(sennit):
    assert "b is text, and the index holds tokens" in build(sennit, {"a": npy([1]), "b": "x"}, code=2).err
    assert "a is tokens, and the index holds text" in build(sennit, {"b": "x", "a": npy([1])}, code=2).err
    build(sennit, {"a": npy([1])})
    assert "b is text" in sennit("index", "add", "idx", "b", code=2).err
    assert "b is text" in sennit("index", "overlap", "idx", "b", code=2).err
    for pattern in ("cat", "1,", "[1", "-1", "4294967296"):
        assert "a pattern is ids" in sennit("index", "count", "idx", "--", pattern, code=2).err
    build(sennit, {"b": "x"})
    assert "a: " in sennit("index", "add", "idx", "a", code=2).err


def test_the_arrays_of_an_npz(sennit):
    np.savez_compressed(sennit.folder / "a.npz", x=[1, 2], y=[3])
    sennit("index", "build", "-o", "idx", "--archives", "a.npz")
    assert documents(sennit) == [("a.npz{x.npy}", [1, 2]), ("a.npz{y.npy}", [3])]


def test_thousands_of_leading_nulls_need_token_bits(sennit):
    null, tokens = '{"a":null}\n', '{"a":[1]}'
    build(sennit, {"t": null * 4095 + tokens}, "--field", "a")
    assert "--token-bits" in build(sennit, {"t": null * 4096 + tokens}, "--field", "a", code=2).err
    build(sennit, {"t": null * 4096 + tokens}, "--field", "a", "--token-bits", 16)
    assert documents(sennit)[-1] == ("t:4097", [1])


def test_an_array_among_texts_is_bytes(sennit):
    sennit.write("in/a.npy", npy([1]))
    sennit.write("in/b.txt", "x")
    assert "read as bytes" in sennit("index", "build", "-o", "idx", "in").err
    assert "tokens" not in stats(sennit)
    assert sennit("index", "build", "-o", "idx", "--raw", "in/a.npy").err == ""
    assert "tokens" not in stats(sennit)
    sennit("index", "build", "-o", "idx", "--include", "*.npy", "in")
    assert documents(sennit) == [("in/a.npy", [1])]


def test_every_query_takes_and_prints_tokens(sennit):
    build(sennit, {"a.npy": npy([256, 512, 768]), "b.npy": npy([256, 512, 9, 256, 512, 9, 4])})

    def ask(query, *args, **options):
        return sennit("index", query, "idx", *args, **options)

    counts = ask("count", "-f", "-", stdin="1 2\n[256, 512]\n512,9\n70000\n")
    assert (counts.lines, counts.err) == (["0\t1 2", "3\t256 512", "2\t512 9", "0\t70000"], "")
    assert ask("count", "--json", "9").json == [{"pattern": [9], "count": 2}]
    assert ask("locate", "-C", 1, "256 512").lines == [
        "a.npy:0:256 512 768",
        "b.npy:0:256 512 9",
        "b.npy:3:9 256 512 9",
    ]
    assert ask("locate", "--json", "512 768").json == [
        {
            "pattern": [512, 768],
            "document": 0,
            "name": "a.npy",
            "offset": 1,
            "before": [256],
            "tokens": [512, 768],
            "after": [],
        }
    ]
    assert ask("continuations", "256 512").lines == ["2\t9", "1\t768"]
    assert ask("continuations", "--json", "-m", 1, "512").json == [{"pattern": [512], "next": 9, "count": 2}]
    assert ask("documents", "256", "--any-of", "9 4", "1").lines == ["b.npy"]
    assert ask("repeats", "--min-length", 3).lines == ["3\t2\tb.npy:0\t256 512 9"]
    assert ask("repeats", "--min-length", 3, "--json").json[0]["tokens"] == [256, 512, 9]
    assert ask("overlap", "-", "--min-length", 2, stdin=npy([7, 512, 768, 7], np.int64)).lines == [
        "(standard input):1-3\ta.npy:1\t512 768",
        "covered 2 of 4 tokens (50.0%)",
    ]
    [found] = ask("overlap", "-", "--min-length", 2, "--field", "q", "--json", stdin='{"q":[9,4]}').json
    assert (found["tokens"], found["share"], found["passages"][0]["tokens"]) == (2, 1, [9, 4])
    assert ask("dedup", "--min-length", 3).json == [{"tokens": [256, 512, 768]}, {"tokens": [256, 512, 9, 4]}]
    assert ask("dedup", "--min-length", 3, "--folder", "out").out == "removed 3 of 10 tokens (30.0%)\n"
    assert (sennit.folder / "out/b.jsonl").read_text() == '{"tokens":[256,512,9,4]}\n'


def test_records_of_tokens(sennit):
    build(sennit, {"t": '{"ids": [1, 2, 3], "n": 1}\n{"ids": [7, 1, 2, 3, 8], "n": 2}\n'}, "--field", "ids")
    assert sennit("index", "dedup", "idx", "--records", "--min-length", 3).lines == [
        '{"ids": [1, 2, 3], "n": 1}',
        '{"ids": [7,8], "n": 2}',
    ]


def test_an_index_that_ignores_things_prints_the_original(sennit):
    flags = ["ignore_case", "ignore_accents", "ignore_spacing", "ignore_punctuation"]
    build(
        sennit,
        {"a": "Intro. A farmer, Zoë,\r\nkeeps hens."},
        *("--" + flag.replace("_", "-") for flag in flags),
    )
    sennit("index", "add", "idx", sennit.write("b", "ZOE KEEPS").name)
    assert [stats(sennit)[flag] for flag in flags] == [True] * 4
    assert sennit("index", "count", "idx", "zoé\nkeeps").out == "2\n"
    [match] = sennit("index", "locate", "idx", "--json", "-C", 3, "a farmer zoe keeps").json
    assert (match["offset"], match["before"], match["text"], match["after"]) == (
        7,
        "o. ",
        "A farmer, Zoë,\r\nkeeps",
        " he",
    )
    overlap = sennit(
        "index", "overlap", "idx", "-", "--min-length", 9, "--min-coverage", 1, stdin="a farmer: ZOE!"
    )
    assert overlap.lines[-1].startswith("contaminated 1 of 1 document ")
    build(sennit, {"a": "x"})
    assert "ignore_case" in sennit("index", "add", "idx", "-i", "b", code=2).err


@pytest.mark.parametrize("flag", ["--ignore-case", "--ignore-spacing", "--ignore-punctuation"])
def test_no_spelling_counts_twice(sennit, flag):
    build(sennit, {"a": "é,\r\nb e\u0301,\nb"}, flag)
    assert sennit("index", "count", "idx", "é", ",\nb", "\nb").lines == ["2\té", "2\t,\\nb", "2\t\\nb"]


def test_a_compressed_index_answers_alike(sennit):
    text = "".join(random.Random(1).choices(["the ", "cat ", "sát ", "\n"], k=300))
    queries = [
        ["count", "cat the"],
        ["locate", "sát cat"],
        ["continuations", "cat "],
        ["documents", "the", "sát"],
    ]
    queries.append(["overlap", "t", "--lines", "--min-length", 12])
    answers = []
    for options in ([], ["--compressed"]):
        build(sennit, {"t": text}, "--lines", *options)
        answers.append([sennit("index", query, "idx", *args).out for query, *args in queries])
    assert answers[0] == answers[1] and stats(sennit)["compressed"]
    for query in (["repeats"], ["dedup"], ["dedup", "--records"]):
        assert "compressed" in sennit("index", *query, "idx", code=2).err


def test_compressed_tokens(sennit):
    build(sennit, {"a.npy": npy([[256, 512, 9], [1, 256, 512]])}, "--compressed")
    assert sennit("index", "count", "idx", "1 2", "256 512").lines == ["0\t1 2", "2\t256 512"]
    assert sennit("index", "locate", "idx", "512").lines == ["a.npy:1:1:256 512 9", "a.npy:2:2:1 256 512"]


def test_continuations_of_text(sennit):
    build(sennit, {"a": "café! café\n" + unicodedata.normalize("NFD", "café!") + " é語 é\udcff é"})
    assert sennit("index", "continuations", "idx", "é").lines == ["2\t!", "1\t\\n", "1\t語", "1\t\\xff"]
    assert sennit("index", "continuations", "idx", "-m", 1, "é", "c").lines == ["2\t!\té", "3\ta\tc"]
    assert sennit("index", "continuations", "idx", "--json", "ca").json == [
        {"pattern": "ca", "next": "f", "count": 3}
    ]
    assert sennit("index", "continuations", "idx", "x", code=1).out == ""


def test_documents(sennit):
    build(sennit, {"t": "cat dog\ncat cow\ndog\ncafe\u0301"}, "--lines")

    def found(*args, **options):
        return sennit("index", "documents", "idx", *args, **options).lines

    assert found("cat", "dog") == found("--all-of", "cat", "--all-of", "dog") == ["t:1"]
    assert (
        found("--any-of", "cow", "dog")
        == found("--any-of", "-f", "-", stdin="cow\ndog\n")
        == ["t:1", "t:2", "t:3"]
    )
    assert found("--any-of", "cow", "hen", "--all-of", "cat") == ["t:2"]
    assert found("-m", 1, "--json", "dog") == ['{"document":0,"name":"t:1"}']
    assert found("café") == ["t:4"]
    assert found("--raw", "café", code=1) == found("cat", "--any-of", "-f", "-", code=1) == []
    assert "come before" in sennit("index", "documents", "idx", "cat", "dog", "--any-of", code=2).err


def test_add_says_when_compacting_pays(sennit):
    build(sennit, {"a": "cat 0"})
    notes = [sennit("index", "add", "idx", "-", stdin=f"cat {number}").err for number in range(1, 10)]
    assert notes[0] == "" and "sennit index compact idx" in notes[-1]
    places = sennit("index", "locate", "idx", "cat").out
    assert sennit("index", "compact", "idx", "--memory", "1M").out == "10 shards before, 1 now\n"
    assert sennit("index", "locate", "idx", "cat").out == places
    assert len(os.listdir(sennit.folder / "idx")) == 2
