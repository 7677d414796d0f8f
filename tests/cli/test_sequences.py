"""`motif` on reads, proteins and circles, and `amplicon`, with their tables and their threads."""

import gzip
import os
import random
import select
import shutil
import subprocess

import pytest

GENOME = ">g\nTTGACCTAGCAAAACCCCTGGATCCATTTTTTGGATCCATGG\n"
PRODUCTS = ["g\t2\t27\tpair\t0\t+", "g\t2\t40\tpair\t0\t+"]


def bases(rng, count):
    return rng.randbytes(count).translate(b"ACGT" * 64).decode()


def fastq(name, letters):
    return f"@{name}\n{letters}\n+\n{'I' * len(letters)}\n"


def test_reads_that_start_with_a_barcode(sennit):
    reads = [fastq("r1", "GATTACAGTTTT"), fastq("r2", "TTTTGATTACAG"), fastq("r3", "GATTCCAGTTTT")]
    sennit.write("r.fq", "".join(reads))
    flags = ["-k", "1", "--substitutions-only", "GATTACAG", "r.fq"]
    assert sennit("motif", "--records", "--anchor", "start", *flags).out == reads[0] + reads[2]
    assert sennit("motif", "-v", "--anchor", "start", *flags).out == reads[1]
    assert sennit("motif", "--anchor", "end", *flags).lines == ["r2\t4\t12\tGATTACAG\t0\t+"]
    assert sennit("motif", "--records", "-v", *flags, code=1).out == ""


def test_protein_circles_and_inosine(sennit):
    protein = ">one\nMKLLEPNGSAFQ\n>two\nMKLLEPAGCAFQ\n"
    assert sennit("motif", "--protein", "NGS", stdin=protein).lines == ["one\t6\t9\tNGS\t0\t+"]
    assert sennit("motif", "--protein", "--records", "PXGC", stdin=protein).out == ">two\nMKLLEPAGCAFQ\n"
    assert "--protein" in sennit("motif", "-v", "NGS", stdin=protein, code=2).err
    circles = ">c\nTTCAAAAAAAGAA\n>d\nGAATTC\n"
    found = sennit("motif", "--circular", "--json", "GAITTC", stdin=circles).json
    assert [(m["sequence"], m["start"], m["end"], m["text"]) for m in found] == [
        ("c", 10, 16, "GAATTC"),
        ("d", 0, 6, "GAATTC"),
    ]
    assert sennit("motif", "--circular", "--records", "GAATTC", stdin=circles).out == circles


@pytest.mark.parametrize(
    ("command", "one", "other"),
    [
        ("motif", "--protein", "--both-strands"),
        ("motif", "--circular", "--anchor=end"),
        ("motif", "--json", "--records"),
        ("motif", "--json", "-v"),
        ("amplicon", "--json", "--fasta"),
    ],
)
def test_flags_that_exclude_each_other(sennit, command, one, other):
    assert f"{one} and {other.split('=')[0]}" in sennit(command, one, other, "A", "A", code=2).err


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_records_come_out_as_they_went_in(sennit, line_end):
    rng = random.Random(1)
    records = []
    for n in range(1500):
        letters = bases(rng, 200_000 if n == 700 else rng.choice([0, 9, 150, 150]))
        wrapped = "".join(letters[at : at + 70].lower() + " \n" for at in range(0, len(letters), 70))
        text = f">s{n}\ta é\n{wrapped};note\n\n" if n % 7 == 0 else fastq(f"r{n} 1:N", letters)
        records.append(("GATTA" in letters, text.replace("\n", line_end)))
    sennit.write("mixed.gz", gzip.compress("".join(text for _, text in records).encode(), 1))
    for flag, wanted in (("--records", True), ("-v", False)):
        expected = "".join(text for matches, text in records if matches == wanted)
        assert sennit("motif", "-j2", flag, "GATTA", "mixed.gz").out == expected


