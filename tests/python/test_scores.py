"""The scores against the RapidFuzz package, and the joins against scoring all pairs."""

import math
import pickle
import random

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import sennit
import sennit.dask as sd
from rapidfuzz import distance, fuzz

ORACLES = {
    "ratio": lambda a, b: fuzz.ratio(a, b) / 100,
    "partial_ratio": lambda a, b: fuzz.partial_ratio(a, b) / 100,
    "token_sort_ratio": lambda a, b: fuzz.token_sort_ratio(a, b) / 100,
    "token_set_ratio": lambda a, b: fuzz.token_set_ratio(a, b) / 100,
    "wratio": lambda a, b: fuzz.WRatio(a, b) / 100,
    "jaro": distance.Jaro.similarity,
    "jaro_winkler": distance.JaroWinkler.similarity,
    "levenshtein": distance.Levenshtein.normalized_similarity,
}
each_metric = pytest.mark.parametrize("metric", ORACLES)
FOLDING = {"ignore_case": True, "ignore_accents": True, "ignore_punctuation": True}
TOKENS = [
    "Acme",
    "ACME",
    "acne",
    "Ltd",
    "Ltd.",
    "a",
    "&",
    "Müller",
    "Muller",
    "Straße",
    "Holdings",
    "Жук",
    "😀",
]
# RapidFuzz 3, the newest for Python 3.10, does not split Latin-1 text at this space.
NO_BREAK_SPACE = "\xa0" if fuzz.token_sort_ratio("b\xa0a", "a b") == 100 else " "


def names(count, seed, missing=0.0):
    """In each of CPython's widths, with repeated tokens, odd spaces, and lengths on both sides of 64."""
    rng = random.Random(seed)

    def name():
        tokens = rng.choices(TOKENS, k=rng.choice([0, 1, 1, 2, 2, 3, 4, 16]))
        return rng.choice([" ", " ", " ", "  ", "\t", NO_BREAK_SPACE, "\u2003", ""]).join(tokens)

    return [None if rng.random() < missing else name() for _ in range(count)]


def all_scores(metric, left, right):
    return np.array([[np.nan if None in (a, b) else ORACLES[metric](a, b) for b in right] for a in left])


def assert_close(found, right):
    np.testing.assert_allclose(found, right, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    ("metric", "a", "b", "right"),
    [
        ("ratio", "kitten", "sitting", 8 / 13),
        ("partial_ratio", "Acme", "The Acme Company", 1),
        ("token_sort_ratio", "Okafor Mara", "Mara  Okafor", 1),
        ("token_set_ratio", "Okafor Mara", "Mara Jo Okafor", 1),
        ("wratio", "Okafor Mara", "Mara Okafor", 0.95),
    ],
)
def test_known_scores(metric, a, b, right):
    assert sennit.similarity(a, b, metric) == pytest.approx(right)


@each_metric
def test_every_call_gives_rapidfuzzs_score(metric):
    left, right = names(60, 1, 0.1), names(60, 2, 0.1)
    scores = all_scores(metric, left, right)
    assert_close([[sennit.similarity(a, b, metric) for b in right] for a in left], scores)
    assert_close(sennit.similarity_matrix(left, right, metric), scores)
    assert_close(sennit.similarity_matrix(pa.array(left), pl.Series(right), metric), scores)
    assert_close(sennit.pairwise(left, right, metric), scores.diagonal())
    if metric != "levenshtein":
        assert_close(sennit.cdist(left, right, metric), scores)
    options = {"by_similarity": True, "limit": 3}
    for query, row, found in zip(
        left, scores, sennit.extract_many(left, right, metric, **options), strict=True
    ):
        assert found == sennit.extract(query, right, metric, **options)
        assert_close([one.similarity for one in found], sorted(row[~np.isnan(row)], reverse=True)[:3])
        assert all(
            one.choice == right[one.index] and math.isclose(one.similarity, row[one.index]) for one in found
        )
        if query is not None:
            assert_close(list(map(sennit.Scorer(query, metric).similarity, right)), row)


