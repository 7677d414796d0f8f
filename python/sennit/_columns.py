"""Takes columns from pyarrow, Polars and pandas, and gives results back in the same form.

A library is used only if the column came from it, so it is already imported.
"""

import sys
from typing import Any


def _is(column: object, library: str, *classes: str) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(column, tuple(getattr(module, name) for name in classes))


def unwrap(column: Any) -> Any:
    """The column as an iterable, or as an object with the Arrow PyCapsule interface."""
    if _is(column, "pandas", "DataFrame"):
        raise TypeError("texts is a table; pass one column of strings")
    if not _is(column, "pandas", "Series", "Index"):
        return column
    if isinstance(column.array, sys.modules["pandas"].arrays.ArrowExtensionArray):
        return column.array.__arrow_array__()
    # Python strings are read where they lie. Arrow would copy them, and refuse a lone surrogate.
    return [None if missing else text for text, missing in zip(column.tolist(), column.isna(), strict=True)]


def wrap(result: Any, column: Any) -> Any:
    """`result` is a list if `unwrap` gave an iterable, and otherwise has `__arrow_c_array__`."""
    if _is(column, "pandas", "Series", "Index"):
        return _to_pandas(result, column)
    if _is(column, "polars", "Series"):
        return sys.modules["polars"].Series(result).alias(column.name)
    if _is(column, "pyarrow", "Array"):
        return sys.modules["pyarrow"].array(result)
    if _is(column, "pyarrow", "ChunkedArray"):
        return sys.modules["pyarrow"].chunked_array([sys.modules["pyarrow"].array(result)])
    return result


def _to_pandas(result: Any, column: Any) -> Any:
    pandas = sys.modules["pandas"]
    labels = {"index": column.index if isinstance(column, pandas.Series) else column, "name": column.name}
    if isinstance(result, list):
        first = next((value for value in result if value is not None), None)
        dtype = "boolean" if isinstance(first, bool) else "Int64" if isinstance(first, int) else object
        if isinstance(first, str) and isinstance(column.dtype, pandas.StringDtype):
            dtype = column.dtype
        return pandas.Series(result, dtype=dtype, **labels)
    pyarrow = sys.modules["pyarrow"]
    array = pyarrow.array(result)
    series = pandas.Series(pandas.arrays.ArrowExtensionArray(array), **labels)
    is_text = pyarrow.types.is_large_string(array.type) and isinstance(column.dtype, pandas.StringDtype)
    return series.astype(column.dtype) if is_text else series
