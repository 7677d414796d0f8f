from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._distance import _Costs, _Weights
from ._typing import Text

class Neighbor(NamedTuple):
    choice: str | bytes
    index: int  # type: ignore[assignment]
    distance: int | None
    similarity: float

def cdist(
    queries: Iterable[Text],
    choices: Iterable[Text],
    metric: str = "levenshtein",
    max: int | None = None,
    threads: int = 1,
    *,
    dtype: DTypeLike | None = None,
    weights: _Weights = None,
    costs: _Costs = None,
) -> NDArray[Any]: ...
def similarity_matrix(
    queries: Iterable[Text],
    choices: Iterable[Text],
    metric: str = "levenshtein",
    max: int | None = None,
    threads: int = 1,
    *,
    weights: _Weights = None,
    costs: _Costs = None,
    prefix_weight: float = 0.1,
) -> NDArray[np.float64]: ...
def extract(
    query: Text,
    choices: Iterable[Text],
    metric: str = "levenshtein",
    max: int | None = None,
    threads: int = 1,
    *,
    limit: int | None = 5,
    by_similarity: bool = False,
    min_similarity: float = 0.0,
    weights: _Weights = None,
    costs: _Costs = None,
    prefix_weight: float = 0.1,
) -> list[Neighbor]: ...
def extract_many(
    queries: Iterable[Text],
    choices: Iterable[Text],
    metric: str = "levenshtein",
    max: int | None = None,
    threads: int = 1,
    *,
    limit: int | None = 5,
    by_similarity: bool = False,
    min_similarity: float = 0.0,
    weights: _Weights = None,
    costs: _Costs = None,
    prefix_weight: float = 0.1,
) -> list[list[Neighbor]]: ...
