"""Times Sennit's distances and their Python peers.

usage: python_distance.py CONTENDER TASK METRIC FILE [MAX]
  CONTENDER  sennit, rapidfuzz or stringzilla
  TASK       int32 or uint8: the matrix of the file's lines against themselves;
             extract: the distances of the five lines nearest to each of the first 20;
             short: one call for each two neighbouring lines;
             distance or align: long pairs, two lines each
"""

import json
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

MISSING_PEER = 77
Work = Callable[[], Any]


def pair_function(contender: str, metric: str) -> Any:
    if contender == "sennit":
        import sennit

        return getattr(sennit, metric)
    from rapidfuzz import distance

    if metric == "jaro_winkler":
        return distance.JaroWinkler.similarity
    return getattr(
        distance, {"osa": "OSA", "damerau": "DamerauLevenshtein"}.get(metric, metric.title())
    ).distance


def stringzilla_matrix(queries: list[str], choices: list[str]) -> Work:
    import stringzilla
    import stringzillas

    is_ascii = all(map(str.isascii, queries))
    engine = stringzillas.LevenshteinDistances() if is_ascii else stringzillas.LevenshteinDistancesUTF8()
    one_core = stringzillas.DeviceScope(cpu_cores=1)
    return partial(engine, stringzilla.Strs(queries), stringzilla.Strs(choices), device=one_core)


def matrix(contender: str, dtype: str, metric: str, lines: list[str], limit: int | None) -> Work:
    import numpy as np

    # A copy, so that nobody computes half and mirrors it.
    choices = list(lines)
    if contender == "stringzilla":
        return stringzilla_matrix(lines, choices)
    dtype = "float64" if metric == "jaro_winkler" else dtype
    if contender == "sennit":
        import sennit

        return partial(sennit.cdist, lines, choices, metric, limit, dtype=dtype)
    from rapidfuzz import process

    scorer = pair_function(contender, metric)
    return partial(process.cdist, lines, choices, scorer=scorer, score_cutoff=limit, dtype=getattr(np, dtype))


def nearest(contender: str, metric: str, lines: list[str]) -> Work:
    if contender == "sennit":
        import sennit

        return lambda: [n.distance or 0 for query in lines[:20] for n in sennit.extract(query, lines, metric)]
    from rapidfuzz import process

    scorer = pair_function(contender, metric)
    return lambda: [n[1] for query in lines[:20] for n in process.extract(query, lines, scorer=scorer)]


def long_pairs(contender: str, task: str, pairs: list[tuple[str, str]]) -> list[Work]:
    if contender == "stringzilla":
        calls = [stringzilla_matrix([a], [b]) for a, b in pairs]
        return [lambda: [call()[0, 0] for call in calls]]
    from rapidfuzz.distance import Levenshtein

    def run(hint: int | None) -> list[int]:
        if task == "align":
            return [len(Levenshtein.editops(a, b, score_hint=hint)) for a, b in pairs]
        return [Levenshtein.distance(a, b, score_hint=hint) for a, b in pairs]

    # A hint makes RapidFuzz double a band. Without one it fills the table, which can win only on short pairs.
    return [partial(run, hint) for hint in ([31, None] if len(pairs[0][0]) <= 10_000 else [31])]


def median_run(work: Work) -> tuple[float, Any]:
    """The median time of the runs that start within 0.05 s, and the result."""
    times: list[float] = []
    while sum(times) < 0.05:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def main(contender: str, task: str, metric: str, path: str, limit: str = "none") -> None:
    lines = Path(path).read_text("utf-8").split()
    if task in ("int32", "uint8"):
        seconds, result = median_run(
            matrix(contender, task, metric, lines, None if limit == "none" else int(limit))
        )
        answer = f"{result.sum():.0f} {result[::97, ::89].sum():.3f}"
        print(json.dumps({"answer": answer, "seconds": seconds, "work": result.size}))
        return
    if task == "extract":
        count, works = 20, [nearest(contender, metric, lines)]
    else:
        pairs = list(zip(lines[::2], lines[1::2], strict=True))
        count = len(pairs)
        if task == "short":
            function = pair_function(contender, metric)
            works = [lambda: [function(a, b) for a, b in pairs]]
        else:
            works = long_pairs(contender, task, pairs)
    seconds, result = min(map(median_run, works))
    print(json.dumps({"answer": round(float(sum(result))), "seconds": seconds / count}))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except ImportError:
        sys.exit(MISSING_PEER)
