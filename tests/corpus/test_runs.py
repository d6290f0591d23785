"""`eustime tag`, run as a user runs it."""

import gzip
import json
import os
import signal
import subprocess
import sys
import time
import unicodedata
from functools import partial

import pytest

COMMAND = [sys.executable, "-m", "eustime_fst", "tag"]
SENTENCE = "Iñaki atzo goizean iritsi zen, eta datorren ostiralera arte geratuko da."
VALUES = ["2024-03-12TMO", "2024-03-15"]
LINES = ["--from", "lines", "--dct", "2024-03-13"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def values(output):
    return [[timex["value"] for timex in json.loads(line)["timex"]] for line in output.splitlines()]


def shards(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.glob("part-*"))}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    path = tmp_path_factory.mktemp("corpus") / "lines.txt"
    filler = " " * 1200  # makes many tasks of little work
    path.write_text("".join(f"{SENTENCE}{filler} {number}\n" for number in range(1500)), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def expected(eustime, corpus):
    return eustime("tag", *LINES, corpus).stdout.encode()


def test_a_folder_of_whatever_people_have(eustime, tmp_path):
    files = {
        "a/2024-03-13.txt": SENTENCE.encode("cp1252"),
        "a/2024-03-13_b.txt.gz": gzip.compress(unicodedata.normalize("NFD", SENTENCE).encode("utf-16")),
        "b_20240313.txt": SENTENCE.replace("goizean ", "goi-\r\nzean\xa0")
        .replace("orren", "o\xadrren")
        .encode(),
        "c_20240313.txt": SENTENCE.upper().encode("utf-8-sig"),
        "d.csv": f"Berriak\n\nID;Text;DCT\n1;{SENTENCE};2024ko martxoaren 13a\n".encode(),
        "e.jsonl": json.dumps({"text": SENTENCE, "dct": "13/03/2024"}).encode(),
        "f.xml": f"<TimeML><DCT>2024-03-13</DCT><TEXT>{SENTENCE}</TEXT></TimeML>".encode(),
        "g_20240313.pdf": b"%PDF-1.4",
        "h.txt": b"Data gabea.",
        ".hidden": b"\0" * 50,
    }
    (tmp_path / "a").mkdir()
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    done = eustime("tag", tmp_path, "--dct-from", "name")
    assert (done.returncode, values(done.stdout)) == (1, [VALUES] * 7)
    pdf, undated = done.stderr.splitlines()
    assert pdf.startswith(f"{tmp_path / 'g_20240313.pdf'}: the PDF file is cut")
    assert undated.startswith(f"{tmp_path / 'h.txt'}: the file's name holds no date")


def test_the_date_of_the_first_line_wins(eustime):
    done = eustime(
        "tag", "--dct-from", "first-line", "--dct", "2000-01-01", stdin=f"2024-03-13\n\n{SENTENCE}"
    )
    assert values(done.stdout) == [["2024-03-13", *VALUES]]


def test_the_summary_tells_of_missing_dates(eustime):
    arguments = ("tag", "--progress", "--text", "Bihar dator.")
    assert "no date" in eustime(*arguments).stderr
    assert "no date" not in eustime(*arguments, "--dct", "2024-03-13").stderr


def test_a_bad_record_is_reported_and_the_rest_written(eustime, tmp_path):
    target = tmp_path / "out.jsonl.gz"
    done = eustime("tag", "--from", "jsonl", "-o", target, stdin='{"text": "a"}\nnot json\n{"text": "b"}\n')
    problem, summary = done.stderr.splitlines()
    assert (done.returncode, len(gzip.decompress(target.read_bytes()).splitlines())) == (1, 2)
    assert problem.startswith("<stdin>:2: not valid JSON")
    assert summary.startswith("2 documents, 2 words") and summary.endswith("1 problem reported")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--dct", "03/04/2024"], "--date-order"),
        (["--layers", "timx"], "did you mean timex"),
        (["--encoding", "utf-9"], "unknown encoding"),
        (["--resume"], "-o FOLDER"),
        (["-o", "times.xlsx"], ".csv"),
    ],
)
def test_wrong_usage_gets_one_line(eustime, arguments, cause):
    done = eustime("tag", "--text", "Bihar.", *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_no_file_is_lost_to_the_output(eustime, tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("Bihar.")
    assert eustime("tag", tmp_path, "-o", path).returncode == 2
    assert eustime("tag", tmp_path / "missing.txt", "-o", path).returncode == 1
    assert (os.listdir(tmp_path), path.read_text()) == (["a.txt"], "Bihar.")


@posix
def test_a_file_behind_standard_output_is_not_replaced(tmp_path):
    (tmp_path / "log").write_text("old\n")
    with open(tmp_path / "log", "a") as log:
        subprocess.run([*COMMAND, "--text", "a", "--quiet", "-o", "/dev/stdout"], stdout=log, check=True)
    assert (tmp_path / "log").read_text().startswith('old\n{"id": null')


def test_xml_in_a_folder_has_a_file_for_each_document(eustime, tmp_path):
    records = '{"id": "../a", "text": "Bat."}\n{"id": "../a", "text": "Bi."}\n'
    eustime("tag", "--from", "jsonl", "--to", "timeml", "-o", tmp_path, stdin=records)
    assert list(shards(tmp_path)) == ["part-000000-a.tml", "part-000001-a.tml"]
    assert b"<TEXT>Bi.</TEXT>\n</TimeML>\n" in shards(tmp_path)["part-000001-a.tml"]


def test_two_jobs_give_the_bytes_of_one(eustime, corpus, expected):
    assert values(expected.decode())[-1][:2] == VALUES
    assert eustime("tag", *LINES, corpus, "--jobs", 2).stdout.encode() == expected


@posix
def test_a_killed_run_is_resumed(eustime, corpus, expected, tmp_path):
    arguments = [*LINES, str(corpus), "-o", str(tmp_path), "--shard-size", "0.2"]
    with subprocess.Popen([*COMMAND, *arguments, "--jobs", "2"], stdout=subprocess.PIPE) as process:
        wait_for(lambda: len(shards(tmp_path)) >= 2)
        process.kill()
        # The workers share this pipe, so it closes only when they are gone too.
        assert process.communicate(timeout=60)[0] == b""
    assert not json.loads((tmp_path / "_manifest.json").read_text())["complete"]
    assert "finish it with --resume" in eustime("tag", *arguments).stderr
    assert "--layers changed" in eustime("tag", *arguments, "--resume", "--layers", "timex").stderr
    first = (tmp_path / "part-000000.jsonl").stat().st_ino
    assert eustime("tag", *arguments, "--resume").returncode == 0
    assert b"".join(shards(tmp_path).values()) == expected
    assert (tmp_path / "part-000000.jsonl").stat().st_ino == first
    assert sorted(os.listdir(tmp_path)) == ["_manifest.json", *shards(tmp_path)]


def test_resume_refuses_what_has_changed(eustime, tmp_path):
    source, words, out = tmp_path / "a.txt", tmp_path / "g/lexicon/dates/own.tsv", tmp_path / "out"
    words.parent.mkdir(parents=True)
    words.write_text("kind\tmonth\tforms\n")
    source.write_text("Bihar.")
    arguments = ["tag", source, "--grammar", tmp_path / "g", "-o", out, "--resume"]
    assert eustime(*arguments).returncode == 0
    source.write_text("Bihar dator.")
    words.write_text("kind\tmonth\tforms\nfiller\t-\tgaur\n")
    assert "the grammar, the input changed" in eustime(*arguments).stderr
    (out / "_manifest.json").write_text('{"format_version": 99}')
    assert "format version 99" in eustime(*arguments).stderr


@posix
def test_ctrl_c_leaves_no_file(corpus, tmp_path):
    command = [*COMMAND, *LINES, "--jobs", "2", "-o", tmp_path / "out.jsonl"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    # A shell's background jobs ignore Ctrl-C, and pass that on.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, **pipes, start_new_session=True, preexec_fn=listen) as process:
        process.stdin.write(corpus.read_bytes())
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1].decode()
    assert (process.returncode, os.listdir(tmp_path)) == (130, [])
    assert errors == f"{tmp_path / 'out.jsonl'}: interrupted; nothing was written\n"


@posix
def test_a_closed_pipe_ends_quietly(corpus):
    command = [*COMMAND, *LINES, corpus, "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b'{"id": 1,')
        process.stdout.close()
        assert process.stderr.read() == b""


@posix
def test_a_full_disk_leaves_the_old_file(eustime, corpus, expected, tmp_path):
    import resource

    target = tmp_path / "out.jsonl"
    target.write_text("old")
    limit = (resource.RLIMIT_FSIZE, (100_000, 100_000))
    done = eustime("tag", *LINES, corpus, "-o", target, preexec_fn=lambda: resource.setrlimit(*limit))
    assert (done.returncode, done.stderr) == (1, f"{target}: File too large\n")
    assert (os.listdir(tmp_path), target.read_text()) == (["out.jsonl"], "old")


@posix
def test_dask_gives_the_same_bytes_though_a_worker_is_killed(corpus, expected, tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))
        command = [*COMMAND, *LINES, corpus, "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            # The run cannot end while its output is unread, so the kill comes midway.
            first = process.stdout.readline()
            os.kill(victim, signal.SIGKILL)
            assert first + process.stdout.read() == expected
        assert process.returncode == 0

        # Into a folder the workers read and write for themselves, whatever their working directory.
        client.wait_for_workers(2)
        victim = next(iter(client.run(os.getpid).values()))
        command[command.index(corpus)] = corpus.name
        command += ["--shard-size", "0.05", "-o", tmp_path, "--quiet"]
        with subprocess.Popen(command, cwd=corpus.parent, stderr=subprocess.PIPE) as process:
            wait_for(lambda: any(tmp_path.glob(".drafts*/*/*.json")) or process.poll() is not None)
            os.kill(victim, signal.SIGKILL)
            assert process.stderr.read() == b""
        assert (process.returncode, b"".join(shards(tmp_path).values())) == (0, expected)
        assert sorted(os.listdir(tmp_path)) == ["_manifest.json", *shards(tmp_path)]
