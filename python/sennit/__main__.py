"""`python -m sennit` runs the sennit command, whether or not its folder is on the PATH."""

import importlib.metadata
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

FAILURE = 2


def places() -> Iterator[Path]:
    """Where the command that was installed or built with this package may be."""
    packages = Path(__file__).parent.parent
    if (packages.parent / "CMakeCache.txt").exists():
        yield packages.parent / "sennit"
    yield packages / "bin" / "sennit"  # After `pip install --target`, whose record is wrong.
    for distribution in importlib.metadata.distributions(name="sennit"):
        yield from (Path(str(file.locate())) for file in distribution.files or () if file.name == "sennit")


def main() -> int:
    if sys.platform == "win32":
        sys.stderr.write(
            "sennit: the command needs Linux (WSL will do) or macOS. The Python module works here.\n"
        )
        return FAILURE
    for command in filter(Path.is_file, places()):
        # Python ignores this signal, and the command would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execv(command, ["sennit", *sys.argv[1:]])
    sys.stderr.write(
        "sennit: the command is not installed with this package; install Sennit again with pip\n"
    )
    return FAILURE


if __name__ == "__main__":
    sys.exit(main())
