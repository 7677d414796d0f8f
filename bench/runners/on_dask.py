"""Times one call, made directly or on a local cluster of single-threaded worker processes.

usage: on_dask.py WORKERS CALL INPUT [PATTERNS]
  WORKERS  0 for the direct call
  CALL     count, tally, find, build_index (INPUT is a folder), build_parquet (INPUT has a column "text")
           or fuzzy_join (INPUT is a list)
"""

import contextlib
import json
import mmap
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import dask
import pyarrow.parquet as pq
import sennit
import sennit.dask

SHARDS = 4
SHARD_SIZE = 4_010_000
SCAN_BLOCK = 100_000_000


def mapped(path: Path) -> mmap.mmap:
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


@contextlib.contextmanager
def cluster(workers: int) -> Iterator[None]:
    from distributed import Client, LocalCluster

    loopback: dict[str, Any] = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    # Forked workers have the modules loaded, which otherwise takes longer than the work.
    with (
        dask.config.set({"distributed.worker.multiprocessing-method": "fork"}),
        LocalCluster(n_workers=workers, threads_per_worker=1, silence_logs=50, **loopback) as local,
        Client(local),
    ):
        yield


def calls(
    call: str, source: Path, patterns: str, scratch: str
) -> tuple[Callable[[], Any], Callable[[], Any], int]:
    """The direct call, the same on Dask, and the bytes or strings that they handle."""
    if call == "build_index":
        files = sorted(source.iterdir())
        return (
            lambda: sennit.Index.build(map(mapped, files), scratch, shard_size=SHARD_SIZE).count(b"the"),
            lambda: sennit.dask.build_index(source, scratch, SHARD_SIZE).compute().count(b"the"),
            sum(file.stat().st_size for file in files),
        )
    if call == "build_parquet":
        block = source.stat().st_size // SHARDS
        return (
            lambda: sennit.Index.build(
                pq.read_table(source, use_threads=False)["text"], scratch, shard_size=SHARD_SIZE
            ).count(b"the"),
            lambda: sennit.dask.build_index(source, scratch, block, field="text").compute().count(b"the"),
            sum(map(len, pq.read_table(source)["text"].to_pylist())),
        )
    words = Path(patterns).read_bytes().splitlines()
    if call == "fuzzy_join":
        left = source.read_bytes().splitlines()
        return (
            lambda: len(sennit.fuzzy_join(left, words, 2)),
            lambda: len(sennit.dask.fuzzy_join(left, words, 2).compute()),
            len(left),
        )
    matcher = sennit.Matcher(words)
    summaries: dict[str, Callable[[Any], int]] = {
        "count": int,
        "tally": lambda counts: int(counts @ range(len(words))),
        "find": len,
    }
    direct, summary = getattr(matcher, "find_all" if call == "find" else call), summaries[call]
    return (
        lambda: summary(direct(mapped(source))),
        lambda: summary(getattr(sennit.dask, call)(matcher, source, SCAN_BLOCK).compute()),
        source.stat().st_size,
    )


def main(workers: str, call: str, source: str, patterns: str = "") -> None:
    with (
        tempfile.TemporaryDirectory() as scratch,
        cluster(int(workers)) if int(workers) else contextlib.nullcontext(),
    ):
        direct, on_dask, work = calls(call, Path(source), patterns, scratch)
        work_once = on_dask if int(workers) else direct
        work_once()  # Dask loads much of itself on first use.
        start = time.perf_counter()
        answer = work_once()
        seconds = time.perf_counter() - start
    print(json.dumps({"answer": answer, "seconds": seconds, "work": work}))


if __name__ == "__main__":
    main(*sys.argv[1:])
