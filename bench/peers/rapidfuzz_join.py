"""RapidFuzz's cdist as a join. Its time is linear in the left list, so a sample of that is timed.

usage: rapidfuzz_join.py PEERS RIGHT LEFT K
"""

import importlib
import json
import sys
import time
from pathlib import Path

MISSING_PEER = 77
SAMPLE_STEP = 100


def main(peers: str, right_path: str, left_path: str, k_text: str) -> None:
    sys.path.insert(0, f"{peers}/python")
    try:
        numpy, rapidfuzz = map(importlib.import_module, ("numpy", "rapidfuzz"))
    except ImportError:
        sys.exit(MISSING_PEER)
    left, right = (Path(path).read_text().splitlines() for path in (left_path, right_path))
    sample, k = left[::SAMPLE_STEP], int(k_text)

    start = time.perf_counter()
    distances = rapidfuzz.process.cdist(
        sample, right, scorer=rapidfuzz.distance.Levenshtein.distance, score_cutoff=k, dtype=numpy.uint8
    )
    seconds = (time.perf_counter() - start) * len(left) / len(sample)
    rows, columns = numpy.nonzero(distances <= k)
    answer = int((rows * SAMPLE_STEP + columns + distances[rows, columns] + 1).sum())
    print(json.dumps({"answer": answer, "seconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
