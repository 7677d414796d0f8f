"""The fuzzy join, as one task for each pair of a left and a right partition."""

import itertools
import math
from collections.abc import Iterable
from typing import Any, TypeAlias

import dask.bag as db
import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import Delayed

import sennit

from ._graph import Sealed, integer_frame, shared, task, to_frame, to_list

Strings: TypeAlias = Iterable[str] | Iterable[bytes] | dd.Series | db.Bag

COLUMNS = ["left", "right", "distance"]
# Each task indexes its right partition anew, which a left partition must be large enough to repay.
LEFT_ROWS = 100_000
RIGHT_ROWS = 5_000_000


def _take(partition: Any) -> Sealed:
    if not isinstance(partition, pd.Series):
        return Sealed(list(partition))
    if partition.hasnans:
        raise TypeError("a column to join holds nulls; fill or drop them first")
    return Sealed(partition.tolist())


def _size(partition: Sealed) -> int:
    return len(partition.value)


def _starts(*sizes: int) -> list[int]:
    return [0, *itertools.accumulate(sizes)]


def _partition(strings: Strings, name: str, rows: int, count: int | None) -> tuple[list[Delayed], Delayed]:
    """The partitions, and the position at which each starts."""
    if isinstance(strings, dd.DataFrame | pd.DataFrame):
        raise TypeError(f"{name} is a table; pass one column of strings")
    if isinstance(strings, dd.Series | db.Bag):
        parts = [task(_take, part) for part in strings.to_delayed()]  # type: ignore[no-untyped-call]
        return parts, task(_starts, *(task(_size, part) for part in parts))
    items = to_list(strings, name)
    step = max(1, math.ceil(len(items) / (count or len(items) // rows + 1)))
    starts = range(0, max(len(items), 1), step)
    return [shared(Sealed(items[at : at + step]), name) for at in starts], shared(starts, "starts")


def _join(left: Sealed, right: Sealed | None, k: int, options: dict[str, bool]) -> pd.DataFrame:
    pairs = sennit.fuzzy_join(left.value, None if right is None else right.value, k, **options)
    return integer_frame(np.fromiter(itertools.chain.from_iterable(pairs), np.int64), COLUMNS)


def _gather(
    left_starts: list[int], i: int, right_starts: list[int], first: int, *frames: pd.DataFrame
) -> pd.DataFrame:
    """The pairs of left partition i. `frames` are for the right partitions from `first` on."""
    moved = [frame + [left_starts[i], right_starts[j], 0] for j, frame in enumerate(frames, first)]
    return pd.concat(moved).sort_values("left", kind="stable", ignore_index=True)


def fuzzy_join(
    left: Strings,
    right: Strings | None = None,
    k: int = 1,
    *,
    transpositions: bool = False,
    ignore_case: bool = False,
    ignore_accents: bool = False,
    npartitions: int | None = None,
) -> dd.DataFrame:
    """The pairs of `sennit.fuzzy_join` in the same order, as a Dask dataframe of left, right and distance.

    A side is a list, a Dask series or a Dask bag, and the result holds positions in it. A Dask collection
    keeps its partitions. A left list is cut into `npartitions`: by default, one for each 100,000 strings.

    >>> sennit.dask.fuzzy_join(["cat", "dog"], ["dig", "cow"], k=1).compute().values.tolist()
    [[1, 0, 1]]
    """
    options = {"transpositions": transpositions, "ignore_case": ignore_case, "ignore_accents": ignore_accents}
    sennit.fuzzy_join([], [], k, **options)  # Bad options are reported now, not by a worker.
    if npartitions is not None and npartitions < 1:
        raise sennit.ArgumentError("npartitions must be at least 1")
    lefts, left_starts = _partition(left, "left", LEFT_ROWS, npartitions)
    rights, right_starts = (
        (lefts, left_starts) if right is None else _partition(right, "right", RIGHT_ROWS, None)
    )
    partitions = []
    for i, part in enumerate(lefts):
        # Within one list each pair comes once: a partition meets itself, and then the later ones.
        others: list[Delayed | None] = [None, *rights[i + 1 :]] if right is None else [*rights]
        frames = [task(_join, part, other, k, options) for other in others]
        partitions.append(task(_gather, left_starts, i, right_starts, len(rights) - len(others), *frames))
    return to_frame(partitions, integer_frame([], COLUMNS))
