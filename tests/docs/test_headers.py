import re
from pathlib import Path

HEADERS = Path(__file__).resolve().parents[2] / "include/sennit"


def test_the_umbrella_header_includes_every_other():
    included = re.findall(r'#include "sennit/(.*)"', (HEADERS / "sennit.hpp").read_text())
    assert {*included, "sennit.hpp"} == {path.name for path in HEADERS.iterdir()}
