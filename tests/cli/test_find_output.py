"""`sennit find --json`, and searches with what `sennit compile` saved."""

import base64

import pytest


def test_json_lines_with_context(sennit):
    sennit.write("t", 'x\r\n"cafe\u0301"\ttea\x01\r\n')
    assert sennit("find", "--json", "-B1", "-e", "tea", "-e", "café", "t").json == [
        {"path": "t", "line": 1, "context": True, "offset": 0, "text": "x", "matches": []},
        {
            "path": "t",
            "line": 2,
            "offset": 3,
            "text": '"cafe\u0301"\ttea\x01',
            "matches": [
                {"start": 4, "end": 10, "text": "cafe\u0301", "id": 1, "pattern": "café"},
                {"start": 12, "end": 15, "text": "tea", "id": 0, "pattern": "tea"},
            ],
        },
    ]


@pytest.mark.parametrize(
    ("flag", "expected"),
    [
        ("-o", [{"path": "t", "line": 2, "start": 3, "end": 4, "text": "a", "id": 0, "pattern": "a"}]),
        ("-v", [{"path": "t", "line": 1, "offset": 0, "text": "x", "matches": []}]),
        ("-c", [{"path": "t", "count": 1}]),
        ("-l", [{"path": "t"}]),
        ("--tally", [{"id": 0, "pattern": "a", "count": 1}, {"id": 1, "pattern": "z", "count": 0}]),
        ("--unmatched", [{"id": 1, "pattern": "z", "count": 0}]),
    ],
)
def test_json_in_other_modes(sennit, flag, expected):
    sennit.write("t", "x\nba\n")
    assert sennit("find", "--json", flag, "-e", "a", "-e", "z", "t").json == expected


@pytest.mark.parametrize("line", [b"a\xff", b"a\0\xc3", b"a\xed\xa0\x80", b"\xc0\xafa\\"])
def test_json_keeps_bytes_that_are_not_utf8(sennit, line):
    [found] = sennit("find", "--json", "a", stdin=line).json
    assert base64.b64decode(found["text_base64"]) == line
    assert found["text"] == line.decode(errors="replace")


@pytest.mark.parametrize(
    ("saved", "given"),
    [
        ("", "-ob"),
        ("-iw", "-ob"),
        ("-i", "-w --tally"),
        ("", "--tally"),
        ("", "--unmatched"),
        ("", "-xn"),
        ("--overlapping --ignore-accents", "--json"),
        ("--raw -i", "--raw -ob"),
    ],
)
def test_a_saved_matcher_equals_its_list(sennit, saved, given):
    sennit.write("list", "café\nnet\nnetwork\nZoe\u0308\nnever\n")
    sennit.write("text", "NET network cafe\u0301s\nZoë\ncafé CAFÉ\n")
    sennit("compile", *saved.split(), "-f", "list", "-o", "saved")
    expected = sennit("find", *saved.split(), *given.split(), "-f", "list", "text").out
    assert sennit("find", *given.split(), "--matcher", "saved", "text").out == expected


def test_a_matcher_saved_without_spellings_gains_them(sennit):
    sennit("compile", "--raw", "-e", "é", "-e", "x", "-o", "saved")
    assert sennit("find", "--tally", "--matcher", "saved", stdin="é e\u0301").out == "2\té\n0\tx\n"


def test_a_damaged_matcher_is_an_error(sennit):
    sennit("compile", "-e", "a", "-o", "saved")
    sennit.write("cut", (sennit.folder / "saved").read_bytes()[:-9])
    assert "cut" in sennit("find", "--matcher", "cut", code=2).err


def test_compile_names_an_empty_pattern(sennit):
    sennit.write("list", "a\n\nb\n")
    assert (
        "list:2: the pattern is empty" in sennit("compile", "--raw", "-f", "list", "-o", "saved", code=2).err
    )
