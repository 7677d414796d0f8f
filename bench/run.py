"""Runs the suites in bench/suites, compares every answer, and prints or publishes the tables."""

import argparse
import datetime
import os
import platform
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import tomllib
from chart import CHART, chart
from published import FAMILIES, FOLDER, ROOT
from quote import quoted_pages
from summary import PAGE, summary
from table import Session, run_table
from versions import version_of
from workloads import write_workloads


def machine(level: str) -> str:
    cpuinfo = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    facts = dict(re.findall(r"^(model name|cpu family|model)\s*: (.*)$", cpuinfo, re.MULTILINE))
    cpu = (
        "{model name} (family {cpu family}, model {model})".format(**facts)
        if len(facts) == 3
        else platform.machine()
    )
    return f"Measured on {datetime.date.today()}: {cpu}, {os.cpu_count()} cores, SIMD level `{level}`."


def set_up(suite: dict[str, Any], variables: dict[str, str]) -> None:
    """Fetches peers and derives data. A step that fails leaves its peers to be skipped by name."""
    for step in suite.get("setup", []):
        command = step.format(**variables)
        if subprocess.run(command, shell=True, cwd=ROOT, stdout=sys.stderr).returncode != 0:
            print(f"setup step failed: {command}", file=sys.stderr)


def run_suite(suite: dict[str, Any], session: Session, level: str, only: str) -> str:
    """The suite's page."""
    rounds = f"Medians of {session.rounds} rounds" if session.rounds > 1 else "One round"
    method = f"{rounds}, by [this method](../benchmarks.md#method)."
    lines = [f"# {suite['title']}", "", f"{machine(level)} {method}", ""]
    if versions := [version_of(peer, Path(session.variables["peers"])) for peer in suite.get("peers", [])]:
        lines += [f"Peers, as installed: {', '.join(versions)}.", ""]
        print(lines[-2])
    lines += [suite["note"].strip(), ""] if "note" in suite else []
    for table in suite["table"]:
        rows = [row for row in table["rows"] if re.search(only, f"{table['title']}: {row['name']}")]
        if rows:
            print(f"\n{table['title']}")
            lines += [f"## {table['title']}", ""]
            lines += [table["note"].strip(), ""] if "note" in table else []
            lines += [*run_table(table, rows, session), ""]
    if session.skipped:
        lines += [f"Skipped, as not installed: {', '.join(sorted(session.skipped))}.", ""]
        print(lines[-2])
    return "\n".join(lines)


def refresh_quotations() -> None:
    PAGE.write_text(summary(), "utf-8")
    CHART.write_text(chart(), "utf-8")
    for page, text in quoted_pages().items():
        page.write_text(text, "utf-8")


def main() -> int:
    known = sorted(path.stem for path in (ROOT / "bench/suites").glob("*.toml"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"default: {' '.join(known)}")
    parser.add_argument("--build", type=Path, default=ROOT / "build/release")
    parser.add_argument(
        "--cache", type=Path, default=os.environ.get("SENNIT_BENCH_CACHE", ROOT / "build/bench")
    )
    parser.add_argument("--rounds", type=int, help="default: the suite's, or 3")
    parser.add_argument("--no-setup", action="store_true", help="use the peers and data that are there")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--only", default="", metavar="REGEX", help="rows whose 'table: row' matches")
    choice.add_argument("--publish", action="store_true", help="write the tables into docs/benchmarks")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(known):
        parser.error(f"no such suite: {' '.join(sorted(unknown))}")

    build, data, peers = (
        options.build.resolve(),
        options.cache.resolve() / "data",
        options.cache.resolve() / "peers",
    )
    variables = {"root": ROOT, "build": build, "data": data, "peers": peers, "python": sys.executable}
    peers.mkdir(parents=True, exist_ok=True)
    if not (data / "complete").exists():
        write_workloads(data)

    level = subprocess.check_output([build / "bench/level"], text=True).strip()
    in_families = {suite for family in FAMILIES.values() for suite in family["tables"]}
    faults = []
    for name in options.suites or known:
        suite = tomllib.loads((ROOT / f"bench/suites/{name}.toml").read_text())
        session = Session(
            {key: str(value) for key, value in variables.items()},
            options.rounds or suite.get("rounds", 3),
            with_avx2=level == "avx512" and name in in_families,
        )
        if not options.no_setup:
            set_up(suite, session.variables)
        page = run_suite(suite, session, level, options.only)
        faults += session.faults
        if options.publish and not session.faults:
            (FOLDER / f"{name}.md").write_text(page, "utf-8")
    for fault in faults:
        print(f"FAULT: {fault}", file=sys.stderr)
    if options.publish:
        refresh_quotations()
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
