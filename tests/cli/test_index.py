"""sennit index, from building to each query."""

import gzip
import json
import os
import pty
import random
import resource
import select
import unicodedata

import pytest

QUOTE = "It was the best of times, it was the worst of times"


def build(sennit, files, *options):
    for name, content in files.items():
        sennit.write(name, content)
    sennit("index", "build", "-o", "idx", *options, *files)


def documents(sennit):
    return [
        (d["name"], d["text"]) for d in sennit("index", "dedup", "idx", "--json", "--min-length", 10**9).json
    ]


def test_a_match_never_crosses_documents(sennit):
    build(sennit, {"a": "abc", "b": "def", "c": "abcdef"})
    assert sennit("index", "count", "idx", "cd").out == "1\n"
    assert sennit("index", "count", "idx", "abc", "x\ty").out == "2\tabc\n0\tx\\ty\n"
    assert sennit("index", "count", "idx", "fa", code=1).out == "0\n"
    assert sennit("index", "locate", "idx", "de", "c").lines == [
        "b:0:def",
        "c:3:abcdef",
        "a:2:abc",
        "c:2:abcdef",
    ]
    assert sennit("index", "locate", "idx", "fa", code=1).out == ""
    assert sennit("index", "verify", "idx").out == "ok: 1 shard\n"
    [stats] = sennit("index", "stats", "idx", "--json").json
    size = sum(file.stat().st_size for file in (sennit.folder / "idx").iterdir())
    assert stats == {"documents": 3, "bytes": 12, "characters": 12, "shards": 1, "index_bytes": size}


def test_counts_equal_a_scan_across_shards(sennit):
    rng = random.Random(1)
    lines = ["".join(rng.choices("ab", k=size)) for size in (5, 0, 40_000, 300, 20_000)]
    patterns = [lines[2][at : at + rng.randint(1, 25)] for at in range(0, 40_000, 400)] + [lines[2]]
    build(sennit, {"t": "\n".join(lines)}, "--lines", "--memory", "64K", "-j", 2)
    assert sennit("index", "stats", "idx", "--json").json[0]["shards"] > 5
    counts = sennit("index", "count", "idx", "-f", "-", "--json", stdin="\r\n".join(patterns)).json

    def scan(line, pattern):
        count, at = 0, -1
        while (at := line.find(pattern, at + 1)) >= 0:
            count += 1
        return count

    assert counts == [{"pattern": p, "count": sum(scan(line, p) for line in lines)} for p in patterns]


def test_context_is_whole_characters_on_one_line(sennit):
    build(sennit, {"t": "日本語\nx\x1b\udcffé日 x"})
    assert sennit("index", "locate", "idx", "x", "-C", 5, "-m", 1).out == "t:10:語\\nx\\x1b\\xffé\n"
    assert sennit("index", "locate", "idx", "x", "-C", 4, "--json").json[1] == {
        "pattern": "x", "document": 0, "name": "t", "offset": 19, "before": "日 ", "text": "x", "after": "",
    }  # fmt: skip
    assert sennit("index", "locate", "idx", b"\x9c", "-C", 0).out == "t:4:\\x9c\n"


def test_patterns_are_found_in_every_spelling(sennit):
    build(sennit, {"t": unicodedata.normalize("NFD", "café") + "\r\nb café\nb"})
    assert sennit("index", "count", "idx", "café", "é\nb", "\nb").lines == ["2\tcafé", "2\té\\nb", "2\t\\nb"]
    assert sennit("index", "count", "idx", "--raw", "café").out == "1\n"
    assert [m["offset"] for m in sennit("index", "locate", "idx", "--json", "café", "caf").json] == [
        0,
        10,
        0,
        10,
    ]
    assert [m["offset"] for m in sennit("index", "locate", "idx", "--json", "-m", 1, "café").json] == [0]


@pytest.mark.parametrize(
    "stored",
    [
        "oné\n\ntwo\n".encode(),
        "oné\r\n\r\ntwo".encode("utf-8-sig"),
        "oné\r\rtwo\r".encode("utf-16"),
        gzip.compress("oné\n\ntwo\n".encode(), mtime=0),
    ],
    ids=["plain", "crlf", "utf-16", "gzip"],
)
def test_lines_as_people_save_them(sennit, stored):
    build(sennit, {"t": stored}, "--lines")
    assert documents(sennit) == [("t:1", "oné"), ("t:2", ""), ("t:3", "two")]


def test_a_code_page_is_named_or_decoded(sennit):
    sennit.write("t", "un café noir".encode("cp1252"))
    assert "--encoding" in sennit("index", "build", "-o", "idx", "t").err
    assert sennit("index", "build", "-o", "idx", "--encoding", "cp1252", "t").err == ""
    assert documents(sennit) == [("t", "un café noir")]


