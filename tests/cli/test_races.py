"""Each threaded path of the command, on just enough work. ThreadSanitizer runs these too."""

import gzip
import random

import pytest

LOG = "".join(f"{n} from host{n * 7919 % 1000}\n" for n in range(100_000)).encode()


@pytest.mark.parametrize(
    "arguments",
    [
        "find -n -C1 host77 log",
        "find -c -f names log log.gz small",
        "find -r -m2 -e host1 -e host22 folder",
        "find -l host5 log log.gz",
        "find -n host77 -",
        "join names -k1",
        "join names --min-similarity 0.88",
    ],
)
def test_threads_change_nothing(sennit, arguments):
    sennit.write("log", LOG)
    sennit.write("log.gz", gzip.compress(LOG, 1))
    sennit.write("small", LOG[:5000])
    sennit.write("names", "".join(f"host{n * 37}\n" for n in range(1500)))
    for n in range(20):
        sennit.write(f"folder/{n % 3}/{n}", LOG[n * 2000 :][:2000])
    stdin = LOG if arguments.endswith("-") else b""
    one, three = (sennit(*arguments.split(), threads, stdin=stdin).out for threads in ("-j1", "-j3"))
    assert one == three != ""


@pytest.mark.parametrize(
    "arguments",
    [
        "motif -k1 --both-strands GATTACAGA",
        "motif --circular -v GATTACA",
        "amplicon --fasta --max-length 200 GATTA CCATG",
    ],
)
def test_threads_on_reads_and_within_a_chromosome(sennit, arguments):
    bases = random.Random(1).randbytes(1_100_000).translate(b"ACGT" * 64)
    reads = (b"@r%d\n%s\n+\n%s\n" % (at, bases[at : at + 100], b"I" * 100) for at in range(0, 400_000, 100))
    sennit.write("reads", b"".join(reads))
    sennit.write("chromosome", b">c\n" + bases)
    files = ("reads", "chromosome", "reads")
    one, three = (sennit(*arguments.split(), *files, threads).out for threads in ("-j1", "-j3"))
    assert one == three != ""


def test_an_index_built_on_threads(sennit):
    sennit.write("log", LOG[:200_000])
    sennit("index", "build", "-j3", "--memory", "1M", "-o", "index", "log")
    assert sennit("index", "count", "index", "host7").out.split()[0] == str(LOG[:200_000].count(b"host7"))
