"""Texts and needles for the finder suite. NAME.txt is a text, and NAME.M holds needles of M bytes end to end.

usage: finder_workloads.py DATA
"""

import random
import sys
from pathlib import Path

LENGTHS = (1, 2, 4, 8, 16, 32, 64, 256)
NEEDLES = 16
IN_CACHE = 256 * 1024
FROM_RAM = 48_000_000
HOSTILE = 4_000_000
SHORT_HAYSTACK = 30
SHORT_HAYSTACKS = 8192


def cut_needle(rng: random.Random, text: bytes, length: int) -> bytes:
    """Starts where a UTF-8 character does, as what people look for does."""
    while True:
        start = rng.randrange(len(text) - length + 1)
        if text[start] & 0xC0 != 0x80:
            return text[start : start + length]


def repeated(unit: bytes, size: int) -> bytes:
    return (unit * (size // len(unit) + 1))[:size]


def with_byte(needle: bytes, offset: int, byte: bytes) -> bytes:
    return needle[:offset] + byte + needle[offset + 1 :]


def hostile_cases() -> dict[str, tuple[bytes, bytes]]:
    fibonacci, longer = b"a", b"ab"
    while len(fibonacci) < HOSTILE:
        fibonacci, longer = longer, longer + fibonacci
    run, pairs = repeated(b"a", HOSTILE), repeated(b"ab", HOSTILE)
    return {
        "run-last": (run, run[:255] + b"b"),
        "run-first": (run, b"b" + run[:255]),
        "run-broken": (repeated(run[:255] + b"b", HOSTILE), run[:256]),
        "run-matching": (run[: HOSTILE // 4], run[:256]),
        "periodic": (pairs, with_byte(pairs[:4096], 2001, b"a")),
        "fibonacci": (
            fibonacci[:HOSTILE],
            fibonacci[:4095] + (b"a" if fibonacci[4095:4096] == b"b" else b"b"),
        ),
        "rare-bytes": (repeated(b"qzj", HOSTILE), repeated(b"qzj", 45) + b"e"),
    }


def write_workloads(data: Path) -> None:
    folder = data / "finder"
    folder.mkdir(exist_ok=True)
    rng = random.Random(1)
    for language in ("english", "russian", "dna", "chinese", "code"):
        whole = (data / f"{language}.txt").read_bytes()
        middle = len(whole) // 2
        for place, text in ("cache", whole[middle : middle + IN_CACHE]), ("ram", repeated(whole, FROM_RAM)):
            (folder / f"{language}-{place}.txt").write_bytes(text)
            for length in LENGTHS:
                needles = (cut_needle(rng, text, length) for _ in range(NEEDLES))
                (folder / f"{language}-{place}.{length}").write_bytes(b"".join(needles))

    text = (folder / "english-cache.txt").read_bytes()[: SHORT_HAYSTACK * SHORT_HAYSTACKS]
    (folder / "short.txt").write_bytes(text)
    haystacks = [text[at : at + SHORT_HAYSTACK] for at in range(0, len(text), SHORT_HAYSTACK)]
    for length in (1, 2, 4, 8, 16):
        needles = (cut_needle(rng, rng.choice([haystack, text]), length) for haystack in haystacks)
        (folder / f"short.{length}").write_bytes(b"".join(needles))

    for name, (text, needle) in hostile_cases().items():
        (folder / f"{name}.txt").write_bytes(text)
        (folder / f"{name}.{len(needle)}").write_bytes(needle)


if __name__ == "__main__":
    write_workloads(Path(sys.argv[1]))
