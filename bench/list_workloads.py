"""The inputs of the `lists` suite, written to DATA/lists.

usage: list_workloads.py DATA
"""

import random
import sys
from pathlib import Path

from approximate_workloads import cut
from workloads import write_lines

SIZES = (10_000, 100_000)
GENOME = 4_800_000
TEXT = 4_000_000


def misspell(word: bytes, rng: random.Random) -> bytes:
    """The word with one letter replaced, added or dropped."""
    at = rng.randrange(len(word))
    letter = bytes([rng.choice(b"etaoinshrdlu")])
    return word[:at] + rng.choice([letter, letter + word[at : at + 1], b""]) + word[at + 1 :]


def write_guides(data: Path, folder: Path, rng: random.Random) -> None:
    dna = (data / "dna.txt").read_bytes()[: 2 * GENOME]
    genome = dna.translate(None, bytes(set(range(256)) - set(b"ACGT")))[:GENOME]
    write_lines(folder / "genome.fa", [b">genome", *(genome[at : at + 70] for at in range(0, GENOME, 70))])
    guides = [cut(genome, 20, rng) for _ in range(max(SIZES))]
    for size in SIZES:
        for name, tail in (("guides", b""), ("ngg", b"NGG")):
            records = (b">g%d\n%s%s" % (i, guide, tail) for i, guide in enumerate(guides[:size]))
            write_lines(folder / f"{name}-{size}.fa", records)


def write_texts(data: Path, folder: Path, rng: random.Random) -> None:
    english = (data / "english.txt").read_bytes()[:TEXT].decode(errors="ignore").encode().splitlines()
    write_lines(folder / "english.txt", english)
    words = [word for word in (data / "words-100000.txt").read_bytes().split() if word.isalpha()]
    gaps = [word[:at] + b"?" + word[at + 1 :] for word in words for at in [rng.randrange(len(word))]]

    # As with people's names, a few given names are very common, and family names are more varied.
    given, family = words[:2_000], words[2_000:22_000]
    firsts = rng.choices(given, [1 / (10 + rank) for rank in range(len(given))], k=3 * max(SIZES))
    names = list(dict.fromkeys((first + b" " + rng.choice(family)).title() for first in firsts))
    listed = names[: max(SIZES)]
    # Half of these are on the long list, and half have a typo.
    others = [
        misspell(name, rng) if rng.random() < 0.5 else name for name in rng.sample(names[:200_000], 100_000)
    ]
    write_lines(folder / "other-names.txt", others)
    write_lines(
        folder / "mentions.txt", (line + b" " + rng.choice(others) for line in english[: len(english) // 2])
    )
    for size in SIZES:
        for name, entries in (("words", words), ("wildcards", gaps), ("names", listed)):
            write_lines(folder / f"{name}-{size}.txt", entries[:size])
    write_lines(folder / "wildcards-1000.txt", gaps[:1000])
    write_lines(folder / "regexes-1000.txt", (gap.replace(b"?", b".") for gap in gaps[:1000]))


def main(data: Path) -> None:
    folder = data / "lists"
    folder.mkdir(exist_ok=True)
    write_guides(data, folder, random.Random(1))
    write_texts(data, folder, random.Random(2))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
