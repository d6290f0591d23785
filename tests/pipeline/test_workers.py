"""Workers that start afresh, as on Windows and macOS, give what forked ones do."""

import os
import subprocess
import sys
from multiprocessing import get_all_start_methods

import pytest

import eustime_fst
from eustime_fst.pipeline import blocks

TEXTS = [f"Iñaki duela {number} egun iritsi zen Bilbora." for number in range(2, 8)]


@pytest.fixture(autouse=True)
def spawning(monkeypatch):
    monkeypatch.setenv("EUSTIME_START_METHOD", "spawn")
    monkeypatch.setattr(blocks, "BATCH", 1)


@pytest.mark.parametrize("method", sorted(set(get_all_start_methods()) - {"fork"}))
def test_pipe(pipeline, monkeypatch, method):
    monkeypatch.setenv("EUSTIME_START_METHOD", method)
    one, two = ([doc.to_dict() for doc in pipeline.pipe(TEXTS, jobs, "2024-03-13")] for jobs in (1, 2))
    assert one == two and "2024-03-11" in [timex["value"] for timex in two[0]["timex"]]


@pytest.mark.parametrize(
    "command", [["tag", "--to", "conllu"], ["timeline"], ["normalize"], ["grep", "[IZE]"]]
)
def test_commands(eustime, tmp_path, command):
    path = tmp_path / "lines.txt"
    path.write_bytes("".join(f"{text}{' ' * 100_000}\n" for text in TEXTS).encode())
    options = [] if command == ["normalize"] else ["--from", "lines", "--dct", "2024-03-13"]
    # Each process that starts afresh says so as it imports the package.
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = eustime(*command, path, *options, "--jobs", 2, env=environment)
    assert done.stderr.count("| eustime_fst\n") + done.stderr.count("  eustime_fst\n") > 1
    assert (done.returncode, done.stdout) == (0, eustime(*command, path, *options).stdout)


def test_a_workers_error_in_loading_is_told(tmp_path):
    weights = tmp_path / "own.weights"
    weights.write_bytes(eustime_fst.tagger.weights.SHIPPED.read_bytes())
    pipeline = eustime_fst.load(weights=weights)
    weights.write_bytes(b"something else")
    with pytest.raises(eustime_fst.NetError, match=r"own\.weights"):
        list(pipeline.pipe(TEXTS, jobs=2))


def test_a_script_without_a_guard_is_told_so(tmp_path):
    script = "import eustime_fst\nlist(eustime_fst.load().pipe([' ' * 200_000] * 4, jobs=2))\n"
    (tmp_path / "script.py").write_bytes(script.encode())
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, timeout=120)
    assert b'outside `if __name__ == "__main__":`' in done.stderr


def test_an_unknown_method_is_refused(pipeline, monkeypatch):
    monkeypatch.setenv("EUSTIME_START_METHOD", "spwan")
    with pytest.raises(eustime_fst.EustimeError, match=r"is spwan, but must be .*spawn"):
        list(pipeline.pipe(TEXTS, jobs=2))
