"""Columns that options name: found in any table, missed aloud, and kept in any output."""

import csv
import gzip
import io
import json
from datetime import datetime
from functools import cache

import pytest
from click.testing import CliRunner
from lxml import etree

from eustime_fst.cli import eustime as command
from eustime_fst.formats import registry
from eustime_fst.pipeline import Pipeline, blocks

PARAGRAPH = "Atzo goizean iritsi zen Iñaki, eta ostiralera arte lan egingo du.\n\n"
NESTED = [
    {"doc": {"Body": "Bihar dator.", "n": 1}, "at": {"day": "2024-03-13"}, "by": ["Ane", "Jon"], "a.b": 5},
    {"doc": {"Body": "Iaz joan zen.", "n": 2}, "at": {"day": "2019"}, "by": [], "a.b": None},
    {"doc": {"Body": "Atzo.", "n": 3}, "at": None, "by": ["=Mikel"], "a.b": -1},
]
NAMES = ["--text-column", "doc.body", "--id-column", "doc.n", "--dct-column", "at.day"]
loaded = cache(Pipeline)


@pytest.fixture
def tag(monkeypatch, tmp_path):
    monkeypatch.setattr("eustime_fst.cli.running.calm_collector", lambda: None)
    monkeypatch.setattr("eustime_fst.cli.options.Pipeline", loaded)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None):
        return CliRunner().invoke(command, ["tag", "--quiet", *arguments], stdin, catch_exceptions=False)

    return run


def lines_of(rows):
    return "".join(json.dumps(row) + "\n" for row in rows)


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def saved(folder, rows, suffix):
    path = folder / f"in.{suffix}"
    if suffix == "parquet":
        table = pytest.importorskip("pyarrow").Table.from_pylist(rows)
        pytest.importorskip("pyarrow.parquet").write_table(table, path)
    elif suffix == "csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    else:
        path.write_text(json.dumps(rows, indent=1) if suffix == "json" else lines_of(rows))
    return path.name


@pytest.mark.parametrize("suffix", ["jsonl", "json", "parquet"])
def test_dots_lead_into_nested_values(tag, tmp_path, suffix):
    found = records(tag(saved(tmp_path, NESTED, suffix), *NAMES, "--keep", "by.0, a.b", "--keep", "at"))
    assert [(r["id"], r["dct"], r["timex"][0]["value"]) for r in found] == [
        (1, "2024-03-13", "2024-03-14"),
        (2, "2019", "2018"),
        (3, None, "XXXX-XX-XX"),
    ]
    assert [r["meta"] for r in found] == [
        {"by.0": "Ane", "a.b": 5, "at": {"day": "2024-03-13"}},
        {"by.0": None, "a.b": None, "at": {"day": "2019"}},
        {"by.0": "=Mikel", "a.b": -1, "at": None},
    ]


@pytest.mark.parametrize("suffix", ["jsonl", "json", "csv", "parquet"])
@pytest.mark.parametrize("option", ["--text-column", "--id-column", "--dct-column", "--keep"])
def test_an_absent_column_is_named(tag, tmp_path, suffix, option):
    name = saved(tmp_path, [{"text": "Bihar.", "date": "2024-03-13"}] * 3, suffix)
    for column in ("daet", "date.day"):
        done = tag(name, option, column)
        assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (1, "", 1)
        assert done.stderr.startswith(name) and f"no column '{column}'" in done.stderr


@pytest.mark.parametrize("held", [10, 10**6])
def test_a_key_may_come_late_or_never(tag, monkeypatch, held):
    monkeypatch.setattr("eustime_fst.formats.jsonl._HELD", held)
    early = lines_of([{"text": "date", "pad": "x" * 70_000}] * 2)
    done = tag("--dct-column", "date", stdin=early + '{"text": "b", "Date": 2019}')
    assert (done.exit_code, [record["dct"] for record in records(done)]) == (0, [None, None, "2019"])
    done = tag("--dct-column", "date", stdin=early)
    assert (done.exit_code, len(records(done))) == (1, 2 * (held == 10))
    assert "no column 'date' in any record (found: text, pad)" in done.stderr


