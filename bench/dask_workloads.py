"""Large inputs for the Dask suite, made from english.

usage: dask_workloads.py FOLDER
"""

import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

PARTS = 4
PART_SIZE = 4_000_000
ROW_SIZE = 2000


def write_copies(path: Path, text: bytes, copies: int) -> None:
    if path.exists() and path.stat().st_size == copies * len(text):
        return
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        file.writelines([text] * copies)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    english = (folder / "english.txt").read_bytes()
    write_copies(folder / "dask-english.txt", english, 20)
    for number in range(PARTS):
        write_copies(folder / f"dask-parts/{number}.txt", english[number * PART_SIZE :][:PART_SIZE], 1)
    rows = [english[at : at + ROW_SIZE] for at in range(0, PARTS * PART_SIZE, ROW_SIZE)]
    pq.write_table(
        pa.table({"text": rows}), folder / "dask-english.parquet", row_group_size=len(rows) // PARTS
    )
