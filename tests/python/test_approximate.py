import fnmatch
import pickle
import random

import pytest
import sennit


def distance(a, b):
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        diagonal, row[0] = row[0], i
        for j, y in enumerate(b, 1):
            diagonal, row[j] = row[j], min(diagonal + (x != y), row[j] + 1, row[j - 1] + 1)
    return row[-1]


ALPHABETS = ["ab", "aé\xff", "aж東", "a𐐀é", "a\ud800\udfff\ud7ff"]


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_all_ends_are_those_of_the_definition(alphabet):
    rng = random.Random(1)
    for _ in range(40):
        text, pattern = ("".join(rng.choices(alphabet, k=length)) for length in (12, 4))
        best = [min((distance(pattern, text[s:end]), s) for s in range(end + 1)) for end in range(13)]
        expected = [(start, end, errors) for end, (errors, start) in enumerate(best) if errors <= 2]
        assert sennit.find_approximate(text, pattern, 2, all_ends=True) == expected


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_wildcard_match_agrees_with_fnmatch(alphabet):
    rng = random.Random(2)
    for _ in range(300):
        text = "".join(rng.choices(alphabet, k=rng.randrange(5)))
        pattern = "".join(rng.choices(alphabet + "??*", k=rng.randrange(5)))
        assert sennit.wildcard_match(text, pattern) == fnmatch.fnmatchcase(text, pattern)


def test_a_str_counts_code_points_and_a_buffer_counts_bytes():
    assert sennit.find_approximate("¡el nino!", "niño", 1) == [(4, 8, 1)]
    assert sennit.find_approximate("¡el nino!".encode(), "niño".encode(), 1) == []
    assert sennit.find_approximate(bytearray("¡el nino!".encode()), b"nina", 1) == [(5, 9, 1)]
    assert sennit.find_wildcard("¡año!", "a?o") == [(1, 4, 0)]
    assert sennit.find_wildcard("¡año!".encode(), b"a??o") == [(2, 6, 0)]


def test_options():
    assert sennit.find_approximate("cat cort", "cart", 1, substitutions_only=True) == [(4, 8, 1)]
    assert sennit.find_approximate("STRAẞEN", "strasse", 1, ignore_case=True, whole_words=True) == [(0, 7, 1)]
    assert sennit.find_approximate("Łódź", "Lods", 1, ignore_accents=True) == [(0, 4, 1)]
    assert sennit.find_approximate("ta\nble", "table", 1) == [(0, 6, 1)]
    assert sennit.find_approximate("ta\nble", "table", 1, line_end="lf") == []
    assert sennit.find_wildcard("ab\r\ncab\r\n", "a*", whole_lines=True, line_end="lf_or_crlf") == [(0, 2, 0)]
    assert sennit.find_wildcard("ababa", "a?a", overlapping=True) == [(0, 3, 0), (2, 5, 0)]
    assert sennit.wildcard_match("ÉTÉ", "e?e", ignore_case=True, ignore_accents=True)


@pytest.mark.parametrize(
    ("matcher", "text", "expected"),
    [
        (
            lambda: sennit.ApproximateMatcher(
                iter(["chair", "table"]), 1, ignore_case=True, whole_words=True
            ),
            "é CABLE stables hair",
            [(2, 7, 1, 1), (16, 20, 1, 0)],
        ),
        (
            lambda: sennit.MotifMatcher(["GGGG", "AAYC"], 1, both_strands=True, substitutions_only=True),
            b"ccgatacc",
            [(2, 6, 1, "-", 1), (4, 8, 1, "+", 1)],
        ),
        (
            lambda: sennit.WildcardMatcher([b"x*", b"?b"], line_end="lf", overlapping=True),
            b"xab\nc",
            [(0, 3, 0), (1, 3, 1)],
        ),
    ],
    ids=["approximate", "motif", "wildcard"],
)
def test_matchers_and_their_pickles(matcher, text, expected):
    assert matcher().find_all(text) == expected
    assert (len(matcher()), matcher().count(text)) == (2, 2)
    assert matcher().contains(text)
    assert not matcher().contains(text[:1].upper())
    copy = pickle.loads(pickle.dumps(matcher()))
    assert pickle.loads(pickle.dumps(copy.find_all(text))) == expected


def test_ctrl_c_stops_a_long_search(assert_interruptible):
    matcher = sennit.ApproximateMatcher([f"x{i:03}" for i in range(1000)], 1)
    text = "." * 25_000_000
    assert_interruptible(lambda: matcher.count(text))


def test_an_empty_list_matches_nothing():
    assert not sennit.ApproximateMatcher([], 1).contains(b"text")
    assert not sennit.WildcardMatcher([]).matches("text")


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: sennit.find_approximate("a", "éé", 2), sennit.ArgumentError, "has length 2"),
        (lambda: sennit.find_approximate("a", "ab", -1), sennit.ArgumentError, "k"),
        (lambda: sennit.find_approximate("a", "ab", 1, line_end="cr"), sennit.ArgumentError, "line_end"),
        (lambda: sennit.find_approximate("a", b"ab", 1), TypeError, "bytes"),
        (lambda: sennit.ApproximateMatcher(["ab"], 1).find_all(b"a"), TypeError, "bytes"),
        (lambda: sennit.ApproximateMatcher("ab", 1), TypeError, "patterns"),
        (lambda: sennit.wildcard_match("a", b"a"), TypeError, "bytes"),
        (lambda: sennit.WildcardMatcher(["a", "b\\"]), sennit.ArgumentError, "pattern 1 .* backslash"),
        (lambda: sennit.find_motif("ACGT", "AXG"), sennit.ArgumentError, "IUPAC .* offset 1"),
        (lambda: sennit.find_motif("ACGÜ", "ACG"), sennit.ArgumentError, "ASCII"),
    ],
)
def test_errors_name_their_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()
