"""Times Bowtie's search for every place of some guides, and answers as sorted_bed.py does.

usage: bowtie_guides.py INDEX GUIDES MISMATCHES
"""

import shutil
import subprocess
import sys
import time

from sorted_bed import MISSING_PEER, report


def main(index: str, guides: str, mismatches: str) -> None:
    if shutil.which("bowtie") is None:
        sys.exit(MISSING_PEER)
    start = time.perf_counter()
    output = subprocess.check_output(["bowtie", "--quiet", "-a", "-v", mismatches, "-f", "-x", index, guides])
    seconds = time.perf_counter() - start
    rows = [
        (record, offset, b"%d" % (int(offset) + len(bases)), name, strand)
        for name, strand, record, offset, bases, *_ in map(bytes.split, output.splitlines())
    ]
    report(rows, seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
