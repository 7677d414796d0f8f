"""Uses an installed Sennit, with nothing but the standard library. Run by the checks of a pip install."""

import bz2
import gzip
import importlib.metadata
import io
import lzma
import pickle
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

import sennit

TEXT = "Hauptstraße 5\nOld York\nNew York\n"
PATTERNS = ["strasse", "new york"]


def use_module(folder):
    package = Path(sennit.__file__).parent
    assert package.is_relative_to(sys.prefix)
    assert (package / "py.typed").exists() and (package / "_matcher.pyi").exists()
    assert sennit.__version__ == importlib.metadata.version("sennit")
    matcher = pickle.loads(pickle.dumps(sennit.Matcher(PATTERNS, ignore_case=True)))
    assert matcher.tally(TEXT).tolist() == [1, 1] and matcher.count_many(iter(["new york"])) == [1]

    saved = folder / "Straße 東京"
    matcher.save(saved)
    mapped = sennit.Matcher.load(saved)
    sennit.Matcher(["other"]).save(saved)
    assert (mapped.count(TEXT), sennit.Matcher.load(saved).count(TEXT)) == (2, 0)
    index = pickle.loads(pickle.dumps(sennit.Index.build([TEXT], folder / "索引")))
    assert index.count("York") == 2


def packed_forms(data):
    """One for each library that is loaded on demand. The frames of zstd and lz4 hold one stored block."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as members:
        members.writestr("member", data)
    size = len(data)
    return {
        "gz": gzip.compress(data),
        "bz2": bz2.compress(data),
        "xz": lzma.compress(data),
        "zst": b"\x28\xb5\x2f\xfd\x20" + bytes([size]) + (size << 3 | 1).to_bytes(3, "little") + data,
        "lz4": b"\x04\x22\x4d\x18\x60\x40\x82" + (size | 1 << 31).to_bytes(4, "little") + data + bytes(4),
        "zip": archive.getvalue(),
    }


def use_command(command, folder):
    for suffix, data in {"txt": TEXT.encode(), **packed_forms(TEXT.encode())}.items():
        file = folder / f"text.{suffix}"
        file.write_bytes(data)
        count = [*command, "find", "-chi", "--archives", "-e", PATTERNS[0], "-e", PATTERNS[1], file]
        assert subprocess.check_output(count) == b"2\n", suffix
        if suffix != "zip":
            subprocess.check_call([*command, "replace", "--in-place", "-e", "Old", "--with", "New", file])
            assert subprocess.check_output(count) == b"3\n", suffix


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
    use_module(Path(scratch))
    if sys.platform != "win32":
        use_command([Path(sysconfig.get_path("scripts")) / "sennit"], Path(scratch))
        use_command([sys.executable, "-m", "sennit"], Path(scratch))
