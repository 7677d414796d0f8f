"""`sennit replace` against a regular expression, and the guarantees of --in-place."""

import gzip
import os
import random
import re
import resource
import shutil
import subprocess
import time

import pytest


def in_place(sennit, *args, **options):
    return sennit("replace", "--in-place", *args, **options)


def test_equals_one_pass_of_a_regular_expression(sennit):
    rng = random.Random(1)
    pairs = {"".join(rng.choices("abж", k=rng.randint(2, 9))): "ab" * rng.randrange(4) for _ in range(60)}
    text = "".join(rng.choices("abж \n", [9, 9, 9, 1, 1], k=250_000))
    sennit.write("pairs", "".join(f"{old}\t{new}\n" for old, new in pairs.items()))
    expected = re.sub("|".join(sorted(pairs, key=len, reverse=True)), lambda match: pairs[match[0]], text)
    path = sennit.write("text", gzip.compress(text.encode("utf-16"), 1))
    in_place(sennit, "-f", "pairs", "text")
    results = {
        sennit("replace", "-f", "pairs", stdin=text).out,
        gzip.decompress(path.read_bytes()).decode("utf-16"),
    }
    assert len(results | {expected}) == 1


@pytest.mark.parametrize(
    ("encoding", "mark", "line_end", "flags"),
    [
        ("utf-8", "", "\n", []),
        ("utf-8", "\ufeff", "\r\n", []),
        ("utf-8", "", "\r", []),
        ("utf-8", "", "\n", ["--encoding", "cp1252"]),
        ("utf-16le", "\ufeff", "\r\n", []),
        ("utf-16be", "\ufeff", "\n", []),
        ("utf-16le", "", "\r\n", []),
        ("utf-32be", "\ufeff", "\n", []),
        ("cp1252", "", "\r\n", ["--encoding", "cp1252"]),
    ],
)
def test_in_place_keeps_encoding_and_line_ends(sennit, encoding, mark, line_end, flags):
    def saved(text):
        return (mark + text.replace("\n", line_end)).encode(encoding)

    sennit.write("pairs", 'tea,"thé\n€"\n')
    path = sennit.write("text", saved("tea\ncafé\ntea"))
    assert in_place(sennit, *flags, "-f", "pairs", "text").out == ""
    assert path.read_bytes() == saved("thé\n€\ncafé\nthé\n€")


@pytest.mark.skipif(not shutil.which("zstd"), reason="needs zstd")
def test_in_place_keeps_zstd(sennit):
    noise = random.Random(1).randbytes(200_000).hex().encode()
    path = sennit.write("text", subprocess.check_output(["zstd"], input=b"x" + noise))
    in_place(sennit, "-e", "x", "--with", "y", "text")
    is_same = subprocess.check_output(["zstd", "-d"], input=path.read_bytes()) == b"y" + noise
    assert is_same


def test_in_place_keeps_permissions_and_links_and_changes_a_file_once(sennit):
    path = sennit.write("text", "a\n")
    path.chmod(0o751)
    if os.geteuid() == 0:
        os.chown(path, 12, 34)
    before = path.stat()
    (sennit.folder / "link").symlink_to("text")
    in_place(sennit, "-e", "a", "--with", "aa", "link", "text")
    after = path.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (before.st_mode, before.st_uid, before.st_gid)
    assert (sennit.folder / "link").is_symlink()
    assert path.read_text() == "aa\n"
    assert sorted(os.listdir(sennit.folder)) == ["link", "text"]


def test_in_place_leaves_a_file_without_a_match_untouched(sennit):
    path = sennit.write("text", "b\n")
    before = path.stat()
    in_place(sennit, "-e", "a", "--with", "x", "text")
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


@pytest.mark.parametrize(
    ("content", "args", "message"),
    [
        (b"a \xe9", ["--with", "ж", "--encoding", "cp1252"], "'ж' cannot be written in CP1252"),
        (b"a \xe9", ["--with", "é"], "--encoding"),
        (b"a \x81", ["--with", "b", "--encoding", "cp1252"], "byte 2 is not valid CP1252"),
        ("a\n".encode("utf-16") + b"x", ["--with", "b"], "not valid UTF-16"),
        (gzip.compress(b"a" * 999, mtime=0)[:-3], ["--with", "b"], "cut off"),
    ],
)
def test_in_place_refuses_what_would_lose_text(sennit, content, args, message):
    bad, good = sennit.write("bad", content), sennit.write("good", "\ufeffa")
    assert message in in_place(sennit, "-e", "a", *args, "bad", "good", code=2).err
    assert bad.read_bytes() == content
    assert good.read_text("utf-8-sig") == args[1]


def test_in_place_on_a_full_disk(sennit):
    big, small = sennit.write("big", "a" * 300_000), sennit.write("small", "a")

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    result = in_place(sennit, "-e", "a", "--with", "b", "big", "small", code=2, preexec_fn=limit_files)
    assert "cannot write to big" in result.err
    assert (big.read_text().count("a"), small.read_text()) == (300_000, "b")
    assert sorted(os.listdir(sennit.folder)) == ["big", "small"]


def test_in_place_killed_midway(sennit):
    old = b"a line of text\n" * 200_000
    paths = [sennit.write(f"text{i}", old) for i in range(8)]
    inode = paths[0].stat().st_ino
    with sennit.start("replace", "--in-place", "-e", "a", "--with", "one", *paths) as process:
        while paths[0].stat().st_ino == inode and process.poll() is None:
            time.sleep(0.001)
        time.sleep(0.003)
        process.kill()
    states = [{old: "old", old.replace(b"a", b"one"): "new"}.get(path.read_bytes()) for path in paths]
    assert states[0] == "new"
    assert set(states) <= {"old", "new"}
