"""Makes `import sennit` find the build under test, in child processes too."""

import os
import signal
import sys
import time
from pathlib import Path

import pytest

PACKAGES = Path(__file__).resolve().parents[2] / os.environ.get("SENNIT_BUILD", "build/release") / "python"
sys.path.insert(0, str(PACKAGES))
os.environ["PYTHONPATH"] = str(PACKAGES)


@pytest.fixture
def assert_interruptible():
    """Checks that a signal stops `call`, which must otherwise take several seconds of CPU time."""

    def check(call):
        previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
        start = time.process_time()
        try:
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 0.02)
                call()
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
        assert time.process_time() - start < 1

    return check