def test_json_lines_are_read_as_python_reads_them(sennit):
    rng = random.Random(2)
    texts = ["".join(rng.choices('a"\\/\n\0\x1fé日😀', k=size)) for size in (0, 1, 50, 30_000)]
    other = {"text": [1.5e-30, -0, float("nan"), True, None, {}, [], "}"]}
    lines = [
        json.dumps({"tex": other, "text": text, "texts": 1}, ensure_ascii=escape)
        for text in texts
        for escape in (True, False)
    ]
    lines += ["", ' { "t\\u0065xt" : "\\ud83dx\\/" } ', '{"text":null}']
    build(sennit, {"t": "\r\n".join(lines)}, "--field", "text")
    expected = [text for text in texts for _ in range(2)] + ["\ufffdx/", ""]
    assert documents(sennit) == list(zip([f"t:{n}" for n in (*range(1, 9), 10, 11)], expected, strict=True))
    assert sennit("index", "dedup", "idx", "--min-length", 10**9).json == [
        {"text": text} for text in expected
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"body":"a"}', "no field 'text'"),
        ('{"text":1}', "the field 'text' is not a string"),
        ('{"text":"a","text":"b"}', "the field 'text' is there twice"),
        ('{"text":"a', "not JSON Lines: expected a closing quote"),
        ('{"text":"\\x"}', "not JSON Lines: expected an escape"),
        ('{"text":"a","n":1.}', "not JSON Lines: expected a digit"),
        ('{"text":"a"},', "not JSON Lines: expected the end of the line"),
        ("[", "not JSON Lines: expected an object on each line"),
        pytest.param('{"a":' + "[" * 100_000, "JSON nested more than 1000 deep", id="deep"),
    ],
)
def test_bad_json_names_its_line_and_leaves_no_index(sennit, line, message):
    sennit.write("t", '{"text":"fine"}\n' + line)
    assert "t:2: " + message in sennit("index", "build", "-o", "idx", "--field", "text", "t", code=2).err
    assert not (sennit.folder / "idx").exists()


def test_a_folder_is_filtered_and_may_hold_its_index(sennit):
    for name in ("b.txt", "a/c.txt", "a/d.log", ".git/e.txt"):
        sennit.write(name, name)
    for _ in range(2):
        sennit("index", "build", "-o", "idx", "--exclude", "*.log", "--exclude-dir", ".git", ".")
        assert documents(sennit) == [("./a/c.txt", "a/c.txt"), ("./b.txt", "b.txt")]


def test_add_and_join(sennit):
    build(sennit, {"a": "one"})
    sennit("index", "add", "idx", "--lines", "-", stdin="two\n")
    sennit("index", "build", "-o", "part", sennit.write("b", "three").name)
    sennit("index", "join", "-o", "idx", "part", "idx")
    assert documents(sennit) == [("b", "three"), ("a", "one"), ("(standard input):1", "two")]


def test_a_killed_build_leaves_the_old_index(sennit):
    build(sennit, {"a": "old"})
    with sennit.start("index", "build", "-o", "idx", "--memory", "64K", "-") as process:
        # More than a pipe holds, so shards have been written when this returns.
        process.stdin.write(b"new " * 40_000)
        process.stdin.flush()
        assert documents(sennit) == [("a", "old")]
        assert "another writer" in sennit("index", "add", "idx", "a", code=2).err
        process.kill()
    assert len(os.listdir(sennit.folder / "idx")) > 2
    assert documents(sennit) == [("a", "old")]
    sennit("index", "add", "idx", "a")
    assert len(os.listdir(sennit.folder / "idx")) == 3


def test_a_full_disk_leaves_things_as_they_were(sennit):
    build(sennit, {"a": random.Random(3).randbytes(5000).hex()})
    before = sorted(sennit.folder.rglob("*"))
    for args in (["add", "idx", "a"], ["build", "-o", "new", "a"], ["dedup", "idx", "--folder", "out"]):
        result = sennit(
            "index", *args, code=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
        )
        assert "File too large" in result.err
        assert sorted(sennit.folder.rglob("*")) == before


def test_progress_shows_on_a_terminal(sennit):
    ours, theirs = pty.openpty()
    sennit.env["TERM"] = "xterm"
    with sennit.start("index", "build", "-o", "idx", "-", stderr=theirs):
        assert select.select([ours], [], [], 600)[0]
        assert b"Indexing: 0 B" in os.read(ours, 100)
    os.close(ours)
    os.close(theirs)


def test_verify_names_the_damaged_shard(sennit):
    build(sennit, {"a": QUOTE})
    [shard] = (sennit.folder / "idx").glob("*.shard")
    shard.write_bytes(shard.read_bytes().replace(b"worst of times", b"wurst of times"))
    assert f"{shard.name} is damaged" in sennit("index", "verify", "idx", code=2).err


