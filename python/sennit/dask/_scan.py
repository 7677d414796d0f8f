"""count, tally and find.

Which matches a leftmost search chooses can depend on text any distance before them, so no overlap between
blocks is enough. Instead a file is cut at a character that lies in no occurrence of any pattern. No search
state crosses such a character, and both blocks read it, so that each sees what its matches touch.
"""

import threading
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import Delayed
from numpy.typing import NDArray

from sennit import Matcher, fold

from ._files import Block, Cut, OpenFile, Paths, Text, list_files, plan
from ._graph import Sealed, integer_frame, shared, task, to_array, to_frame, to_size, total

Integers: TypeAlias = NDArray[np.int64]

# What is counted in one call: it stays in the cache, and repays the search for a cut.
PIECE = 1 << 21


def _rows(matcher: Matcher, text: Text) -> Iterator[Integers]:
    stream = matcher.stream()
    for chunk in text.chunks:
        yield stream._rows(chunk)
    yield stream._rows(None)


class Search:
    """A matcher of bytes, and what a worker learns about it to cut files. Pickled as the matcher alone."""

    def __init__(self, saved: bytes) -> None:
        self.matcher = Matcher.from_bytes(saved)
        self._lock = threading.Lock()
        self._keys: list[bytes] | None = None
        self._newline_is_free = False
        self._occurrences: tuple[Matcher, int] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Search, (self.matcher.to_bytes(),)

    def __sizeof__(self) -> int:
        return self.matcher.memory_usage()

    def find_cut(self, file: OpenFile, start: int, end: int) -> Cut | None:
        if self.matcher.whole_lines:
            terminator = {"lf": b"\n", "lf_or_crlf": b"\n", "nul": b"\0"}.get(self.matcher.line_end)
            at = file.read(start, end).find(terminator) if terminator else -1
            return Cut(start + at + 1, start + at + 1) if at >= 0 else None
        with self._lock:
            if self._keys is None:
                self._keys = [
                    p.encode("utf-8", "surrogatepass") if isinstance(p, str) else p
                    for p in self.matcher.patterns
                ]
                self._newline_is_free = self._keeps_to_lines(self._keys)
            keys = self._keys
        if self._newline_is_free and (at := file.read(start, end).find(b"\n")) >= 0:
            return Cut(start + at + 1, start + at)
        with self._lock:
            if self._occurrences is None:
                longest = max(map(len, map(self._fold, keys)), default=0)
                longest *= 4 if self.matcher.normalize else 1  # More than any other spelling grows.
                self._occurrences = (
                    Matcher(keys, "overlapping", normalize=self.matcher.normalize, **self._folding()),
                    longest,
                )
            occurrences, longest = self._occurrences
        return self._first_uncovered(occurrences, longest, file, start, end)

    def _keeps_to_lines(self, keys: list[bytes]) -> bool:
        """Whether no match holds a line feed, and none depends on what lies beyond one."""
        if self.matcher.ignore_spacing:
            return self.matcher.line_end.startswith("lf")
        return b"\n" not in b"".join(keys)

    def _folding(self) -> dict[str, Any]:
        names = ("ignore_case", "ignore_accents", "ascii", "ignore_spacing", "ignore_punctuation")
        folding = {name: getattr(self.matcher, name) for name in names}
        return folding | {"ignore_case": self.matcher.ignore_case or self.matcher.whole_hosts}

    def _parts_text(self, character: bytes) -> bool:
        """Whether matches on one side of a character that no occurrence holds depend on nothing beyond."""
        if self.matcher.whole_hosts:
            return character.isascii() and not character.isalnum() and character not in b".:-_"
        return self._fold(character) not in (b"", b" " if self.matcher.ignore_spacing else b"")

    def _fold(self, text: bytes) -> bytes:
        return fold(text, **self._folding())

    def _first_uncovered(
        self, occurrences: Matcher, longest: int, file: OpenFile, start: int, end: int
    ) -> Cut | None:
        def context(read: Callable[[int], bytes]) -> bytes:
            """More than any occurrence spans. Folding shrinks text, and drops a run of accents whole."""
            size = enough = longest + 16
            while len(text := read(size)) == size and len(self._fold(text)) < enough:
                size *= 2
            return text

        before = context(lambda size: file.read(start - size, start))
        text = before + file.read(start, end) + context(lambda size: file.read(end, end + size))
        base = start - len(before)
        rows = np.concatenate(list(_rows(occurrences, Text(0, [text]))))
        starting, ending = (np.bincount(rows[:, i], minlength=len(text) + 1) for i in (0, 1))
        covered = np.cumsum(starting - ending) > 0
        is_edge = np.append(np.frombuffer(text, np.uint8) & 0xC0 != 0x80, base + len(text) == file.size)
        for at in np.flatnonzero((is_edge & ~covered)[len(before) : end - base]) + len(before):
            after = at + 1 + is_edge[at + 1 : at + 5].argmax()
            if is_edge[after] and not covered[at:after].any() and self._parts_text(text[at:after]):
                return Cut(base + int(after), base + int(at))
        return None


