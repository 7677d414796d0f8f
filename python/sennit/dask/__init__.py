"""Scanning, indexing and joining on Dask. Every function returns a lazy collection.

`compute` runs it on the current `dask.distributed.Client` or, if there is none, on this machine's cores.
"""

try:
    import dask.dataframe  # noqa: F401
except ImportError as error:
    raise ImportError("sennit.dask needs Dask: pip install 'sennit[dask]'") from error

from ._index import build_index, continuations, count_many, documents, locate_many
from ._join import fuzzy_join, similarity_join
from ._scan import count, find, tally

__all__ = [
    "build_index",
    "continuations",
    "count",
    "count_many",
    "documents",
    "find",
    "fuzzy_join",
    "locate_many",
    "similarity_join",
    "tally",
]
