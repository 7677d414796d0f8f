"""Times Bowtie's search for every place of some guides, and answers as sorted_bed.py does.

usage: bowtie_guides.py INDEX GUIDES MISMATCHES
"""

import sys

from sorted_bed import report, timed_output


def main(index: str, guides: str, mismatches: str) -> None:
    command = ["bowtie", "--quiet", "-a", "-v", mismatches, "-f", "-x", index, guides]
    output, seconds = timed_output(command)
    rows = [
        (record, offset, b"%d" % (int(offset) + len(bases)), name, strand)
        for name, strand, record, offset, bases, *_ in map(bytes.split, output.splitlines())
    ]
    report(rows, seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
