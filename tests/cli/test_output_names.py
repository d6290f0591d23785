"""`-o NAME.ext` gives that format, or is refused."""

import csv
import gzip
import io
import json

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from eustime_fst.cli import eustime
from eustime_fst.formats.json_array import JsonArray

TEXT = '"Atzo iritsi zen, eta bihar etxera joango da.'
READ = ["--dct", "2024-03-13", "--text", TEXT]
COMMANDS = {
    "tag": ["tag", *READ],
    "timeline": ["timeline", *READ],
    "grep": ["grep", "etxe", *READ],
    "count": ["grep", "--count", "etxe", *READ],
    "analyze": ["analyze", "etxe", "etxera"],
    "generate": ["generate", "etxe+IZE+ARR+NUMS+MUGM+ABL"],
    "paradigm": ["paradigm", "etxe"],
    "explain": ["explain", "etxera"],
    "export": ["export"],
    "eval": ["eval", "gold.jsonl"],
    "diff": ["diff", "--lexicon", "gold.jsonl", *READ],
    "missing": ["lexicon", "missing", *READ],
    "suggest": ["lexicon", "suggest", *READ],
    "import": ["lexicon", "import", "--hunspell", "gold.jsonl"],
    "build": ["build", "gold.jsonl"],
    "train": ["train", "gold.jsonl"],
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gold.jsonl").write_text(json.dumps({"text": "Bihar", "timex": [{"start": 0, "end": 5}]}))

    def invoke(command, name, *more, status=0):
        arguments = [*COMMANDS.get(command, [command]), "-o", name, *more]
        result = CliRunner().invoke(eustime, arguments, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.stderr if status else (tmp_path / name).read_bytes()

    return invoke


@pytest.mark.parametrize("command", COMMANDS)
def test_a_format_that_we_lack_is_refused(run, tmp_path, command):
    for name in ("t.xlsx", "T.PDF", "t.svg.gz", "t.jsonl.zip", "t.tar.gz", "t.csv.lz4"):
        assert "cannot write" in run(command, name, status=2)
    assert [path.name for path in tmp_path.iterdir()] == ["gold.jsonl"]


@pytest.mark.parametrize(
    ("command", "name"),
    [("timeline", "t.xml"), ("grep", "t.html"), ("explain", "t.json"), ("tag", "t.att"), ("train", "t.gz")],
)
def test_another_commands_format_is_refused(run, command, name):
    assert "end the name in" in run(command, name, status=2)


@pytest.mark.parametrize("command", ["timeline", "grep", "count", "analyze", "paradigm", "eval"])
def test_json_is_an_array_of_the_lines(run, command):
    records = list(map(json.loads, run(command, "t.jsonl").splitlines()))
    assert records and json.loads(gzip.decompress(run(command, "t.json.gz"))) == records


def test_one_text_is_an_object_and_a_collection_an_array(run):
    record = json.loads(run("tag", "t.jsonl"))
    assert json.loads(run("tag", "t.json")) == record
    assert json.loads(run("tag", "t.json", "--from", "lines")) == [record | {"id": 1}]


@given(st.lists(st.integers(), max_size=3), st.integers(1, 9), st.booleans())
def test_an_array_takes_pieces_that_end_anywhere(records, step, bare):
    data, stream = "".join(f"{record}\n" for record in records).encode(), io.BytesIO()
    output = JsonArray(stream, bare)
    for start in range(0, len(data), step):
        output.write(data[start : start + step])
    output.close()
    assert json.loads(stream.getvalue()) == (records[0] if bare and len(records) == 1 else records)


@pytest.mark.parametrize("command", ["tag", "timeline", "grep", "paradigm"])
def test_csv_and_tsv_hold_the_same_rows(run, command):
    commas = list(csv.reader(io.StringIO(run(command, "t.csv").decode())))
    tabs = list(csv.reader(io.StringIO(run(command, "t.tsv").decode()), delimiter="\t"))
    assert len(commas) > 1 and len(commas[0]) > 3
    assert tabs == (commas[1:] if command == "grep" else commas)


def test_a_timeline_as_parquet(run):
    parquet = pytest.importorskip("pyarrow.parquet")
    rows = parquet.read_table(io.BytesIO(run("timeline", "t.parquet"))).to_pylist()
    assert [(row["position"], row["event"], row["earliest"].day) for row in rows] == [
        (1, "iritsi", 12),
        (2, "joango", 14),
    ]


def test_to_wins_and_other_names_mean_nothing(run):
    lines = run("tag", "t.jsonl", "--from", "lines")
    assert run("tag", "t.json", "--from", "lines", "--to", "jsonl") == lines
    assert {run("tag", name, "--from", "lines") for name in ("out", "out.txt", "out.2024")} == {lines}
