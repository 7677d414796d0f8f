"""What every folder of Python tests shares: the build under test, named by SENNIT_BUILD."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def build():
    return (ROOT / os.environ.get("SENNIT_BUILD", "build/release")).resolve()