def _count(scan: Search, blocks: Sealed) -> int:
    found = 0
    for block in blocks.value:
        with block.open_pieces(scan.find_cut, PIECE) as pieces:
            for text in pieces:
                found += (
                    scan.matcher.count(text.whole) if text.whole else sum(map(len, _rows(scan.matcher, text)))
                )
    return found


def _tally(scan: Search, blocks: Sealed) -> Integers:
    counts = np.zeros(len(scan.matcher), np.int64)
    for block in blocks.value:
        # Each tally makes an array like `counts`, which the text must be long enough to repay.
        with block.open_pieces(scan.find_cut, max(PIECE, counts.nbytes)) as pieces:
            for text in pieces:
                if text.whole and len(text.whole) >= counts.nbytes:
                    counts += scan.matcher.tally(text.whole)
                    continue
                for rows in _rows(scan.matcher, text):
                    np.add.at(counts, rows[:, 2], 1)
    return counts


def _frame(blocks: list[Block], found: list[Integers]) -> pd.DataFrame:
    frame = integer_frame(np.concatenate(found) if found else [], ["start", "end", "id"])
    names = pd.array([block.file.name for block in blocks], dtype="string[pyarrow]")
    frame.insert(0, "file", names.take(np.repeat(np.arange(len(found)), [len(rows) for rows in found])))
    return frame


def _find(scan: Search, blocks: Sealed) -> pd.DataFrame:
    found = []
    for block in blocks.value:
        with block.open(scan.find_cut) as text:
            found.append(np.concatenate(list(_rows(scan.matcher, text))))
            found[-1][:, :2] += text.offset
    return _frame(blocks.value, found)


def _tasks(
    function: Callable[[Search, Sealed], Any],
    matcher: Matcher,
    paths: Paths,
    blocksize: int | str,
    raw: bool,
    encoding: str | None,
    storage_options: Mapping[str, Any] | None,
) -> list[Delayed]:
    if not isinstance(matcher, Matcher):
        raise TypeError(f"matcher must be a sennit.Matcher, not {type(matcher).__name__}")
    files = list_files(paths, to_size(blocksize, "blocksize"), raw, storage_options, encoding)
    scan = shared(Search(matcher.to_bytes()), "matcher")
    return [task(function, scan, Sealed(blocks)) for blocks in plan(files)]


def count(
    matcher: Matcher,
    paths: Paths,
    blocksize: int | str = "256 MiB",
    *,
    raw: bool = False,
    encoding: str | None = None,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """The number of matches in the files, as a Delayed.

    `paths` is a file, a folder, a glob or a URL of fsspec's, or a list of them. A plain file is read in
    blocks of about `blocksize`. One that is compressed, in UTF-16 or in `encoding` is decoded, in one
    task, unless `raw` is set. Patterns that are str are looked for as UTF-8.

    >>> import pathlib
    >>> _ = pathlib.Path("pets.txt").write_text("cat, dog, cat")
    >>> sennit.dask.count(sennit.Matcher(["cat", "dog"]), "*.txt").compute()
    3
    """
    return total(_tasks(_count, matcher, paths, blocksize, raw, encoding, storage_options))


def tally(
    matcher: Matcher,
    paths: Paths,
    blocksize: int | str = "256 MiB",
    *,
    raw: bool = False,
    encoding: str | None = None,
    storage_options: Mapping[str, Any] | None = None,
) -> da.Array:
    """The number of matches of each id, as a Dask array. The arguments are those of `count`.

    >>> import pathlib
    >>> _ = pathlib.Path("pets.txt").write_text("cat, dog, cat")
    >>> sennit.dask.tally(sennit.Matcher(["cat", "dog"]), "*.txt").compute()
    array([2, 1])
    """
    return to_array(
        [(total(_tasks(_tally, matcher, paths, blocksize, raw, encoding, storage_options)), len(matcher))]
    )


def find(
    matcher: Matcher,
    paths: Paths,
    blocksize: int | str = "256 MiB",
    *,
    raw: bool = False,
    encoding: str | None = None,
    storage_options: Mapping[str, Any] | None = None,
) -> dd.DataFrame:
    """Every match in order, as a Dask dataframe of file, start, end and id. Offsets count bytes.

    The arguments are those of `count`.

    >>> import pathlib
    >>> _ = pathlib.Path("pets.txt").write_text("cat, dog, cat")
    >>> sennit.dask.find(sennit.Matcher(["cat"]), "*.txt").start.compute().tolist()
    [0, 10]
    """
    return to_frame(_tasks(_find, matcher, paths, blocksize, raw, encoding, storage_options), _frame([], []))
