"""Writes the tables of docs/benchmarks.md from the pages in docs/benchmarks. The rest is prose."""

import re

from published import FOLDER, ROOT, Family, Row, read_families, read_rows
from table import Ratio

PAGE = ROOT / "docs/benchmarks.md"


def markdown(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [header, ["---"] * len(header), *rows])


def linked_ratio(row: Row) -> str:
    return f"[{row.cells['Ratio']}]({row.link()})"


def families_table(families: list[Family]) -> str:
    has_avx2 = [all("AVX2 ratio" in row.cells for row in family.rows) for family in families]
    rows = [
        [
            family.job,
            family.against + " (not a peer)" * (not family.is_against_peers),
            str(len(family.rows)),
            linked_ratio(family.rows[0]),
            f"**{Ratio(family.mean())}**",
            linked_ratio(family.rows[-1]),
            *[str(Ratio(family.mean("AVX2 ratio"))) if at_avx2 else ""] * any(has_avx2),
        ]
        for family, at_avx2 in zip(families, has_avx2, strict=True)
    ]
    return markdown(
        ["Job", "Against", "Rows", "Worst", "Mean", "Best", *["Mean at AVX2"] * any(has_avx2)], rows
    )


def title_of(suite: str) -> str:
    return (FOLDER / f"{suite}.md").read_text("utf-8").partition("\n")[0].removeprefix("# ")


def losses_table(rows: list[Row]) -> str:
    """A line for each table in which a peer wins a row, the largest loss first."""
    tables: dict[str, list[Row]] = {}
    for row in sorted((row for row in rows if row.cells.get("Peer")), key=Row.ratio):
        tables.setdefault(row.link(), []).append(row)
    lines = [
        [
            f"[{title_of(worst.suite)}: {worst.table}]({link})",
            f"{sum(row.ratio() < 1 for row in own)} of {len(own)}",
            worst.name,
            worst.cells["Ratio"],
            worst.cells["Peer"],
        ]
        for link, own in tables.items()
        if (worst := own[0]).ratio() < 1
    ]
    return markdown(["Table", "Rows lost", "The worst", "Ratio", "To"], lines)


def summary() -> str:
    """The page as it should be."""
    suites = sorted((page.stem for page in FOLDER.glob("*.md")), key=title_of)
    parts = {
        "families": families_table(read_families()),
        "losses": losses_table(read_rows()),
        "pages": ",\n".join(f"[{title_of(suite)}](benchmarks/{suite}.md)" for suite in suites) + ".\n",
    }
    return re.sub(
        r"(<!-- (\w+) -->\n).*?(<!-- end -->)",
        lambda marked: f"{marked[1]}\n{parts[marked[2]]}\n{marked[3]}",
        PAGE.read_text("utf-8"),
        flags=re.DOTALL,
    )
