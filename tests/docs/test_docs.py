"""Runs the examples in README.md and docs/*.md, each page in a scratch folder of its own.

console  `$ ` lines (continued by `> ` lines) are run by bash. What follows each is its exact output,
         stderr included. A page's blocks share one shell, and a copy of examples/data.
pycon    A doctest. A page's blocks share their names.
cpp      A whole program, which must exit with 0.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
COMMAND = re.compile(r"^\$ (.*\n(?:>(?: .*)?\n)*)((?:(?!\$ ).*\n)*)", re.MULTILINE)
SEPARATOR = "\x1e"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name)


def run(command, folder, **env):
    return subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, **env},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=900,
    )


@pages_with("console")
def test_console(page, build, tmp_path):
    assert all(block.startswith("$ ") for block in blocks(page, "console"))
    shutil.copytree(ROOT / "examples/data", tmp_path / "examples/data")
    steps = COMMAND.findall("".join(blocks(page, "console")))
    commands = [re.sub(r"\n> ?", "\n", command) for command, _ in steps]
    # The separator leaves $? as the command set it.
    script = "".join(f"{command}(code=$?; printf '{SEPARATOR}'; exit $code)\n" for command in commands)
    path = os.pathsep.join([str(build), str(Path(sys.executable).parent), os.environ["PATH"]])
    output = run(["bash", "-c", script], tmp_path, PATH=path, PYTHONPATH=str(build / "python")).stdout
    for (command, expected), actual in zip(steps, output.split(SEPARATOR)[:-1], strict=True):
        assert actual == expected, command


@pages_with("pycon")
def test_pycon(page, build, tmp_path):
    examples = tmp_path / f"{page.stem}.doctest"
    examples.write_text("\n".join(blocks(page, "pycon")), "utf-8")
    command = [sys.executable, "-X", "utf8", "-m", "doctest", "-o", "ELLIPSIS", examples]
    result = run(command, tmp_path, PYTHONPATH=str(build / "python"))
    assert result.returncode == 0, result.stdout


@pages_with("cpp")
def test_cpp(page, build, tmp_path):
    for program in blocks(page, "cpp"):
        (tmp_path / "example.cpp").write_text(program, "utf-8")
        flags = ["-std=c++20", "-Wall", "-Werror", "-pthread", f"-I{ROOT / 'include'}"]
        compiler = [
            os.environ.get("CXX", "c++"),
            *flags,
            "example.cpp",
            build / "libsennit.a",
            "-o",
            "example",
        ]
        for command in (compiler, ["./example"]):
            result = run(command, tmp_path)
            assert result.returncode == 0, result.stdout
