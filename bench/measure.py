"""Runs one contender's command and returns what it measured."""

import hashlib
import json
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, field

MISSING_PEER = 77  # A runner's exit code when it was built or installed without the peer.
CANNOT = 78  # A runner's exit code when the peer refuses this input.


@dataclass
class Result:
    status: str = "ok"  # or "missing", "failed", "timeout"
    answer: str = ""
    figures: dict[str, float] = field(default_factory=dict)


def run_once(command: str, whole_process: bool, timeout: float) -> Result:
    """With `whole_process`, the answer is a hash of the output, and the figures are the process's own.

    Otherwise the command prints one JSON object: "answer", and figures such as "seconds".
    """
    arguments = shlex.split(command)
    if shutil.which(arguments[0]) is None:
        return Result("missing")
    # A file, not /dev/null, which grep notices and answers with -q.
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            arguments, stdin=subprocess.DEVNULL, stdout=output, env={**os.environ, "LC_ALL": "C.UTF-8"}
        )
        timer = threading.Timer(timeout, os.kill, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        code = process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)

        if seconds >= timeout:
            return Result("timeout", figures={"seconds": timeout} if whole_process else {})
        if code == MISSING_PEER:
            return Result("missing")
        if code not in ((0, 1) if whole_process else (0,)):
            return Result("failed")
        if whole_process:
            digest = hashlib.file_digest(output, "sha256").hexdigest()
            return Result(answer=digest, figures={"seconds": seconds, "bytes": usage.ru_maxrss * 1024})
        figures = json.load(output)
    return Result(answer=str(figures.pop("answer")), figures=figures)


def keep_best(best: Result, other: Result) -> Result:
    """The lower of each figure of two runs of one command: noise only ever adds time."""
    if other.status != "ok":
        return other
    if other.answer != best.answer:
        return Result("failed")
    return Result(answer=best.answer, figures={k: min(v, other.figures[k]) for k, v in best.figures.items()})


def measure(
    commands: list[str], whole_process: bool, timeout: float, rounds: int, patience: float
) -> list[Result]:
    """Takes the commands in turn for several rounds, so that a slow spell of the machine hits them all.

    A command that has had `patience` seconds in all is not run again.
    """
    results: dict[str, Result] = {}
    spent = dict.fromkeys(commands, 0.0)
    for _ in range(rounds):
        for command in commands:
            if command in results and (results[command].status != "ok" or spent[command] > patience):
                continue
            start = time.perf_counter()
            result = run_once(command, whole_process, timeout)
            spent[command] += time.perf_counter() - start
            results[command] = keep_best(results[command], result) if command in results else result
    return [results[command] for command in commands]
