"""The benchmark's method, on contenders that only say how long they took."""

import importlib
import sys
from pathlib import Path

import pytest

pytest.importorskip("tomllib")
ROOT = Path(__file__).resolve().parents[2]

# Prints the next of its times in each round, and twice that when the level is forced.
CONTENDER = """
import json, os, sys
name, answer, *times = sys.argv[1:]
forced = "SENNIT_SIMD" in os.environ
with open("turns", "a+") as log:
    log.seek(0)
    turn = log.read().split().count(name + "-forced" * forced)
    print(name + "-forced" * forced, file=log)
print(json.dumps({"answer": answer, "seconds": float(times[turn]) * (1 + forced)}))
"""


@pytest.fixture
def bench(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(ROOT / "bench")
    monkeypatch.delenv("SENNIT_SIMD", raising=False)
    monkeypatch.chdir(tmp_path)
    Path("contender.py").write_text(CONTENDER)
    return importlib.import_module


def measured(bench, contenders, with_avx2=False, **keys):
    session = bench("table").Session({}, rounds=3, with_avx2=with_avx2)
    commands = {name: f"{sys.executable} -S contender.py {name} {rest}" for name, rest in contenders.items()}
    table = {"title": "Table", "unit": "s", "contenders": commands, **keys}
    return bench("table").run_table(table, [{"name": "row", "target": 9}], session), session.faults


def test_all_get_the_same_rounds_and_their_medians(bench):
    lines, faults = measured(bench, {"Sennit": "7 1 2 9", "slow": "7 900 800 700", "fast": "7 5 3 1"})
    assert lines[0] == "| s | Sennit | slow | fast | Ratio | Peer |"
    assert (lines[2:], faults) == (["| row | 2.00 | 800 | 3.00 | 1.50x | fast |"], [])
    assert Path("turns").read_text().split() == ["Sennit", "slow", "fast"] * 3


def test_another_answer_is_a_fault(bench):
    _, faults = measured(bench, {"Sennit": "7 1 1 1", "peer": "8 1 1 1"})
    assert faults == ["Table, row: peer answers 8, Sennit 7"]


def test_fewer_rounds_and_baselines_are_named(bench):
    lines, _ = measured(bench, {"Sennit": "7 2", "loop": "7 1"}, with_avx2=True, rounds=1, baseline=True)
    assert lines[0] == "| s | Sennit | loop | Ratio | Baseline |"
    assert lines[2:] == ["| row | 2.00 | 1.00 | 0.500x | loop |", "", "Rounds: 1 for row."]


def test_the_summary_has_the_mean_the_avx2_level_and_the_losses(bench, monkeypatch, tmp_path):
    lines, _ = measured(bench, {"Sennit": "7 1 1 1", "peer": "7 8 8 8"}, with_avx2=True)
    assert lines[2] == "| row | 1.00 | 2.00 | 8.00 | 8.00x | 4.00x | peer |"
    lost = "| lost | 2.00 | 4.00 | 1.00 | 0.500x | 0.250x | peer |"
    Path("suite.md").write_text("\n".join(["# Suite", "## Table", *lines, lost]))
    published, summary = bench("published"), bench("summary")
    for module in (published, summary):
        monkeypatch.setattr(module, "FOLDER", tmp_path)
    monkeypatch.setattr(published, "FAMILIES", {"Job": {"against": "peer", "tables": {"suite": ["Table"]}}})
    link = "(benchmarks/suite.md#table)"
    assert summary.families_table(published.read_families()).splitlines()[2] == (
        f"| Job | peer | 2 | [0.500x]{link} | **2.00x** | [8.00x]{link} | 1.00x |"
    )
    assert summary.losses_table(published.read_rows()).splitlines()[2:] == [
        f"| [Suite: Table]{link} | 1 of 2 | lost | 0.500x | peer |"
    ]
