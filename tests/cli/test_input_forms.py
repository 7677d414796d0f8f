"""A list, a pairs file and a text give the same result in every form that people save them in."""

import gzip
import shutil
import subprocess
import time

import pytest

needs_zstd = pytest.mark.skipif(not shutil.which("zstd"), reason="needs zstd")


def zstd(data):
    return subprocess.run(["zstd"], input=data, capture_output=True, check=True).stdout


def in_two_parts(pack):
    return lambda text: pack(text.encode()[:9]) + pack(b"") + pack(text.encode()[9:])


FORMS = [
    *(
        pytest.param(lambda t, e=e: ("\ufeff" + t).encode(e), id=f"{e} marked")
        for e in ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"]
    ),
    *(pytest.param(lambda t, e=e: t.encode(e), id=e) for e in ["utf-16le", "utf-16be"]),
    pytest.param(lambda text: text.replace("\n", "\r\n").encode(), id="crlf"),
    pytest.param(lambda text: text.rstrip("\n").encode(), id="no last line end"),
    pytest.param(lambda text: text.replace("é", "e\u0301").encode(), id="decomposed"),
    pytest.param(lambda text: gzip.compress(text.encode("utf-16")) + bytes(600), id="padded gzip of utf-16"),
    pytest.param(in_two_parts(gzip.compress), id="gzip members"),
    pytest.param(in_two_parts(zstd), id="zstd frames", marks=needs_zstd),
    pytest.param(lambda text: text.replace("\n", "\r").encode(), id="cr"),
    pytest.param(lambda text: ("\n" + text.replace("\n", "\n\r\n")).encode(), id="blank lines"),
]
TEXT = "green tea\ncafé\nчай 🍵\nmilk\n"


@pytest.mark.parametrize("save", FORMS)
def test_text(sennit, save):
    assert sennit("find", "-xc", "-e", "café\nчай 🍵\nmilk\ngreen tea", stdin=save(TEXT)).out == "4\n"


@pytest.mark.parametrize("save", FORMS)
def test_list_and_pairs(sennit, save):
    sennit.write("list", save("green tea\ncafé\n🍵\n"))
    assert sennit("find", "-o", "-f", "list", stdin=TEXT).out == "green tea\ncafé\n🍵\n"
    sennit.write("pairs", save('"green tea",sencha\ncafé,"a, b"\n🍵,\n'))
    assert sennit("replace", "-f", "pairs", stdin=TEXT).out == "sencha\na, b\nчай \nmilk\n"


@pytest.mark.parametrize("pack", [gzip.compress, pytest.param(zstd, marks=needs_zstd)])
def test_a_cut_off_or_damaged_archive_is_an_error(sennit, pack):
    archive = pack(b"".join(b"line %d\n" % i for i in range(40_000)))
    forms = {f"cut{size}": archive[:size] for size in (4, 12, len(archive) // 2, len(archive) - 1)}
    forms["second"] = archive + archive[:20]
    forms["damaged"] = archive[:-2] + bytes([archive[-2] ^ 1]) + archive[-1:]
    forms["trailed"] = archive + b"some garbage"
    for name, content in forms.items():
        sennit.write(name, content)
    errors = sennit("find", "-c", "line", *forms, code=2).err.splitlines()
    assert [error.split(": ")[1] for error in errors] == list(forms)
    assert ["cut off" in error for error in errors] == [True] * 5 + [False] * 2


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "gb18030"])
def test_characters_across_chunks(sennit, encoding):
    text = "a🍵ж\n" * 70_000
    sennit.write("text", gzip.compress(text.encode(encoding)))
    is_same = sennit("find", "--encoding", encoding, "🍵", "text").out == text
    assert is_same


def test_a_long_text_with_cr_line_ends(sennit):
    text = "line\r" * 60_000 + "last\nx\ry\n"
    sennit.write("text", text)
    output = sennit("find", "-hnxv", "line", "text", "-", stdin=text).out
    assert output == "60001:last\n60002:x\ry\n" * 2


def test_a_mark_that_arrives_byte_by_byte(sennit):
    with sennit.start("find", "-b", "é") as process:
        for byte in "a\né\n".encode("utf-16"):
            process.stdin.write(bytes([byte]))
            process.stdin.flush()
            time.sleep(0.02)
        assert process.communicate()[0].decode() == "2:é\n"


def test_a_bad_byte_does_not_stop_the_search(sennit):
    result = sennit("find", "--encoding", "cp1252", "é", stdin=b"\xe9\x81\n\xe9\n")
    assert result.out == "é\ufffd\né\n"
    assert "byte 1 is not valid CP1252" in result.err


def test_raw_reads_an_archive_as_bytes(sennit):
    assert sennit("find", "--raw", "-c", "aaaaaaaa", stdin=gzip.compress(b"a" * 99), code=1).out == "0\n"
