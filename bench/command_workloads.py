"""The further inputs of the `command` suite, written to DATA/command.

usage: command_workloads.py DATA
"""

import random
import re
import sys
from collections.abc import Callable
from pathlib import Path

from workloads import random_hash, write_lines

HOSTILE_MEGABYTES = (16, 64)


def write_hostile_text(folder: Path, name: str, make_line: Callable[[], bytes]) -> None:
    lines: list[bytes] = []
    size = 0
    for megabytes in HOSTILE_MEGABYTES:
        while size < megabytes * 10**6:
            lines.append(make_line())
            size += len(lines[-1]) + 1
        write_lines(folder / f"{name}-{megabytes}.txt", lines)


def write_hostile(folder: Path, rng: random.Random) -> None:
    """Lists that almost match their text everywhere. No line does, so none is left early."""
    write_hostile_text(folder, "run", lambda: b"a" * 20_000)
    write_lines(folder / "run-one.txt", [b"a" * 500 + b"b" + b"a" * 500])
    write_lines(folder / "run-list.txt", (b"a" * i + b"b" + b"a" * (200 - i) for i in range(201)))

    period = b"ab" * 500
    write_hostile_text(folder, "periodic", lambda: period * 20)
    write_lines(folder / "periodic-one.txt", [period[:700] + b"b" + period[701:]])
    write_lines(
        folder / "periodic-list.txt", (period[:i] + b"b" + period[i + 1 : 400] for i in range(0, 400, 2))
    )

    shared = bytes(rng.choices(b"abcdefghijklmnopqrstuvwxyz/", k=200))
    tails = [random_hash(rng)[:12] for _ in range(10_000)]
    write_lines(folder / "prefix-list.txt", (shared + tail for tail in tails))
    write_hostile_text(folder, "prefix", lambda: shared + rng.choice(tails)[:-1] + b"-")
    write_lines(folder / "suffix-list.txt", (tail + shared for tail in tails))
    write_hostile_text(folder, "suffix", lambda: b"-" + rng.choice(tails)[1:] + shared)


def write_russian(folder: Path, text: str, rng: random.Random) -> None:
    words = sorted(set(re.findall(r"\b[а-яё]{6,}\b", text)))
    write_lines(folder / "russian-1000.txt", (word.encode() for word in rng.sample(words, 1000)))
    (folder / "russian.txt").write_bytes(text.encode() * 10)


def main(data: Path) -> None:
    folder = data / "command"
    if (folder / "complete").exists():
        return
    folder.mkdir(exist_ok=True)
    rng = random.Random(1)
    write_hostile(folder, rng)
    write_russian(folder, (data / "russian.txt").read_bytes().decode(errors="ignore"), rng)
    for name in ("ids-old.txt", "ids-new.txt"):
        write_lines(
            folder / name, (b"%d" % number for number in rng.sample(range(10**7, 14 * 10**6), 2 * 10**6))
        )
    (folder / "complete").touch()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
