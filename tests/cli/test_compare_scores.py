import gzip
import json

import pytest

MATRIX = "# Bases\n   A  C  G  T\nA  5 -4 -1 -4\nC -4  5 -4 -1\nG -1 -4  5 -4\nT -4 -1 -4  5\n"


def test_local_picture(sennit):
    assert sennit("compare", "--mode", "local", "TTTTACGTACGTTTTT", "GGACGTACGGG").lines == [
        *("score       14", "A           4 to 11 of 16", "B           2 to 9 of 11"),
        *("equal       7 of 7", "in gaps     0 of 7", ""),
        *("ACGTACG", "|||||||", "ACGTACG"),
    ]
    blocks = sennit("compare", "--mode", "local", "--width", "4", "--all", "TTTTACGTACGT", "GGACGTACGG").lines
    assert blocks[6:] == [" 4  ACGT", "    ||||", " 2  ACGT", "", " 8  ACG", "    |||", " 6  ACG"]
    assert sennit("compare", "--mode", "local", "AA", "CC").lines[-1] == "in gaps     0 of 0"


def test_score_cigar_and_json(sennit):
    words = "compare", "--mismatch", "-3", "--gap-open", "5", "--gap-extend", "1", "ACGTTTTACGA", "ACGTACGA"
    assert sennit(*words, "--score").out == "9\n"
    assert sennit(*words, "--cigar").out == "3=3D5=\n"
    assert sennit("compare", "--mode", "global", "--score", "A", "C").out == "-3\n"
    found = json.loads(sennit("compare", "--mode", "semiglobal", "--json", "-i", "ééAÑO", "año").out)
    spans = {"a_start": 4, "a_end": 8, "b_start": 0, "b_end": 4}
    operations = [{"edit": "equal", **spans}]
    assert found == {"mode": "semiglobal", "score": 6, **spans, "cigar": "3=", "operations": operations}


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_fasta_and_matrix_files(sennit, tmp_path, save):
    files = {"matrix": MATRIX, "a": "\n>a one\nACG \ntac\n", "b": "ACGT\nGC\n"}
    for name, text in files.items():
        (tmp_path / name).write_bytes(save(text))
    matrix, a, b = (tmp_path / name for name in files)
    assert sennit("compare", "--files", "--score", "--matrix", matrix, a, b).out == "24\n"


def test_refusals(sennit, tmp_path):
    two = tmp_path / "two.fa"
    two.write_text(">a\nAC\n>b\nGT\n")
    for words, message in [
        (("--mode", "local", "--files", two, two), "more than one FASTA record"),
        (("--matrix", two, "A", "C"), "two.fa: line 1"),
        (("--matrix", "PAM250", "A", "C"), "PAM250 is not BLOSUM62"),
        (("--matrix", "BLOSUM62", "MK", "MU"), "the second sequence has 'U' at offset 1"),
        (("--mode", "local", "-k", "1", "A", "C"), "are for distances"),
        (("--match", "1", "--metric", "levenshtein", "A", "C"), "are for distances"),
        (("--gap-extend", "0.5", "A", "C"), "whole number"),
    ]:
        assert message in sennit("compare", *words, code=2).err


def test_each_record_is_aligned_as_a_pair_would_be(sennit, tmp_path):
    records = {"same": "ACGTTACG", "empty": "", "gap": "acgtacg", "other": "TTTT"}
    path = tmp_path / "records.fa"
    path.write_text("".join(f">{name} note\r\n{bases}\r\n" for name, bases in records.items()))
    words = "compare", "--mode", "semiglobal", "-i", "ACGTTACG"
    keys = "score", "a_start", "a_end", "b_start", "b_end", "cigar"
    pairs = {name: json.loads(sennit(*words, "--json", bases).out) for name, bases in records.items()}
    rows = [{"sequence": name, **{key: pair[key] for key in keys}} for name, pair in pairs.items()]
    assert list(map(json.loads, sennit(*words, "--each", "--json", path).lines)) == rows
    assert sennit(*words, "--each", path).lines == ["\t".join(map(str, row.values())) for row in rows]
    assert sennit(*words, "--each", "--score", path).lines == [f"{r['sequence']}\t{r['score']}" for r in rows]


@pytest.mark.parametrize(("last", "message"), [("MU", "record 'b'"), ("M1", "proteins.fa:4")])
def test_each_prints_the_records_before_a_bad_one(sennit, tmp_path, last, message):
    (tmp_path / "proteins.fa").write_text(f">a\nMK\n>b\n{last}\n")
    done = sennit(
        "compare", "--each", "--score", "--matrix", "BLOSUM62", "MK", tmp_path / "proteins.fa", code=2
    )
    assert done.out == "a\t10\n" and message in done.err
