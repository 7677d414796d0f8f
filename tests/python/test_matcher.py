import copy
import gc
import itertools
import mmap
import multiprocessing
import pickle
import random
import threading
import unicodedata
import weakref
from pathlib import Path
from types import MappingProxyType

import pytest
import sennit
from sennit import Matcher

KINDS = ["longest", "first", "overlapping"]
ALPHABETS = ["ab ", "asS\xdf\xe9 ", "aK\u212a\u044f\u042f\0 ", "a\U0001f600\U00010400\U00010428\ud800\udc00"]
each_alphabet = pytest.mark.parametrize("alphabet", ALPHABETS, ids=["ascii", "latin-1", "ucs-2", "ucs-4"])


def naive(patterns, text, kind, ignore_case=False, whole_words=False):
    def is_word(at):
        return 0 <= at < len(text) and unicodedata.category(text[at])[0] == "L"

    key = str.casefold if ignore_case else str
    found = [
        (start, end, id)
        for end in range(len(text) + 1)
        for start in range(max(0, end - 8), end)
        for id, pattern in enumerate(patterns)
        if key(text[start:end]) == key(pattern) and not (whole_words and (is_word(start - 1) or is_word(end)))
    ]
    if kind == "overlapping":
        return found
    chosen = []
    for match in sorted(found, key=lambda m: (m[0], -m[1] * (kind == "longest"), m[2])):
        if not chosen or match[0] >= chosen[-1][1]:
            chosen.append(match)
    return chosen


def replaced(text, matches, replacement):
    edges = [(0, 0, None), *matches]
    pieces = [text[a[1] : b[0]] + replacement(b, text[b[0] : b[1]]) for a, b in itertools.pairwise(edges)]
    return "".join(pieces) + text[edges[-1][1] :]


def label(match, matched):
    return f"<{match[0]}\u20ac{match[1]}:{match[2]}:{matched}>"


def word(rng, alphabet, lengths):
    return "".join(rng.choices(alphabet, k=rng.choice(lengths)))


@each_alphabet
def test_agrees_with_a_naive_search(alphabet):
    rng = random.Random(2)
    for _ in range(120):
        patterns = [word(rng, alphabet, [1, 2, 3]) for _ in range(rng.randrange(5))]
        text = word(rng, alphabet, [0, 5, 40])
        kind, *flags = rng.choice(KINDS), rng.random() < 0.5, rng.random() < 0.3
        matcher, expected = Matcher(patterns, kind, *flags), naive(patterns, text, kind, *flags)
        assert matcher.find_all(text) == expected
        assert matcher.find(text) == next(iter(expected), None)
        assert (matcher.count(text), matcher.contains(text)) == (len(expected), bool(expected))
        assert matcher.tally(text).tolist() == [
            sum(m[2] == i for m in expected) for i in range(len(patterns))
        ]
        output = replaced(text, naive(patterns, text, kind.replace("overlapping", "longest"), *flags), label)
        assert matcher.replace(text, label) == output

        cuts = [0, *sorted(rng.choices(range(len(text) + 1), k=12)), len(text)]
        chunks = [text[a:b] for a, b in itertools.pairwise(cuts)]
        stream, rewriter = matcher.stream(), matcher.replace_stream(label)
        for _ in range(2):
            assert sum(map(stream.feed, chunks), []) + stream.finish() == expected
            assert "".join(map(rewriter.feed, chunks)) + rewriter.finish() == output


@each_alphabet
@pytest.mark.parametrize("kind", KINDS)
def test_a_text_of_many_slices(alphabet, kind):
    rng = random.Random(3)
    patterns = [word(rng, alphabet, [3, 4]) for _ in range(3)]
    piece = "-" + word(rng, alphabet, [200]) + patterns[0] + "x" * 797
    text, matcher = piece * 150, Matcher(patterns, kind, ignore_case=True)

    def repeated(kind):
        own = naive(patterns, piece, kind, ignore_case=True)
        return [
            (at + start, at + end, id) for at in range(0, len(text), len(piece)) for start, end, id in own
        ]

    expected, chosen = repeated(kind), repeated(kind.replace("overlapping", "longest"))
    assert matcher.find_all(text) == expected
    assert matcher.count(text) == matcher.tally(text).sum() == len(expected)
    assert matcher.find("\xe9" * 70_000 + text) == (
        70_000 + expected[0][0],
        70_000 + expected[0][1],
        expected[0][2],
    )
    assert matcher.replace(text, label) == replaced(text, chosen, label)
    assert matcher.replace(text, ["0", "1", "2"]) == replaced(text, chosen, lambda m, _: str(m[2]))


