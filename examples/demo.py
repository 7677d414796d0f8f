"""Searches a made-up log for a million file hashes, then shows a few other things that sennit does."""

import argparse
import random
import shlex
import subprocess
import sys
import time
from pathlib import Path

PLANTED = 5
NOTES = """\
Meet Zoë Müller at HAUPTSTRASSE 5 on Monday.
Zoe Muller has moved to the Hauptstraße.
Müllerei is the trade, not the name.
"""


def random_hashes(rng: random.Random, count: int) -> list[str]:
    return rng.randbytes(16 * count).hex("\n", 16).split("\n")


def write_files(folder: Path, size: int) -> list[int]:
    """Returns the numbers of the log's lines that hold a hash of the list."""
    rng = random.Random(1)
    wanted, logged = random_hashes(rng, size), random_hashes(rng, size)
    planted = sorted(rng.sample(range(size), PLANTED))
    for at in planted:
        logged[at] = rng.choice(wanted)
    (folder / "hashes.txt").write_text("\n".join(wanted) + "\n")
    with (folder / "uploads.log").open("w") as log:
        log.writelines(
            f"host-{i % 97:02} PUT /uploads/file-{i:07}.bin status=201 "
            f"bytes={i * 7919 % 10**6:06} md5={digest}\n"
            for i, digest in enumerate(logged)
        )
    (folder / "notes.txt").write_text(NOTES, "utf-8")
    (folder / "private.txt").write_text("zoe\nmuller\nhauptstrasse\n")
    return [at + 1 for at in planted]


def show(sennit: Path, folder: Path, title: str, arguments: str) -> str:
    print(f"\n# {title}\n$ sennit {arguments}", flush=True)
    start = time.perf_counter()
    output = subprocess.check_output([sennit, *shlex.split(arguments)], cwd=folder, encoding="utf-8")
    print(f"{output}({time.perf_counter() - start:.2f} s)")
    return output


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sennit", type=Path, help="the command")
    parser.add_argument("folder", type=Path, help="where the sample files go")
    parser.add_argument(
        "--size", type=int, default=1_000_000, help="hashes in the list, and lines in the log"
    )
    options = parser.parse_args()
    sennit, folder = options.sennit.resolve(), options.folder

    print(subprocess.check_output([sennit, "--version"], text=True), end="")
    print(f"Writing sample files to {folder}", flush=True)
    folder.mkdir(parents=True, exist_ok=True)
    planted = write_files(folder, options.size)

    megabytes = (folder / "uploads.log").stat().st_size / 1e6
    title = f"Which lines of a {megabytes:.0f} MB log hold one of {options.size:,} hashes?"
    found = show(sennit, folder, title, "find -n -f hashes.txt uploads.log")
    if [int(line.partition(":")[0]) for line in found.splitlines()] != planted:
        sys.exit(f"Wrong: the hashes were planted in lines {planted}.")
    print(f"These are exactly the {PLANTED} lines that were planted.")

    words = "-iw --ignore-accents -f private.txt"
    show(
        sennit,
        folder,
        "Count whole words, whatever their case and accents",
        f"find --tally {words} notes.txt",
    )
    show(sennit, folder, "Redact them", f"replace {words} --with '***' notes.txt")
    print(f"\nNext: {options.sennit} --help")


if __name__ == "__main__":
    main()
