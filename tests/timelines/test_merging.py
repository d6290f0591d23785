import csv
import io
import json

import pytest
from click.testing import CliRunner
from stories import report

from eustime_fst.cli import eustime as command
from eustime_fst.formats.timeline import Writer
from eustime_fst.model import LAYERS, Link
from eustime_fst.timelines.selection import Selection


def written(docs, layout="jsonl", merges=True, **wanted):
    writer, stream = Writer(LAYERS, False, layout, Selection(**wanted), merges), io.BytesIO()
    output = writer.open(stream)
    for number, doc in enumerate(docs):
        doc.id = "abcdefgh"[number]
        output.write(writer.document(doc).encode())
    output.close()
    return stream.getvalue()


def rows(docs, **options):
    return [json.loads(line) for line in written(docs, **options).splitlines()]


def sources(*docs, **options):
    """For each row, the letters of the documents that report it."""
    return ["".join(m["source"] for m in row.get("mentions", [row])) for row in rows(docs, **options)]


def test_reports_with_like_predicates_names_and_dates_are_one_row():
    docs = [
        report("Agirre", "zendu", "2024"),
        report("Ane Agirre", "hil", "2024-03-12", basis="context"),
        report("A. Agirre", "hil", "2024-03"),
    ]
    (row,) = rows(docs)
    assert (row["anchor"], row["basis"], row["source"], row["who"]) == (
        "2024-03-12",
        "context",
        "b",
        "Ane Agirre",
    )
    assert row["mentions"][0] == {"source": "a", "id": "e1", "start": 7, "end": 12}
    assert len(row["mentions"]) == 3


def test_a_full_name_with_a_coarse_date_meets_a_short_one_with_a_fine_date():
    assert sources(report("Ane González", "hil", "2024"), report("Gonzalez", "hil", "2024-03-12")) == ["ab"]


@pytest.mark.parametrize(
    "other",
    [
        report("Jon Agirre", "hil", "2024-03-12"),
        report("Ane Agirre", "jaio", "2024-03-12"),
        report("Ane Agirre", "hil", "2024-03-13"),
        report("Ane Agirre", "hil", "2024-03-12", polarity="NEG"),
        report("Ane Agirre", "hil", None),
        report(None, "hil", "2024-03-12"),
    ],
)
def test_what_differs_stays_apart(other):
    assert sources(report("Ane Agirre", "hil", "2024-03-12"), other) == ["a", "b"]


def test_a_surname_or_a_year_that_fits_two_events_joins_neither():
    people = [report(name, "hil", "2024-03-12") for name in ("Ane Agirre", "Jon Agirre", "Agirre")]
    assert sources(*people) == ["a", "b", "c"]
    assert sources(*people, who=["Ane Agirre"]) == ["a"]
    wins = [report("Ane Agirre", "irabazi", when) for when in ("2024", "2024-03-12", "2024-05", "2024-05-01")]
    assert sources(*wins) == ["a", "b", "cd"]
    assert sources(*wins, since="2024-04") == ["a", "cd"]


def test_a_part_of_a_places_name_is_another_place():
    docs = [report(name, "irabazi", "2024", type="LOC") for name in ("Ipar Irlanda", "Irlanda")]
    assert (sources(*docs), sources(*docs, who=["irlanda"])) == (["a", "b"], ["b"])


def test_without_a_name_only_copies_of_a_sentence_are_one():
    docs = [report(None, "hil", "2024", rest=rest) for rest in ("zen.", "omen zen.", "zen.")]
    assert sources(*docs) == ["ac", "b"]


def test_a_light_verb_is_known_by_its_noun():
    light = report("Ane Agirre", "eman", "2024", rest="zuen [dimisio|].")
    light.links = [Link("TLINK", "e1", "e2", "IDENTITY")]
    assert sources(light, report("Agirre", "dimititu", "2024")) == ["aab"]


def test_who_takes_any_part_of_a_name_and_merging_brings_its_short_forms():
    docs = [report(name, "hil", "2024") for name in ("Ane Agirre", "Agirre", "Jon Arana")]
    assert sources(*docs, who=["AGIRRE"], merges=False) == ["a", "b"]
    assert sources(*docs, who=["Ane Agirre", "Arana"], merges=False) == ["a", "c"]
    assert sources(*docs, who=["Ane Agirre"]) == ["ab"]


def test_a_period_keeps_what_touches_it():
    docs = [report("Ane", "joan", when) for when in ("2023-12-31", "2024", "2024-02-29", "2024-03-01", None)]
    assert sources(*docs, since="2024-02", until="2024-02", merges=False) == ["b", "c"]
    assert sources(*docs, until="2023", merges=False) == ["a"]


def test_every_layout_has_the_mentions():
    docs = [report("Ane Agirre", "hil", "2024"), report("Agirre", "hil", "2024")]
    expected = rows(docs)[0]["mentions"]
    (row,) = csv.DictReader(io.StringIO(written(docs, "csv").decode()))
    assert json.loads(row["mentions"]) == expected
    assert "hil: Ane Agirre, also in b" in written(docs, "pretty").decode()
    table = pytest.importorskip("pyarrow.parquet").read_table(io.BytesIO(written(docs, "parquet")))
    assert table["mentions"].to_pylist() == [expected]


def test_nothing_to_merge_is_no_row():
    assert rows([]) == []


def timeline(*options):
    text = "Atzo iritsi zen. Bihar joango da."
    return CliRunner().invoke(command, ["timeline", "--dct", "2024-03-13", "--text", text, *options])


def test_the_command_takes_a_period():
    found = timeline("--since", "2024-03-13", "--until", "2024", "--merge").stdout.splitlines()
    assert [json.loads(line)["event"] for line in found] == ["joango"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--since", "soon"], "'soon' is no date"),
        (["--since", "2025", "--until", "2024-12"], "is after --until"),
        (["--who", " "], "it needs a word"),
    ],
)
def test_a_wrong_option_is_refused(options, cause):
    result = timeline(*options)
    assert (result.exit_code, cause in result.stderr) == (2, True)
