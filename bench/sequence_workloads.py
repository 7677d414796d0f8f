"""The further inputs of the `sequences` suite, written to DATA/sequences.

usage: sequence_workloads.py DATA
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

from workloads import write_lines

READS = 1_000_000
# SeqKit indexes each read to allow a mismatch, so that row takes a tenth of the reads.
FEWER_READS = 100_000
READ_LENGTH = 150
# As long as the genome of E. coli.
GENOME = 4_600_000
ADAPTER = b"AGATCGGAAGAGCACACGTC"
FORWARD, REVERSE = b"GTGCCAGCAGCCGCGGTAA", b"GGACTACCAGGGTATCTAAT"


def reverse_complement(bases: bytes) -> bytes:
    return bases.translate(bytes.maketrans(b"ACGT", b"TGCA"))[::-1]


def reads(dna: bytes, barcodes: list[bytes], rng: random.Random) -> Iterator[bytes]:
    """FASTQ records. A tenth each start with a barcode, hold the adapter, or hold both primers."""
    qualities = bytes(rng.choices(b"FFFFFF:,#", k=1 << 16))
    for number in range(READS):
        bases = bytearray(dna[(start := rng.randrange(len(dna) - READ_LENGTH)) : start + READ_LENGTH])
        if (kind := rng.randrange(10)) == 0:
            bases[:10] = rng.choice(barcodes)
        elif kind == 1:
            at = rng.randrange(READ_LENGTH - len(ADAPTER))
            bases[at : at + len(ADAPTER)] = ADAPTER
        elif kind == 2:
            bases[10:29], bases[120:140] = FORWARD, reverse_complement(REVERSE)
        if kind < 3:
            bases[rng.randrange(READ_LENGTH)] = rng.choice(b"ACGT")
        if kind in (1, 2) and number % 2:
            bases[:] = reverse_complement(bytes(bases))
        header = b"@A00123:45:HXXXXDSXX:1:%d:%d 1:N:0:ACGTACGT" % (1101 + number // 9973, number)
        yield b"%s\n%s\n+\n%s\n" % (header, bases, qualities[(at := start % 60_000) : at + READ_LENGTH])


def primer_pairs(genome: bytes, count: int, rng: random.Random) -> list[bytes]:
    """Pairs whose primers occur once, since SeqKit reports only the longest product of a pair."""
    strands = genome + b"\n" + reverse_complement(genome)
    rows: list[bytes] = []
    while len(rows) < count:
        start = rng.randrange(len(strands) - 1000)
        product = strands[start : start + rng.randint(100, 1000)]
        left, right = product[:22], product[-22:]
        halves = (left[:14], left[-14:], right[:14], right[-14:])
        if all(strands.count(half) == 1 for half in halves):
            rows.append(b"pair%d\t%s\t%s" % (len(rows), left, reverse_complement(right)))
    return rows


def main(data: Path) -> None:
    folder = data / "sequences"
    if (folder / "pairs-100.tsv").exists():
        return
    folder.mkdir(exist_ok=True)
    rng = random.Random(1)
    dna = (data / "dna.txt").read_bytes().translate(None, bytes(set(range(256)) - set(b"ACGT")))
    barcodes = [bytes(rng.choices(b"ACGT", k=10)) for _ in range(96)]
    write_lines(folder / "barcodes.txt", barcodes)
    records = list(reads(dna, barcodes, rng))
    (folder / "reads.fq").write_bytes(b"".join(records))
    (folder / "fewer-reads.fq").write_bytes(b"".join(records[:FEWER_READS]))
    write_lines(folder / "pair.tsv", [b"V4\t%s\t%s" % (FORWARD, REVERSE)])

    genome = dna[:GENOME]
    write_lines(folder / "genome.fa", [b">genome", *(genome[at : at + 70] for at in range(0, GENOME, 70))])
    pairs = primer_pairs(genome, 100, rng)
    write_lines(folder / "pairs-1.tsv", pairs[:1])
    write_lines(folder / "pairs-100.tsv", pairs)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
