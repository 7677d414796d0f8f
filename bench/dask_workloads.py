"""Large inputs for the Dask suite, made by repeating english.

usage: dask_workloads.py FOLDER
"""

import sys
from pathlib import Path


def write_copies(path: Path, text: bytes, copies: int) -> None:
    if path.exists() and path.stat().st_size == copies * len(text):
        return
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        file.writelines([text] * copies)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    english = (folder / "english.txt").read_bytes()
    write_copies(folder / "dask-english.txt", english, 80)
    for number in range(4):
        write_copies(folder / f"dask-documents/{number}.txt", english, 1)
