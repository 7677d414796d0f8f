"""Builds an Index on workers, and asks its shards in parallel.

Each attempt at a task writes a whole small index into a folder of its own, and names that folder only once
it has committed. So what a killed worker leaves is never named, and a task may safely run twice. One last
task links the named shards into place and writes the manifest.
"""

import itertools
import os
import shutil
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import Delayed

from sennit import ArgumentError, Error, Index, IndexWriter
from sennit._columns import to_list

from ._documents import BlockReader, Reading, count_lines, first_token_bits
from ._files import Paths, list_files, plan
from ._graph import Sealed, integer_frame, shared, task, to_array, to_frame, to_size, total

Pattern: TypeAlias = str | bytes | Sequence[int] | np.ndarray[Any, Any]
IndexOrFolder: TypeAlias = Index | str | os.PathLike[str]

PARTS = ".parts"
PATTERNS_PER_TASK = 100_000
MOST_SHARD_GROUPS = 256
# The tasks whose blocks are searched for a document that is not null, to tell tokens from text.
TASKS_SAMPLED = 16
LOCATIONS = ["pattern", "document", "offset"]


def _count_lines(block: Sealed, settings: Sealed) -> int:
    return count_lines(block.value, settings.value[0])


def _add_up(*counts: int) -> list[int]:
    return [0, *itertools.accumulate(counts)]


def _find_token_bits(blocks: Sealed, field: str | None) -> int | None:
    return first_token_bits(blocks.value, field)


