"""Reads and pairs of sequences for the distance suite, cut from dna.txt.

usage: distance_workloads.py DATA
"""

import random
import sys
from pathlib import Path

from workloads import write_lines


def cut(rng: random.Random, dna: bytes, length: int) -> bytes:
    start = rng.randrange(len(dna) - length)
    return dna[start : start + length]


def with_errors(rng: random.Random, sequence: bytes, percent: int) -> bytes:
    """Substitutions, insertions and deletions in equal shares."""
    copy = bytearray()
    for base in sequence:
        if rng.random() * 100 >= percent:
            copy.append(base)
        else:
            other = rng.choice([letter for letter in b"ACGT" if letter != base])
            copy.extend(rng.choice([[other], [base, other], []]))
    return bytes(copy)


def main(data: Path) -> None:
    rng = random.Random(1)
    dna = (data / "dna.txt").read_bytes()
    folder = data / "distance"
    folder.mkdir(exist_ok=True)
    write_lines(folder / "reads-100.txt", [cut(rng, dna, 100) for _ in range(1024)])
    for length in (100, 1000, 10_000, 100_000):
        for percent in (1, 15):
            firsts = [cut(rng, dna, length) for _ in range(100_000 // length)]
            lines = [line for first in firsts for line in (first, with_errors(rng, first, percent))]
            write_lines(folder / f"pairs-{length}-{percent}.txt", lines)
    words = sorted(set(filter(str.isalpha, (data / "russian.txt").read_text("utf-8", "replace").split())))
    write_lines(folder / "russian-4000.txt", [word.encode() for word in rng.sample(words, 4000)])
    write_lines(folder / "words-4000.txt", (data / "words-10000.txt").read_bytes().split()[:4000])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
