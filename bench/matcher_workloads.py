"""Lists of other shapes than words-N: mixed lengths, shared stretches, other scripts.

usage: matcher_workloads.py FOLDER
"""

import random
import re
import sys
from pathlib import Path

from workloads import write_lines


def write_web_workloads(folder: Path, rng: random.Random) -> None:
    """A proxy's log, and block lists of its shape. One line in a hundred holds an entry of each list."""
    words = (folder / "words-all.txt").read_bytes().lower().split()
    common = [b"api", b"static", b"images", b"news", b"login", b"v1", b"en", b"search", b"wp-content"]
    endings = [b"com"] * 8 + [b"org", b"net", b"de", b"io", b"co.uk", b"ru", b"info"]

    def domain() -> bytes:
        name = rng.choice([b"", b"-"]).join(rng.choices(words, k=rng.choice([1, 1, 2])))
        return name + b"." + rng.choice(endings)

    def url(host: bytes) -> bytes:
        path = [rng.choice(common if rng.random() < 0.5 else words) for _ in range(rng.randint(1, 6))]
        last = rng.choice([b"", b".html", b".php?id=%d" % rng.randrange(10**5), b"/index.html"])
        return rng.choice([b"https://www.", b"https://", b"http://"]) + b"/".join([host, *path]) + last

    domains = sorted({domain() for _ in range(100_000)})
    urls = sorted({url(domain()) for _ in range(100_000)})
    allowed = sorted({domain() for _ in range(20_000)}.difference(domains))

    def line() -> bytes:
        luck = rng.random()
        visit = rng.choice(urls) if luck < 0.01 else url(rng.choice(domains if luck < 0.02 else allowed))
        return b"%d 10.0.%d.%d GET %s 200" % (rng.randrange(2**31), *rng.randbytes(2), visit)

    write_lines(folder / "matcher-domains-100000.txt", domains)
    write_lines(folder / "matcher-urls-100000.txt", urls)
    write_lines(folder / "matcher-proxy.txt", (line() for _ in range(200_000)))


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
        "names-30": rng.sample(words_of("code.txt", r"\b[A-Za-z_]\w{3,}"), 30),
        "names-10000": rng.sample(words_of("code.txt", r"\b[A-Za-z_]\w{3,}"), 10_000),
        "chinese-words-10": rng.sample(words_of("chinese.txt", "[\u4e00-\u9fff]{2,4}"), 10),
    }
    for name, patterns in lists.items():
        write_lines(folder / f"matcher-{name}.txt", patterns)
    write_web_workloads(folder, rng)


def write_beginnings(folder: Path) -> None:
    """The slowest peers take seconds over a whole text, and minutes to prepare a million hashes."""
    for name in ("english", "dna", "log"):
        (folder / f"matcher-{name}.txt").write_bytes((folder / f"{name}.txt").read_bytes()[:20_000_000])
    write_lines(
        folder / "matcher-hashes-100000.txt", (folder / "hashes-1000000.txt").read_bytes().split()[:100_000]
    )


if __name__ == "__main__":
    write_lists(Path(sys.argv[1]))
    write_beginnings(Path(sys.argv[1]))
