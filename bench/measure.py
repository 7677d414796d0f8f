"""Runs one contender's command and returns what it measured."""

import hashlib
import json
import os
import shlex
import shutil
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, field

MISSING_PEER = 77  # A runner's exit code when it was built or installed without the peer.
CANNOT = 78  # A runner's exit code when the peer refuses this input.


@dataclass
class Result:
    status: str = "ok"  # or "missing", "refused", "failed", "timeout"
    answer: str = ""
    figures: dict[str, float] = field(default_factory=dict)
    rounds: int = 1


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
        if code in (MISSING_PEER, CANNOT):
            return Result("missing" if code == MISSING_PEER else "refused")
        if code not in ((0, 1) if whole_process else (0,)):
            return Result("failed")
        if whole_process:
            digest = hashlib.file_digest(output, "sha256").hexdigest()
            return Result(answer=digest, figures={"seconds": seconds, "bytes": usage.ru_maxrss * 1024})
        figures = json.load(output)
    return Result(answer=str(figures.pop("answer")), figures=figures)


def median(runs: list[Result]) -> Result:
    """The median of each figure. Runs of one command that answer differently have failed."""
    if runs[-1].status != "ok":
        return runs[-1]
    if len({run.answer for run in runs}) > 1:
        return Result("failed")
    figures = {name: statistics.median(run.figures[name] for run in runs) for name in runs[0].figures}
    return Result(answer=runs[0].answer, figures=figures, rounds=len(runs))


def measure(commands: list[str], whole_process: bool, timeout: float, rounds: int) -> list[Result]:
    """Takes the commands in turn, `rounds` times, so that a slow spell of the machine hits them all.

    Only a command that has failed or run out of time is not run again.
    """
    runs: list[list[Result]] = [[] for _ in commands]
    for _ in range(rounds):
        for command, own in zip(commands, runs, strict=True):
            if not own or own[-1].status == "ok":
                own.append(run_once(command, whole_process, timeout))
    return [median(own) for own in runs]
