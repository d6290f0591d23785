"""What `tag` wrote, given to `tag` and `eval` again."""

import csv
import io
import json

import pytest
from click.testing import CliRunner

from eustime_fst.cli import eustime
from eustime_fst.formats import registry

TEXTS = {
    "=a": "Duela bi urte hasi zen, eta - dio berak - bihar 3 orduz lan egiten du <hemen>.",
    "b": "Denda itxita dago 2010-2014 aldian. Atzo goizaldean iritsi nahi zuen.",
}


def run(*arguments, status=0):
    result = CliRunner().invoke(eustime, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def records(result):
    return list(map(json.loads, result.stdout.splitlines()))


@pytest.fixture
def corpus(tmp_path):
    lines = [json.dumps({"id": id, "text": text, "dct": "2024-03-13"}) for id, text in TEXTS.items()]
    (tmp_path / "in.jsonl").write_text("\n".join(lines))
    return tmp_path / "in.jsonl"


@pytest.mark.parametrize("to", registry.WRITERS)
def test_a_folder_is_read_back(corpus, to):
    if to == "parquet":
        pytest.importorskip("pyarrow")
    folder = f"{corpus.parent}/out/"
    run("tag", corpus, "--layers", "all", "--to", to, "-o", folder)

    def times(*arguments):
        found = records(run("tag", *arguments))
        return [(record["id"], [(t["text"], t["value"]) for t in record["timex"]]) for record in found]

    assert times(folder, *["--dct", "2024-03-13"] * (to == "cg")) == times(corpus)
    if to in ("cg", "pretty"):
        assert "holds no labels" in run("eval", folder, status=2).stderr
        return
    options = ["--gold-tokens"] * (to == "conllu")
    scores = {
        score["measure"]: score["recall"] for score in records(run("eval", folder, "--to", "jsonl", *options))
    }
    assert set(scores.values()) == {100}
    assert ("lemma" if to == "conllu" else "links.awareness") in scores


def test_a_folder_without_the_text_says_so(corpus):
    run("tag", corpus, "-o", folder := f"{corpus.parent}/out/")
    again = run("tag", folder)
    assert "not the text" in again.stderr and records(again)[0]["timex"][0]["text"] == "Duela bi urte"
    assert "not the text" in run("eval", folder, status=1).stderr
    run("tag", corpus, "--keep", "text", "-o", folder := f"{corpus.parent}/kept/")
    assert {score["recall"] for score in records(run("eval", folder, "--to", "jsonl"))} == {100}


def test_a_users_file_is_no_manifest(tmp_path):
    (tmp_path / "_manifest.json").write_text('{"id": "mine", "text": "Bihar"}')
    assert records(run("tag", tmp_path))[0]["id"] == "mine"


def test_csv_guards_the_users_text_and_not_our_values(corpus):
    rows = list(csv.DictReader(io.StringIO(run("tag", corpus, "--layers", "all", "--to", "csv").stdout)))
    assert "-PERFECT" in {row["aspect"] for row in rows}
    assert rows[0]["doc_id"] == "'=a" and "'-" in {row["text"] for row in rows}


def misc(path, *options):
    path.write_text(written := run("tag", path, "--layers", "all", "--to", "conllu", *options).stdout)
    return [line.split("\t")[9] for line in written.splitlines() if line[:1].isdigit()]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["_", "Event=trip"], ["Timex=B-DATE|TimexValue={}", "Event=trip|EustimeEvent=B-OCCURRENCE"]),
        (["Timex=B-DATE", "Signal=B"], ["Timex=B-DATE|TimexValue={}", "Signal=B|Event=B-OCCURRENCE"]),
        (
            ["TimexValue=1999", "_"],
            ["TimexValue=1999|Timex=B-DATE|EustimeTimexValue={}", "Event=B-OCCURRENCE"],
        ),
    ],
)
def test_conllu_keeps_a_users_attribute_and_replaces_its_own(tmp_path, given, expected):
    rows = enumerate(zip(["Bihar", "dator"], given, strict=True), 1)
    path = tmp_path / "a.conllu"
    path.write_text("".join(f"{at}\t{form}" + "\t_" * 7 + f"\t{cell}\n" for at, (form, cell) in rows))
    assert misc(path, "--dct", "2024-03-13") == [cell.format("2024-03-14") for cell in expected]
    once = path.read_text()
    misc(path, "--dct", "2024-03-13")
    assert path.read_text() == once
    assert misc(path, "--dct", "2020-01-01") == [cell.format("2020-01-02") for cell in expected]
