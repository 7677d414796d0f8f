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
