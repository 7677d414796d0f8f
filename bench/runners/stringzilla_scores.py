"""Times StringZilla's scores of each two lines of DNA, as bench/runners/aligner.cpp times Sennit's.

usage: stringzilla_scores.py (global | local) FILE
"""

import json
import sys
from pathlib import Path

from python_distance import MISSING_PEER, median_run


def main(mode: str, path: str) -> None:
    import numpy as np
    import stringzilla
    import stringzillas

    classes = (np.arange(256) % 32).astype(np.uint8)
    scores = (5 * np.eye(32) - 3).astype(np.int8)
    one_core = stringzillas.DeviceScope(cpu_cores=1)
    make = stringzillas.NeedlemanWunschScores if mode == "global" else stringzillas.SmithWatermanScores
    engine = make(classes, scores, open=-5, extend=-2)
    lines = Path(path).read_text("ascii").split()
    pairs = list(zip(lines[::2], lines[1::2], strict=True))
    prepared = [(stringzilla.Strs([a]), stringzilla.Strs([b])) for a, b in pairs]
    seconds, result = median_run(lambda: [engine(a, b, device=one_core)[0, 0] for a, b in prepared])
    digest = 0
    for score in result:
        digest = (digest * 31 + int(score)) % 2**32
    print(json.dumps({"answer": digest, "seconds": seconds, "work": sum(len(a) * len(b) for a, b in pairs)}))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except ImportError:
        sys.exit(MISSING_PEER)
