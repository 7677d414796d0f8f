"""Aligner against parasail, and as Python sees it."""

import pickle
import random

import pytest
import sennit

MODES = {"global": "nw", "local": "sw", "semiglobal": "sg"}
PROTEIN = "ARNDCQEGHILKMFPSTWYVBZX*"


def mutated(rng, text, letters):
    return "".join(
        c if rng.random() < 0.85 else "".join(rng.choices(letters, k=rng.randrange(4))) for c in text
    )


def test_examples():
    scores = {"match": 2, "mismatch": -3, "gap_open": 5, "gap_extend": 1}
    whole = sennit.Aligner(mode="global", **scores).align("ACGTTTTACGA", "ACGTACGA")
    assert whole[:6] == (16 - 7, 0, 11, 0, 8, "3=3D5=")
    assert whole.operations[1] == sennit.Operation("delete", 3, 6, 3, 3)
    assert sennit.Aligner(mode="local", **scores).score("TTTTACGTACGTTTTT", "GGACGTACGGG") == 14


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("letters", ["ACGT", PROTEIN])
def test_against_parasail(mode, letters):
    parasail = pytest.importorskip("parasail")
    plain_table = getattr(parasail, MODES[mode])
    rng = random.Random(1)
    for length, gap_open, gap_extend in [(3, 5, 2), (40, 11, 1), (40, 2, 2), (300, 10, 1), (2200, 6, 3)]:
        is_dna = letters == "ACGT"
        scores = {"match": 5, "mismatch": -4} if is_dna else {"matrix": "BLOSUM62"}
        matrix = parasail.matrix_create(letters, 5, -4) if is_dna else parasail.blosum62
        aligner = sennit.Aligner(mode, gap_open=gap_open, gap_extend=gap_extend, **scores)
        query = "".join(rng.choices(letters, k=length))
        targets = [mutated(rng, query, letters) + "A" for _ in range(20 if length < 1000 else 1)]
        targets += ["".join(rng.choices(letters, k=rng.randint(1, 60))) for _ in range(20)]
        expected = [plain_table(query, target, gap_open, gap_extend, matrix).score for target in targets]
        assert aligner.score_many(query, targets) == expected
        assert [aligner.score(query, target) for target in targets] == expected
        assert [aligner.align(query, target).score for target in targets] == expected


def test_blosum62_is_parasails():
    parasail = pytest.importorskip("parasail")
    aligner = sennit.Aligner(matrix="blosum62")
    assert [aligner.score_many(a, list(PROTEIN)) for a in PROTEIN] == parasail.blosum62.matrix.tolist()


def test_offsets_count_what_slices_count():
    aligner = sennit.Aligner("local")
    assert aligner.align("€€mañana", "mañana!")[:6] == (12, 2, 8, 0, 6, "6=")
    assert aligner.align("€€mañana".encode(), "mañana!".encode())[:6] == (14, 6, 13, 0, 7, "7=")
    with pytest.raises(TypeError):
        aligner.score("a", b"a")


def test_columns():
    arrow = pytest.importorskip("pyarrow")
    targets = ["mañana", None, "", "año€"] * 20
    for column in (targets, iter(targets), arrow.array(targets)):
        assert sennit.Aligner("local").score_many("año", column, threads=2) == [4, None, 0, 6] * 20


def test_a_pickle_holds_the_matrix(tmp_path):
    path = tmp_path / "matrix.txt"
    path.write_text("# Not symmetric\n  A  C\nA 3 -1\nC -2 4\n")
    saved = pickle.dumps(sennit.Aligner("global", matrix=path, gap_open=7))
    path.unlink()
    assert pickle.loads(saved).score_many("A", ["a", "C", "AAA"]) == [3, -1, 3 - 8]
    assert pickle.loads(pickle.dumps(sennit.Aligner("local", match=7))).score("TA", "AC") == 7


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"mode": "fit"}, sennit.ArgumentError, "global, local, semiglobal"),
        ({"gap_open": -5}, sennit.ArgumentError, "gap_open is a cost"),
        ({"gap_open": 1}, sennit.ArgumentError, "below gap_extend"),
        ({"gap_extend": 0.5}, TypeError, "gap_extend must be an integer"),
        ({"match": 100_001}, sennit.ArgumentError, "100000"),
        ({"match": 10**30}, sennit.ArgumentError, "100000"),
        ({"match": 1, "matrix": "BLOSUM62"}, sennit.ArgumentError, "either a matrix"),
        ({"matrix": "PAM250"}, FileNotFoundError, "PAM250 is not BLOSUM62"),
        ({"matrix": __file__}, sennit.FormatError, "line 1: expected the letters"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=message):
        sennit.Aligner(**options)


@pytest.mark.parametrize("mode", ["global", "local"])
def test_ctrl_c(mode, assert_interruptible):
    aligner = sennit.Aligner(mode)
    assert_interruptible(lambda: aligner.align("AC" * 10**6, "GT" * 10**6))
    assert_interruptible(lambda: aligner.score("AC" * 10**6, "GT" * 10**6))
    assert_interruptible(lambda: aligner.score_many("AC" * 2000, ["GT" * 2000] * 50_000))


def test_a_letter_that_the_matrix_lacks():
    with pytest.raises(sennit.ArgumentError, match="target 2 has 'U' at offset 1"):
        sennit.Aligner(matrix="BLOSUM62").score_many("MK", ["MK", None, "MU", "MKKKO"])
