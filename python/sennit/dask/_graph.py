"""The few shapes of task graph that the functions share."""

import uuid
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import Delayed, delayed
from dask.sizeof import sizeof
from dask.utils import parse_bytes

from sennit import ArgumentError

FAN_IN = 16


def task(function: Callable[..., Any], *arguments: Any) -> Delayed:
    """One call. Its key is new each time, since the same paths may hold other files tomorrow."""
    key = f"sennit-{function.__name__.strip('_').replace('_', '-')}-{uuid.uuid4().hex}"
    call: Delayed = delayed(function, name=function.__name__)(*arguments, dask_key_name=key)
    return call


class Sealed:
    """Keeps Dask from searching a long list for tasks, and hashing it."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __sizeof__(self) -> int:
        return int(sizeof(self.value))


def shared(value: object, label: str) -> Delayed:
    """A node of its own: a worker fetches it once, however many of its tasks use it."""
    node: Delayed = delayed(value, name=f"sennit-{label}-{uuid.uuid4().hex}", traverse=False)
    return node


def _add(*terms: Any) -> Any:
    return sum(terms)


def total(terms: Sequence[Delayed], add: Callable[..., Any] = _add) -> Delayed:
    """The sum, as a tree, so that no worker holds more than a few terms."""
    while len(terms) > 1:
        terms = [task(add, *terms[at : at + FAN_IN]) for at in range(0, len(terms), FAN_IN)]
    return terms[0]


def to_array(chunks: Iterable[tuple[Delayed, int]]) -> da.Array:
    array: da.Array = da.concatenate([da.from_delayed(chunk, (size,), np.int64) for chunk, size in chunks])
    return array


def integer_frame(rows: Any, columns: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame(np.asarray(rows, np.int64).reshape(-1, len(columns)), columns=list(columns))


def to_frame(partitions: Sequence[Delayed], empty: pd.DataFrame) -> dd.DataFrame:
    frame: dd.DataFrame = dd.from_delayed(partitions, meta=empty, verify_meta=False)
    return frame


def to_size(size: int | str, name: str) -> int:
    """A number of bytes, which may be spelt like "64 MiB"."""
    value = parse_bytes(size)
    if value < 1:
        raise ArgumentError(f"{name} must be at least 1, not {size!r}")
    return value