def test_records_of_several_files_stay_apart(sennit):
    sennit.write("a", "\ufeff>a\nAC")
    sennit.write("cut", fastq("b", "AC") + "@c\nAC\n+\nI")
    result = sennit("motif", "-j2", "--records", "AC", "a", "cut", "absent", "a", code=2)
    assert result.out == ">a\nAC\n" + fastq("b", "AC") + ">a\nAC\n"
    assert result.err.index("cut:8: FASTQ record 'c' is cut off") < result.err.index("absent")
    with open(sennit.folder / "a", "ab") as same:
        assert "also the output" in sennit("motif", "--records", "AC", "a", stdout=same, code=2).err


def test_a_fault_far_into_a_file_names_its_line(sennit):
    reads = fastq("r", "ACGT" * 25) * 3000
    result = sennit("motif", "-j3", "--records", "ACGT", stdin=reads + fastq("bad", "AC1T") + reads, code=2)
    assert result.out == reads and ":12002: '1' cannot be part of sequence 'bad'" in result.err


def test_a_full_disk_stops_every_thread(sennit):
    sennit.write("reads", fastq("r", "ACGT" * 25) * 5000)
    with open("/dev/full", "wb") as full:
        assert "cannot write" in sennit("motif", "-j3", "-v", "GGG", "reads", stdout=full, code=2).err


def test_progress_shows_on_a_terminal(sennit):
    screen, terminal = os.openpty()
    sennit.env["TERM"] = "xterm"
    with sennit.start("motif", "GGG", stderr=terminal) as process:
        while not select.select([screen], [], [], 0.1)[0]:
            process.stdin.write(fastq("r", "ACGT" * 25).encode() * 1000)
        assert b"searching: " in os.read(screen, 100)
    os.close(screen)
    os.close(terminal)


@pytest.mark.parametrize(
    "table",
    [
        "eco\tGAATTC\n",
        "eco  GAATTC\n",
        "GAATTC,eco\n",
        "name,tag\neco,GAATTC\n",
        "Enzymes\n\nNo.;Enzyme;Site;Cuts\n1;eco;5'-GAA TTC-3';Y\n",
        "gene\tsgRNA\neco\tGAATTC\n",
    ],
)
def test_lists_of_names_and_motifs(sennit, table):
    sennit.write("list", table)
    result = sennit("motif", "-f", "list", stdin=">s\nCGAATTC\n")
    assert (result.lines, result.err) == (["s\t1\t7\teco\t0\t+"], "")


@pytest.mark.parametrize(
    ("table", "flags", "names"),
    [
        ("CAT\tNGG\nMYC\tCACGTG\n", [], ["MYC", "CAT"]),
        ("motif1,ngg\nmotif2,cac\n", [], ["motif2", "motif1"]),
        ("site,cac\n", [], ["site"]),
        ("CACGTG # Ebox\n", [], ["Ebox"]),
        ("sequence\nCACGTG\n", [], ["CACGTG"]),
        ("CAC GTG\nTGG\n", [], ["CACGTG", "TGG"]),
        ("gene,peptide\ninsulin,HXC\nother,GTG\n", ["--protein"], ["other"]),
        ("insulin CAC\n", ["--protein"], ["insulin"]),
    ],
)
def test_names_whose_letters_are_codes(sennit, table, flags, names):
    sennit.write("list", table)
    found = sennit("motif", "--json", *flags, "-f", "list", stdin=">s\nCACGTGG\n").json
    assert [match["motif"] for match in found] == names


