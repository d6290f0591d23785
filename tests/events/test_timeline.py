import csv
import io
import json

import pytest
from stories import story

from eustime_fst.formats.timeline import COLUMNS, REACH, Writer
from eustime_fst.model import LAYERS
from eustime_fst.pipeline.blocks import BLOCK
from eustime_fst.timelines.selection import Selection


def written(*docs, layout="jsonl", about=()):
    writer, stream = Writer(LAYERS, False, layout, Selection(about)), io.BytesIO()
    output = writer.open(stream)
    for doc in docs:
        output.write(writer.document(doc).encode())
    output.close()
    return stream.getvalue().decode()


def rows(*docs, columns=("position", "anchor", "event"), **options):
    records = map(json.loads, written(*docs, **options).splitlines())
    return [tuple(record[name] for name in columns) for record in records]


def test_anchors_run_from_coarse_to_fine_across_documents():
    times = [
        "BC03", "BC0044", "0711 0711-01-01 0711-12-31", "2006 2006-01-01 2006-12-31", "2006-01-01",
        "2006-Q4 2006-10-01 2006-12-31", "2006-12 2006-12-01 2006-12-31", "2006-12-30",
    ]  # fmt: skip
    docs = [story(f"[Orduan|={time}] [hasi|anchor={time.split()[0]}] zen.") for time in reversed(times)]
    assert rows(*docs) == [(at, time.split()[0], "hasi") for at, time in enumerate(times, 1)]


def test_an_event_has_one_anchor_and_the_text_wins():
    doc = story(
        "[Joango|] da. [Atzo|=2024-03-12] [etorri|anchor=2024-03-12] zen. [Jaio|] zen. [Dago|]. [Bilera|].",
        links=[
            ("e1", "t0", "AFTER"),
            ("e2", "t0", "BEFORE"),
            ("e3", "t0", "BEFORE"),
            ("e4", "t0", "INCLUDES"),
        ],
    )
    assert rows(doc, columns=("position", "anchor", "period", "basis", "event")) == [
        (1, "XXXX-XX-XX", "past", "dct", "Jaio"),
        (2, "2024-03-12", "dated", "text", "etorri"),
        (3, "2024-03-13", "dated", "dct", "Dago"),
        (4, "XXXX-XX-XX", "future", "dct", "Joango"),
        (5, "XXXX-XX-XX", "undated", "none", "Bilera"),
    ]


@pytest.mark.parametrize(
    ("value", "dct", "expected"),
    [
        ("PAST_REF", "2024-03-13", ("XXXX-XX-XX", "past")),
        ("FUTURE_REF", "2024-03-13", ("XXXX-XX-XX", "future")),
        ("PRESENT_REF", "2024-03-13T10:30", ("2024-03-13", "dated")),
        ("PRESENT_REF", None, ("PRESENT_REF", "undated")),
        ("XXXX-05-12", None, ("XXXX-05-12", "undated")),
    ],
)
def test_vague_times(value, dct, expected):
    doc = story(f"[Orduan|={value}] [hasi|anchor={value}] zen.", dct)
    assert rows(doc, columns=("anchor", "period")) == [expected]


def test_events_at_one_time_share_a_position():
    one = story("[Ikerketa|] [ireki|] dute.", links=[("e2", "t0", "INCLUDES"), ("e2", "e1", "IDENTITY")])
    other = story("[Atzo|=2024-03-13] [itxi|anchor=2024-03-13] zuten.", "2024-03-14", "b")
    found = rows(one, other, columns=("position", "source", "basis"))
    assert found == [(1, "a", "event"), (1, "a", "dct"), (1, "b", "text")]


