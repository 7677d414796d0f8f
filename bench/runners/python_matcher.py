"""Times Matcher and its Python peers.

usage: python_matcher.py CONTENDER SHAPE KIND PATTERNS TEXT FORM
  SHAPE  string or lines: find_all on the first 10 million characters, whole or a line at a time;
         contains, count, find_all or replace: on a column of a million lines
  KIND   longest or overlapping; first for a column
  FORM   ascii, wide (one character takes the str to two bytes each) or as-is; for a column, polars,
         pyarrow or list
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

MISSING_PEER = 77
Search = Callable[[Any], Any]


def text_search(contender: str, kind: str, patterns: list[str]) -> Search:
    """Each contender's quickest call that gives the span and pattern of every match."""
    if contender == "sennit":
        import sennit

        return sennit.Matcher(patterns, "longest" if kind == "longest" else "overlapping").find_all
    if contender == "pyahocorasick":
        import ahocorasick

        automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
        for id, pattern in enumerate(patterns):
            automaton.add_word(pattern, id)
        automaton.make_automaton()
        matches = automaton.iter_long if kind == "longest" else automaton.iter
        return lambda text: list(matches(text))
    if contender == "flashtext":
        import flashtext

        processor = flashtext.KeywordProcessor(case_sensitive=True)
        processor.add_keywords_from_list(patterns)
        return lambda text: processor.extract_keywords(text, span_info=True)
    import ahocorasick_rs as rs

    search: Search = rs.AhoCorasick(
        patterns,
        matchkind=rs.MatchKind.LeftmostLongest if kind == "longest" else rs.MatchKind.Standard,
        implementation=rs.Implementation.DFA if contender == "ahocorasick_rs-dfa" else None,
    ).find_matches_as_indexes
    return search if kind == "longest" else lambda text: search(text, True)  # type: ignore[call-arg]


def column_search(contender: str, shape: str, patterns: list[str]) -> Search:
    stars = ["*"] * len(patterns)
    if contender == "sennit":
        import sennit

        matcher = sennit.Matcher(patterns, "first")
        if shape == "replace":
            return lambda column: matcher.replace_many(column, stars)
        method: Search = getattr(matcher, f"{shape}_many")
        return method
    return {
        "contains": lambda column: column.str.contains_any(patterns),
        "count": lambda column: column.str.find_many(patterns, leftmost=True).list.len(),
        "find_all": lambda column: column.str.find_many(patterns, leftmost=True),
        "replace": lambda column: column.str.replace_many(patterns, stars, leftmost=True),
    }[shape]


def column_answer(shape: str, result: Any) -> int:
    import polars as pl

    series = pl.Series(result)
    sizes = (
        series.list.len() if shape == "find_all" else series.str.len_bytes() if shape == "replace" else series
    )
    return int(sizes.sum())


def median_of(run: Callable[[], Any], budget: float = 0.25) -> tuple[float, Any]:
    times: list[float] = []
    while sum(times) < budget:
        result = None  # Freeing the last result is not part of the next call.
        start = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def main(contender: str, shape: str, kind: str, list_path: str, text_path: str, form: str) -> None:
    patterns = Path(list_path).read_text("utf-8").splitlines()
    data = Path(text_path).read_bytes()
    if shape in ("string", "lines"):
        text = data.decode("utf-8" if form == "as-is" else "ascii", "ignore")[:10_000_000] + "’" * (
            form == "wide"
        )
        search, lines = text_search(contender, kind, patterns), text.split("\n")
        if shape == "string":
            seconds, matches = median_of(lambda: search(text))
            answer = len(matches)
        else:
            seconds, answer = median_of(lambda: sum(map(len, map(search, lines))))
        work = len(text.encode()) if shape == "string" else len(lines)
    else:
        os.environ["POLARS_MAX_THREADS"] = "1"
        import polars as pl

        lines = data.decode("utf-8", "ignore").split("\n")[:1_000_000]
        column: Any = pl.Series(lines)
        if contender == "sennit" and form != "polars":
            column = lines if form == "list" else column.to_arrow().cast("string")
        search = column_search(contender, shape, patterns)
        seconds, result = median_of(lambda: search(column))
        answer, work = column_answer(shape, result), len(lines)
    print(json.dumps({"answer": answer, "seconds": seconds, "work": work}))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except ModuleNotFoundError:
        sys.exit(MISSING_PEER)
