"""Draws the README's chart: for each family, its geometric mean on a line from its worst row to its best."""

import math
from html import escape

from published import ROOT, Family, read_families

CHART = ROOT / "docs/pictures/speed.svg"
WIDTH, TOP, STEP = 900, 82, 34
LABELS_END, PLOT_START, PLOT_END = 330, 385, 845  # In pixels. The margins hold the ratios at a line's ends.
WIN, LOSS, NO_PEER, FAINT = "#2a7ab0", "#c8553d", "#8a8a8a", "#666"


class Scale:
    """Logarithmic, and wide enough for every row and for parity."""

    def __init__(self, families: list[Family]) -> None:
        ratios = [1.0, *(row.ratio() for family in families for row in family.rows)]
        self.low, self.high = math.log10(min(ratios)), math.log10(max(ratios))

    def __call__(self, ratio: float) -> int:
        share = (math.log10(ratio) - self.low) / (self.high - self.low)
        return round(PLOT_START + share * (PLOT_END - PLOT_START))

    def ticks(self) -> list[float]:
        return [10.0**power for power in range(math.ceil(self.low), math.floor(self.high) + 1)]


def times(ratio: float) -> str:
    return f"{ratio:,.{2 if ratio < 1 else 1 if ratio < 10 else 0}f}×"


def text(x: int, y: int, anchor: str, words: str, style: str = f'font-size="11" fill="{FAINT}"') -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" {style}>{escape(words)}</text>'


def draw(family: Family, y: int, x_of: Scale) -> list[str]:
    worst, mean, best = family.rows[0].ratio(), family.mean(), family.rows[-1].ratio()
    colour = WIN if family.is_against_peers else NO_PEER
    against = f"against {family.against}" + ": not a peer" * (not family.is_against_peers)
    loss = f'<path d="M{x_of(worst)} {y}H{x_of(min(best, 1))}" stroke="{LOSS}" stroke-width="3"/>'
    return [
        text(LABELS_END, y - 2, "end", family.job, 'font-size="13"'),
        text(LABELS_END, y + 11, "end", against),
        f'<path d="M{x_of(worst)} {y}H{x_of(best)}" stroke="{colour}" stroke-width="3"/>',
        *[loss] * (worst < 1),
        f'<circle cx="{x_of(mean)}" cy="{y}" r="5" fill="{LOSS if mean < 1 else colour}"/>',
        text(x_of(worst) - 8, y + 4, "end", times(worst)),
        text(x_of(mean), y - 8, "middle", times(mean), 'font-size="12" font-weight="bold"'),
        text(x_of(best) + 8, y + 4, "start", times(best)),
    ]


def chart() -> str:
    families = read_families()
    x_of = Scale(families)
    bottom = TOP + STEP * len(families)
    title = "Sennit's speed as a multiple of the fastest rival's in each row"
    legend = "A dot is the geometric mean of all rows, on a line from the worst to the best. Red is a loss."
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}" '
        'font-family="sans-serif" fill="#222">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        text(16, 24, "start", title, 'font-size="15" font-weight="bold"'),
        text(16, 42, "start", legend),
    ]
    for tick in x_of.ticks():
        lines += [
            f'<path d="M{x_of(tick)} {TOP - 8}V{bottom}" stroke="{"#222" if tick == 1 else "#e4e4e4"}"/>',
            text(x_of(tick), TOP - 14, "middle", f"{tick:,g}×"),
        ]
    for i, family in enumerate(families):
        lines += draw(family, TOP + STEP * i + STEP // 2, x_of)
    return "\n".join([*lines, "</svg>", ""])
