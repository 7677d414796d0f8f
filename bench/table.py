"""Turns one [[table]] of a suite into measured rows of Markdown."""

import math
import statistics
from dataclasses import dataclass, field
from typing import Any

from measure import Result, measure

# A rate is work / figure / scale; an amount is figure / scale.
RATES = {"GB/s": 1e9, "MB/s": 1e6, "M/s": 1e6}
AMOUNTS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9, "MB": 1e6, "": 1.0}
AT_AVX2 = "Sennit, AVX2"


@dataclass
class Session:
    """What the tables of one run share."""

    variables: dict[str, str]
    rounds: int
    # Whether the CPU has a level above AVX2, and the suite is to show that level too.
    with_avx2: bool = False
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
        return "skipped" if result.status == "missing" else result.status
    if figure is None:
        return ""
    return number(result.figures["work"] / figure / RATES[unit] if unit in RATES else figure / AMOUNTS[unit])


@dataclass
class Ratio:
    """The best rival's figure over ours: above 1, we win."""

    value: float
    rival: str = ""
    is_lower_bound: bool = False

    def __str__(self) -> str:
        return f"{'over ' * self.is_lower_bound}{number(self.value)}x"


def contenders(table: dict[str, Any], session: Session) -> dict[str, str]:
    (ours, command), *rivals = table["contenders"].items()
    at_avx2 = [(AT_AVX2, f"env SENNIT_SIMD=avx2 {command}")]
    return dict([(ours, command), *at_avx2 * (session.with_avx2 and not table.get("baseline")), *rivals])


def ratio_of(
    ours: str, table: dict[str, Any], row: dict[str, Any], results: dict[str, Result]
) -> Ratio | None:
    figure = table.get("figure", "seconds")
    against = row.get("against", table.get("against", list(table["contenders"])[1:]))
    figures = {name: result.figures[figure] for name, result in results.items() if figure in result.figures}
    rivals = [name for name in against if name in figures]
    if not rivals or results[ours].status != "ok":
        return None
    best = min(rivals, key=figures.__getitem__)
    return Ratio(figures[best] / figures[ours], best, results[best].status == "timeout")


def measure_row(table: dict[str, Any], row: dict[str, Any], session: Session) -> dict[str, Result]:
    commands = {
        name: template.format(**session.variables, **row).format(**session.variables)
        for name, template in contenders(table, session).items()
        if name not in row.get("without", [])
    }
    # A ratio needs figures that were taken in turn, so only a whole row is reused.
    key = tuple(commands.values())
    if key not in session.results:
        session.results[key] = measure(
            list(key),
            table.get("whole_process", False),
            table.get("timeout", 300),
            row.get("rounds", table.get("rounds", session.rounds)),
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


def verdict(ratio: Ratio | None, target: float | None) -> str:
    if ratio is None or target is None:
        return ""
    return f" target {target:g}x{' (missed)' * (ratio.value < target)}"


def run_table(table: dict[str, Any], rows: list[dict[str, Any]], session: Session) -> list[str]:
    """Prints each line as it is measured, with its target. The lines that it returns have none."""
    names = list(contenders(table, session))
    ours = [name for name in names if name in (names[0], AT_AVX2)]
    has_rivals = len(names) > len(ours)
    lines: list[str] = []

    def add(name: str, cells: list[str], ratios: list[str], remark: str = "") -> None:
        lines.append("| " + " | ".join([name, *cells, *ratios * has_rivals]) + " |")
        print(lines[-1] + remark, flush=True)

    headings = ["Ratio", "AVX2 ratio"][: len(ours)]
    add(table["unit"], names, [*headings, "Baseline" if table.get("baseline") else "Peer"])
    add("---", ["---:"] * len(names), [*["---:"] * len(ours), "---"])
    values = []
    with_other_rounds = []
    for row in rows:
        results = measure_row(table, row, session)
        ratios = [ratio_of(name, table, row, results) for name in ours]
        values += [ratios[0].value] if ratios[0] else []
        add(
            row["name"],
            [cell(table, results.get(name)) for name in names],
            [*(str(ratio or "") for ratio in ratios), ratios[0].rival if ratios[0] else ""],
            verdict(ratios[0], row.get("target", table.get("target"))),
        )
        if (rounds := results[names[0]].rounds) != session.rounds:
            with_other_rounds.append(f"{rounds} for {row['name']}")
    if "mean_target" in table and values:
        mean = Ratio(statistics.geometric_mean(values))
        print(f"Geometric mean {mean},{verdict(mean, table['mean_target'])}")
    return lines + ["", f"Rounds: {'; '.join(with_other_rounds)}."] * bool(with_other_rounds)