@each_metric
@pytest.mark.parametrize("option", FOLDING)
def test_folding_scores_the_folded_strings(metric, option):
    folded = {
        "ignore_case": str.casefold,
        "ignore_accents": lambda text: text.replace("ü", "u"),
        "ignore_punctuation": lambda text: text.replace(".", "").replace("&", ""),
    }[option]
    left, right, options = names(25, 3), names(25, 4), {option: True}
    scores = all_scores(metric, map(folded, left), list(map(folded, right)))
    assert_close([[sennit.similarity(a, b, metric, **options) for b in right] for a in left], scores)
    assert_close(sennit.similarity_matrix(left, right, metric, **options), scores)
    assert_close(sennit.pairwise(left, right, metric, **options), scores.diagonal())
    scorers = [pickle.loads(pickle.dumps(sennit.Scorer(a, metric, **options))) for a in left]
    assert_close([list(map(scorer.similarity, right)) for scorer in scorers], scores)
    best = sennit.extract_many(left, right, metric, limit=1, by_similarity=True, **options)
    assert_close([one.similarity for (one,) in best], scores.max(axis=1))
    joined = sennit.similarity_join(left, right, 0, metric=metric, **options)
    assert_close([pair.similarity for pair in joined], scores.ravel())


@pytest.mark.parametrize("dtype", ["int32", "uint8"])
def test_the_distances_of_missing_values_are_masked(dtype):
    matrix = sennit.cdist([None, "ab", "cd"], ["ab", None, "ad", math.nan], "hamming", dtype=dtype)
    assert matrix.tolist() == [[None] * 4, [0, None, 1, None], [2, None, 1, None]]
    assert np.asarray(matrix)[0, 0] == matrix.filled()[0, 0] == np.iinfo(dtype).max
    assert type(sennit.cdist(["a"], ["b"])) is np.ndarray


def test_missing_values_match_nothing(tmp_path):
    column = pd.Series(["Mara Lind", None, "Mira Lund"])
    assert sennit.extract("Mira Lunt", column, limit=1)[0].index == 2
    assert sennit.fuzzy_join([None, "Mira Lunt"], column, 1) == [(1, 2, 1)]
    assert sennit.fuzzy_join([None, "", None, "a"]) == [(1, 3, 1)]
    assert sennit.cluster(["Acme Inc", "Bolt Ltd", "Acme Inc.", None, None], 0.9).tolist() == [0, 1, 0, 3, 4]
    index = sennit.Index.build(column, tmp_path)
    assert index.locate("Lund") == [(2, 5)]
    assert sd.count_many(index, pl.Series([None, "Lund"])).compute().tolist() == [0, 1]
    assert sd.locate_many(index, [None, "Lund"]).compute().values.tolist() == [[1, 2, 5]]


def pairs_of(scores, least, limit=None):
    found = []
    for i, row in enumerate(scores):
        own = [(i, j, row[j]) for j in np.flatnonzero(row >= least)]
        found += own if limit is None else sorted(own, key=lambda pair: -pair[2])[:limit]
    return found


def computed(frame):
    return [tuple(row) for row in frame.compute(scheduler="sync").itertuples(index=False)]


@each_metric
@pytest.mark.parametrize("limit", [None, 2])
def test_a_join_is_what_all_pairs_give(metric, limit):
    left, right = names(70, 5, 0.1), names(90, 6, 0.1)
    rng = random.Random(7)
    left_keys, right_keys = (rng.choices([1, 2, None], k=len(side)) for side in (left, right))
    agree = np.equal.outer(np.array(left_keys, float), np.array(right_keys, float))
    scores = sennit.similarity_matrix(left, right, metric)
    options = {"metric": metric, "limit": limit}
    assert sennit.similarity_join(left, right, 0.8, **options) == pairs_of(scores, 0.8, limit)
    exact = [(pd.Series(left_keys), pa.array(right_keys))]
    keyed = sennit.similarity_join(left, right, 0.8, exact=exact, **options)
    assert keyed == pairs_of(np.where(agree, scores, np.nan), 0.8, limit) != []

    within = sennit.similarity_matrix(left, left, metric)
    within[np.tril_indices(len(left)) if limit is None else np.diag_indices(len(left))] = np.nan
    assert sennit.similarity_join(left, None, 0.8, **options) == pairs_of(within, 0.8, limit)


