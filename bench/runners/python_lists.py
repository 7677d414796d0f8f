"""Times ApproximateMatcher.count on the first lines of a text.

usage: python_lists.py SHAPE PATTERNS TEXT K
  SHAPE  lines: one call for each; joined: one call for all
"""

import json
import sys
import time
from pathlib import Path

import sennit

LINES = 20_000


def main(shape: str, patterns: str, text: str, k: str) -> None:
    matcher = sennit.ApproximateMatcher(Path(patterns).read_text("utf-8").splitlines(), int(k), line_end="lf")
    lines = Path(text).read_text("utf-8").splitlines()[:LINES]
    texts = lines if shape == "lines" else ["\n".join(lines)]
    start = time.perf_counter()
    answer = sum(map(matcher.count, texts))
    print(json.dumps({"answer": answer, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(*sys.argv[1:])
