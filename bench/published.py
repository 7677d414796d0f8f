"""Reads the pages in docs/benchmarks back, for the summary, the chart and the pages that quote them."""

import re
import statistics
from dataclasses import dataclass
from pathlib import Path

import tomllib

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "docs/benchmarks"
FAMILIES = tomllib.loads((ROOT / "bench/families.toml").read_text("utf-8"))


@dataclass
class Row:
    suite: str
    table: str
    name: str
    unit: str
    cells: dict[str, str]  # By column: Sennit's first, then the rivals', Ratio, and Peer or Baseline.

    def ratio(self, column: str = "Ratio") -> float:
        """A lower bound counts as its value."""
        return float(self.cells[column].removeprefix("over ").removesuffix("x").replace(",", ""))

    def link(self) -> str:
        """To its table, from a page in docs."""
        anchor = re.sub(r"[^\w -]", "", self.table.lower()).replace(" ", "-")
        return f"benchmarks/{self.suite}.md#{anchor}"


@dataclass
class Family:
    """Every row of some tables, from the lowest ratio to the highest."""

    job: str
    against: str
    is_against_peers: bool
    rows: list[Row]

    def mean(self, column: str = "Ratio") -> float:
        return statistics.geometric_mean(row.ratio(column) for row in self.rows)


def read_rows() -> list[Row]:
    rows = []
    for page in sorted(FOLDER.glob("*.md")):
        table = ""
        header: list[str] = []
        for line in page.read_text("utf-8").splitlines():
            if line.startswith("## "):
                table, header = line[3:], []
            elif line.startswith("| ") and table and not line.startswith("| ---"):
                name, *cells = (cell.strip() for cell in line[1:-1].split("|"))
                if header:
                    rows.append(
                        Row(page.stem, table, name, header[0], dict(zip(header[1:], cells, strict=True)))
                    )
                header = header or [name, *cells]
    return rows


def read_families() -> list[Family]:
    """Raises KeyError for a table that is not published."""
    tables: dict[tuple[str, str], list[Row]] = {}
    for row in read_rows():
        if row.cells.get("Ratio"):
            tables.setdefault((row.suite, row.table), []).append(row)
    families = []
    for job, family in FAMILIES.items():
        rows = [
            row for suite, own in family["tables"].items() for table in own for row in tables[suite, table]
        ]
        is_against_peers = all("Peer" in row.cells for row in rows)
        families.append(Family(job, family["against"], is_against_peers, sorted(rows, key=Row.ratio)))
    return families
