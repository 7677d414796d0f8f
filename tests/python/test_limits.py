"""The limits of docs/limits.md, in a process that may allocate much less than its inputs hold."""

import os
import resource
import subprocess
import sys

import pytest

CAP = 256 << 20
# Pages that cannot be written do not count towards the cap.
PROGRAM = """
import mmap, sennit
GIB = 1 << 30
def zeros(size):
    return mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE, prot=mmap.PROT_READ)
try:
    print({})
except Exception as error:
    print(type(error).__name__, error)
"""


def run_capped(command, build, folder):
    return subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(build / "python"), "OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP)),
        capture_output=True,
        text=True,
        timeout=900,
    )


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        ("sennit.Matcher([zeros(GIB)] * 2, ignore_case=True)", "2 GiB"),
        ("sennit.find_approximate(b'a', zeros(GIB), 1)", "64 MiB"),
        ("sennit.ApproximateMatcher([zeros(65 << 20)], 1)", "64 MiB"),
        ("sennit.ApproximateMatcher([zeros(64 << 20)] * 32, 1)", "2 GiB"),
        ("sennit.similarity(zeros(4 * GIB), b'ab', metric='partial_ratio')", "2^32"),
        ("sennit.edit_table(zeros(10_000), zeros(10_000))", "2^26"),
        ("sennit.Trie().insert(zeros(2 * GIB))", "2 GiB"),
        ("sennit.Dictionary([zeros(2 * GIB)])", "2 GiB"),
        ("sennit.fuzzy_join([b'a'], [zeros(2 * GIB)], 1)", "2 GiB"),
        ("sennit.SuffixTree(zeros(GIB + 1))", str(2**30)),
        ("sennit.SuffixAutomaton(zeros(GIB + 1))", str(2**30)),
    ],
)
def test_past_a_limit_is_refused_before_allocating(call, limit, build, tmp_path):
    output = run_capped([sys.executable, "-c", PROGRAM.format(call)], build, tmp_path).stdout
    assert output.startswith("ArgumentError") and limit in output


@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("sennit.count(zeros(4 * GIB + 5), b'\\0')", str(2**32 + 5)),
        ("sennit.Matcher([b'ab', b'cd'], ignore_case=True).count(zeros(GIB))", "0"),
        ("sennit.find_approximate(zeros(GIB), b'abcdefgh', 1)", "[]"),
        ("sennit.align(b'ab' * 50_000, b'c' * 100_000).distance", "100000"),
        ("sennit.Matcher([zeros(GIB)])", "MemoryError"),
        ("sennit.Matcher([b'\\0']).find_all(zeros(GIB))", "MemoryError"),
        ("sennit.suffix_array(zeros(GIB))", "MemoryError"),
        ("sennit.longest_palindrome(zeros(GIB))", "MemoryError"),
    ],
)
def test_within_the_limits_a_call_answers_or_runs_out_of_memory(call, result, build, tmp_path):
    output = run_capped([sys.executable, "-c", PROGRAM.format(call)], build, tmp_path).stdout
    assert output.split()[0] == result


@pytest.mark.parametrize(
    ("arguments", "code", "output"),
    [
        ("find -c -e ab -e cd huge", 1, "0\n"),
        ("find -f huge huge", 2, "memory"),
        ("analyze huge", 2, "memory"),
    ],
)
def test_the_command_under_the_cap(arguments, code, output, build, tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(2 * CAP)
    result = run_capped([build / "sennit", *arguments.replace("find", "find -j2").split()], build, tmp_path)
    assert result.returncode == code and output in result.stdout + result.stderr