@pytest.mark.parametrize(
    "table",
    [
        "pair\tGAYCTAGC\tATGGAWCC\n",
        "pair GAYCTAGC   ATGGAWCC",
        "# name forward reverse\npair,gayctagc,AUGGAICC\n",
        "name,F,R\r\npair,GAYCTAGC,ATGGAWCC\r\nname,F,R\r\n",
        '\ufeffsep=;\r\nMy primers;;\r\n;;\r\n"Pair";"Forward";"Reverse"\r\n'
        '"pair";" GAYCTAGC\xa0";"ATGGAWCC"\r\n;;\r\n',
        "Tm,Reverse primer (5'-3'),Probe,ForwardPrimer,Assay name\n60,ATGGAWCC,AAAACCCC,GAYCTAGC,pair\n",
        "Gene\tFwd name\tFwd seq\tRev name\tRev seq\n"
        "pair\t27F\t5\u2032-GAY CTA GC-3\u2032\t1492R\tATGGAWCC\n",
        "pair\tGAYCTAGC\tATGGAWCC\thuman\t120\n".encode("utf-16"),
    ],
)
def test_tables_of_primers(sennit, table):
    sennit.write("primers", table)
    result = sennit("amplicon", "-f", "primers", stdin=GENOME)
    assert (result.lines, result.err) == (PRODUCTS, "")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            "p\tGAYCTAXC\tATGGAWCC\nq\tGAYCTAGC\tATGGAWCC\n",
            "t:1: column 2 ('GAYCTAXC') has no IUPAC code at offset 6",
        ),
        ("name,fwd,rev\np,GAYCTAGC,ATGGAWCC\n\nq,GAYCTAGC,\n", "t:4: column 3 has no primer"),
        ("ACTB\tGAYCTAGCAT\n", "t:1: expected a name and two primers"),
        ("p_F\tGAYCTAGC\np_R\tATGGAWCC\n", "t:1: expected a name and two primers"),
        (">p_F\nGAYCTAGC\n>p_R\nATGGAWCC\n", "expected a name and two primers"),
        ("p,GAYCTAGC,AAAACCCC,ATGGAWCC\n", "3 columns hold sequences"),
        ("name,forward,reverse\n", "no primer pairs"),
    ],
)
def test_faulty_tables_of_primers(sennit, table, message):
    sennit.write("t", table)
    result = sennit("amplicon", "-f", "t", stdin=GENOME, code=2)
    assert result.out == "" and message in result.err


def test_an_unknown_header_is_named(sennit):
    sennit.write("t", "Paar;vorwärts;rückwärts\npair;GAYCTAGC;ATGGAWCC\n")
    result = sennit("amplicon", "-f", "t", stdin=GENOME)
    assert result.lines == PRODUCTS and "t:1: warning" in result.err


def test_amplicon_options(sennit):
    primers = ["GACCTTGC", "ATGGATCC"]
    assert sennit("amplicon", *primers, stdin=GENOME, code=1).out == ""
    assert sennit("amplicon", "-k1", "--max-length=25", *primers, stdin=GENOME).lines == [
        "g\t2\t27\tGACCTTGC-ATGGATCC\t1\t+"
    ]
    plasmid = ">p\nGGTCaaaTTGCtt\n"
    assert sennit("amplicon", "--circular", "--fasta", "GACC", "TTGC", stdin=plasmid).lines == [
        ">p:7-17(-) GACC-TTGC",
        "GACCaaGCAA",
    ]
    assert sennit("amplicon", "--circular", "--json", "-k1", "GACC", "TTGG", stdin=plasmid).json == [
        {
            "path": "(standard input)", "sequence": "p", "start": 7, "end": 17, "id": 0, "pair": "GACC-TTGG",
            "forward_distance": 0, "reverse_distance": 1, "strand": "-", "product": "GACCaaGCAA",
        }
    ]  # fmt: skip
    assert "reverse primer of pair 0" in sennit("amplicon", "ACGT", "genome.fa", code=2).err
    assert "protein" in sennit("amplicon", "A", "A", stdin=">one\nMKLLEPNGSAFQ\n", code=2).err


@pytest.mark.skipif(not shutil.which("bedtools"), reason="needs bedtools")
def test_products_are_what_bedtools_cuts_out(sennit):
    rng = random.Random(2)
    sennit.write("g.fa", "".join(f">chr{n}\n{bases(rng, 30_000)}\n" for n in range(4)))
    flags = ["amplicon", "-k1", "--max-length=300", "GATTACA", "CCRTGGA", "g.fa"]
    sennit.write("products.bed", sennit(*flags).stdout)
    command = ["bedtools", "getfasta", "-s", "-fi", "g.fa", "-bed", "products.bed"]
    expected = subprocess.check_output(command, cwd=sennit.folder, text=True).split()
    assert [line.split()[0] for line in sennit(*flags, "--fasta").lines] == expected
    assert len(expected) > 100 and {line[-2] for line in expected[::2]} == {"+", "-"}
