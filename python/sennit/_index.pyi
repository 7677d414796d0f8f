from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias, overload

from typing_extensions import Self

from ._typing import Column, Path, Text

class _Array(Protocol):
    def __array__(self) -> Any: ...

_Pattern: TypeAlias = Text | Sequence[int] | _Array
_Patterns: TypeAlias = Column | Iterable[_Pattern | None]
_Documents: TypeAlias = _Patterns | Iterable[_Pattern | tuple[str, _Pattern]] | Mapping[str, _Pattern]

class Location(NamedTuple):
    document: int
    offset: int

class Passage(NamedTuple):
    start: int
    end: int
    document: int
    offset: int

class Overlap(NamedTuple):
    passages: list[Passage]
    covered: int

class OverlapSummary(NamedTuple):
    documents: int
    contaminated: int
    share: float
    coverages: list[float | None]

class Continuation(NamedTuple):
    next: Any
    count: int  # type: ignore[assignment]

class Repeat(NamedTuple):
    text: str | bytes | Any
    count: int  # type: ignore[assignment]
    document: int
    offset: int

class Index:
    @staticmethod
    def build(
        documents: _Documents,
        path: Path,
        *,
        memory: int = 2147483648,
        shard_size: int | None = None,
        threads: int = 1,
        append: bool = False,
        token_bits: int | None = None,
        ignore_case: bool = False,
        ignore_accents: bool = False,
        ignore_spacing: bool = False,
        ignore_punctuation: bool = False,
        compressed: bool = False,
    ) -> Index: ...
    @staticmethod
    def join(parts: Iterable[Path], path: Path) -> Index: ...
    @staticmethod
    def open(path: Path, *, copy: bool = False) -> Index: ...
    def count(self, pattern: _Pattern, *, shard: int | None = None) -> int: ...
    @overload
    def count_many(
        self, patterns: Sequence[_Pattern], *, shard: int | None = None, threads: int = 1
    ) -> list[int]: ...
    @overload
    def count_many(
        self, patterns: _Patterns, *, shard: int | None = None, threads: int = 1
    ) -> list[int | None]: ...
    def locate(
        self, pattern: _Pattern, *, limit: int | None = None, shard: int | None = None
    ) -> list[Location]: ...
    @overload
    def locate_many(
        self,
        patterns: Sequence[_Pattern],
        *,
        limit: int | None = None,
        shard: int | None = None,
        threads: int = 1,
    ) -> list[list[Location]]: ...
    @overload
    def locate_many(
        self,
        patterns: _Patterns,
        *,
        limit: int | None = None,
        shard: int | None = None,
        threads: int = 1,
    ) -> list[list[Location] | None]: ...
    def match_length(self, document: int, offset: int, pattern: _Pattern) -> int: ...
    def continuations(
        self, pattern: _Pattern, *, limit: int | None = None, shard: int | None = None
    ) -> list[Continuation]: ...
    def documents(
        self,
        all_of: _Patterns | None = None,
        any_of: _Patterns | None = None,
        limit: int | None = None,
        *,
        shard: int | None = None,
    ) -> list[int]: ...
    def overlap_summary(
        self, texts: _Patterns, min_coverage: float, *, min_length: int = 50
    ) -> OverlapSummary: ...
    def overlap(self, text: _Pattern, *, min_length: int = 50) -> Overlap: ...
    def repeats(
        self, *, min_length: int = 50, binary: bool = False, memory: int = 2147483648
    ) -> list[Repeat]: ...
    @overload
    def dedup(self, *, min_length: int = 50, binary: Literal[False] = False) -> list[str | Any]: ...
    @overload
    def dedup(self, *, min_length: int = 50, binary: Literal[True]) -> list[bytes]: ...
    @overload
    def read(
        self, document: int, start: int = 0, end: int | None = None, *, binary: Literal[False] = False
    ) -> str | Any: ...
    @overload
    def read(
        self, document: int, start: int = 0, end: int | None = None, *, binary: Literal[True]
    ) -> bytes: ...
    def name(self, document: int) -> str: ...
    def note(self, document: int) -> str: ...
    def options(self) -> dict[str, Any]: ...
    def compact(
        self, *, memory: int = 2147483648, shard_size: int | None = None, threads: int = 1
    ) -> Index: ...
    def should_compact(
        self, *, memory: int = 2147483648, shard_size: int | None = None, threads: int = 1
    ) -> bool: ...
    def stats(self) -> dict[str, int]: ...
    def verify(self) -> None: ...
    def __len__(self) -> int: ...

class IndexWriter:
    def __init__(
        self,
        path: Path,
        *,
        memory: int = 2147483648,
        shard_size: int | None = None,
        threads: int = 1,
        append: bool = False,
        token_bits: int | None = None,
        ignore_case: bool = False,
        ignore_accents: bool = False,
        ignore_spacing: bool = False,
        ignore_punctuation: bool = False,
        compressed: bool = False,
    ) -> None: ...
    def add(
        self,
        text: _Pattern | None,
        *,
        name: str | None = None,
        line: int | None = None,
        field: str | None = None,
    ) -> None: ...
    def add_many(
        self,
        documents: _Documents,
        *,
        name: str | None = None,
        line: int | None = None,
        field: str | None = None,
    ) -> None: ...
    def extend(self, text: _Pattern) -> None: ...
    def set_note(self, note: str) -> None: ...
    def commit(self) -> Index: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, *args: object) -> None: ...