@pytest.mark.parametrize("suffix", ["jsonl", "json", "csv", "parquet"])
def test_a_pipe_with_a_named_column_is_a_table(tag, tmp_path, suffix):
    data = (tmp_path / saved(tmp_path, [{"text": "Iaz.", "dct": "2019-05"}] * 2, suffix)).read_bytes()
    for piped in (data, gzip.compress(data)):
        assert [r["timex"][0]["value"] for r in records(tag("--text-column", "text", stdin=piped))] == [
            "2018"
        ] * 2
    assert "no column 'body'" in tag("--text-column", "body", stdin=data).stderr


def test_plain_text_has_no_columns_but_may_lie_beside_tables(tag, tmp_path):
    (tmp_path / "a.txt").write_text("body\nBihar.")
    (tmp_path / "part-0").write_text('{"body": "Atzo.", "n": 1}')
    assert "no column 'text', 'n'" in tag("a.txt", "--keep", "n").stderr
    assert "no column 'n'" in tag("a.txt", "--from", "lines", "--keep", "n").stderr
    found = records(tag("a.txt", "part-0", "--text-column", "body", "--keep", "n"))
    assert [(r["meta"], r["timex"][0]["start"]) for r in found] == [({"n": None}, 5), ({"n": 1}, 0)]


def test_parquet_values_become_json(tag, tmp_path):
    rows = [{"text": b"Bihar.", "when": datetime(2024, 3, 13, 9), "score": float("nan"), "ok": True}]
    (found,) = records(
        tag(saved(tmp_path, rows, "parquet"), "--keep", "when,score,ok", "--dct-column", "when")
    )
    assert found["meta"] == {"when": "2024-03-13T09:00:00", "score": None, "ok": True}
    assert found["dct"] == "2024-03-13T09:00"


@pytest.mark.parametrize("to", registry.WRITERS)
def test_every_format_keeps_columns_of_short_and_long_documents(tag, tmp_path, monkeypatch, to):
    monkeypatch.setattr(blocks, "BLOCK", 200)
    monkeypatch.setattr(blocks, "BATCH", 150)
    notes = ['lehena --> <b>"&,\n\udbff', "bigarrena"]
    rows = [
        {"id": {"a": 1, "dct": 2}, "text": PARAGRAPH * n, "note": note}
        for n, note in zip((1, 7), notes, strict=True)
    ]
    arguments = [saved(tmp_path, rows, "jsonl"), "--keep", "note", "--to", to]
    if to == "parquet":
        parquet = pytest.importorskip("pyarrow.parquet")
    data = tag(*arguments).stdout_bytes
    if to in ("csv", "parquet"):
        table = (
            parquet.read_table(io.BytesIO(data)).to_pylist()
            if to == "parquet"
            else csv.DictReader(io.StringIO(data.decode(), newline=""))
        )
        kept = [row["meta.note"] for row in table if row["layer"] == "timex"]
        assert kept == [notes[0][:-1] + "?"] * 2 + [notes[1]] * 14
    else:
        assert (data.count(b"lehena"), data.count(b"bigarrena")) == (1, 1)
    if to == "jsonl":
        assert [json.loads(line)["meta"]["note"] for line in data.splitlines()] == notes
        assert tag(*arguments, "--jobs", "2").stdout_bytes == data
    elif to.startswith(("timeml", "naf")):
        comments = [
            c.text for c in etree.fromstring(data).xpath("//comment()") if c.text.startswith(" meta ")
        ]
        assert [json.loads(text[6:])["note"] for text in comments] == notes


def test_resume_minds_what_is_kept(tag, tmp_path):
    arguments = [saved(tmp_path, NESTED, "jsonl"), *NAMES, "-o", "out/", "--resume"]
    assert tag(*arguments, "--keep", "by").exit_code == tag(*arguments, "--keep", "by").exit_code == 0
    with pytest.raises(Exception, match="--keep changed"):
        tag(*arguments)


def test_a_month_is_a_month_in_a_timeline(tag):
    text = "Datorren hilean joango da. Lanean ari da."
    done = CliRunner().invoke(command, ["timeline", "--dct", "2019-02", "--text", text])
    rows = [(row["anchor"], row["latest"], row["dct"]) for row in records(done)][:2]
    assert rows == [
        ("2019-02", "2019-02-28T23:59:59", "2019-02"),
        ("2019-03", "2019-03-31T23:59:59", "2019-02"),
    ]
