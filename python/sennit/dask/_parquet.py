"""One column of a Parquet file, which may lie inside structs and lists."""

import itertools
from collections.abc import Iterator
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from sennit import FormatError

PARQUET_SIGNATURE = b"PAR1"
# Rows can be whole books, so few are held at once.
ROWS_PER_BATCH = 256


def _is_list(kind: Any) -> bool:
    return bool(pa.types.is_list(kind) or pa.types.is_large_list(kind) or pa.types.is_fixed_size_list(kind))


def _routes(kind: Any, path: str) -> Iterator[list[str | int]]:
    """Each series of names and list positions that spells `path`."""
    steps: list[tuple[str | int, Any]] = []
    if pa.types.is_struct(kind):
        steps = [(member.name, member.type) for member in kind]
    elif _is_list(kind) and (head := path.partition(".")[0]).isdecimal():
        steps = [(int(head), kind.value_type)]
    for step, inner in steps:
        if path == str(step):
            yield [step]
        elif path.startswith(f"{step}."):
            yield from ([step, *rest] for rest in _routes(inner, path[len(str(step)) + 1 :]))


def _route(schema: Any, field: str) -> list[str | int]:
    routes = list(_routes(pa.struct(schema), field))
    routes = [route for route in routes if len(route) == 1] or routes
    if not routes:
        raise FormatError(f"no field '{field}'; the columns are {', '.join(schema.names)}")
    if len(routes) > 1:
        raise FormatError(f"the field '{field}' is there twice")
    return routes[0]


def token_bits_of(column: Any, field: str) -> int | None:
    """None for a column of text."""
    kind = column.type
    if _is_list(kind) and pa.types.is_integer(kind.value_type):
        return 16 if kind.value_type.bit_width <= 16 else 32
    if str(kind).removeprefix("large_").removesuffix("_view") not in ("string", "binary"):
        raise FormatError(f"the field '{field}' holds {kind}, not strings or lists of tokens")
    return None


def parquet_batches(handle: IO[bytes], field: str, block: range) -> Iterator[tuple[int, Any]]:
    """Arrays of the field, each with the number of its first row, from the row groups starting in `block`."""
    try:
        file = pq.ParquetFile(handle)
        route = _route(file.schema_arrow, field)
        wanted = ".".join(map(str, itertools.takewhile(lambda step: isinstance(step, str), route)))
        groups = [file.metadata.row_group(group) for group in range(file.num_row_groups)]
        first_rows = itertools.accumulate((group.num_rows for group in groups), initial=1)
        for number, (group, row) in enumerate(zip(groups, first_rows, strict=False)):
            if not group.num_rows or group.column(0).data_page_offset not in block:
                continue
            for batch in file.iter_batches(ROWS_PER_BATCH, [number], [wanted], use_threads=False):
                column = batch.column(route[0])
                for step in route[1:]:
                    column = (
                        pc.struct_field(column, [step])
                        if isinstance(step, str)
                        else pc.list_element(column, step)
                    )
                yield row, column.dictionary_decode() if pa.types.is_dictionary(column.type) else column
                row += len(batch)
    except pa.ArrowException as error:
        raise FormatError(f"cannot read the field '{field}': {error}") from None
