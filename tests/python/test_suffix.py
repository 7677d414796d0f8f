"""The suffix structures on each kind of sequence, against naive Python."""

import random

import numpy as np
import pytest
import sennit

KINDS = {
    "latin-1": lambda picks: "".join("aé\0"[i] for i in picks),
    "astral": lambda picks: "".join("a\ud800😀"[i] for i in picks),
    "bytes": lambda picks: bytes(b"\0\x80\xff"[i] for i in picks),
    "tokens": lambda picks: tuple((0, 70_000, 2**32 - 1)[i] for i in picks),
}
STRUCTURES = pytest.mark.parametrize("structure", [sennit.SuffixTree, sennit.SuffixAutomaton])


@pytest.fixture(params=KINDS)
def draw(request):
    rng = random.Random(1)
    return lambda most: KINDS[request.param](rng.choices(range(3), k=rng.randint(0, most)))


def substrings(s):
    """Longest first, then leftmost."""
    return [s[i : i + size] for size in range(len(s), -1, -1) for i in range(len(s) - size + 1)]


def starts(s, pattern):
    return [i for i in range(len(s) + 1) if s[i : i + len(pattern)] == pattern]


def shared(s, i, j):
    return max(size for size in range(len(s) - max(i, j) + 1) if s[i : i + size] == s[j : j + size])


def test_arrays_and_substrings(draw):
    for _ in range(60):
        s, b, c = draw(14), draw(10), draw(10)
        sa = sorted(range(len(s)), key=lambda i, s=s: s[i:])
        lcp = [shared(s, i, j) for i, j in zip([len(s), *sa], sa, strict=False)]
        assert sennit.suffix_array(s).tolist() == sennit.SuffixTree(s).suffix_array().tolist() == sa
        assert sennit.lcp_array(s, sa).tolist() == lcp
        assert sennit.LcpTable(s).lcp(0, len(s) // 2) == shared(s, 0, len(s) // 2)
        assert sennit.count_distinct_substrings(s) == len(set(substrings(s))) - 1
        repeated = next((part for part in substrings(s) if len(starts(s, part)) > 1), s[:0])
        assert sennit.longest_repeated_substring(s) == repeated
        common = next(part for part in substrings(s) if starts(b, part) and starts(c, part))
        assert sennit.longest_common_substring(s, b, c) == common


@STRUCTURES
def test_queries_between_appends(structure, draw):
    built, s = structure(), draw(0)
    for _ in range(20):
        more, pattern, other = draw(4), draw(3), draw(9)
        built.append(more)
        s += more
        found = starts(s, pattern)
        assert (len(built), pattern in built, built.count(pattern)) == (len(s), bool(found), len(found))
        assert built.locate(pattern) == found
        assert built.longest_common_substring(other) == next(p for p in substrings(other) if starts(s, p))


def test_traversal():
    text = "añaña$"
    tree = sennit.SuffixTree(text)
    edges = tree.children(0)
    assert [text[start:end] for _, start, end in edges] == ["$", "a", "ña"]
    assert (tree.node_count(), tree.depth(edges[2][0]), tree.suffix_link(0)) == (10, 2, None)
    assert tree.suffix_link(edges[2][0]) == edges[1][0]

    automaton = sennit.SuffixAutomaton("añ")
    assert automaton.transitions(0) == [("a", 1), ("ñ", 2)]
    assert (automaton.state_count(), automaton.length(2), automaton.suffix_link(2)) == (3, 2, 0)
    assert automaton.final_states() == [2, 0]
    assert sennit.SuffixAutomaton(b"a").transitions(0) == [(97, 1)]


def test_arrays_and_buffers_as_input():
    for s in (bytearray(b"banana"), np.frombuffer(b"banana", np.uint8), np.array([2, 1, 9, 1, 9, 1])):
        assert sennit.suffix_array(s, threads=2).tolist() == [5, 3, 1, 0, 4, 2]
        assert len(sennit.longest_repeated_substring(s)) == 3


def test_mistakes_are_named():
    with pytest.raises(TypeError, match="cannot mix str and bytes"):
        sennit.SuffixTree("a").count(b"a")
    with pytest.raises(TypeError, match="cannot mix bytes and integers"):
        sennit.longest_common_substring(b"a", [97])
    with pytest.raises(TypeError, match="sequence of integers"):
        sennit.suffix_array(["a", "b"])
    with pytest.raises(sennit.ArgumentError, match="out of range"):
        sennit.suffix_array([1, -1])
    for sa in ([0], [0, -1], [1, 0]):
        with pytest.raises(sennit.ArgumentError, match="not the suffix array"):
            sennit.lcp_array("ab", sa)
    with pytest.raises(sennit.ArgumentError, match="no node 5"):
        sennit.SuffixTree().children(5)


@STRUCTURES
def test_building_can_be_interrupted(structure, assert_interruptible):
    text = random.Random(1).randbytes(10_000_000)
    assert_interruptible(lambda: structure(text))
    assert_interruptible(lambda: structure().append(text))