def _build_part(
    path: str, blocks: Sealed, settings: Sealed, token_bits: int | None, lines_before: list[int] | None
) -> str:
    reading, options = settings.value
    folder = os.path.join(path, PARTS, uuid.uuid4().hex)
    with IndexWriter(folder, token_bits=token_bits, **options) as writer:
        reader = BlockReader(writer, reading, token_bits is not None)
        for block in blocks.value:
            reader.add(block, lines_before[block.boundary // block.file.blocksize] if lines_before else 0)
    return folder


def _commit(path: str, *parts: str) -> Index:
    for part in parts:
        if not os.path.isdir(part):
            raise Error(
                f"{part} is missing: all workers must share the folder, and one build at a time may use it"
            )
    return Index.join(parts, path)


def _remove_parts(path: str, index: Index) -> Index:
    """A task of its own, since a commit that is run again needs the parts."""
    shutil.rmtree(os.path.join(path, PARTS), ignore_errors=True)
    return index


def build_index(
    paths: Paths,
    path: str | os.PathLike[str],
    blocksize: int | str = "256 MiB",
    *,
    lines: bool = False,
    memory: int | str = "2 GiB",
    raw: bool = False,
    encoding: str | None = None,
    storage_options: Mapping[str, Any] | None = None,
    field: str | None = None,
    token_bits: int | None = None,
    ignore_case: bool = False,
    ignore_accents: bool = False,
    ignore_spacing: bool = False,
    ignore_punctuation: bool = False,
    compressed: bool = False,
) -> Delayed:
    """Indexes the files into the folder `path`, which all workers must share. Computes to the Index.

    Each file is a document, or with `lines` each line, or with `field` that field of each line of JSON or row
    of Parquet. Lists of integers there, or files that are all .npy, make an index of tokens. A task takes
    about `blocksize` of the input and uses up to `memory`. The other arguments are those of `count` and of
    `Index.build`.

    >>> import pathlib
    >>> _ = pathlib.Path("pets.txt").write_text("a cat\\na dog\\n")
    >>> index = sennit.dask.build_index("*.txt", "pets.index", lines=True).compute()
    >>> index.locate("dog")
    [Location(document=1, offset=2)]
    """
    if "://" in os.fspath(path):
        raise ArgumentError(f"an index is mapped into memory, so it needs a mounted folder, not {path}")
    if field == "" or (lines and field is not None):
        raise ArgumentError("lines excludes field" if field else "the field's name is empty")
    path = os.path.abspath(path)
    options = {
        "memory": to_size(memory, "memory"),
        "ignore_case": ignore_case,
        "ignore_accents": ignore_accents,
        "ignore_spacing": ignore_spacing,
        "ignore_punctuation": ignore_punctuation,
        "compressed": compressed,
    }
    files = list_files(paths, to_size(blocksize, "blocksize"), raw, storage_options, encoding)
    files = [file for file in files if not file.path.startswith(path + os.sep)]
    are_named_npy = bool(files) and all(".npy" in os.path.basename(file.path) for file in files)
    arrays = not raw and field is None and (are_named_npy or token_bits is not None)
    if token_bits is not None and field is None and raw:
        raise ArgumentError("raw excludes token_bits, unless a field holds the tokens")
    tasks = plan(files, split=not arrays and (lines or field is not None))
    settings = Sealed((Reading(lines, field, arrays), options))
    bits: int | Delayed | None = token_bits
    if token_bits is None and (arrays or field is not None):
        bits = task(_find_token_bits, Sealed(list(itertools.chain(*tasks[:TASKS_SAMPLED]))), field)
    parts = []
    lines_before = None
    for i, blocks in enumerate(tasks):
        boundary = blocks[0].boundary if blocks else 0
        if boundary == 0:
            lines_before = None
        elif lines_before is None:
            # The second block of a file. Numbering its lines takes a quick pass over all but the last block.
            file = blocks[0].file
            earlier = tasks[i - 1 : i - 1 + ((file.size or 0) - 1) // file.blocksize]
            lines_before = task(
                _add_up, *(task(_count_lines, Sealed(block), settings) for (block,) in earlier)
            )
        parts.append(task(_build_part, path, Sealed(blocks), settings, bits, lines_before))
    return task(_remove_parts, path, task(_commit, path, *parts))


def _shards(index: Index, planned: Sealed) -> range:
    shards: range
    stats, shards = planned.value
    if index.stats() != stats:
        raise Error("the index has changed since it was opened; open it again")
    return shards


def _count_in_shards(index: Index, planned: Sealed, patterns: Sealed) -> Any:
    counts = np.zeros(len(patterns.value), np.int64)
    for shard in _shards(index, planned):
        counts += np.fromiter(
            (count or 0 for count in index.count_many(patterns.value, shard=shard)), np.int64
        )
    return counts


def _merge(first: int, limit: int | None, *frames: pd.DataFrame) -> pd.DataFrame:
    """Frames come in the order of their shards, which is that of documents and offsets."""
    frame = pd.concat([integer_frame([], LOCATIONS), *frames]).sort_values("pattern", kind="stable")
    frame["pattern"] += first
    return (frame if limit is None else frame.groupby("pattern").head(limit)).reset_index(drop=True)


def _locate_in_shards(index: Index, planned: Sealed, patterns: Sealed, limit: int | None) -> pd.DataFrame:
    frames = []
    for shard in _shards(index, planned):
        found = [places or [] for places in index.locate_many(patterns.value, limit=limit, shard=shard)]
        numbers = itertools.chain.from_iterable(itertools.chain.from_iterable(found))
        frames.append(integer_frame(np.fromiter(numbers, np.int64), LOCATIONS[1:]))
        frames[-1].insert(0, "pattern", np.repeat(np.arange(len(found)), [len(places) for places in found]))
    return _merge(0, limit, *frames)


def _shard_groups(index: IndexOrFolder) -> tuple[Delayed, list[Sealed]]:
    index = index if isinstance(index, Index) else Index.open(index)
    stats = index.stats()
    shards = range(stats["shards"])
    step = len(shards) // MOST_SHARD_GROUPS + 1
    groups = [Sealed((stats, shards[at : at + step])) for at in range(0, max(len(shards), 1), step)]
    return shared(index, "index"), groups


def _check_limit(limit: int | None) -> None:
    if limit is not None and limit < 0:
        raise ArgumentError("limit must not be negative")


def _grid(
    index: IndexOrFolder, patterns: Iterable[Pattern]
) -> Iterator[tuple[range, list[tuple[Delayed, Sealed, Delayed]]]]:
    """For each batch of patterns, their positions, and the arguments of a task for each group of shards."""
    opened, groups = _shard_groups(index)
    patterns = to_list(patterns, "patterns")
    for at in range(0, max(len(patterns), 1), PATTERNS_PER_TASK):
        batch = patterns[at : at + PATTERNS_PER_TASK]
        node = shared(Sealed(batch), "patterns")
        yield range(at, at + len(batch)), [(opened, group, node) for group in groups]


def count_many(index: IndexOrFolder, patterns: Iterable[Pattern]) -> da.Array:
    """How often each pattern occurs, as a Dask array. `index` is an Index or its folder.

    >>> index = sennit.Index.build(["a cat", "a dog"], "pets.index")
    >>> sennit.dask.count_many(index, ["a ", "dog"]).compute()
    array([2, 1])
    """
    return to_array(
        (total([task(_count_in_shards, *arguments) for arguments in tasks]), len(batch))
        for batch, tasks in _grid(index, patterns)
    )


def locate_many(
    index: IndexOrFolder, patterns: Iterable[Pattern], *, limit: int | None = None
) -> dd.DataFrame:
    """Where the patterns occur, as a Dask dataframe of pattern (its position), document and offset, in order.

    `limit` keeps the first so many places of each pattern.

    >>> index = sennit.Index.build(["a cat", "a dog"], "pets.index")
    >>> sennit.dask.locate_many(index, ["cow", "dog"]).compute().values.tolist()
    [[1, 1, 2]]
    """
    _check_limit(limit)
    partitions = [
        task(_merge, batch.start, limit, *(task(_locate_in_shards, *arguments, limit) for arguments in tasks))
        for batch, tasks in _grid(index, patterns)
    ]
    return to_frame(partitions, integer_frame([], LOCATIONS))


def _continue_in_shards(index: Index, planned: Sealed, pattern: Sealed) -> Counter[Any]:
    counts: Counter[Any] = Counter()
    for shard in _shards(index, planned):
        counts.update(dict(index.continuations(pattern.value, shard=shard)))
    return counts


def _add_counters(*counters: Counter[Any]) -> Counter[Any]:
    counts: Counter[Any] = Counter()
    for counter in counters:
        counts.update(counter)
    return counts


def _commonest(counts: Counter[Any], limit: int | None) -> list[tuple[Any, int]]:
    def rank(symbol: Any) -> tuple[int, bool, Any]:
        is_bad_byte = isinstance(symbol, str) and "\udc80" <= symbol <= "\udcff"
        return -counts[symbol], is_bad_byte, symbol

    return [(symbol, counts[symbol]) for symbol in sorted(counts, key=rank)[:limit]]


def continuations(index: IndexOrFolder, pattern: Pattern, *, limit: int | None = None) -> Delayed:
    """Computes to the characters or tokens that follow the pattern, with their counts, commonest first.

    >>> index = sennit.Index.build(["a cat", "a cow", "a dog"], "pets.index")
    >>> sennit.dask.continuations(index, "a ").compute()
    [('c', 2), ('d', 1)]
    """
    _check_limit(limit)
    opened, groups = _shard_groups(index)
    counts = [task(_continue_in_shards, opened, group, Sealed(pattern)) for group in groups]
    return task(_commonest, total(counts, _add_counters), limit)


def _documents_in_shards(index: Index, planned: Sealed, query: Sealed) -> list[int]:
    return [
        number for shard in _shards(index, planned) for number in index.documents(**query.value, shard=shard)
    ]


def _first_documents(limit: int | None, *lists: list[int]) -> list[int]:
    return list(itertools.islice(itertools.chain(*lists), limit))


def documents(
    index: IndexOrFolder,
    *,
    all_of: Iterable[Pattern] = (),
    any_of: Iterable[Pattern] = (),
    limit: int | None = None,
) -> Delayed:
    """Computes to the numbers of the documents that hold each of `all_of` and one of `any_of`, in order.

    >>> index = sennit.Index.build(["a cat", "a cow", "the dog"], "pets.index")
    >>> sennit.dask.documents(index, all_of=["a "], any_of=["cow", "dog"]).compute()
    [1]
    """
    _check_limit(limit)
    patterns = {"all_of": to_list(all_of, "all_of"), "any_of": to_list(any_of, "any_of")}
    if not any(patterns.values()):
        raise ArgumentError("documents needs a pattern in all_of or any_of")
    opened, groups = _shard_groups(index)
    query = shared(
        Sealed({**{name: some for name, some in patterns.items() if some}, "limit": limit}), "patterns"
    )
    return task(
        _first_documents, limit, *(task(_documents_in_shards, opened, group, query) for group in groups)
    )