def test_repeats(sennit):
    build(sennit, {"t": f"<{QUOTE}>\n[{QUOTE}]\n{'é' * 60}\n{'é' * 60}\n"}, "--lines")
    assert sennit("index", "repeats", "idx", "-m", 1).lines == [f"120\t2\tt:3:0\t{'é' * 40}..."]
    assert sennit("index", "repeats", "idx", "--json").json[-1] == {
        "length": 51, "count": 2, "document": 0, "name": "t:1", "offset": 1, "text": QUOTE,
    }  # fmt: skip
    assert sennit("index", "repeats", "idx", "--min-length", 121, code=1).out == ""


def test_overlap(sennit):
    build(sennit, {"book": f"{QUOTE}."})
    sennit.write("essay", f"He said: {QUOTE}!")
    assert sennit("index", "overlap", "idx", "essay").lines == [
        f"essay:9-60\tbook:0\t{QUOTE}",
        "covered 51 of 61 bytes (83.6%)",
    ]
    questions = '{"q":"the best?!"}\n{"q":"none"}\n'
    first, second = sennit(
        "index", "overlap", "idx", "-", "--field", "q", "--min-length", 5, "--json", stdin=questions
    ).json
    passage = {"start": 0, "end": 8, "document": 0, "name": "book", "offset": 7, "text": "the best"}
    assert first == {
        "name": "(standard input):1",
        "bytes": 10,
        "covered": 8,
        "share": 0.8,
        "passages": [passage],
    }
    assert second["passages"] == []
    assert sennit("index", "overlap", "idx", "-", code=1).out == "covered 0 of 0 bytes (0.0%)\n"


@pytest.mark.parametrize("corpus_end", ["\n", "\r\n"])
@pytest.mark.parametrize("file_end", ["\n", "\r\n"])
def test_overlap_allows_for_line_ends(sennit, corpus_end, file_end):
    build(sennit, {"poem": "roses\nare\nred".replace("\n", corpus_end)})
    text = "my\n(roses\nare\nred)".replace("\n", file_end)
    [result] = sennit("index", "overlap", "idx", "-", "--min-length", 10, "--json", stdin=text).json
    assert [(p["start"], p["end"]) for p in result["passages"]] == [(text.index("ros"), len(text) - 1)]
    assert result["covered"] == 11 + 2 * len(file_end)


def test_dedup_keeps_the_first_copy_and_the_form(sennit):
    build(sennit, {"in/a.txt": f"1{QUOTE}é", "in/b.txt.gz": gzip.compress(f"2{QUOTE}è\n".encode())})
    sennit(
        "index",
        "add",
        "idx",
        "--lines",
        sennit.write("in/b.txt", f"{QUOTE}\nlast").relative_to(sennit.folder),
    )
    whole = f"1{QUOTE}é\n2è\n\nlast\n"
    assert sennit("index", "dedup", "idx").out == whole
    assert sennit("index", "dedup", "idx", "-o", "all").out == "removed 102 of 164 bytes (62.2%)\n"
    assert (sennit.folder / "all").read_text("utf-8") == whole
    sennit("index", "dedup", "idx", "--folder", "out/")
    written = {file.name: file.read_text("utf-8") for file in (sennit.folder / "out/in").iterdir()}
    assert written == {"a.txt": f"1{QUOTE}é", "b.txt": "2è\n", "b.txt.2": "\nlast\n"}
    assert "new or empty" in sennit("index", "dedup", "idx", "--folder", "in", code=2).err


def test_dedup_writes_only_inside_its_folder(sennit):
    source = sennit.write("a", "text")
    sennit("index", "build", "-o", "idx", source, f"../{sennit.folder.name}/a")
    sennit("index", "dedup", "idx", "--folder", "out")
    out = sennit.folder / "out"
    assert (
        (out / source.relative_to("/")).read_text() == (out / sennit.folder.name / "a").read_text() == "text"
    )


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["build", "-o", "idx", "a", "missing"], "missing: No such file"),
        (["build", "-o", "idx", "--include", "*.md", "."], "no file to index"),
        (["build", "-o", "idx", "--memory", "1K", "a"], "at least 64 KiB"),
        (["build", "-o", "idx", "--lines", "--field", "x", "a"], "exclude each other"),
        (["add", "idx", "a"], "No such file"),
        (["count", ".", "x"], "is not an index"),
        (["count", "."], "no patterns"),
        (["repeats", ".", "--min-length", "0"], "least length is 1"),
    ],
)
def test_mistakes_are_named(sennit, args, message):
    sennit.write("a", "text")
    assert message in sennit("index", *args, code=2).err
    assert os.listdir(sennit.folder) == ["a"]
