"""Periods, palindromes, windows and hashes against their definitions, for each kind of argument."""

import array
import random
from collections import Counter

import numpy as np
import pytest
import sennit

KINDS = {
    "ascii": lambda digits: "".join("\0ab"[d] for d in digits),
    "latin-1": lambda digits: "".join("aéÿ"[d] for d in digits),
    "two bytes": lambda digits: "".join("a\ud800\udc00"[d] for d in digits),
    "four bytes": lambda digits: "".join("aя😀"[d] for d in digits),
    "bytes": lambda digits: bytes(127 * d for d in digits),
    "bytearray": bytearray,
    "strided memoryview": lambda digits: memoryview(bytes(x for d in digits for x in (d, 9)))[::2],
    "list": lambda digits: [(d - 1) * 2**62 for d in digits],
    "tuple": tuple,
    "array": lambda digits: array.array("h", (d - 1 for d in digits)),
    "int8": lambda digits: np.array(digits, np.int8) - 1,
    "big-endian": lambda digits: np.array([[1, 256, 257][d] for d in digits], ">i4"),
    "strided uint64": lambda digits: np.array([d * (2**63 - 1) for d in digits], np.uint64).repeat(2)[::2],
}


@pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)
def test_agrees_with_the_definitions(make):
    rng = random.Random(1)
    for _ in range(60):
        d = rng.choices(range(3), k=rng.randrange(8)) * rng.randrange(1, 4)
        wanted = rng.choices(range(3), k=rng.randrange(4))
        s, n = make(d), len(d)
        spans = [(i, j) for i in range(n + 1) for j in range(i, n + 1)]

        def check(part, candidates, best, s=s):
            i, j = best(candidates, key=lambda span: span[1] - span[0])
            assert type(part) is type(s)
            assert list(part) == list(s[i:j])

        periods = [p for p in range(1, n + 1) if d[p:] == d[: n - p]]
        assert sennit.periods(s) == periods
        assert sennit.borders(s) == sorted(n - p for p in periods if p < n)
        assert sennit.smallest_period(s) == min(periods, default=0)
        assert sennit.z_array(s) == [
            max(j - i for j in range(i, n + 1) if d[i:j] == d[: j - i]) for i in range(n)
        ]
        assert sennit.prefix_function(s) == [
            max(k for k in range(j) if d[:k] == d[j - k : j]) for j in range(1, n + 1)
        ]
        check(sennit.primitive_root(s), [(0, p) for p in periods if n % p == 0] or [(0, 0)], min)
        assert sennit.least_rotation(s) == min(range(n), key=lambda i: d[i:] + d[:i], default=0)
        cuts = [i for i in range(n) if all(d[i:] < d[k:] for k in range(i))] + [n]
        assert [list(f) for f in sennit.lyndon_factors(s)] == [
            list(s[i:j]) for i, j in zip(cuts, cuts[1:], strict=False)
        ]

        mirrored = [(i, j) for i, j in spans if d[i:j] == d[i:j][::-1]]
        radii = [max(j - i for i, j in mirrored if i + j == centre) for centre in range(2 * n + 1)]
        assert sennit.is_palindrome(s) == (d == d[::-1])
        assert sennit.palindrome_radii(s) == radii
        assert sennit.count_palindromes(s) == len(mirrored) - n - 1
        assert sennit.maximal_palindromes(s, 2) == [
            ((c - r) // 2, (c + r) // 2) for c, r in enumerate(radii) if r >= 2
        ]
        check(sennit.longest_palindrome(s), mirrored, max)
        assert list(sennit.reverse(s)) == list(s)[::-1]

        check(
            sennit.longest_unique_substring(s), [(i, j) for i, j in spans if len(set(d[i:j])) == j - i], max
        )
        holding = [(i, j) for i, j in spans if Counter(d[i:j]) >= Counter(wanted)]
        if holding:
            check(sennit.shortest_window(s, make(wanted)), holding, min)
        else:
            assert sennit.shortest_window(s, make(wanted)) is None
        assert sennit.anagram_positions(s, make(wanted)) == [i for i, j in holding if j - i == len(wanted)]

        rolling = sennit.RollingHash()
        hashes = sennit.PrefixHash(s)
        assert [rolling.push(symbol) for symbol in s] == [hashes.hash(0, j) for j in range(1, n + 1)]
        assert len(rolling) == len(hashes) == n


def test_reverse_complement():
    dna = {"reverse_complement": True}
    assert sennit.longest_palindrome("ccGAATTCn", **dna) == "GAATTC"
    assert sennit.maximal_palindromes(b"ccGAATTCn", 4, **dna) == [(2, 8)]
    assert sennit.count_palindromes("GAATTC", **dna) == 3
    assert sennit.palindrome_radii("AT", **dna) == [0, 0, 2, 0, 0]
    assert not sennit.is_palindrome("AA", **dna)


def test_double_hashing_is_the_textbook_polynomial():
    options = {"moduli": (10**9 + 7, 10**9 + 9), "bases": (31, 53)}
    text = "the quick brown fox"
    low, high = (
        sum((ord(c) + 1) * base**k for k, c in enumerate(reversed(text))) % modulus
        for modulus, base in zip(*options.values(), strict=True)
    )
    hashes = sennit.PrefixHash(text, **options)
    assert hashes.hash() == hashes.concatenate(hashes.hash(0, 4), hashes.hash(4), 15) == high << 32 | low
    rolling = sennit.RollingHash(**options)
    for symbol in (b"t", "h", ord("e")):
        rolling.push(symbol)
    assert (rolling.slide(" "), rolling.pop(), rolling.value) == (hashes.hash(1, 4), *[hashes.hash(2, 4)] * 2)


def test_a_seed_decides_the_base():
    assert sennit.PrefixHash("\0\0", seed=0).hash() == 2 + 0xE220A8397B1DCDAF % (2**61 - 2)
    assert sennit.PrefixHash("abab", seed=2**64 - 1).equal(0, 2, 2)


@pytest.mark.parametrize("s", [5, {1}, ["a"], [1.5], [[1]], np.zeros(3), np.zeros((2, 2), int)], ids=str)
def test_refuses_what_is_not_symbols(s):
    with pytest.raises(TypeError, match="integers"):
        sennit.z_array(s)


def test_refuses_bad_arguments():
    with pytest.raises(TypeError, match="bytes"):
        sennit.anagram_positions("ab", b"a")
    for call in (
        lambda: sennit.maximal_palindromes("a", -1),
        lambda: sennit.PrefixHash("ab").hash(1, 3),
        lambda: sennit.PrefixHash("ab").hash(-1),
        lambda: sennit.PrefixHash("ab", seed=-1),
        lambda: sennit.PrefixHash("ab", bases=[31]),
        lambda: sennit.RollingHash().pop(),
        lambda: sennit.RollingHash().push("ab"),
        lambda: sennit.RollingHash().push(2**64),
    ):
        with pytest.raises(sennit.ArgumentError):
            call()
