"""Runs into a folder: from this process, by a cluster's workers, and at URLs. All give the same files."""

import gzip
import json
import shutil
from functools import cache
from itertools import count

import pytest
from click.testing import CliRunner

from eustime_fst.cli import eustime as command
from eustime_fst.corpus.sharding import drafts, run, shards
from eustime_fst.corpus.worker import Worker
from eustime_fst.pipeline import Pipeline, blocks

distributed, fsspec = map(pytest.importorskip, ("distributed", "fsspec"))

TEXT = "Atzo goizean iritsi zen Iñaki, eta bihar joango da."
loaded = cache(Pipeline)


@pytest.fixture(scope="module")
def scheduler():
    """Its workers are threads of this process, so a test can watch and hinder them."""
    settings = {
        "processes": False,
        "protocol": "tcp",
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, silence_logs=60, **settings) as cluster:
        yield ["--scheduler", cluster.scheduler_address]


@pytest.fixture
def tag(tmp_path, monkeypatch):
    monkeypatch.setattr("eustime_fst.cli.running.calm_collector", lambda: None)
    monkeypatch.setattr("eustime_fst.cli.options.Pipeline", loaded)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(blocks, "BLOCK", 400)
    monkeypatch.setattr(blocks, "BATCH", 200)
    monkeypatch.chdir(tmp_path)
    records = "".join(json.dumps({"text": f"{TEXT} {n}", "n": n}) + "\n" for n in range(30))
    files = {
        "a.jsonl": f"{records}oops\n{records}".encode(),
        "b.jsonl.gz": gzip.compress(records.encode()),
        "c/d.csv": ("text,n\n" + f'"{TEXT}\n",1\n' * 30).encode(),
        "c/e.txt": f"{TEXT}\n\n".encode() * 30,
    }
    (tmp_path / "in/c").mkdir(parents=True)
    for name, data in files.items():
        (tmp_path / "in" / name).write_bytes(data)

    def tag(output, *options, source="in"):
        arguments = [
            "tag",
            source,
            "--quiet",
            "--keep",
            "n",
            "--shard-size",
            "0.001",
            "-o",
            output,
            "--resume",
        ]
        return CliRunner().invoke(command, [*arguments, *options])

    return tag


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def stop_at(monkeypatch, owner, method, calls):
    original, counter = getattr(owner, method), count(1)

    def stopping(*arguments):
        if next(counter) > calls:
            raise OSError("stopped")
        return original(*arguments)

    monkeypatch.setattr(owner, method, stopping)


@pytest.mark.parametrize("to", ["jsonl", "parquet", "timeml"])
def test_workers_write_what_this_process_would(tag, scheduler, tmp_path, monkeypatch, to):
    here = tag("here/", "--to", to)
    stop_at(monkeypatch, shards.NumberedShards, "add", 0)
    there = tag("there/", "--to", to, *scheduler)
    assert (there.exit_code, there.stderr) == (here.exit_code, here.stderr)
    assert here.stderr.startswith("in/a.jsonl:31: not valid JSON")
    assert files_of(tmp_path / "there") == files_of(tmp_path / "here")
    assert len(files_of(tmp_path / "here")) > 9


@pytest.mark.parametrize("seen", [0, 5])
def test_files_that_a_worker_cannot_see_pass_through_the_client(tag, scheduler, tmp_path, monkeypatch, seen):
    tag("here/")
    stop_at(monkeypatch, drafts, "is_reachable", seen)
    assert "pass through this process" in tag("there/", *scheduler).stderr
    assert files_of(tmp_path / "there") == files_of(tmp_path / "here")


def test_one_large_compressed_file_is_shared_out(tag, scheduler, tmp_path, monkeypatch):
    (tmp_path / "big.jsonl.gz").write_bytes(gzip.compress((tmp_path / "in/a.jsonl").read_bytes(), 0))
    tag("here/", source="big.jsonl.gz")
    stop_at(monkeypatch, drafts.Job, "_sees", 0)
    assert "pass through" not in tag("there/", *scheduler, source="big.jsonl.gz").stderr
    assert files_of(tmp_path / "there") == files_of(tmp_path / "here")


@pytest.mark.parametrize("steps", [3, 7])
def test_a_cluster_finishes_a_local_run(tag, scheduler, tmp_path, monkeypatch, steps):
    tag("here/")
    with monkeypatch.context() as patch:
        stop_at(patch, shards.NumberedShards, "record", steps)
        tag("there/")
    assert not json.loads((tmp_path / "there/_manifest.json").read_text())["complete"]
    tag("there/", *scheduler)
    assert files_of(tmp_path / "there") == files_of(tmp_path / "here")


def test_drafts_outlast_their_client(tag, scheduler, tmp_path, monkeypatch):
    tag("here/")
    with monkeypatch.context() as patch:
        patch.setattr(run.ShardedRun, "_number", lambda *_: None)
        stop_at(patch, run.ShardedRun, "_from_here", 0)
        tag("there/", *scheduler)
    assert not list(tmp_path.glob("there/part-*"))
    shutil.copytree(tmp_path / "there", tmp_path / "alone")
    tag("alone/")
    stop_at(monkeypatch, Worker, "__call__", 0)
    tag("there/", *scheduler)
    assert files_of(tmp_path / "there") == files_of(tmp_path / "alone") == files_of(tmp_path / "here")


def test_urls(tag, scheduler, tmp_path):
    store, url = fsspec.filesystem("memory"), f"memory://{tmp_path.name}"
    store.put(str(tmp_path / "in"), f"{url}/in", recursive=True)
    store.pipe(f"{url}/in/.hidden", b"\0")
    tag(f"file://{tmp_path}/here/", source=f"file://{tmp_path}/in")
    expected = b"".join(path.read_bytes() for path in sorted(tmp_path.glob("here/part-*")))
    expected = expected.replace(str(tmp_path).encode(), url.encode())
    for output, options in (("out", []), ("in/out", scheduler), ("in/out", [])):
        done = tag(f"{url}/{output}", *options, source=f"{url}/in")
        assert (done.exit_code, "pass through" in done.stderr) == (1, False)
        names = sorted(store.ls(f"{url}/{output}", detail=False))
        assert names[0].endswith("_manifest.json") and b"".join(map(store.cat, names[1:])) == expected
    CliRunner().invoke(command, ["tag", f"{url}/in/*.gz", "-o", f"{url}/one.jsonl.gz"])
    assert gzip.decompress(store.cat(f"{url}/one.jsonl.gz")).count(b"\n") == 30
    store.rm(url, recursive=True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["memory://no/such.txt"], "memory://no/such.txt: No such file or directory\n"),
        (["nosuch://me:secret@place/a.txt"], "nosuch://me@place/a.txt: Protocol not known: nosuch\n"),
        (["memory://a/", "-o", "memory://a"], "memory://a is also an input; write somewhere else\n"),
    ],
)
def test_a_bad_url_gets_one_line(tag, arguments, cause):
    assert CliRunner().invoke(command, ["tag", "--quiet", *arguments]).stderr.endswith(cause)
