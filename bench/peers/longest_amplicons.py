"""Times a command that prints amplicons as BED, and answers with the longest of each pair in each record.

usage: longest_amplicons.py COMMAND... INPUT
INPUT is one FASTA record, or FASTQ reads of one length.
"""

import sys
from pathlib import Path

from sorted_bed import report, timed_output


def record_length(path: Path) -> int:
    with path.open("rb") as file:
        is_fasta = file.readline().startswith(b">")
        return len(b"".join((file.read() if is_fasta else file.readline()).split()))


def main(command: list[str]) -> None:
    output, seconds = timed_output(command)
    length = record_length(Path(command[-1]))
    products = []
    for record, first, last, name, _, strand, *_ in map(bytes.split, output.splitlines()):
        start, end = int(first), int(last)
        if command[0] == "seqkit" and strand == b"-":  # It counts along that strand.
            start, end = length - end, length - start
        products.append((end - start, (record, name, strand), b"%d-%d" % (start, end)))
    longest = {key: span for _, key, span in sorted(products)}
    report([(*key, span) for key, span in longest.items()], seconds)


if __name__ == "__main__":
    main(sys.argv[1:])
