"""The further inputs of the `approximate` suite, written to DATA/approximate.

usage: approximate_workloads.py DATA
"""

import random
import sys
from pathlib import Path

from workloads import write_lines

# As long as the genome of E. coli, and short enough for the slowest peer.
GENOME = 4_600_000


def cut(dna: bytes, length: int, rng: random.Random) -> bytes:
    """A stretch of the text, with one base redrawn."""
    start = rng.randrange(len(dna) - length)
    bases = bytearray(dna[start : start + length])
    bases[rng.randrange(length)] = rng.choice(b"ACGT")
    return bytes(bases)


def main(data: Path) -> None:
    folder = data / "approximate"
    folder.mkdir(exist_ok=True)
    rng = random.Random(1)
    # Sassy's fastest profile takes only these four letters.
    dna = (data / "dna.txt").read_bytes().translate(None, bytes(set(range(256)) - set(b"ACGT")))
    (folder / "dna.txt").write_bytes(dna)
    for length in (24, 100, 1000):
        write_lines(folder / f"bases-{length}.txt", (cut(dna, length, rng) for _ in range(4)))

    genome = dna[:GENOME]
    write_lines(folder / "genome.fa", [b">genome", *(genome[at : at + 70] for at in range(0, GENOME, 70))])
    primers = [b">primer%d\n%s" % (i, cut(genome, rng.randint(18, 25), rng)) for i in range(100)]
    write_lines(folder / "primers-100.fa", primers)
    write_lines(folder / "primers-1.fa", primers[:1])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
