"""sennit index on JSON Lines: nested fields, dedup --records, and checking a test set."""

import gzip
import json
import shutil
import zipfile

import pytest

QUOTE = "the cat sat on the mat"


def build(sennit, files, *options):
    for name, content in files.items():
        sennit.write(name, content)
    sennit("index", "build", "-o", "idx", *options, *files)


def texts(sennit):
    return [d["text"] for d in sennit("index", "dedup", "idx", "--json", "--min-length", 10**9).json]


def records(sennit, *options, **more):
    return sennit("index", "dedup", "--records", "--min-length", 10, "idx", *options, **more)


def test_a_field_is_a_key_or_else_a_path(sennit):
    lines = {
        '{"a":{"b":{"c":"nested"}},"c":"no"}': "nested",
        '{"a.b.c":"key"}': "key",
        '{"a":{"b":{"c":"no"}},"a.b.c":"key after"}': "key after",
        '{"a.b.c":"key before","a":{"b":{"c":"no"}}}': "key before",
        '{"a":{"b":{"c":7,"c":[-1]}},"a.b.c":"key after a wrong one"}': "key after a wrong one",
        '{"a":{"b.c":"inner dot"}}': "inner dot",
        '{"a":null,"a.b":{"c":"outer dot"}}': "outer dot",
        '{"a":{"b":null}}': "",
        json.dumps({"a": {"b": {"c": "long" * 300_000}}}): "long" * 300_000,
        json.dumps({"a": {"b": {"c": "long" * 300_000}}, "a.b.c": "key after long"}): "key after long",
    }
    build(sennit, {"t": "\n".join(lines)}, "--field", "a.b.c")
    assert texts(sennit) == list(lines.values())
    build(sennit, {"t": '{"turns":[{"text":"hi"},{"text":"ho"}]}'}, "--field", "turns.1.text")
    assert texts(sennit) == ["ho"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"a":{"c":"x"},"b":"x"}', "no field 'a.b'"),
        ('{"a":"x"}', "no field 'a.b'"),
        ('{"a":{"b":{}}}', "the field 'a.b' is not a string"),
        ('{"a":{"b":"x"},"a":{"b":"y"}}', "the field 'a.b' is there twice"),
    ],
)
def test_a_wrong_path_is_named(sennit, line, message):
    sennit.write("t", '{"a":{"b":"fine"}}\n' + line)
    assert "t:2: " + message in sennit("index", "build", "-o", "idx", "--field", "a.b", "t", code=2).err


def test_dedup_keeps_the_other_fields(sennit):
    rows = [{"id": 1, "meta": {"text": QUOTE}}, {"id": 2, "meta": {"text": f"so {QUOTE}"}}]
    build(sennit, {"c.jsonl": "".join(json.dumps(row) + "\n" for row in rows)}, "--field", "meta.text")
    assert records(sennit).json == [rows[0], {"id": 2, "meta": {"text": "so "}}]


SOURCE = (
    f'\n{{ "n" : 1.50E+3, "text" : "caf\\u00e9 \\/ \\ud83d {QUOTE}" ,"x":"\\u0041\udcff"}} \r\n'
    '{"text":null}\r \t\n'
    f'{{"pad":"{"p" * 70_000}","text":  "\\"é\\"\\n{QUOTE}",  "big":123456789012345678901234567890}}'
)
KEPT = SOURCE.replace(f"\\n{QUOTE}", "\\n")


def test_all_other_bytes_stay(sennit):
    build(
        sennit,
        {"a": SOURCE, "empty": "", "b": f'{{"text":"{QUOTE}"}}\n\n'},
        "--field",
        "text",
        "--memory",
        "64K",
    )
    assert records(sennit).out == KEPT + '\n{"text":""}\n\n'


