"""Times an index of tokens and its Python peers, one call at a time.

usage: python_tokens.py build TEXT FOLDER
       python_tokens.py CONTENDER TASK LENGTH FOLDER
  CONTENDER  sennit, tokengrams, tokengrams-in-memory or infini-gram
  TASK       count or continuations, of patterns of LENGTH tokens drawn from the text
"""

import importlib.machinery
import importlib.util
import json
import re
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

MISSING_PEER = 77
MOST_BYTES = 40_000_000
VOCABULARY = 50_257
# So many patterns that their paths do not stay in the cache; fewer for the calls that are slow.
PATTERNS = {"count": 20_000, "continuations": 200}
# The first so many give the answer, and infini-gram, which starts threads for each call, gets no more.
FIRST_PATTERNS = {"count": 2_000, "continuations": 10}
Query = Callable[[list[int]], Any]


def tokenize(text: bytes) -> Any:
    """Words, numbers and runs of signs, with the space before them. Rare ones are spelled in bytes."""
    pieces = re.findall(rb" ?[A-Za-z]+| ?[0-9]{1,3}| ?[^\sA-Za-z0-9]+|\s+", text)
    counts = Counter(pieces)
    ids = {piece: [256 + i] for i, (piece, _) in enumerate(counts.most_common(VOCABULARY - 256))}
    spelled = {piece: np.array(ids.get(piece, list(piece)), np.uint16).tobytes() for piece in counts}
    return np.frombuffer(b"".join(map(spelled.__getitem__, pieces)), np.uint16)


def tokengrams() -> Any:
    """Its extension alone, since the package imports what only its tokenizer needs."""
    package = importlib.util.find_spec("tokengrams")
    spec = package and importlib.machinery.PathFinder.find_spec(
        "tokengrams", package.submodule_search_locations
    )
    if spec is None:
        raise ImportError("tokengrams")
    return importlib.util.module_from_spec(spec)


def build(text: Path, folder: Path) -> None:
    import sennit

    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / "tokens").exists():
        tokens = tokenize(text.read_bytes()[:MOST_BYTES])
        # infini-gram starts a document with 0xFFFF, and sorts by the bytes of little-endian tokens.
        marked = np.concatenate([np.array([0xFFFF], np.uint16), tokens])
        starts = 2 * np.asarray(sennit.suffix_array(marked.byteswap()), np.uint64)
        width = (marked.nbytes.bit_length() + 7) // 8
        (folder / "infini-gram").mkdir(exist_ok=True)
        marked.tofile(folder / "infini-gram/tokenized.0")
        np.zeros(1, np.uint64).tofile(folder / "infini-gram/offset.0")
        (folder / "infini-gram/table.0").write_bytes(
            starts.view(np.uint8).reshape(-1, 8)[:, :width].tobytes()
        )
        (folder / "tokengrams").write_bytes(np.asarray(sennit.suffix_array(tokens), np.uint64).tobytes())
        (folder / "tokens").write_bytes(tokens.tobytes())
    sennit.Index.build([np.fromfile(folder / "tokens", np.uint16)], folder / "sennit")


def queries(contender: str, folder: Path) -> tuple[Query, Query, Callable[[Any], Iterable[tuple[int, int]]]]:
    """count, continuations, and what turns a result of the latter into (token, count)."""
    if contender == "sennit":
        import sennit

        index = sennit.Index.open(folder / "sennit")
        return index.count, index.continuations, iter
    if contender == "infini-gram":
        from infini_gram.engine import InfiniGramEngine

        # Prefetching is for disks. Its C++ engine is called directly, without the checks and dicts around it.
        engine = InfiniGramEngine(
            str(folder / contender), VOCABULARY, ds_prefetch_depth=0, sa_prefetch_depth=0, od_prefetch_depth=0
        ).engine
        return (
            lambda ids: engine.count(ids).count,
            lambda ids: engine.ntd(ids, 1 << 40).result_by_token_id,
            lambda found: ((token, result.cont_cnt) for token, result in found.items()),
        )
    load = tokengrams().MemmapIndex if contender == "tokengrams" else tokengrams().InMemoryIndex.from_disk
    peer = load(str(folder / "tokens"), str(folder / "tokengrams"), VOCABULARY)
    return (
        peer.count,
        peer.count_next,
        lambda counts: ((i, counts[i]) for i in np.flatnonzero(counts).tolist()),
    )


def main(contender: str, task: str, length: str, folder: str) -> None:
    tokens = np.fromfile(Path(folder, "tokens"), np.uint16)
    starts = np.random.default_rng(1).integers(0, len(tokens) - int(length), PATTERNS[task])
    patterns = tokens[starts[:, None] + np.arange(int(length))].tolist()
    count, continuations, pairs = queries(contender, Path(folder))
    first = patterns[: FIRST_PATTERNS[task]]
    if task == "count":
        answer = sum(map(count, first))
    else:
        answer = sum(
            (token + 1) * n for ids in first for token, n in pairs(continuations(ids)) if token < VOCABULARY
        )
    patterns = first if contender == "infini-gram" else patterns
    query = count if task == "count" else continuations
    times: list[float] = []
    # The first pass maps the pages, which matters only if it is quick.
    while sum(times) < 0.15:
        start = time.perf_counter()
        for ids in patterns:
            query(ids)
        times.append(time.perf_counter() - start)
    print(json.dumps({"answer": answer, "seconds": statistics.median(times) / len(patterns)}))


if __name__ == "__main__":
    try:
        build(*map(Path, sys.argv[2:])) if sys.argv[1] == "build" else main(*sys.argv[1:])
    except ImportError:
        sys.exit(MISSING_PEER)
