"""Turns paths into blocks of about equal size, and reads them.

The plan knows only sizes. A block's true edges are found by the worker that reads it: near each planned
boundary it looks for a cut, by a rule that gives its neighbour the same answer. A boundary with no cut
near it is void, and the block before it goes on to the next one.
"""

import codecs
import contextlib
import errno
import lzma
import mmap
import os
import re
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import IO, Any, NamedTuple, TypeAlias

import fsspec
from fsspec.compression import compr
from fsspec.implementations.local import LocalFileSystem

from sennit import ArgumentError, Error, FormatError

Paths: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

CHUNK = 1 << 20
# How far past a boundary a cut is looked for.
CUT_WINDOW = 1 << 14
# What opening a file costs, in bytes, when small files are put together in one task.
OPENING_COST = 1 << 16

SIGNATURES = {
    "gzip": rb"\x1f\x8b\x08",
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
    "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\x00",
}
MARKS = {"utf-32": rb"\xff\xfe\x00\x00|\x00\x00\xfe\xff", "utf-16": rb"\xff\xfe|\xfe\xff"}
HEAD = 10


def _recognize(head: bytes, forms: Mapping[str, bytes]) -> str | None:
    return next((name for name, signature in forms.items() if re.match(signature, head)), None)


class Cut(NamedTuple):
    """The block before a boundary reads up to `end`, and the one after it from `start`."""

    end: int
    start: int


# Given a file and a range of it, a cut that starts in that range.
CutFinder: TypeAlias = Callable[["OpenFile", int, int], Cut | None]


@dataclass(frozen=True)
class File:
    fs: fsspec.AbstractFileSystem
    path: str
    size: int | None  # As planned: what is appended later is not read, so all blocks see one text.
    blocksize: int
    raw: bool

    @property
    def name(self) -> str:
        name: str = self.path if isinstance(self.fs, LocalFileSystem) else self.fs.unstrip_protocol(self.path)
        return name.encode("utf-8", "backslashreplace").decode()


class Text(NamedTuple):
    """A block's bytes, and their offset in the file."""

    offset: int
    chunks: Iterable[bytes | memoryview]
    whole: memoryview | None = None  # If they are all in memory.
    is_plain: bool = True


class OpenFile:
    def __init__(self, file: File, handle: IO[bytes]) -> None:
        self.file, self.handle, self.size = file, handle, file.size or 0

    def read(self, start: int, end: int) -> bytes:
        start, end = max(start, 0), min(end, self.size)
        self.handle.seek(start)
        data = self.handle.read(end - start)
        if len(data) < end - start:
            raise self._shrunk()
        return data

    def block(self, boundary: int, find_cut: CutFinder) -> Text:
        head = self.read(0, HEAD) if self.size else b""
        if not self.size or (not self.file.raw and _recognize(head, SIGNATURES | MARKS)):
            if self.size:
                self.handle.seek(0)
            return Text(0, self._decoded() if boundary == 0 else [], is_plain=False)

        def cut(at: int) -> Cut | None:
            return find_cut(self, at, min(at + CUT_WINDOW, at + self.file.blocksize, self.size))

        first = cut(boundary) if boundary else Cut(0, 0)
        if first is None:
            return Text(0, [])
        later = map(cut, range(boundary + self.file.blocksize, self.size, self.file.blocksize))
        start, end = first.start, next(filter(None, later), Cut(self.size, self.size)).end
        # Mapping a small file takes longer than reading it.
        if not isinstance(self.file.fs, LocalFileSystem) or end - start <= CHUNK:
            return Text(start, (self.read(at, min(at + CHUNK, end)) for at in range(start, end, CHUNK)))
        if os.fstat(self.handle.fileno()).st_size < end:
            raise self._shrunk()
        page = start - start % mmap.ALLOCATIONGRANULARITY
        mapped = mmap.mmap(self.handle.fileno(), end - page, access=mmap.ACCESS_READ, offset=page)
        view = memoryview(mapped)[start - page :]
        # Longer chunks, as each costs a turn with the GIL and there is no copy to keep in the cache.
        return Text(start, (view[at : at + 8 * CHUNK] for at in range(0, len(view), 8 * CHUNK)), view)

    def _shrunk(self) -> Error:
        return Error(
            f"{self.file.name} has become shorter than the {self.size} bytes that it had when listed"
        )

    def _decoded(self) -> Iterator[bytes]:
        source: Any = _Peeked(self.handle)
        compression = None if self.file.raw else _recognize(source.head, SIGNATURES)
        if compression is not None and compression not in compr:
            raise Error(
                f"{self.file.name} is compressed with {compression}, for which fsspec has no codec here"
            )
        try:
            if compression is not None:
                source = _Peeked(compr[compression](source, mode="rb"))
            chunks = iter(lambda: source.read(CHUNK), b"")
            encoding = None if self.file.raw else _recognize(source.head, MARKS)
            yield from (
                chunks
                if encoding is None
                else map(str.encode, codecs.iterdecode(chunks, encoding, "replace"))
            )
        except Exception as error:
            # gzip and bz2 report damage as an OSError without an errno.
            is_damage = isinstance(error, EOFError | zlib.error | lzma.LZMAError) or (
                type(error).__name__ in ("OSError", "BadGzipFile", "ZstdError")
                and not getattr(error, "errno", None)
            )
            if compression is None or not is_damage:
                raise
            raise FormatError(f"{self.file.name} is cut off or damaged: {error}") from error