@pytest.mark.parametrize("limit", [None, 2])
def test_dask_gives_the_same_pairs(limit):
    left, right = names(70, 5, 0.1), names(90, 6, 0.1)
    keys, table = [i % 2 for i in range(70)], pd.DataFrame({"name": right, "key": [0, 1, None] * 30})
    frame, options = dd.from_pandas(table, 3), {"metric": "token_sort_ratio", "limit": limit, **FOLDING}
    lazy = sd.similarity_join(
        left, frame["name"], 0.8, exact=[(keys, frame["key"])], npartitions=2, **options
    )
    assert (
        computed(lazy)
        == sennit.similarity_join(left, right, 0.8, exact=[(keys, table["key"])], **options)
        != []
    )
    lazy = sd.similarity_join(frame["name"], None, 0.8, exact=[frame["key"]], **options)
    assert computed(lazy) == sennit.similarity_join(right, None, 0.8, exact=[table["key"]], **options) != []
    lazy = sd.fuzzy_join(pa.array(left), frame["name"], exact=[(keys, frame["key"])], npartitions=2)
    assert computed(lazy) == sennit.fuzzy_join(left, right, exact=[(keys, table["key"])]) != []
    with pytest.raises(sennit.ArgumentError, match="partitions"):
        sd.similarity_join(frame["name"], None, 0.8, exact=[table["key"]])


def test_clusters_follow_chains_within_equal_keys():
    strings = ["abcde", None, "abcxy", "ABCDY", "abcde"]
    assert sennit.cluster(strings, 0.8, ignore_case=True).tolist() == [0, 1, 0, 0, 0]
    assert sennit.cluster(strings, 0.8, ignore_case=True, exact=[list("xxxyx")]).tolist() == [0, 1, 2, 3, 0]


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_columns_become_a_dataframe(make):
    columns = sennit.similarity_join([None, "Bolt"], ["Boat", "x"], 0.7, as_columns=True)
    assert pa.table(make(columns)).to_pylist() == [{"left": 1, "right": 0, "similarity": 0.75}]
    empty = pa.table(make(sennit.fuzzy_join([], [], as_columns=True)))
    assert empty.schema.types == [pa.int64()] * 3 and empty.column_names == ["left", "right", "distance"]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sennit.similarity_join(["a"], ["a"], 90), ValueError, "from 0 to 1"),
        (lambda: sennit.similarity_join(["a"], [b"a"], 1), TypeError, "cannot mix"),
        (lambda: sennit.similarity_join(["a"], ["a"], 1, exact=(["x"], ["x"])), TypeError, "list of pairs"),
        (lambda: sennit.similarity_join(["a"], ["a"], 1, exact=[(["1"], [1])]), TypeError, "one side only"),
        (lambda: sennit.cluster(["a"], 1, exact=["zip"]), TypeError, "list of key columns"),
        (lambda: sennit.cluster(["a", None], 1, exact=[[1]]), ValueError, "1 rows, and its strings have 2"),
        (lambda: sennit.pairwise(["a"], ["a", None]), ValueError, "left has 1 rows, and right has 2"),
        (lambda: sennit.similarity(["a"], ["A"], ignore_case=True), ValueError, "lists"),
        (lambda: sennit.cdist(["a"], ["a"], "ratio", dtype="uint8"), ValueError, "float64 for ratio"),
    ],
)
def test_errors_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
