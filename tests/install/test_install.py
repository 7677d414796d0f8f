"""An installed Sennit, and the demo, do the main job."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(*command):
    result = subprocess.run(command, capture_output=True, text=True, timeout=900)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_a_prefix_serves_the_command_cmake_and_pkg_config(build):
    assert run(ROOT / "scripts/check-install", build, "prefix") == "prefix: ok\n"


def test_the_demo_finds_what_it_planted(build, tmp_path):
    output = run(sys.executable, ROOT / "examples/demo.py", build / "sennit", tmp_path, "--size", "2000")
    assert "exactly the 5 lines" in output


def test_python_m_sennit_is_the_command(build, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(build / "python"))
    (tmp_path / "text").write_text("hay\nneedle\n")
    find = [sys.executable, "-m", "sennit", "find", "-n"]
    assert run(*find, "needle", tmp_path / "text") == "2:needle\n"
    assert subprocess.run([*find, "pin", tmp_path / "text"]).returncode == 1


def test_without_its_libraries_the_command_says_what_it_needs(tmp_path):
    configure = ["cmake", "-S", ROOT, "-B", tmp_path, "-G", "Ninja", "-DCMAKE_FIND_ROOT_PATH=/nowhere"]
    configure.append("-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY")
    refused = subprocess.run(configure, capture_output=True, text=True)
    assert refused.returncode != 0 and "libisal-dev" in refused.stderr

    run(*configure, "-DSKBUILD=2", f"-DSKBUILD_SCRIPTS_DIR={tmp_path}/bin")
    run("cmake", "--install", tmp_path)
    command = subprocess.run([tmp_path / "bin/sennit", "find", "x"], capture_output=True, text=True)
    assert command.returncode == 2
    assert "missing: libarchive, libisal," in command.stderr and "libzstd-dev" in command.stderr