class _Peeked:
    """A stream whose first bytes have been looked at. It need not be seekable."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.head = self.unread = stream.read(HEAD)

    def read(self, size: int) -> bytes:
        data, self.unread = self.unread[:size], self.unread[size:]
        return data + self.stream.read(size - len(data)) if len(data) < size else data


class Block(NamedTuple):
    file: File
    boundary: int

    @contextlib.contextmanager
    def open(self, find_cut: CutFinder) -> Iterator[Text]:
        with self.file.fs.open(self.file.path, "rb") as handle:
            yield OpenFile(self.file, handle).block(self.boundary, find_cut)


def _list(url: str, storage_options: Mapping[str, Any]) -> Iterator[tuple[Any, str, int | None]]:
    fs, path = fsspec.core.url_to_fs(url, **storage_options)
    is_glob = fsspec.core.has_magic(path) and not fs.exists(path)
    if is_glob:
        found = fs.glob(path, detail=True)
        if not found:
            raise FileNotFoundError(errno.ENOENT, "no file matches", url)
    else:
        found = {path: fs.info(path)}
        if found[path]["type"] == "other":
            raise ArgumentError(f"{url} is not a regular file, so workers cannot read it")
    # A file can be both matched by `**` and inside a folder that is.
    files = dict(found)
    for name, info in found.items():
        if info["type"] == "directory" and not (is_glob and name.rpartition("/")[0] in found):
            files |= fs.find(name, detail=True)
    for name, info in sorted(files.items()):
        if info.get("islink") and info["type"] == "other" and fs.isfile(name):
            info = fs.info(name)
        if info["type"] == "file":
            yield fs, name, info.get("size")


def list_files(
    paths: Paths, blocksize: int, raw: bool, storage_options: Mapping[str, Any] | None
) -> list[File]:
    urls = [paths] if isinstance(paths, str | bytes | os.PathLike) else paths
    return [
        File(fs, path, size, blocksize, raw)
        for url in urls
        for fs, path, size in _list(os.fsdecode(url), storage_options or {})
    ]


def plan(files: Iterable[File], split: bool = True) -> list[list[Block]]:
    """The blocks of each task, in order: one of a large file, or several small files. At least one task."""
    tasks: list[list[Block]] = []
    room = 0
    for file in files:
        size = file.blocksize if file.size is None else file.size
        if split and size > file.blocksize:
            tasks += [[Block(file, boundary)] for boundary in range(0, size, file.blocksize)]
            room = 0
            continue
        if size + OPENING_COST > room:
            tasks.append([])
            room = file.blocksize
        tasks[-1].append(Block(file, 0))
        room -= size + OPENING_COST
    return tasks or [[]]
