"""Asks what is installed for the version of each peer."""

import importlib.metadata
import subprocess
import sys
from pathlib import Path

import tomllib


def of_debian_package(name: str) -> str:
    query = ["dpkg-query", "--show", "--showformat=${source:Upstream-Version}\n", name]
    return subprocess.run(query, capture_output=True, text=True).stdout.partition("\n")[0]


def of_python_package(name: str, path: list[str]) -> str:
    return next((found.version for found in importlib.metadata.distributions(name=name, path=path)), "")


def of_crate(name: str, lock: Path) -> str:
    packages = tomllib.loads(lock.read_text())["package"] if lock.exists() else []
    return next((str(package["version"]) for package in packages if package["name"] == name), "")


def of_program(name: str, listing: Path) -> str:
    installed = tomllib.loads(listing.read_text())["v1"] if listing.exists() else {}
    return next((str(entry.split()[1]) for entry in installed if entry.split()[0] == name), "")


def version_of(peer: str, peers: Path) -> str:
    """`peer` is "debian NAME", "pip NAME [FOLDER]", "crate NAME RUNNER" or "cargo NAME"."""
    match peer.split():
        case ["debian", name]:
            version, source = of_debian_package(name), "Debian"
        case ["pip", name, *folders]:
            path = [str(peers / folder) for folder in folders] or sys.path
            version, source = of_python_package(name, path), "PyPI"
        case ["crate", name, runner]:
            version, source = of_crate(name, peers / f"bin/{runner}.lock"), "crate"
        case ["cargo", name]:
            version, source = of_program(name, peers / ".crates.toml"), "crate"
        case _:
            raise ValueError(f"not a peer: {peer}")
    return f"{name} {version} ({source})" if version else f"no {name}"
