from collections.abc import Iterable, Sequence
from typing import NamedTuple, overload

from typing_extensions import Buffer

from ._typing import Text

class MotifMatch(NamedTuple):
    start: int
    end: int
    distance: int
    strand: str
    id: int

class Amplicon(NamedTuple):
    start: int
    end: int
    forward_distance: int
    reverse_distance: int
    strand: str
    id: int

def find_motif(
    sequence: Text,
    motif: Text,
    k: int = 0,
    *,
    both_strands: bool = False,
    all_ends: bool = False,
    substitutions_only: bool = False,
    anchor: str = "none",
    circular: bool = False,
    protein: bool = False,
    threads: int = 1,
) -> list[MotifMatch]: ...
@overload
def amplicon_sequence(sequence: str, amplicon: Amplicon) -> str: ...
@overload
def amplicon_sequence(sequence: Buffer, amplicon: Amplicon) -> bytes: ...

class MotifMatcher:
    def __init__(
        self,
        motifs: Iterable[Text],
        k: int = 0,
        *,
        both_strands: bool = False,
        all_ends: bool = False,
        substitutions_only: bool = False,
        anchor: str = "none",
        circular: bool = False,
        protein: bool = False,
        threads: int = 1,
    ) -> None: ...
    def __len__(self) -> int: ...
    def contains(self, sequence: Text) -> bool: ...
    def count(self, sequence: Text) -> int: ...
    def find_all(self, sequence: Text) -> list[MotifMatch]: ...

class AmpliconMatcher:
    def __init__(
        self,
        pairs: Iterable[Sequence[Text]],
        k: int = 0,
        *,
        max_length: int | None = None,
        circular: bool = False,
        threads: int = 1,
    ) -> None: ...
    def __len__(self) -> int: ...
    def contains(self, sequence: Text) -> bool: ...
    def count(self, sequence: Text) -> int: ...
    def find_all(self, sequence: Text) -> list[Amplicon]: ...
