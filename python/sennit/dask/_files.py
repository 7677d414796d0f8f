"""Turns paths into blocks of about equal size, and reads them.

The plan knows only sizes. A block's true edges are found by the worker that reads it: near each planned
boundary it looks for a cut, by a rule that gives its neighbour the same answer. A boundary with no cut
near it is void, and the block before it goes on to the next one.
"""

import codecs
import contextlib
import itertools
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import IO, Any, NamedTuple, TypeAlias

import fsspec
from fsspec.implementations.arrow import ArrowFSWrapper
from fsspec.implementations.local import LocalFileSystem

from sennit import ArgumentError, Error, FormatError

from ._decoding import codec_named, decoded, mark_of, unmarked_utf16
from ._paths import files_at
from ._unpacking import HEAD, Lookahead, advice_on_container, is_packed, unpacked

Paths: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

CHUNK = 1 << 20
# How far past a boundary a cut is looked for.
CUT_WINDOW = 1 << 14
# What opening a file costs, in bytes, when small files are put together in one task.
OPENING_COST = 1 << 16

# Handles of memory://, tar:// and the like share one position, so one thread at a time uses them.
SHARED_HANDLES = threading.RLock()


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
    encoding: str | None = None

    @property
    def name(self) -> str:
        name: str = self.path if isinstance(self.fs, LocalFileSystem) else self.fs.unstrip_protocol(self.path)
        return name.encode("utf-8", "backslashreplace").decode()


class Text(NamedTuple):
    """A block's bytes, and their offset in the file."""

    offset: int
    chunks: Iterable[bytes]
    is_plain: bool = True
    whole: memoryview | None = None  # If they are all in memory; until the next piece is read.


class OpenFile:
    """Offsets and `size` leave out a byte-order mark. Nothing is mapped, as a log may be cut meanwhile."""

    def __init__(self, file: File, handle: IO[bytes], refuses_containers: bool) -> None:
        self.file, self.handle, self.size, self.origin = file, handle, file.size or 0, 0
        self.refuses_containers = refuses_containers
        self.span: tuple[int, int] | None = None  # Of the block, if it is plain.

    def read(self, start: int, end: int) -> bytes:
        start, end = max(start, 0), min(end, self.size)
        if start >= end:
            return b""
        self.handle.seek(self.origin + start)
        data = self.handle.read(end - start)
        if len(data) < end - start:
            raise self._shrunk()
        return data

    def _read_into(self, buffer: memoryview, start: int) -> memoryview:
        self.handle.seek(self.origin + start)
        if self.handle.readinto(buffer) < len(buffer):  # type: ignore[attr-defined]
            raise self._shrunk()
        return buffer

    def _shrunk(self) -> Error:
        return Error(
            f"{self.file.name} has become shorter than the {self.file.size} bytes that it had when listed"
        )

    def chunks(self, start: int, end: int) -> Iterator[bytes]:
        return (self.read(at, min(at + CHUNK, end)) for at in range(start, end, CHUNK))

    def block(self, boundary: int, find_cut: CutFinder) -> Text:
        head = b"" if self.file.raw else self.read(0, HEAD)
        mark = mark_of(head)
        is_utf8 = (
            mark == codecs.BOM_UTF8 if mark else not (head and self.file.encoding or unmarked_utf16(head))
        )
        if not self.size or is_packed(head) or not is_utf8:
            return Text(0, self._decoded() if boundary == 0 else [], is_plain=False)
        if boundary == 0:
            self._name_container(head)
        self.origin, self.size = len(mark), self.size - len(mark)

        def cut(at: int) -> Cut | None:
            return find_cut(self, at, min(at + CUT_WINDOW, at + self.file.blocksize, self.size))

        first = Cut(0, 0) if boundary == 0 else cut(boundary) if boundary < self.size else None
        if first is None:
            return Text(0, [])
        later = map(cut, range(boundary + self.file.blocksize, self.size, self.file.blocksize))
        start, end = first.start, next(filter(None, later), Cut(self.size, self.size)).end
        self.span = start, end
        return Text(start, self.chunks(start, end))

    def pieces(self, text: Text, find_cut: CutFinder, size: int) -> Iterator[Text]:
        """The block, cut again into texts that fit in memory wherever there are cuts."""
        # Looking ahead for a cut would make a remote file be fetched twice.
        if self.span is None or not isinstance(self.file.fs, LocalFileSystem):
            yield text
            return
        start, end = self.span
        buffer = memoryview(
            bytearray(min(2 * size, end - start))
        )  # A new one each time would fault its pages in.
        cuts = (find_cut(self, at, at + CUT_WINDOW) for at in range(start + size, end - 2 * CUT_WINDOW, size))
        for cut in itertools.chain(filter(None, cuts), [Cut(end, end)]):
            whole = (
                self._read_into(buffer[: cut.end - start], start) if cut.end - start <= len(buffer) else None
            )
            yield Text(start, self.chunks(start, cut.end), whole=whole)
            start = cut.start

    def _stored(self) -> Iterator[bytes]:
        return self.chunks(0, self.size) if self.size else iter(lambda: self.handle.read(CHUNK), b"")

    def unpacked(self) -> Lookahead:
        """The whole file, not decoded."""
        return unpacked(self._stored(), self.file.name, CHUNK)

    def _decoded(self) -> Iterator[bytes]:
        if self.file.raw:
            return self._stored()
        text = self.unpacked()
        self._name_container(text.peek(HEAD))
        return decoded(text, self.file.encoding, self.file.name)

    def _name_container(self, head: bytes) -> None:
        if advice := advice_on_container(head):
            message = f"{self.file.name} is {advice}, or give raw=True for its bytes"
            if self.refuses_containers:
                is_table = head.startswith(b"PAR1")
                raise FormatError(f"{message}, or name a column with field=" if is_table else message)
            warnings.warn(message, stacklevel=1)


class Block(NamedTuple):
    file: File
    boundary: int

    @property
    def span(self) -> range:
        """As planned."""
        return range(self.boundary, self.boundary + self.file.blocksize)

    @contextlib.contextmanager
    def open_file(self, refuses_containers: bool = False) -> Iterator[OpenFile]:
        fs = self.file.fs
        has_own_handles = isinstance(fs, LocalFileSystem | ArrowFSWrapper) or (
            fs.async_impl and not hasattr(fs, "fs")
        )
        with (
            contextlib.nullcontext() if has_own_handles else SHARED_HANDLES,
            fs.open(self.file.path, "rb") as handle,
        ):
            yield OpenFile(self.file, handle, refuses_containers)

    @contextlib.contextmanager
    def open(self, find_cut: CutFinder, refuses_containers: bool = False) -> Iterator[Text]:
        with self.open_file(refuses_containers) as file:
            yield file.block(self.boundary, find_cut)

    @contextlib.contextmanager
    def open_pieces(self, find_cut: CutFinder, size: int) -> Iterator[Iterator[Text]]:
        """Counting a whole text is faster than a stream, which lists every match."""
        with self.open_file() as file:
            yield file.pieces(file.block(self.boundary, find_cut), find_cut, size)


def list_files(
    paths: Paths,
    blocksize: int,
    raw: bool,
    storage_options: Mapping[str, Any] | None,
    encoding: str | None = None,
) -> list[File]:
    if raw and encoding is not None:
        raise ArgumentError("raw excludes encoding")
    codec = None if encoding is None else codec_named(encoding)
    urls = [paths] if isinstance(paths, str | bytes | os.PathLike) else paths
    return [
        File(fs, path, size, blocksize, raw, codec)
        for url in urls
        for fs, path, size in files_at(os.fsdecode(url), storage_options or {})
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
