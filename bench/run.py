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
from published import PAGE, ROOT
from quote import quoted_pages
from table import Session, run_table
from workloads import write_workloads


def machine(build: Path) -> str:
    cpuinfo = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    facts = dict(re.findall(r"^(model name|cpu family|model)\s*: (.*)$", cpuinfo, re.MULTILINE))
    cpu = (
        "{model name} (family {cpu family}, model {model})".format(**facts)
        if len(facts) == 3
        else platform.machine()
    )
    level = subprocess.check_output([build / "bench/level"], text=True).strip()
    return f"Measured on {datetime.date.today()}: {cpu}, {os.cpu_count()} cores, SIMD level `{level}`."


def set_up(suite: dict[str, Any], variables: dict[str, str]) -> None:
    """Fetches peers and derives data. A step that fails leaves its peers to be skipped by name."""
    for step in suite.get("setup", []):
        command = step.format(**variables)
        if subprocess.run(command, shell=True, cwd=ROOT, stdout=sys.stderr).returncode != 0:
            print(f"setup step failed: {command}", file=sys.stderr)


def run_suite(suite: dict[str, Any], session: Session, only: str) -> str:
    lines = [f"## {suite['title']}", "", machine(Path(session.variables["build"])), ""]
    lines += [suite["note"].strip(), ""] if "note" in suite else []
    for table in suite["table"]:
        rows = [row for row in table["rows"] if re.search(only, f"{table['title']}: {row['name']}")]
        if rows:
            print(f"\n{table['title']}")
            lines += [f"### {table['title']}", ""]
            lines += [table["note"].strip(), ""] if "note" in table else []
            lines += [*run_table(table, rows, session), ""]
    if session.skipped:
        lines += [f"Skipped, as not installed: {', '.join(sorted(session.skipped))}.", ""]
        print(lines[-2])
    return "\n".join(lines)


def publish(name: str, section: str) -> None:
    """Replaces the suite's section of the page, or adds it."""
    marked = f"<!-- {name} -->\n{section}<!-- end of {name} -->\n"
    page = PAGE.read_text()
    page, replaced = re.subn(
        f"<!-- {name} -->\n.*<!-- end of {name} -->\n", lambda _: marked, page, flags=re.DOTALL
    )
    PAGE.write_text(page if replaced else f"{page}\n{marked}")


def refresh_quotations() -> None:
    for page, text in quoted_pages().items():
        page.write_text(text, "utf-8")
    CHART.write_text(chart(), "utf-8")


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
    choice.add_argument("--publish", action="store_true", help=f"write the tables into {PAGE.name}")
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

    faults = []
    for name in options.suites or known:
        suite = tomllib.loads((ROOT / f"bench/suites/{name}.toml").read_text())
        session = Session(
            {key: str(value) for key, value in variables.items()},
            options.rounds or suite.get("rounds", 3),
            suite.get("patience", 2),
        )
        if not options.no_setup:
            set_up(suite, session.variables)
        section = run_suite(suite, session, options.only)
        faults += session.faults
        if options.publish and not session.faults:
            publish(name, section)
    for fault in faults:
        print(f"FAULT: {fault}", file=sys.stderr)
    if options.publish:
        refresh_quotations()
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
