"""Draws the README's chart from the rows of docs/benchmarks.md that headlines.toml names."""

import math
from html import escape

import tomllib
from published import ROOT, Row, read_rows

CHART = ROOT / "docs/pictures/speed.svg"
WIDTH, TOP, STEP = 860, 62, 24
LABELS_END, PARITY, DOUBLING = 330, 385, 40  # In pixels: a bar grows by DOUBLING when its ratio doubles.
WIN, LOSS = "#2a7ab0", "#c8553d"


def value(cell: str) -> float:
    return float(cell.removeprefix("over ").removesuffix("x").replace(",", ""))


def rival(row: Row) -> str:
    """The peer that the row's ratio is to."""
    ours, *peers = (name for name, cell in row.cells.items() if cell[-1:].isdigit())
    sign = 1 if row.unit.endswith("/s") else -1

    def misfit(peer: str) -> float:
        ratio = (value(row.cells[ours]) / value(row.cells[peer])) ** sign
        return abs(math.log(ratio / value(row.cells["Ratio"])))

    return min(peers, key=misfit)


def bar(label: str, row: Row, y: int) -> list[str]:
    ratio = value(row.cells["Ratio"])
    left, right = sorted((PARITY, PARITY + round(DOUBLING * math.log2(ratio))))
    colour = WIN if ratio >= 1 else LOSS
    return [
        f'<text x="{LABELS_END}" y="{y + 13}" text-anchor="end">{escape(label)}</text>',
        f'<rect x="{left}" y="{y}" width="{max(right - left, 1)}" height="17" fill="{colour}"/>',
        f'<text x="{right + 6}" y="{y + 13}"><tspan font-weight="bold">{ratio:.{int(ratio < 10)}f}×</tspan>'
        f'<tspan dx="6" fill="#666">{escape(rival(row))}</tspan></text>',
    ]


def chart() -> str:
    rows = read_rows()
    headlines = tomllib.loads((ROOT / "bench/headlines.toml").read_text("utf-8"))
    bottom = TOP + STEP * len(headlines)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}" '
        'font-family="sans-serif" font-size="13" fill="#222">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        '<text x="16" y="24" font-size="15" font-weight="bold">'
        "Sennit's speed as a multiple of the fastest peer's, on one core</text>",
    ]
    for doublings in range(0, 10, 2):
        x = PARITY + DOUBLING * doublings
        lines += [
            f'<path d="M{x} {TOP - 6}V{bottom}" stroke="{"#e4e4e4" if doublings else "#222"}"/>',
            f'<text x="{x}" y="{TOP - 12}" text-anchor="middle" fill="#666">{2**doublings}×</text>',
        ]
    for i, (label, (suite, name)) in enumerate(headlines.items()):
        lines += bar(label, rows[suite, name], TOP + STEP * i)
    return "\n".join([*lines, "</svg>", ""])
