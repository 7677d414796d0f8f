"""sennit.dask on a scheduler and two worker processes, on loopback, one of which is killed in mid-task."""

import os
import random
import signal
from pathlib import Path

import dask
import pytest
import sennit
import sennit.dask as sd
from distributed import Client, LocalCluster, WorkerPlugin
from sennit import Index, Matcher

TEXT = "".join(random.Random(1).choices(["cat ", "dog\n", "Cat", "é", "....."], k=8000)).encode()
MATCHER = Matcher([b"cat", b"cat dog", b"g\nc"], ignore_case=True)


class Observer(WorkerPlugin):
    """In each worker: counts the matchers that arrive, and dies at the point that a file `die` asks for."""

    def __init__(self, folder):
        self.folder = folder

    def setup(self, worker):
        from sennit.dask import _files, _index, _scan

        worker.matchers = 0
        create, read, join = _scan.Search.__init__, _files.OpenFile.read, _index.Index.join

        def maybe_die(point):
            try:
                os.remove(f"{self.folder}/die-{point}")
            except FileNotFoundError:
                return
            os.kill(os.getpid(), signal.SIGKILL)

        def counted_create(search, saved):
            worker.matchers += 1
            create(search, saved)

        def fatal_read(file, start, end):
            if start > len(TEXT) // 2:
                maybe_die("reading")
            return read(file, start, end)

        class FatalWriter(sennit.IndexWriter):
            def __init__(self, folder, **options):
                super().__init__(folder, **options)
                self.part = Path(folder)

            def __exit__(self, *details):
                """Dies with a shard on disk, cut short as if it were still being written."""
                super().__exit__(*details)
                shard = next(self.part.glob("*.shard"))
                data = shard.read_bytes()
                shard.write_bytes(data[: len(data) // 2])
                maybe_die("writing")
                shard.write_bytes(data)

        class FatalIndex:
            @staticmethod
            def join(parts, path):
                index = join(parts, path)
                maybe_die("committing")
                return index

        _scan.Search.__init__, _files.OpenFile.read = counted_create, fatal_read
        _index.IndexWriter, _index.Index = FatalWriter, FatalIndex


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    (folder / "text").write_bytes(TEXT)
    return folder


@pytest.fixture(scope="module")
def client(folder):
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, local_directory=folder / "workers", silence_logs=50, **loopback
        ) as cluster,
        Client(cluster) as client,
    ):
        client.register_plugin(Observer(str(folder)))
        yield client


def test_the_matcher_reaches_each_worker_once(client, folder):
    client.wait_for_workers(2)

    def arrivals():
        return client.run(lambda dask_worker: dask_worker.matchers)

    before = arrivals()
    assert sd.count(MATCHER, folder / "text", 300).compute() == MATCHER.count(TEXT)
    assert [count - before[worker] for worker, count in arrivals().items()] == [1, 1]


def test_queries_and_the_join(client, folder):
    index = Index.build(TEXT.split(b"\n"), folder / "shards", shard_size=8000)
    patterns, words = ["cat cat", "éé"], ["cat", "cut", "dog", "cot", "dig"]
    assert sd.count_many(index, patterns).compute().tolist() == index.count_many(patterns)
    places = [[i, *place] for i, pattern in enumerate(patterns) for place in index.locate(pattern)]
    assert sd.locate_many(index, patterns).compute().values.tolist() == places
    assert sd.fuzzy_join(words, npartitions=2).compute().values.tolist() == [
        *map(list, sennit.fuzzy_join(words))
    ]

    stale = sd.count_many(index, patterns)
    Index.build(["other"], folder / "shards")
    with pytest.raises(sennit.Error, match="changed"):
        stale.compute()


def test_a_worker_is_killed_during_a_scan(client, folder):
    client.wait_for_workers(2)
    (folder / "die-reading").touch()
    found, tally = dask.compute(
        sd.find(MATCHER, folder / "text", 2000), sd.tally(MATCHER, folder / "text", 2000)
    )
    assert not (folder / "die-reading").exists()
    assert found[["start", "end", "id"]].values.tolist() == [*map(list, MATCHER.find_all(TEXT))]
    assert tally.tolist() == MATCHER.tally(TEXT).tolist()


@pytest.mark.parametrize("point", ["writing", "committing"])
def test_a_worker_is_killed_during_a_build(client, folder, point):
    client.wait_for_workers(2)
    (folder / f"die-{point}").touch()
    sd.build_index(folder / "text", folder / point, 5000, lines=True).compute()
    assert not (folder / f"die-{point}").exists()
    index = Index.open(folder / point)
    index.verify()
    assert [index.read(i, binary=True) for i in range(len(index))] == TEXT.splitlines()
    assert index.name(len(index) - 1) == f"{folder}/text:{len(index)}"
    assert len(os.listdir(folder / point)) == index.stats()["shards"] + 1