def test_denied_and_generic_events_go_and_other_non_facts_are_flagged():
    doc = story(
        "Ez da [etorri|factuality=COUNTERFACTUAL]. Urak [irakiten|specialCases=GENERIC] du. "
        "[Bihar|=2024-03-14] arte [egongo|anchor=2024-03-14 factuality=NON_FACTUAL] da.",
        links=[("e3", "t1", "ENDED_BY")],
    )
    assert written(doc, layout="pretty").splitlines() == [
        "1    2024-03-14",
        "     Bihar arte [egongo] da.",
        "       (a, 2024-03-13; egongo: until then, non-factual)",
    ]


@pytest.mark.parametrize(
    ("about", "events"),
    [
        (["bilbo"], ["joan"]),
        (["Bilbora"], ["joan"]),
        (["Ane Lasa"], ["geratu"]),
        (["Lasa Ane"], []),
        (["Ane"], ["joan", "geratu"]),
        (["Bilbo", "Lasa"], ["joan", "geratu"]),
    ],
)
def test_about(about, events):
    doc = story("Ane Bilbora [joan|] da. Ane Lasa [geratu|] da. Euria [hasi|] du.")
    assert [event for *_, event in rows(doc, about=about)] == events


def test_a_table_keeps_each_row_on_a_line_and_runs_no_formula():
    table = written(story('"Ane\tere\n[joan|] da.', id="=1+1"), layout="tsv")
    (row,) = csv.DictReader(io.StringIO(table), delimiter="\t")
    assert (tuple(row), row["source"], row["sentence"]) == (COLUMNS, "'=1+1", '"Ane ere joan da.')
    assert table.count("\n") == 2


def test_an_endless_sentence_is_cut_round_its_event():
    doc = story("eta " * 1000 + "[joan|] " + "eta " * 1000)
    ((start, end, offset, sentence),) = rows(doc, columns=("start", "end", "sentence_start", "sentence"))
    assert (sentence[start - offset : end - offset], len(sentence)) == ("joan", 2 * REACH + 4)


def test_what_precedes_a_past_event_is_past_and_what_follows_it_is_undated():
    links = [("e2", "t0", "BEFORE"), ("e2", "e1", "AFTER"), ("e2", "e3", "BEFORE")]
    doc = story("[Jan|] ondoren [irten|] zen, [etorri|] aurretik.", links=links)
    expected = [("Jan", "past"), ("irten", "past"), ("etorri", "undated")]
    assert rows(doc, columns=("event", "period")) == expected


def test_the_command_orders_many_documents_and_reports_a_bad_one(eustime):
    lines = [
        '{"id": "b", "dct": "2024-03-13", "text": "Bihar Bilbora joango da. Atzo etxea saldu zuen."}',
        "{broken",
        '{"id": "a", "dct": "2020-01-10", "text": "Atzo Bilbotik etorri zen."}',
    ]
    done = eustime("timeline", "--from", "jsonl", "--about", "Bilbo", stdin="\n".join(lines))
    found = [
        (row["anchor"], row["event"], row["source"]) for row in map(json.loads, done.stdout.splitlines())
    ]
    assert found == [("2020-01-09", "etorri", "a"), ("2024-03-14", "joango", "b")]
    assert (done.returncode, done.stderr.startswith("<stdin>:2: ")) == (1, True)


def test_a_long_document_keeps_its_offsets_and_ids(eustime):
    text = "Atzo etorri zen.\n\n" + (" " * 1000 + "\n\n") * (BLOCK // 1000) + "Bihar joango da."
    done = eustime("timeline", "--dct", "2024-03-13", stdin=text)
    found = [
        (row["id"], text[row["start"] : row["end"]]) for row in map(json.loads, done.stdout.splitlines())
    ]
    assert found == [("e1", "etorri"), ("e2", "joango")]


def test_an_offset_puts_its_event_in_the_date_that_it_reaches(pipeline):
    doc = pipeline("2001ean joan zen. Bi urte geroago itzuli zen.")
    assert rows(doc, columns=("anchor", "relation")) == [("2001", "IS_INCLUDED"), ("2003", "IS_INCLUDED")]
