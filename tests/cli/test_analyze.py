"""sennit analyze against brute force, and on texts as people save them."""

import gzip
import random

import pytest


def brute_force(text):
    spans = [(i, j) for i in range(len(text)) for j in range(i + 1, len(text) + 1)]

    def longest(holds):
        i, j = max((s for s in spans if holds(text[s[0] : s[1]])), key=lambda s: s[1] - s[0], default=(0, 0))
        start, end = len(text[:i].encode()), len(text[:j].encode())
        return {"length": j - i, "start": start, "end": end, "text": text[i:j]}

    return {
        "length": len(text),
        "alphabet_size": len(set(text)),
        "period": next((p for p in range(1, len(text) + 1) if text.startswith(text[p:])), 0),
        "longest_repeat": longest(lambda part: text.find(part) != text.rfind(part)),
        "longest_palindrome": longest(lambda part: part == part[::-1]),
        "distinct_substrings": len({text[i:j] for i, j in spans}),
    }


@pytest.mark.parametrize("alphabet", ["ab", "a\0$", "aя😀"])
def test_agrees_with_brute_force(sennit, alphabet):
    rng = random.Random(1)
    for size in (0, 1, 2, 9, 40):
        text = "".join(rng.choices(alphabet, k=size))
        options = ["--raw"] if "\0" in alphabet else []
        assert sennit("analyze", "--json", *options, stdin=text).json == [brute_force(text)]


@pytest.mark.parametrize("size", [256, 257])
def test_alphabets_on_both_sides_of_a_byte(sennit, size):
    letters = "".join(map(chr, range(0x4E00, 0x4E00 + size)))
    text = letters + letters[:5] + letters[3::-1]
    assert sennit("analyze", "--json", stdin=text).json == [brute_force(text)]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("шалаш\nшалаш\n".encode("utf-8-sig"), []),
        ("шалаш\r\nшалаш\r\n".encode("utf-16"), []),
        ("шалаш\rшалаш\r".encode(), []),
        (gzip.compress("шалаш\nшалаш".encode()), []),
        ("шалаш\nшалаш\n".encode("cp1251"), ["--encoding", "cp1251"]),
    ],
    ids=["bom", "utf-16 crlf", "cr", "gzip", "code page"],
)
def test_forms_of_one_text_give_one_report(sennit, content, options):
    assert sennit("analyze", *options, sennit.write("text", content)).lines == [
        "length               11",
        'alphabet             4: "\\nалш"',
        "period               6",
        'longest repeat       5 at byte 0: "шалаш"',
        'longest palindrome   11 at byte 0: "шалаш\\nшалаш"',
        "distinct substrings  49",
    ]


def test_offsets_count_both_bytes_of_crlf(sennit):
    [report] = sennit("analyze", "--json", stdin="x\r\nyé\r\né\r\n").json
    assert report["longest_palindrome"] == {"length": 3, "start": 4, "end": 10, "text": "é\r\né"}


def test_a_decomposed_text_is_composed(sennit):
    assert sennit("analyze", "--json", stdin="e\u0301te\u0301").json == [brute_force("été")]


def test_raw_counts_every_byte(sennit):
    [report] = sennit("analyze", "--json", "--raw", stdin="éé\r\n").json
    assert (report["length"], report["alphabet_size"], report["longest_palindrome"]["end"]) == (6, 4, 3)


def test_a_code_page_is_pointed_out(sennit):
    result = sennit("analyze", stdin="шалаш".encode("cp1251"))
    assert "--encoding" in result.err
    assert 'longest palindrome   5 at byte 0: "\\xF8\\xE0\\xEB\\xE0\\xF8"' in result.lines


def test_long_findings_are_cut_short_and_controls_escaped(sennit):
    assert sennit("analyze", stdin="\x1b" * 100).lines[3].endswith(': "' + "\\x1B" * 60 + '"...')


def test_a_missing_file_is_named(sennit):
    assert "nowhere.txt" in sennit("analyze", "nowhere.txt", code=2).err
