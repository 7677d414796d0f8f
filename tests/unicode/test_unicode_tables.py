import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
UCD = Path("/usr/share/unicode")


def test_tables_are_what_the_script_generates():
    tables = (ROOT / "src/unicode/ucd_tables.inc").read_text()
    if not (UCD / "CaseFolding.txt").exists():
        pytest.skip("the Unicode Character Database is not installed")
    generated = subprocess.check_output(
        [sys.executable, ROOT / "scripts/generate_unicode_tables.py"], text=True
    )
    if generated.splitlines()[3] != tables.splitlines()[3]:
        pytest.skip("another version of the Unicode Character Database is installed")
    assert generated == tables