def test_records_go_to_a_file_for_each_source(sennit):
    marked = b'\xef\xbb\xbf{"text":"x"}\r\n'
    packed = gzip.compress(SOURCE.encode(errors="surrogateescape"))
    build(
        sennit, {"a.jsonl.gz": packed, "b": marked, "c": '{"text":"é"}'.encode("utf-16")}, "--field", "text"
    )
    sennit.write("d", '{"text":"ü","by":"é"}'.encode("cp1252"))
    sennit("index", "add", "idx", "--field", "by", "--encoding", "cp1252", "d")
    assert records(sennit, "--folder", "out").out.startswith("removed 22 of ")
    assert {file.name: file.read_bytes() for file in (sennit.folder / "out").iterdir()} == {
        "a.jsonl": KEPT.encode(errors="surrogateescape"),
        "b": marked,
        "c": '{"text":"é"}'.encode(),
        "d": '{"text":"ü","by":"é"}'.encode(),
    }


LINES = '{"id":1,"text":"one"}\n{"id":2,"text":"two"}\n'


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        (LINES.replace("two", "too"), "line 2 differs"),
        (LINES.replace("2", "3"), "its checksum differs"),
        (LINES[:-1], "its checksum differs"),
        ("\n" + LINES, "line 1 differs"),
        (LINES[:22], "it ends before line 2"),
        (LINES + LINES, "line 3 is new"),
        (LINES[:30], "b:2: not JSON Lines"),
    ],
)
def test_a_changed_source_is_refused_before_anything_is_written(sennit, changed, message):
    build(sennit, {"a": SOURCE, "b": LINES}, "--field", "text")
    sennit.write("b", changed)
    result = records(sennit, code=2)
    assert f"b has changed since it was indexed ({message}" in result.err and result.out == ""


def test_sources_are_found_from_elsewhere_and_after_a_move(sennit):
    build(sennit, {"a": LINES}, "--field", "text")
    sennit.write("a", LINES)
    sennit("index", "add", "idx", "--field", "text", "a")
    sennit("index", "compact", "idx")
    home, elsewhere = sennit.folder, sennit.folder / "elsewhere"
    shutil.copytree(home / "idx", elsewhere / "idx")
    sennit.folder = elsewhere
    assert records(sennit).out == 2 * LINES
    (home / "a").rename(elsewhere / "a")
    assert records(sennit).out == 2 * LINES
    assert "input" in records(sennit, "-o", "a", code=2).err
    sennit.write("a", LINES.replace("1", "7"))
    assert "checksum differs" in records(sennit, code=2).err


def test_records_need_files_of_json_lines(sennit):
    sennit("index", "build", "-o", "idx", "--field", "text", "-", stdin=LINES)
    assert "there is no file (standard input)" in records(sennit, code=2).err
    with zipfile.ZipFile(sennit.folder / "a.zip", "w") as archive:
        archive.writestr("m", LINES)
    sennit("index", "build", "-o", "idx", "--field", "text", "--archives", "a.zip")
    assert "there is no file a.zip{m}" in records(sennit, code=2).err
    build(sennit, {"a": LINES}, "--lines")
    assert "read with --field, and a:1 was not" in records(sennit, code=2).err
    assert "exclude each other" in records(sennit, "--json", code=2).err


def test_a_summary_counts_the_contaminated_documents(sennit):
    build(sennit, {"a": QUOTE})
    questions = f"{QUOTE}\nthe cat sat###########\nnothing\n\n"

    def overlap(*options, **more):
        return sennit(
            "index", "overlap", "idx", "-", "--lines", "--min-length", 5, *options, stdin=questions, **more
        )

    plain = overlap().lines
    assert plain[-1] == "covered 33 of 51 bytes (64.7%)"
    for share, summary in [
        ("0", "2 of 4 documents (50.0%), each at least 0.0%"),
        ("50%", "2 of 4 documents (50.0%), each at least 50.0%"),
        ("0.51", "1 of 4 documents (25.0%), each at least 51.0%"),
        ("1", "1 of 4 documents (25.0%), each at least 100.0%"),
    ]:
        assert overlap("--min-coverage", share).lines == [*plain, f"contaminated {summary} covered"]
    *documents, last = overlap("--min-coverage", 0.8, "--json").json
    assert [document.pop("contaminated") for document in documents] == [True, False, False, False]
    assert documents == overlap("--json").json
    assert last == {"summary": {"min_coverage": 0.8, "documents": 4, "contaminated": 1, "share": 0.25}}
    assert "from 0 to 1" in overlap("--min-coverage", 80, code=2).err
