"""Times a command that prints BED, and answers with its intervals, whatever their order and scores.

usage: sorted_bed.py COMMAND...
"""

import hashlib
import json
import shutil
import subprocess
import sys
import time
from collections.abc import Iterable

MISSING_PEER = 77


def timed_output(command: list[str]) -> tuple[bytes, float]:
    if shutil.which(command[0]) is None:
        sys.exit(MISSING_PEER)
    start = time.perf_counter()
    output = subprocess.check_output(command)
    return output, time.perf_counter() - start


def report(rows: Iterable[tuple[bytes, ...]], seconds: float) -> None:
    """The answer does not depend on the order of the rows."""
    print(json.dumps({"answer": hashlib.sha256(repr(sorted(rows)).encode()).hexdigest(), "seconds": seconds}))


def main(command: list[str]) -> None:
    output, seconds = timed_output(command)
    report([(*fields[:4], fields[5]) for fields in map(bytes.split, output.splitlines())], seconds)


if __name__ == "__main__":
    main(sys.argv[1:])
