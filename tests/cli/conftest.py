"""The `sennit` fixture, which runs the command in a scratch folder."""

import gzip
import json
import os
import subprocess
from dataclasses import dataclass

import pytest

TIMEOUT = 900
# What runs a command that was built for another CPU.
EMULATOR = os.environ.get("SENNIT_EMULATOR", "").split()


@dataclass
class Result:
    code: int
    stdout: bytes
    err: str

    @property
    def out(self):
        return self.stdout.decode(errors="surrogateescape")

    @property
    def lines(self):
        return self.out.removesuffix("\n").split("\n") if self.stdout else []

    @property
    def json(self):
        return [json.loads(line) for line in self.stdout.splitlines()]


def as_bytes(content):
    return content.encode(errors="surrogateescape") if isinstance(content, str) else content


class Sennit:
    def __init__(self, binary, folder):
        self.binary = binary
        self.folder = folder
        self.is_emulated = bool(EMULATOR)
        # A sanitizer's report must not pass for "nothing found".
        self.env = {**os.environ, "ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99"}

    def __call__(self, *args, stdin=b"", code=0, env=None, **options):
        """Runs the command and checks its exit code, unless `code` is None."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        run = subprocess.run(
            self.command_line(args),
            input=as_bytes(stdin),
            cwd=self.folder,
            env={**self.env, **(env or {})},
            timeout=TIMEOUT,
            **options,
        )
        result = Result(run.returncode, run.stdout or b"", (run.stderr or b"").decode(errors="replace"))
        assert result.code in ((0, 1, 2) if code is None else (code,)), result.err
        return result

    def start(self, *args, **options):
        """A running process, with pipes for all three streams by default."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(
            self.command_line(args), cwd=self.folder, env=self.env, **{**pipes, **options}
        )

    def command_line(self, args):
        return [*EMULATOR, self.binary, *(arg if isinstance(arg, bytes) else str(arg) for arg in args)]

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
        return path

    def check_case(self, case):
        """Runs one line of a file in cases/; test_cases.py gives the format."""
        for name, content in case.get("files", {}).items():
            data = as_bytes(content) if isinstance(content, str) else content[0].encode(content[1])
            self.write(name, gzip.compress(data) if name.endswith(".gz") else data)
        result = self(*case["args"], stdin=case.get("stdin", ""), code=case["exit"])
        assert result.out == case["stdout"]
        assert case.get("stderr", "") in result.err


@pytest.fixture
def sennit(build, tmp_path):
    return Sennit(build / "sennit", tmp_path)
