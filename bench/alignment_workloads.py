"""Pairs cut from dna.txt, and made-up proteins, for the alignment suite.

usage: alignment_workloads.py DATA
"""

import random
import sys
from pathlib import Path

from distance_workloads import cut, with_errors
from workloads import write_lines

# Roughly the share of each amino acid in natural proteins, in percent.
AMINO_ACIDS = dict(
    zip(b"LAGVESIKRDTPNQFYMHCW", [10, 8, 7, 7, 7, 7, 6, 6, 6, 5, 5, 5, 4, 4, 4, 3, 2, 2, 1, 1], strict=True)
)


def protein(rng: random.Random, length: int) -> bytes:
    return bytes(rng.choices(list(AMINO_ACIDS), list(AMINO_ACIDS.values()), k=length))


def relative(rng: random.Random, query: bytes) -> bytes:
    """With 10% to 70% of the residues replaced, by up to two others."""
    share = rng.uniform(0.1, 0.7)
    lengths = [0] + [1] * 18 + [2]
    return b"".join(protein(rng, rng.choice(lengths)) if rng.random() < share else bytes([c]) for c in query)


def main(data: Path) -> None:
    rng = random.Random(1)
    dna = (data / "dna.txt").read_bytes()
    folder = data / "alignment"
    folder.mkdir(exist_ok=True)
    for length, count in ((1000, 20), (10_000, 1)):
        firsts = [cut(rng, dna, length) for _ in range(count)]
        write_lines(
            folder / f"similar-{length}.txt", [s for a in firsts for s in (a, with_errors(rng, a, 10))]
        )
        write_lines(
            folder / f"unrelated-{length}.txt", [s for a in firsts for s in (a, cut(rng, dna, length))]
        )
    for length, count in ((100, 4000), (350, 2000), (1000, 1000)):
        query = protein(rng, length)
        targets = [
            protein(rng, int(rng.lognormvariate(5.65, 0.65)) + 1) if i % 50 else relative(rng, query)
            for i in range(count)
        ]
        write_lines(folder / f"proteins-{length}.txt", [query, *targets])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
