"""The pages quote the benchmark's current figures, and their links lead somewhere."""

import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "bench/README.md", ROOT / "fuzz/README.md"]


@pytest.fixture
def bench_module(monkeypatch):
    pytest.importorskip("tomllib")
    monkeypatch.syspath_prepend(ROOT / "bench")
    return importlib.import_module


def test_quoted_figures_are_current(bench_module):
    for page, text in bench_module("quote").quoted_pages().items():
        assert page.read_text("utf-8") == text, page


def test_the_chart_and_the_summary_are_current(bench_module):
    chart, summary = bench_module("chart"), bench_module("summary")
    assert summary.PAGE.read_text("utf-8") == summary.summary()
    assert chart.CHART.read_text("utf-8") == chart.chart()


def prose(page):
    return re.sub(r"^```.*?^```$", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    titles = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https:)([^)# ]*)(?:#([^) ]*))?[) ]", prose(page)):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            assert not anchor or anchor in anchors(target), (page, path, anchor)