def test_encoding_of_every_character():
    every = "".join(map(chr, range(0x110000)))
    for text in (
        every,
        every[:0x10000],
        every[:0x100],
        "".join(c + "a" * (ord(c) % 19) for c in every[::97]),
    ):
        assert Matcher(["\0\0"]).replace(text, "") == text


def test_buffers_count_bytes(tmp_path):
    data = "é cat".encode()
    (tmp_path / "text").write_bytes(data)
    matcher = Matcher([bytearray(b"cat"), b"\xa9"])
    with (
        open(tmp_path / "text", "rb") as file,
        mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped,
    ):
        for text in (data, bytearray(data), memoryview(data), mapped):
            assert matcher.find_all(text) == [(1, 2, 1), (3, 6, 0)]
            assert matcher.replace(text, b"*") == b"\xc3* *"


def test_a_match_is_a_named_tuple():
    match = Matcher(["x", "b"]).find("ab")
    assert match._asdict() == {"start": 1, "end": 2, "id": 1}
    assert hash(match) == hash((1, 2, 1))
    assert pickle.loads(pickle.dumps(match)) == match._replace(id=1) == sennit.Match(1, 2, 1)
    assert type("Derived", (sennit.Match,), {})(1, [2], 3).end == [2]


def test_options():
    matcher = Matcher(iter(["cafe"]), "first", ignore_accents=True, algorithm="aho_corasick")
    assert matcher.find_all("un cafe\u0301, un café") == [(3, 8, 0), (13, 17, 0)]
    assert (matcher.kind, matcher.algorithm, matcher.patterns, len(matcher)) == (
        "first",
        "aho-corasick",
        ("cafe",),
        1,
    )
    assert (matcher.ignore_accents, matcher.ignore_case, matcher.whole_words, matcher.ascii) == (
        True,
        False,
        False,
        False,
    )
    assert Matcher(["é", "a"], ignore_case=True, ascii=True).find_all("ÉA") == [(1, 2, 1)]
    assert Matcher([]).count("a") == Matcher([]).count(b"a") == 0


@pytest.mark.parametrize("repeats", [1, 5000])
def test_forms_of_replacements(repeats):
    matcher, text = Matcher(["cat", "dog"], ignore_case=True), "Cat, DOG; " * repeats
    for replacements, expected in [
        (["é", ""], "é, ; "),
        (iter(["1", "2"]), "1, 2; "),
        ({"cat": "dog", "dog": "cat"}, "dog, cat; "),
        (MappingProxyType({"cat": "x", "cow": "y"}), "x, DOG; "),
        ("*", "*, *; "),
        (lambda match, matched: matcher.replace(matched, "?") + str(match.id), "?0, ?1; "),
    ]:
        assert matcher.replace(text, replacements) == expected * repeats
    for replacements, error, message in [
        (["a"], ValueError, "1 replacements were given for 2 patterns"),
        (["a", None], TypeError, "a replacement must be str or a bytes-like object, not NoneType"),
        (b"*", TypeError, "cannot mix str and bytes"),
        ({b"cat": b"x"}, TypeError, "cannot mix str and bytes"),
        ({0: "x"}, TypeError, "a key of replacements must be str"),
        ({"a", "b"}, TypeError, "a list, a dict, one string or a callable, not set"),
        (lambda *_: 1 / 0, ZeroDivisionError, "division"),
    ]:
        with pytest.raises(error, match=message):
            matcher.replace(text, replacements)


