"""The options of motifs, and amplicons."""

import pickle

import pytest
import sennit

TEMPLATE = "TTGACCTAGCAAAACCCCTGGATCCATTTTTTGGATCCATGG"


@pytest.mark.parametrize(
    ("sequence", "motif", "options", "expected"),
    [
        ("GATTGATT\nAAATC", "GATT", {"anchor": "start", "both_strands": True}, [(0, 4), (10, 14)]),
        ("GATTGATT", "GITT", {"anchor": "end", "threads": 0}, [(4, 8)]),
        (b"TTCAAAAAAAGAA", b"GAATTC", {"circular": True}, [(10, 16)]),
        ("MKLLEPNGSAGS", "NXS", {"protein": True, "threads": 2}, [(6, 9)]),
    ],
)
def test_options_reach_the_library_and_the_pickle(sequence, motif, options, expected):
    matcher = pickle.loads(pickle.dumps(sennit.MotifMatcher([motif], **options)))
    assert [match[:2] for match in matcher.find_all(sequence)] == expected
    assert sennit.find_motif(sequence, motif, **options) == matcher.find_all(sequence)


def test_amplicons():
    pairs = iter([("CCCCCCCC", "AAAAAAAA"), ["ATGGAWCC", "GAYCTTGC"]])
    matcher = pickle.loads(pickle.dumps(sennit.AmpliconMatcher(pairs, 1, max_length=30, circular=True)))
    turned = TEMPLATE[20:] + TEMPLATE[:20]
    [product] = matcher.find_all(turned)
    assert product == sennit.Amplicon(24, 49, 0, 1, "-", 1)
    assert sennit.amplicon_sequence(turned, product) == "ATGGATCCAGGGGTTTTGCTAGGTC"
    assert sennit.amplicon_sequence(turned.encode(), product) == b"ATGGATCCAGGGGTTTTGCTAGGTC"
    assert (len(matcher), matcher.count(turned), matcher.contains("ACGT")) == (2, 1, False)
    assert sennit.AmpliconMatcher([("GAYCTAGC", "ATGGAWCC")]).count(TEMPLATE) == 2
    assert sennit.AmpliconMatcher([]).find_all(TEMPLATE) == []


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sennit.find_motif("A", "A", anchor="left"), sennit.ArgumentError, "none, start or end"),
        (
            lambda: sennit.MotifMatcher(["A"], anchor="end", circular=True),
            sennit.ArgumentError,
            "circular and anchor",
        ),
        (
            lambda: sennit.find_motif("A", "A", protein=True, both_strands=True),
            sennit.ArgumentError,
            "protein and both",
        ),
        (lambda: sennit.AmpliconMatcher(["AC", "GT"]), TypeError, "pairs of primers"),
        (lambda: sennit.AmpliconMatcher([("name", "AC", "GT")]), TypeError, "pairs of primers"),
        (lambda: sennit.AmpliconMatcher([("AC", "GX")]), sennit.ArgumentError, "reverse primer of pair 0"),
        (lambda: sennit.AmpliconMatcher([("AC", "GT")], max_length=-1), sennit.ArgumentError, "max_length"),
        (lambda: sennit.AmpliconMatcher([("AC", "GT")]).count("é"), sennit.ArgumentError, "ASCII"),
        (
            lambda: sennit.amplicon_sequence("AC", sennit.Amplicon(1, 9, 0, 0, "+", 0)),
            sennit.ArgumentError,
            "not lie",
        ),
        (lambda: sennit.amplicon_sequence("AC", (0, 1)), TypeError, "Amplicon"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
