"""Runs every line of cases/*.jsonl.

A case has a `name`, `args`, the exact `stdout` and the `exit` code. It may have `stdin`, words that
`stderr` must hold, and `files`: each is a text or [text, encoding], gzipped if its name ends in .gz.
"""

import json
from pathlib import Path

import pytest

CASES = [
    pytest.param(case, id=f"{path.stem}: {case['name']}")
    for path in sorted(Path(__file__).parent.glob("cases/*.jsonl"))
    for case in map(json.loads, path.read_bytes().splitlines())
]


@pytest.mark.parametrize("case", CASES)
def test_case(sennit, case):
    sennit.check_case(case)
