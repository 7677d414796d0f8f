"""Turns one [[table]] of a suite into measured rows of Markdown."""

import math
import statistics
from dataclasses import dataclass, field
from typing import Any

from measure import Result, measure

# A rate is work / figure / scale; an amount is figure / scale.
RATES = {"GB/s": 1e9, "MB/s": 1e6, "M/s": 1e6}
AMOUNTS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9, "MB": 1e6, "": 1.0}


@dataclass
class Session:
    """What the tables of one run share."""

    variables: dict[str, str]
    rounds: int
    patience: float
    results: dict[tuple[str, ...], list[Result]] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    skipped: set[str] = field(default_factory=set)


def number(value: float) -> str:
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def cell(table: dict[str, Any], result: Result | None) -> str:
    if result is None:
        return ""
    figure, unit = result.figures.get(table.get("figure", "seconds")), table["unit"]
    if result.status == "timeout":
        return f"over {table.get('timeout', 300)} s"
    if result.status != "ok":
        return {"missing": "skipped", "failed": "failed"}[result.status]
    if figure is None:
        return ""
    return number(result.figures["work"] / figure / RATES[unit] if unit in RATES else figure / AMOUNTS[unit])


def ratio_to_best_peer(
    table: dict[str, Any], row: dict[str, Any], results: dict[str, Result]
) -> tuple[float, bool]:
    """The best peer's figure over ours (0 if there is none), and whether that is only a lower bound."""
    figure = table.get("figure", "seconds")
    ours, *peers = table["contenders"]
    against = row.get("against", table.get("against", peers))
    rivals = [results[name] for name in against if name in results and figure in results[name].figures]
    if not rivals or results[ours].status != "ok":
        return 0, False
    best = min(rivals, key=lambda result: result.figures[figure])
    return best.figures[figure] / results[ours].figures[figure], best.status == "timeout"


def measure_row(table: dict[str, Any], row: dict[str, Any], session: Session) -> dict[str, Result]:
    commands = {
        name: template.format(**session.variables, **row).format(**session.variables)
        for name, template in table["contenders"].items()
        if name not in row.get("without", [])
    }
    # A ratio needs figures that were taken in turn, so only a whole row is reused.
    key = tuple(commands.values())
    if key not in session.results:
        session.results[key] = measure(
            list(key),
            table.get("whole_process", False),
            table.get("timeout", 300),
            session.rounds,
            session.patience,
        )
    results = dict(zip(commands, session.results[key], strict=True))

    ours = next(iter(table["contenders"]))
    place = f"{table['title']}, {row['name']}"
    if results[ours].status != "ok":
        session.faults.append(f"{place}: {ours}: {results[ours].status}")
    inexact = row.get("inexact", table.get("inexact", []))
    for name, result in results.items():
        if result.status == "missing":
            session.skipped.add(name)
        elif result.status == "ok" and name not in inexact and result.answer != results[ours].answer:
            session.faults.append(f"{place}: {name} answers {result.answer}, {ours} {results[ours].answer}")
    return results


def run_table(table: dict[str, Any], rows: list[dict[str, Any]], session: Session) -> list[str]:
    lines: list[str] = []

    def add(*cells: str) -> None:
        lines.append("| " + " | ".join(cells) + " |")
        print(lines[-1], flush=True)

    def verdict(ratio: float, target: float | None, bound: bool = False) -> tuple[str, str]:
        shown = f"{'over ' * bound}{number(ratio)}x" if ratio else ""
        return shown, "" if target is None else f"{target:g}x{' (missed)' * (0 < ratio < target)}"

    names = list(table["contenders"])
    add(table["unit"], *names, "Ratio", "Target")
    add("---", *["---:"] * (len(names) + 2))
    ratios = []
    for row in rows:
        results = measure_row(table, row, session)
        ratio, bound = ratio_to_best_peer(table, row, results)
        ratios += [ratio] if ratio else []
        cells = [cell(table, results.get(name)) for name in names]
        add(row["name"], *cells, *verdict(ratio, row.get("target", table.get("target")), bound))
    if "mean_target" in table and ratios:
        mean = statistics.geometric_mean(ratios)
        add("Geometric mean", *[""] * len(names), *verdict(mean, table["mean_target"]))
    return lines
