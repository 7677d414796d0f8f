from typing import Literal, NamedTuple

from ._distance import Operation
from ._typing import Column, Path, Text

class ScoredAlignment(NamedTuple):
    score: int
    a_start: int
    a_end: int
    b_start: int
    b_end: int
    cigar: str
    operations: tuple[Operation, ...]

class Aligner:
    def __init__(
        self,
        mode: Literal["global", "local", "semiglobal"] = "global",
        *,
        match: int | None = None,
        mismatch: int | None = None,
        matrix: Path | None = None,
        gap_open: int | None = None,
        gap_extend: int | None = None,
    ) -> None: ...
    def score(self, a: Text, b: Text) -> int: ...
    def align(self, a: Text, b: Text) -> ScoredAlignment: ...
    def score_many(self, query: Text, targets: Column, *, threads: int = 1) -> list[int | None]: ...
