"""Times Sennit's scores and joins, and their peers', from Python.

usage: python_tables.py CONTENDER TASK METRIC LIST
  CONTENDER  sennit, rapidfuzz or string_grouper
  TASK       matrix: 200 lines of LIST.txt against 20,000 others;
             extract: the best of those 20,000 for each of 20 lines, one call each;
             join: the best at 0.9 or more in LIST-right.txt for each line of LIST-left.txt
"""

import importlib
import json
import resource
import sys
import time
from pathlib import Path
from typing import Any

from python_distance import MISSING_PEER, median_run

MIN_SIMILARITY = 0.9
# An all-pairs peer's time is linear in the left list, so it gets this many of its rows, evenly spaced.
SAMPLE_ROWS = {"ratio": 500, "token_sort_ratio": 500, "token_set_ratio": 100}
# string_grouper's time is a part that grows with the left list and one that does not. Two samples give both.
GROUPER_SAMPLE_ROWS = (1000, 31_000)


def lines_of(path: str) -> list[str]:
    return Path(path).read_text("utf-8").split("\n")[:-1]


def rapidfuzz_scorer(metric: str) -> tuple[Any, int]:
    """The function, and its score for equal strings."""
    from rapidfuzz import distance, fuzz

    if metric.startswith("jaro"):
        return getattr(distance, metric.title().replace("_", "")).similarity, 1
    return getattr(fuzz, metric.replace("wratio", "WRatio")), 100


def matrix(contender: str, metric: str, queries: list[str], choices: list[str]) -> dict[str, Any]:
    if contender == "sennit":
        import sennit

        seconds, scores = median_run(lambda: sennit.similarity_matrix(queries, choices, metric))
    else:
        from rapidfuzz import process

        scorer, scale = rapidfuzz_scorer(metric)
        seconds, scores = median_run(lambda: process.cdist(queries, choices, scorer=scorer, dtype="float64"))
        scores /= scale
    return {"answer": f"{scores.sum():.3f}", "seconds": seconds, "work": scores.size}


def extract(contender: str, metric: str, queries: list[str], choices: list[str]) -> dict[str, Any]:
    if contender == "sennit":
        import sennit

        seconds, scores = median_run(
            lambda: [sennit.extract(query, choices, metric, limit=1)[0].similarity for query in queries]
        )
    else:
        from rapidfuzz import process

        scorer, scale = rapidfuzz_scorer(metric)
        seconds, scores = median_run(
            lambda: [process.extractOne(query, choices, scorer=scorer)[1] / scale for query in queries]
        )
    return {"answer": f"{sum(scores):.6f}", "seconds": seconds / len(queries)}


def grouper_seconds(left: list[str], right: list[str]) -> float:
    import pandas as pd

    match_strings = importlib.import_module("string_grouper").match_strings
    choices, times = pd.Series(right), []
    for rows in GROUPER_SAMPLE_ROWS:
        sample = pd.Series(left[:rows])
        start = time.process_time()
        match_strings(sample, choices, min_similarity=MIN_SIMILARITY, max_n_matches=1, number_of_processes=1)
        times.append(time.process_time() - start)
    few, many = GROUPER_SAMPLE_ROWS
    return times[0] + (times[1] - times[0]) * (len(left) - few) / (many - few)


def join(contender: str, metric: str, left: list[str], right: list[str]) -> dict[str, Any]:
    step = len(left) // SAMPLE_ROWS[metric]
    if contender == "string_grouper":
        return {"answer": "approximate", "seconds": grouper_seconds(left, right)}
    if contender == "sennit":
        import sennit

        seconds, pairs = median_run(
            lambda: sennit.similarity_join(left, right, MIN_SIMILARITY, metric=metric, limit=1)
        )
        best = [(row, other, score) for row, other, score in pairs if row % step == 0]
    else:
        from rapidfuzz import process

        scorer, scale = rapidfuzz_scorer(metric)
        seconds, scores = median_run(
            lambda: process.cdist(left[::step], right, scorer=scorer, score_cutoff=scale * MIN_SIMILARITY)
        )
        seconds *= step
        best = [(step * i, row.argmax(), row.max() / scale) for i, row in enumerate(scores) if row.any()]
    answer = f"{sum(row + other for row, other, _ in best)} {sum(float(score) for *_, score in best):.2f}"
    return {
        "answer": answer,
        "seconds": seconds,
        "bytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024,
    }


def main(contender: str, task: str, metric: str, path: str) -> None:
    importlib.import_module("numpy")  # Or the first call would.
    if task == "join":
        figures = join(contender, metric, lines_of(f"{path}-left.txt"), lines_of(f"{path}-right.txt"))
    else:
        lines = lines_of(f"{path}.txt")
        run, queries = (matrix, lines[-200:]) if task == "matrix" else (extract, lines[-20:])
        figures = run(contender, metric, queries, lines[:20_000])
    print(json.dumps(figures))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except ImportError:
        sys.exit(MISSING_PEER)