def test_errors_name_the_cause():
    for call, error, message in [
        (lambda: Matcher("cat"), TypeError, "patterns must be a list"),
        (lambda: Matcher(["a", b"b"]), TypeError, r"got bytes for patterns\[1\] and str for patterns\[0\]"),
        (lambda: Matcher(["a", None]), TypeError, r"patterns\[1\] must be str"),
        (lambda: Matcher(["a", ""]), sennit.ArgumentError, "pattern 1 is empty"),
        (lambda: Matcher(["a"], "all"), ValueError, "kind must be longest, first or overlapping, not 'all'"),
        (lambda: Matcher(["a"]).count(b"a"), TypeError, "got bytes for the text and str for the patterns"),
        (lambda: Matcher([b"a"]).stream().feed("a"), TypeError, "cannot mix str and bytes"),
        (lambda: Matcher.load("/no/such/file"), FileNotFoundError, "/no/such/file"),
        (lambda: Matcher.from_bytes(Matcher(["a"]).to_bytes()[:-9]), sennit.FormatError, "truncated"),
    ]:
        with pytest.raises(error, match=message):
            call()


def test_a_stream_does_not_go_on_after_losing_output():
    stream = Matcher(["a"]).replace_stream(lambda *_: stream.feed("b"))
    with pytest.raises(sennit.Error, match="in use"):
        stream.feed("a" * 99)
    with pytest.raises(sennit.Error, match="earlier error"):
        stream.finish()


def test_a_stream_in_a_cycle_is_collected():
    class Owner:
        def __init__(self):
            self.stream = Matcher(["a"]).replace_stream(lambda *_: repr(self))

    owner = weakref.ref(Owner())
    gc.collect()
    assert owner() is None


def test_saved_files(tmp_path):
    Matcher(["é", "\ud800"], "overlapping", ignore_case=True).save(tmp_path / "é")
    loaded = Matcher.load(bytes(tmp_path / "é"))
    assert (loaded.patterns, loaded.kind, loaded.ignore_case) == (("é", "\ud800"), "overlapping", True)
    assert loaded.replace("É".encode(), {"é".encode(): b"e"}) == b"e"
    stream = loaded.stream()
    stream.feed("a")
    with pytest.raises(TypeError, match="this chunk"):
        stream.feed(b"a")

    # Half a character has no span in a str.
    binary = Matcher.from_bytes(Matcher([b"\xa9"]).to_bytes())
    assert binary.patterns == (b"\xa9",)
    with pytest.raises(TypeError, match="cannot mix"):
        binary.count("é")
    old = Matcher.load(Path(__file__).parents[1] / "data/matcher-v1.sennit")
    assert old.contains(old.patterns[0])


def test_pickle_and_multiprocessing():
    matcher = Matcher(["cat", "dog"], whole_words=True)
    for other in (copy.deepcopy(matcher), pickle.loads(pickle.dumps(matcher, 2))):
        assert other.find_all("cats dog") == [(5, 8, 1)]
        with pytest.raises(TypeError, match="cannot mix"):
            other.count(b"dog")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(matcher.find_all, ["a cat", "cats"]) == [[(2, 5, 0)], []]


@pytest.fixture
def zeros():
    return mmap.mmap(-1, 2**36, flags=mmap.MAP_PRIVATE, prot=mmap.PROT_READ)


@pytest.mark.parametrize("method", ["contains", "count", "find_all", "tally"])
def test_ctrl_c(method, zeros, assert_interruptible):
    assert_interruptible(lambda: getattr(Matcher([b"cat"]), method)(zeros))
    zeros.close()


def test_ctrl_c_in_replace_and_columns(zeros, assert_interruptible):
    matcher = Matcher([b"cat"], algorithm="rabin-karp")
    assert_interruptible(lambda: matcher.replace(memoryview(zeros)[: 2**29], lambda *_: b""))
    assert_interruptible(lambda: matcher.count_many([zeros] * 4, threads=2))


def test_other_threads_run_meanwhile():
    text, seen = bytearray(2**25), []
    search = threading.Thread(target=Matcher([b"cat"], algorithm="rabin-karp").count, args=[text])
    search.start()
    while search.is_alive() and not seen:
        try:
            text.append(0)
        except BufferError:
            seen.append("locked by the search")
    search.join()
    assert seen
