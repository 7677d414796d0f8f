"""`sennit find` as a part of a pipeline, and when the world around it fails."""

import base64
import gzip
import os
import random
import re
import resource
import signal
import subprocess
from pathlib import Path

import pytest

needs_proc = pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="needs /proc")


def send(process, data):
    process.stdin.write(data)
    process.stdin.flush()


@pytest.mark.parametrize("threads", ["-j1", "-j3"])
def test_a_pipe_prints_at_once(sennit, threads):
    sennit.write("first", "a file\n")
    with sennit.start("find", threads, "-h", "a", "first", "-") as process:
        assert process.stdout.readline() == b"a file\n"
        for line in [b"a\n", b"a2\n", b"a3\n", b"a4\n"]:
            send(process, line + b"b\nb")
            assert process.stdout.readline().lstrip(b"b") == line


@pytest.mark.parametrize("flag", ["-q", "-l", "-m1"])
def test_stops_without_waiting_for_the_end_of_a_pipe(sennit, flag):
    with sennit.start("find", "-j3", flag, "a") as process:
        send(process, b"b\n" * 500_000 + b"a\n")
        assert process.wait(600) == 0


def test_max_count_leaves_standard_input_after_the_match(sennit):
    with sennit.write("text", "\ufeffb\na\nrest\na\n").open("rb", buffering=0) as text:
        with sennit.start("find", "-m1", "a", stdin=text) as process:
            assert process.stdout.read() == b"a\n"
        assert text.read() == b"rest\na\n"


@pytest.mark.parametrize("signal_is_ignored", [False, True])
def test_a_closed_pipe_ends_quietly(sennit, signal_is_ignored):
    sennit.write("text", "a\n" * 500_000)
    with sennit.start("find", "a", "text", restore_signals=not signal_is_ignored) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() in (-signal.SIGPIPE, 128 + signal.SIGPIPE)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("args", ["find -j1 a", "find -j3 a", "find -c a", "replace -e a --with b"])
def test_a_full_disk_is_one_error(sennit, args):
    sennit.write("text", "a\n" * 500_000)
    with open("/dev/full", "wb") as full:
        result = sennit(*args.split(), "text", "text", stdout=full, code=2)
    assert result.err == "sennit: cannot write to standard output: No space left on device\n"


def test_a_file_truncated_during_the_search(sennit):
    text = sennit.write("text", "a line\n" * 2_000_000)
    with sennit.start("find", "-j2", "a", "text") as process:
        process.stdout.readline()  # The full pipe now holds the search back.
        os.truncate(text, 0)
        assert 0 < process.stdout.read().count(b"\n") < 1_000_000
        assert process.wait() == 0


@pytest.mark.parametrize("args", ["find a", "replace -e a --with b"])
def test_the_output_file_is_not_read(sennit, args):
    with sennit.write("text", "a\n").open("ab") as text:
        assert "text: input file is also the output" in sennit(*args.split(), "text", stdout=text, code=2).err


@pytest.mark.skipif(os.geteuid() == 0, reason="root can read everything")
def test_an_unreadable_folder_does_not_stop_the_rest(sennit):
    sennit.write("b", "x\n")
    (sennit.folder / "a").mkdir(mode=0)
    result = sennit("find", "-r", "x", code=2)
    assert (result.out, result.err) == ("b:x\n", "sennit: a: Permission denied\n")


def test_many_files_come_in_order(sennit):
    names = [f"d{i % 7}/{i:03}" for i in range(300)]
    for name in names:
        sennit.write(name, "x\n")
    (sennit.folder / "d0/loop").symlink_to("..")
    result = sennit("find", "-j4", "-Rl", "x")
    assert result.lines == sorted(names)
    assert "d0/loop: warning: recursive directory loop" in result.err


@needs_proc
@pytest.mark.parametrize(
    ("flag", "unit"), [("-n", b"some text\n"), ("-c", b"x"), ("-o", b"x"), ("-n", b"\0")]
)
def test_memory_does_not_grow_with_the_input(sennit, flag, unit):
    sennit.env["ASAN_OPTIONS"] += ":quarantine_size_mb=0"
    megabyte = unit * (2**20 // len(unit))

    def peak_after(process, megabytes):
        for _ in range(megabytes):
            send(process, megabyte)
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) // 1024

    with sennit.start("find", "-j2", flag, "needle") as process:
        early = peak_after(process, 4)
        assert peak_after(process, 32) < early + 16
        send(process, b"needle")
        process.stdin.close()
        assert process.wait() == 0


@needs_proc
@pytest.mark.parametrize("flags", ["-j1", "-j2 -n --color=always", "-j2 --json", "-j2 -B1 -e last"])
def test_a_long_line_is_held_once(sennit, flags):
    if "libasan" in subprocess.run(["ldd", sennit.binary], capture_output=True, text=True).stdout:
        pytest.skip("the sanitizer's realloc copies")
    if sennit.is_emulated:
        pytest.skip("the emulator's memory counts too")
    megabytes = 48
    sennit.write("text", b"x" * (megabytes << 20) + (b"\nlast\n" if "last" in flags else b" needle\n"))
    with sennit.start("find", *flags.split(), "-e", "needle", "text", "-") as process:
        while not process.stdout.read1().endswith(b"\n"):
            pass
        peak = int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) // 1024
        process.communicate()
    assert peak < megabytes * 1.4


@pytest.mark.parametrize("tail", [b"", b"\xff"])
def test_a_long_line_is_printed_whole(sennit, tail):
    line = '東"🍵 '.encode() * 200_000 + b"needle" + tail
    sennit.write("text", b"needle\n" + line + b"\nlast\n")
    is_same = sennit("find", "-j3", "-hB1", "last", "text", "text").stdout == b"--\n".join(
        [line + b"\nlast\n"] * 2
    )
    assert is_same
    printed = sennit("find", "--json", "needle", "text").json[1]
    is_same = (base64.b64decode(printed["text_base64"]) if tail else printed["text"].encode()) == line
    assert is_same
    assert printed["matches"][0]["text"] == "needle"


@pytest.mark.parametrize("threads", ["-j2", "-j5"])
def test_threads_over_a_mixed_folder(sennit, threads):
    """Small files go in batches, large ones in blocks, and compressed ones stay with one thread."""
    rng = random.Random(1)
    expected = []
    for number in range(400):
        lines = rng.choices([0, 1, 30, 30_000, 250_000], [20, 99, 99, 4, 1])[0]
        text = b"filler\n" * lines + b"needle\n"
        name = f"d{number // 2:03}/{number:03}"
        sennit.write(name, gzip.compress(text, 1) if rng.random() < (0.5 if lines > 30 else 0.1) else text)
        expected.append(f"{name}:{lines + 1}:needle")

    def limit_descriptors():
        resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))

    assert sennit("find", threads, "-rn", "needle", preexec_fn=limit_descriptors).lines == expected
    assert sennit("find", threads, "-rq", "needle").out == ""


def test_a_compressed_pipe_prints_at_once(sennit):
    with sennit.start("find", "-j3", "a") as process:
        for line in [b"a%d\n" % i for i in range(8)]:
            send(process, gzip.compress(line))
            assert process.stdout.readline() == line
