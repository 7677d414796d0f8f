"""Brings the figures that other pages quote up to date with the pages in docs/benchmarks.

A quotation is a link to such a page whose title names a table, a row, and a column unless it is the first:
[47.0 GB/s](benchmarks/finder.md "The classic algorithms / DNA in cache, 16 / kmp")
"""

import re
from pathlib import Path

from published import ROOT, read_rows

QUOTATION = re.compile(r'\[[^\]]*\](\((?:docs/)?benchmarks/(\w+)\.md "([^"]+)"\))')


def quoted_pages() -> dict[Path, str]:
    """Each page as it should be. Raises KeyError for a quotation that names no figure."""
    figures = {}
    for row in read_rows():
        for column, cell in row.cells.items():
            figure = f"{cell} {row.unit}".strip() if cell[-1:].isdigit() else cell
            figures[row.suite, f"{row.table} / {row.name} / {column}"] = figure
            figures.setdefault((row.suite, f"{row.table} / {row.name}"), figure)
    return {
        page: QUOTATION.sub(lambda m: f"[{figures[m[2], m[3]]}]{m[1]}", page.read_text("utf-8"))
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    }
