"""The benchmark texts and pattern lists, made from Debian's packages and a seed.

usage: workloads.py FOLDER [SEED]
"""

import gzip
import random
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

SHARE = Path("/usr/share")


def write_lines(path: Path, lines: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines(line + b"\n" for line in lines)


def genomes() -> bytes:
    paths = sorted(map(str, SHARE.glob("doc/ragout/examples/*/references/*.fasta.gz")))
    if not paths:
        raise FileNotFoundError(
            "no genomes: is ragout-examples installed, with its files under /usr/share/doc?"
        )
    lines = (line for path in paths for line in gzip.decompress(Path(path).read_bytes()).splitlines())
    return b"".join(line.strip() for line in lines if line[:1] != b">").upper()


def fortunes(pattern: str) -> bytes:
    paths = sorted((SHARE / "games/fortunes").glob(pattern))
    return b"".join(
        path.read_bytes() for path in paths if path.is_file() and path.suffix not in (".dat", ".u8")
    )


def source_code() -> bytes:
    """The headers of the newest GNU C++ library."""
    folder = max(Path("/usr/include/c++").iterdir(), key=lambda path: int(path.name.split(".")[0]))
    return b"".join(path.read_bytes() for path in sorted(folder.rglob("*")) if path.is_file())


def random_hash(rng: random.Random) -> bytes:
    return rng.randbytes(16).hex().encode()


def log_lines(rng: random.Random, hashes: list[bytes], count: int) -> Iterator[bytes]:
    """Web server lines, each with a hash; one in a thousand has a hash of the list."""
    for i in range(count):
        digest = rng.choice(hashes) if rng.random() < 0.001 else random_hash(rng)
        time = b"2026-03-%02dT%02d:%02d:%02dZ" % (1 + i % 28, i % 24, i % 60, i * 7 % 60)
        node, method, item = rng.randrange(400), rng.choice([b"GET", b"PUT", b"POST"]), rng.randrange(10**7)
        status = rng.choice([200, 200, 200, 304, 404, 500])
        yield b"%s node-%d %s /api/v2/items/%d status=%d md5=%s" % (time, node, method, item, status, digest)


def write_workloads(folder: Path, seed: int = 1) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rng = random.Random(seed)
    dna = genomes()
    (folder / "dna.txt").write_bytes(dna)
    (folder / "english.txt").write_bytes(gzip.decompress((SHARE / "dictd/gcide.dict.dz").read_bytes()))
    (folder / "russian.txt").write_bytes(fortunes("ru/*"))
    (folder / "chinese.txt").write_bytes(fortunes("chinese"))
    (folder / "code.txt").write_bytes(source_code())

    words = list(filter(bytes.isalpha, (SHARE / "dict/american-english-insane").read_bytes().split()))
    long_words = [word for word in words if len(word) >= 6]
    for size in (10, 100, 1000, 10_000, 100_000):
        write_lines(folder / f"words-{size}.txt", rng.sample(long_words, size))
    write_lines(folder / "words-all.txt", words)

    starts = [rng.randrange(len(dna) - 24) for _ in range(10_000)]
    write_lines(folder / "kmers-10000.txt", sorted({dna[start : start + 24] for start in starts}))

    hashes = [random_hash(rng) for _ in range(1_000_000)]
    write_lines(folder / "hashes-1000000.txt", hashes)
    write_lines(folder / "hashes-10000.txt", hashes[:10_000])
    write_lines(folder / "log.txt", log_lines(rng, hashes, 1_000_000))
    (folder / "complete").touch()


if __name__ == "__main__":
    write_workloads(Path(sys.argv[1]), *map(int, sys.argv[2:3]))
