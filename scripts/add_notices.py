#!/usr/bin/env python3
"""usage: add_notices.py WHEEL [FOLDER...]

Adds to a repaired wheel the licences of the libraries that it holds. Each FOLDER is a library's source or its
Homebrew prefix. For the rest of what auditwheel has bundled, they come from the system's packages.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

NOTICES = ("copyright", "COPYING*", "LICENSE*")
DEBIAN_DOCS = Path("/usr/share/doc")
RPM_LICENCES = Path("/usr/share/licenses")


def run_wheel(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "wheel", *arguments], check=True, stdout=subprocess.DEVNULL)


def package_of(library: str) -> str:
    if shutil.which("dpkg-query"):
        return subprocess.check_output(["dpkg-query", "--search", f"*/{library}"], text=True).split(":")[0]
    return subprocess.check_output(["rpm", "-qf", "--qf", "%{NAME}", f"/usr/lib64/{library}"], text=True)


def copy_notices(name: str, folders: list[Path], metadata: Path) -> None:
    notices = [file for folder in folders for pattern in NOTICES for file in folder.glob(pattern)]
    if not notices:
        sys.exit(f"add_notices.py: found no licence of {name} in {' or '.join(map(str, folders))}")
    destination = metadata / "licenses" / "bundled" / name
    destination.mkdir(parents=True, exist_ok=True)
    for notice in notices:
        shutil.copyfile(notice, destination / notice.name)


def main() -> None:
    wheel, *folders = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        run_wheel("unpack", wheel, "--dest", scratch)
        (metadata,) = Path(scratch).glob("*/*.dist-info")
        given = tuple(f"lib{folder.name.replace('-', '')}." for folder in folders)
        for file in metadata.parent.glob("sennit.libs/*"):
            library = re.sub(r"-[0-9a-f]{8}\.", ".", file.name)  # auditwheel adds a hash.
            if library.startswith(given):
                continue
            name = package_of(library)
            # A package's licence may be filed under the name of its source: xz-libs under xz.
            places = [DEBIAN_DOCS / name, RPM_LICENCES / name, RPM_LICENCES / name.removesuffix("-libs")]
            copy_notices(name, places, metadata)
        for folder in folders:
            copy_notices(folder.name, [folder], metadata)
        wheel.unlink()
        run_wheel("pack", metadata.parent, "--dest-dir", wheel.parent)


if __name__ == "__main__":
    main()
