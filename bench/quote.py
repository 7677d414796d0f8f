"""Brings the figures that docs/algorithms.md quotes up to date with docs/benchmarks.md.

A quotation is a link to a suite whose title names a table and a row, and a column unless it is the first:
[47.0 GB/s](benchmarks.md#one-pattern "The classic algorithms / DNA in cache, 16 / kmp")
"""

import re
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
QUOTATION = re.compile(r'\[[^\]]*\](\(benchmarks\.md#([\w-]+) "([^"]+)"\))')


def read_figures(page: str) -> dict[tuple[str, str], str]:
    figures = {}
    suite = table = ""
    header: list[str] = []
    for line in page.splitlines():
        if line.startswith("## "):
            suite = re.sub(r"[^\w -]", "", line[3:].lower()).replace(" ", "-")
        elif line.startswith("### "):
            table, header = line[4:], []
        elif line.startswith("|"):
            row, *cells = (cell.strip() for cell in line[1:-1].split("|"))
            header = header or [row, *cells]
            for column, cell in zip(header[1:], cells, strict=False):
                figures[suite, f"{table} / {row} / {column}"] = f"{cell} {header[0]}".strip()
            figures[suite, f"{table} / {row}"] = f"{cells[0]} {header[0]}".strip()
    return figures


def refresh_quotations(benchmarks: Path = DOCS / "benchmarks.md") -> list[str]:
    """Returns the quotations that name no figure; those are left as they are."""
    figures = read_figures(benchmarks.read_text("utf-8"))
    page = DOCS / "algorithms.md"
    text = page.read_text("utf-8")
    fresh = QUOTATION.sub(lambda m: f"[{figures[m[2], m[3]]}]{m[1]}" if (m[2], m[3]) in figures else m[0], text)
    page.write_text(fresh, "utf-8")
    return [m[3] for m in QUOTATION.finditer(text) if (m[2], m[3]) not in figures]


if __name__ == "__main__":
    if unknown := refresh_quotations(*map(Path, sys.argv[1:2])):
        sys.exit("no such figure: " + "; ".join(unknown))
