"""Word lists in random order, and misspelt copies of their words.

usage: dictionary_workloads.py FOLDER
"""

import random
import re
import sys
from pathlib import Path

from workloads import write_lines


def misspell(rng: random.Random, word: str, letters: str) -> str:
    """Makes one or two errors: each an insertion, a deletion, a substitution or a swap."""
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(word))
        old, letter = word[at : at + 2], rng.choice(letters)
        word = word[:at] + rng.choice([letter + old, old[1:], letter + old[1:], old[::-1]]) + word[at + 2 :]
        word = word or letter
    return word


def write_lists(folder: Path) -> None:
    rng = random.Random(1)

    def read(name: str) -> str:
        return (folder / name).read_bytes()[:8_000_000].decode(errors="replace")

    def write(name: str, lines: list[str]) -> None:
        write_lines(folder / f"dictionary-{name}.txt", map(str.encode, lines))

    words = read("words-all.txt").split()
    phrases = set(re.findall(r"\b[a-z]+(?: [a-z]+){2,7}\b", read("english.txt")))
    lists = {
        "words-all": set(words),
        "lower": {word.lower() for word in words},
        "words-100000": set(read("words-100000.txt").split()),
        "russian": set(re.findall("[а-я]+", read("russian.txt"))),
        "phrases": set(rng.sample(sorted(phrases), 50_000)),
        "urls": {f"https://www.example.com/{word.lower()}/index.html" for word in words[::5]},
    }
    for name, distinct in lists.items():
        items = rng.sample(sorted(distinct), len(distinct))
        letters = "".join(items[:1000])
        write(name, items)
        write(f"{name}-again", rng.sample(items, len(items)))
        typos = [misspell(rng, item, letters) for item in rng.sample(items, min(len(items), 100_000))]
        write(f"{name}-typos", typos)
        write(f"{name}-queries", typos[: 100 if name == "urls" else 10_000])


if __name__ == "__main__":
    write_lists(Path(sys.argv[1]))
