from collections.abc import Iterable
from typing import NamedTuple

from ._typing import Text

class Site(NamedTuple):
    start: int
    end: int
    distance: int

class ApproximateMatch(NamedTuple):
    start: int
    end: int
    distance: int
    id: int

def find_approximate(
    text: Text,
    pattern: Text,
    k: int,
    all_ends: bool = False,
    substitutions_only: bool = False,
    *,
    overlapping: bool = True,
    ignore_case: bool = False,
    ignore_accents: bool = False,
    whole_words: bool = False,
    whole_lines: bool = False,
    line_end: str = "none",
    normalize: bool = False,
) -> list[Site]: ...

class ApproximateMatcher:
    def __init__(
        self,
        patterns: Iterable[Text],
        k: int,
        all_ends: bool = False,
        substitutions_only: bool = False,
        *,
        overlapping: bool = True,
        ignore_case: bool = False,
        ignore_accents: bool = False,
        whole_words: bool = False,
        whole_lines: bool = False,
        line_end: str = "none",
        normalize: bool = False,
    ) -> None: ...
    def __len__(self) -> int: ...
    def contains(self, text: Text) -> bool: ...
    def count(self, text: Text) -> int: ...
    def find_all(self, text: Text) -> list[ApproximateMatch]: ...
