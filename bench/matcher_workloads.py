"""Lists of other shapes than words-N: mixed lengths, shared stretches, other scripts.

usage: matcher_workloads.py FOLDER
"""

import random
import re
import sys
from pathlib import Path

from workloads import write_lines


def write_lists(folder: Path) -> None:
    rng = random.Random(1)

    def words_of(name: str, shape: str) -> list[bytes]:
        text = (folder / name).read_bytes()[:8_000_000].decode(errors="replace")
        return [word.encode() for word in sorted(set(re.findall(shape, text)))]

    phrases = words_of("english.txt", r"\b[A-Za-z]+(?: [a-z]+){2,7}\b")
    paths = {b"/api/v2/items/%d status=200" % rng.randrange(10**7) for _ in range(10_000)}
    lists = {
        "any-words-10000": rng.sample((folder / "words-all.txt").read_bytes().split(), 10_000),
        "phrases-10000": rng.sample(phrases, 10_000),
        "russian-words-1000": rng.sample(words_of("russian.txt", "[а-я]{6,}"), 1000),
        "chinese-words-1000": rng.sample(words_of("chinese.txt", "[\u4e00-\u9fff]{2,4}"), 1000),
        "paths-10000": sorted(paths),
        "hashes-and-a-short-one": [*(folder / "hashes-10000.txt").read_bytes().split(), b"zq"],
    }
    for name, patterns in lists.items():
        write_lines(folder / f"matcher-{name}.txt", patterns)


if __name__ == "__main__":
    write_lists(Path(sys.argv[1]))
