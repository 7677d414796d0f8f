import array
import mmap
import pickle
import random
import sys

import pytest
import sennit

# Each storage width, and characters whose bytes spell one another when read at the wrong offset.
ALPHABETS = [
    "ab",
    "a\0\xe9",
    "a\u6100\u6161\0",
    "\x01\u0100\U00010000\U00010001\0",
    "a\ud800\udc00\U00010000",
]


def starts(text, pattern, overlapping):
    found, at = [], text.find(pattern)
    while at >= 0:
        found.append(at)
        at = text.find(pattern, at + (1 if overlapping else max(1, len(pattern))))
    return found


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_agrees_with_str(alphabet):
    rng = random.Random(1)
    for _ in range(600):
        text = "".join(rng.choices(alphabet, k=rng.choice([0, 1, 3, 12, 150])))
        pattern = "".join(rng.choices(alphabet, k=rng.randrange(5)))
        if rng.random() < 0.2:
            text, pattern = text.encode("utf-8", "surrogatepass"), pattern.encode("utf-8", "surrogatepass")
        assert sennit.find(text, pattern) == text.find(pattern)
        assert sennit.rfind(text, pattern) == text.rfind(pattern)
        for overlapping in (False, True):
            expected = starts(text, pattern, overlapping)
            finder = sennit.Finder(pattern, overlapping, rng.choice(["auto", "kmp", "boyer-moore"]))
            assert finder.find_all(text) == sennit.find_all(text, pattern, overlapping) == expected
            assert finder.count(text) == sennit.count(text, pattern, overlapping) == len(expected)
        bounds = [rng.choice([None, rng.randrange(-15, 15), 10**30]) for _ in range(2)]
        assert finder.contains(text) == (pattern in text)
        assert finder.find(text, *bounds) == text.find(pattern, *bounds)
        assert finder.rfind(text, *bounds) == text.rfind(pattern, *bounds)


@pytest.mark.parametrize(("filler", "width"), [(".", 1), ("\u6100", 2)])
def test_matches_across_the_slices_of_a_long_text(filler, width):
    edge = 2**24 // width
    text = filler * (edge - 3) + "aaaaaaa" + filler * 9000
    assert sennit.find_all(text, "aa") == [edge - 3, edge - 1, edge + 1]
    assert sennit.count(text, "aa", overlapping=True) == 6
    assert sennit.find(text, "a" * 7) == sennit.rfind(text, "a" * 7) == edge - 3
    assert sennit.count(text, "") == len(text) + 1


def test_buffers(tmp_path):
    data = "é-ab-ab".encode()
    (tmp_path / "text").write_bytes(data)
    with (
        open(tmp_path / "text", "rb") as file,
        mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped,
    ):
        for text in (data, bytearray(data), memoryview(data), mapped, array.array("B", data)):
            assert sennit.find_all(text, bytearray(b"ab")) == [3, 6]
    assert sennit.find(memoryview(b"a.b.c.")[::2], b"bc") == 1


def test_a_finder_keeps_its_own_pattern():
    pattern = bytearray(b"ab")
    finder = sennit.Finder(pattern)
    pattern[:] = b"xyz"
    assert (finder.pattern, finder.find(b"xyzab")) == (b"ab", 3)


def test_a_str_does_not_grow():
    text = "é€" * 1000
    size = sys.getsizeof(text)
    assert sennit.count(text, "€") == 1000
    assert sys.getsizeof(text) == size


def test_errors_name_the_cause():
    with pytest.raises(TypeError, match="cannot mix str and bytes: got str for the text and bytes for the"):
        sennit.find("a", b"a")
    with pytest.raises(TypeError, match="got bytes for the text and str for the pattern"):
        sennit.Finder("a").count(bytearray(b"a"))
    with pytest.raises(TypeError, match="pattern must be str or a bytes-like object, not int"):
        sennit.count(b"a", 97)
    with pytest.raises(TypeError, match="buffer of single bytes"):
        sennit.count(array.array("I", [1]), b"a")
    with pytest.raises(ValueError, match="boyer-moore"):
        sennit.find_all("a", "a", algorithm="quick")
    with pytest.raises(sennit.ArgumentError, match="use a Matcher"):
        sennit.Finder("a", algorithm="qgram")


def test_pickle():
    finder = pickle.loads(pickle.dumps(sennit.Finder("aa", overlapping=True, algorithm="kmp")))
    assert (finder.pattern, finder.overlapping, finder.algorithm) == ("aa", True, "kmp")
    assert pickle.loads(pickle.dumps(finder.count))("aaa") == 2


def test_ctrl_c(assert_interruptible):
    with mmap.mmap(-1, 2**32, flags=mmap.MAP_PRIVATE, prot=mmap.PROT_READ) as zeros:
        assert_interruptible(lambda: sennit.find_all(zeros, b"\0\1", algorithm="kmp"))
