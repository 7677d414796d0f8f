"""Reads the documents of a block into an index: files, lines, a field of JSON Lines or Parquet, or arrays."""

import codecs
import contextlib
import itertools
import warnings
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from sennit import ArgumentError, FormatError, IndexWriter

from ._files import Block, Cut, OpenFile
from ._json_lines import field_of
from ._parquet import PARQUET_SIGNATURE, parquet_batches, token_bits_of
from ._tokens import npy_documents


class Reading(NamedTuple):
    """What a document is."""

    lines: bool
    field: str | None
    arrays: bool


def _cut_after_newline(file: OpenFile, start: int, end: int) -> Cut | None:
    at = file.read(start, end).find(b"\n")
    return None if at < 0 else Cut(start + at + 1, start + at + 1)


def _lines(chunks: Iterable[bytes], raw: bool) -> Iterator[list[bytes]]:
    """In batches, without their ends."""

    def split(data: bytes) -> list[bytes]:
        if raw:
            return data.removesuffix(b"\n").split(b"\n") if data else []
        lines = data.splitlines()
        return [line.removeprefix(codecs.BOM_UTF8) for line in lines] if codecs.BOM_UTF8 in data else lines

    unfinished: list[bytes] = []
    for chunk in chunks:
        # A CR that ends the chunk may be half of a CRLF.
        end = 1 + max(chunk.rfind(b"\n"), -1 if raw else chunk.rfind(b"\r", 0, -1))
        if end:
            yield split(b"".join([*unfinished, chunk[:end]]))
            unfinished.clear()
        unfinished.append(chunk[end:])
    yield split(b"".join(unfinished))


@contextlib.contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except (ArgumentError, FormatError, TypeError) as error:
        raise FormatError(f"{name}: {error}") from None


def _is_parquet(block: Block) -> bool:
    with block.open_file() as file:
        return not block.file.raw and file.read(0, len(PARQUET_SIGNATURE)) == PARQUET_SIGNATURE


def count_lines(block: Block, reading: Reading) -> int:
    """0 for a file whose later blocks do not need the number."""
    if _is_parquet(block):
        return 0
    with block.open(_cut_after_newline) as text:
        raw = block.file.raw and reading.lines
        return sum(map(len, _lines(text.chunks, raw))) if text.is_plain else 0


def _records(chunks: Iterable[bytes], name: str, field: str, lines_before: int) -> Iterator[tuple[int, Any]]:
    lines = itertools.chain.from_iterable(_lines(chunks, raw=False))
    for number, line in enumerate(lines, lines_before + 1):
        try:
            if line.strip(b" \t"):
                yield number, field_of(line, field)
        except FormatError as error:
            raise FormatError(f"{name}:{number}: {error}") from None


def first_token_bits(blocks: Iterable[Block], field: str | None) -> int | None:
    """The width of the first document that is not null, if it is tokens. No field means .npy files."""
    # The task that reads the block reports the error, and knows the line.
    with contextlib.suppress(FormatError):
        for block in blocks:
            if field is None:
                with block.open_file() as file:
                    for _, pieces in npy_documents(file.unpacked()):
                        return 8 * int(next(pieces).itemsize)
            elif _is_parquet(block):
                with block.open_file() as file:
                    for _, column in parquet_batches(file.handle, field, block.span):
                        if column.null_count < len(column):
                            return token_bits_of(column, field)
            else:
                with block.open(_cut_after_newline, refuses_containers=True) as text:
                    for _, document in _records(text.chunks, "", field, 0):
                        if document is not None:
                            return None if isinstance(document, bytes) else 32
    return None


class BlockReader:
    """`holds_tokens` is the kind of the whole index, which a writer of one part cannot tell."""

    def __init__(self, writer: IndexWriter, reading: Reading, holds_tokens: bool) -> None:
        self.writer, self.reading, self.holds_tokens = writer, reading, holds_tokens

    def add(self, block: Block, lines_before: int) -> None:
        if block.file.path.endswith(".npy") and not (self.reading.arrays or block.file.raw):
            warnings.warn(
                f"{block.file.name} is among texts, so it is read as bytes, not tokens", stacklevel=1
            )
        if self.reading.arrays:
            self._add_arrays(block)
        elif self.reading.field is not None and _is_parquet(block):
            self._add_rows(block, self.reading.field)
        elif self.reading.field is not None:
            self._add_records(block, self.reading.field, lines_before)
        elif self.reading.lines:
            self._add_lines(block, lines_before)
        else:
            self._add_file(block)

    def _require_kind(self, is_tokens: bool) -> None:
        if is_tokens != self.holds_tokens:
            found, held = ("tokens", "text") if is_tokens else ("text", "tokens")
            raise FormatError(f"the field is {found}, and the index holds {held}")

    def _add_file(self, block: Block) -> None:
        with block.open(lambda *_: None, refuses_containers=True) as text:
            self.writer.add(b"", name=block.file.name)
            for chunk in text.chunks:
                self.writer.extend(chunk)

    def _add_lines(self, block: Block, lines_before: int) -> None:
        with block.open(_cut_after_newline, refuses_containers=True) as text:
            for lines in _lines(text.chunks, block.file.raw):
                self.writer.add_many(lines, name=block.file.name, line=lines_before + 1)
                lines_before += len(lines)

    def _add_arrays(self, block: Block) -> None:
        name = block.file.name
        with block.open_file() as file, _naming(name):
            for row, pieces in npy_documents(file.unpacked()):
                self.writer.add(next(pieces), name=name, line=row)
                for piece in pieces:
                    self.writer.extend(piece)

    def _add_rows(self, block: Block, field: str) -> None:
        name = block.file.name
        with block.open_file() as file, _naming(name):
            for row, column in parquet_batches(file.handle, field, block.span):
                is_null = column.null_count == len(column)
                if not is_null:
                    self._require_kind(token_bits_of(column, field) is not None)
                self.writer.add_many(
                    [None] * len(column) if is_null else column, name=name, line=row, field=field
                )

    def _add_records(self, block: Block, field: str, lines_before: int) -> None:
        name, crc, size, has_record = block.file.name, 0, 0, False

        def stamped(chunks: Iterable[bytes]) -> Iterator[bytes]:
            nonlocal crc, size
            for chunk in chunks:
                crc, size = zlib.crc32(chunk, crc), size + len(chunk)
                yield chunk

        with block.open(_cut_after_newline, refuses_containers=True) as text:
            for number, document in _records(stamped(text.chunks), name, field, lines_before):
                try:
                    if document is not None:
                        self._require_kind(not isinstance(document, bytes))
                    self.writer.add(document, name=name, line=number, field=field)
                except (ArgumentError, FormatError) as error:
                    raise FormatError(f"{name}:{number}: {error}") from None
                has_record = True
        if has_record:
            # The source's stamp, for `sennit index dedup --records`; docs/corpora.md gives its format.
            reading = "raw" if block.file.raw else block.file.encoding or "-"
            self.writer.set_note(f"crc32 {crc} {text.offset} {size} {reading} ")
