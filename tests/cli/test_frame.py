"""What all subcommands share: --version, --help, and failing output."""

import re
from pathlib import Path

import pytest


def test_version_names_the_simd_level(sennit):
    assert re.fullmatch(
        r"sennit \d+\.\d+\.\d+ \(scalar\)\n", sennit("--version", env={"SENNIT_SIMD": "scalar"}).out
    )
    assert "mmx" in sennit("--version", env={"SENNIT_SIMD": "mmx"}, code=2).err


def test_every_command_has_help_with_examples(sennit):
    for name in re.findall(r"^  (\S+(?: \S+)?)  ", sennit("--help").out, re.MULTILINE):
        text = sennit(*name.split(), "--help").out
        assert f"Usage: sennit {name} " in text
        assert f"sennit {name}" in text.partition("\nExamples:\n")[2]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_full_disk_is_an_error(sennit):
    with open("/dev/full", "wb") as full:
        assert "No space left" in sennit("--version", stdout=full, code=2).err
