#!/usr/bin/env python3
"""Checks that every #include in include, src, cli and python points down: see docs/architecture.md."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Lowest first, each with its public headers. A folder may include the public headers of those before it,
# and the private ones of the foundations before it.
FOUNDATIONS = {
    "os": "error",
    "simd": "version algorithm line_end load_options statistics unit",
    "threads": "cancel",
    "unicode": "unicode",
    "shared": "sequence string_column",
    "storage": "",
    "pass_join": "",
}
CAPABILITIES = {
    "structure": "hashing palindromes periods windows",
    "search": "finder explain",
    "matcher": "matcher automaton",
    "distance": "distance distance_batch similarity_join",
    "approximate": "amplicon approximate motif wildcard",
    "dictionary": "dictionary fuzzy_join trie",
    "suffix": "suffix_array suffix_automaton suffix_tree",
    "index": "index",
    "alignment": "aligner",
}
LIBRARY = FOUNDATIONS | CAPABILITIES
OWNERS = {f"sennit/{name}.hpp": folder for folder, names in LIBRARY.items() for name in names.split()}
# A folder of a face may include those of a lower rank. Any other folder is above them all.
RANKS = {"cli": ["frame", "input", "patterns", "explain", "find", "motif"], "python": ["frame"]}
EXCEPTIONS = {("cli/frame/main.cpp", "manual")}
SYSTEM = re.compile(r"sys/.*|(unistd|fcntl|dirent|poll|fnmatch|dlfcn|signal)\.h|csignal")


def fault(path: str, header: str, quoted: bool) -> str | None:
    """Why the file at `path` may not include `header`, if so."""
    top, folder = path.split("/")[:2]
    if not quoted:
        return "only src/os calls the system" if SYSTEM.fullmatch(header) and folder != "os" else None
    target = header.split("/")[0]
    if top in RANKS:
        if target in ("sennit", folder) or (path, target) in EXCEPTIONS:
            return None
        if not (ROOT / top / header).exists():
            return None if target == "os" else "a face uses the library's public headers, and src/os"
        lower = RANKS[top][: RANKS[top].index(folder)] if folder in RANKS[top] else RANKS[top]
        return None if target in lower else f"{top}/{target} is not below it"
    if top == "include":
        if target != "sennit":
            return "a public header includes only public ones"
        folder = OWNERS.get(path.removeprefix("include/"), "")
    if target == "sennit":
        target = OWNERS.get(header, "")
    elif target in CAPABILITIES and target != folder:
        return f"that is private to src/{target}"
    if path in ("include/sennit/sennit.hpp", "src/version.cpp"):
        return None
    if folder not in LIBRARY or target not in LIBRARY:
        return "give the new folder or header its place in scripts/check_layers.py"
    return None if list(LIBRARY).index(target) <= list(LIBRARY).index(folder) else f"src/{target} is above it"


def main() -> int:
    faults = []
    for file in sorted(file for top in ("include", "src", *RANKS) for file in (ROOT / top).rglob("*.[ch]pp")):
        path = file.relative_to(ROOT).as_posix()
        text = file.read_text(encoding="utf-8")
        for quote, header in re.findall(
            r'^#(?:include|define SENNIT_KERNEL) ([<"])(.*?)[>"]', text, re.MULTILINE
        ):
            if why := fault(path, header, quote == '"'):
                faults.append(f"{path} includes {header}: {why}")
        if re.fullmatch(r"src/.*\.hpp", path) and re.search(
            r"^namespace sennit(?!::detail)", text, re.MULTILINE
        ):
            faults.append(f"{path}: a private header declares names only under sennit::detail")
    sys.stderr.writelines(f"{line}\n" for line in faults)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
