"""Brings the figures that other pages quote up to date with docs/benchmarks.md.

A quotation is a link to a suite whose title names a table and a row, and a column unless it is the first:
[47.0 GB/s](benchmarks.md#one-pattern "The classic algorithms / DNA in cache, 16 / kmp")
"""

import re
from pathlib import Path

from published import ROOT, read_rows

QUOTATION = re.compile(r'\[[^\]]*\](\((?:docs/)?benchmarks\.md#([\w-]+) "([^"]+)"\))')


def quoted_pages() -> dict[Path, str]:
    """Each page as it should be. Raises KeyError for a quotation that names no figure."""
    figures = {}
    for (suite, name), row in read_rows().items():
        for column, cell in row.cells.items():
            figure = f"{cell} {row.unit}".strip() if cell[-1:].isdigit() else cell
            figures[suite, f"{name} / {column}"] = figure
            figures.setdefault((suite, name), figure)
    return {
        page: QUOTATION.sub(lambda m: f"[{figures[m[2], m[3]]}]{m[1]}", page.read_text("utf-8"))
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    }
