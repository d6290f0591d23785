"""The examples of docs/time.md, and the attributes and options that its tables do not show."""

import re
from pathlib import Path

import pytest

import eustime_fst
from eustime_fst.model import Doc, Document

DCT = "2024-03-13"


def documented():
    page = (Path(__file__).parents[2] / "docs" / "time.md").read_text(encoding="utf-8")
    for table in re.findall(r"^\| Example \| Values \|\n\|---\|---\|\n((?:\|.*\n)+)", page, re.MULTILINE):
        for row in table.splitlines():
            example, values = row.split("|")[1:3]
            yield example.strip(), re.findall(r"`([^`]+)`", values)


def marked(doc):
    spans = [(tag.start, tag.end, "[]") for tag in doc.timex if tag.text]
    spans += [(signal.start, signal.end, "{}") for signal in doc.signals]
    text = doc.text
    for start, end, (left, right) in sorted(spans, reverse=True):
        text = f"{text[:start]}{left}{text[start:end]}{right}{text[end:]}"
    return text


def described(tag):
    extras = [f"{name}={value}" for name in ("mod", "quant", "freq") if (value := getattr(tag, name))]
    return " ".join([tag.value if tag.text else "+" + tag.value, *extras, *["invalid"] * tag.invalid])


def values(doc):
    return [tag.value for tag in doc.timex if tag.text]


@pytest.fixture(scope="module")
def tag():
    return eustime_fst.load(layers="timex,signals")


def test_the_page_has_examples():
    assert len(list(documented())) > 90


@pytest.mark.parametrize(("example", "expected"), list(documented()))
def test_documented_example(tag, example, expected):
    doc = tag(re.sub(r"[][{}]", "", example), dct=DCT)
    assert (marked(doc), [described(item) for item in doc.timex]) == (example, expected)


@pytest.mark.parametrize(
    ("text", "kind", "earliest", "latest"),
    [
        ("2024ko otsailean", "DATE", "2024-02-01T00:00:00", "2024-02-29T23:59:59"),
        ("aste honetan", "DATE", "2024-03-11T00:00:00", "2024-03-17T23:59:59"),
        ("XX. mendean", "DATE", "1900-01-01T00:00:00", "1999-12-31T23:59:59"),
        ("2023ko neguan", "DATE", "2022-12-21T00:00:00", "2023-03-20T23:59:59"),
        ("iazko sanferminetan", "DATE", "2023-07-06T00:00:00", "2023-07-14T23:59:59"),
        ("bart", "TIME", "2024-03-12T21:00:00", "2024-03-13T05:59:59"),
        ("bihar 10:30ean", "TIME", "2024-03-14T10:30:00", "2024-03-14T10:30:59"),
        ("duela bi urte", "DURATION", "2022-01-01T00:00:00", "2022-12-31T23:59:59"),
        ("bi urtez", "DURATION", None, None),
        ("astero", "SET", None, None),
        ("2023ko otsailaren 29an", "DATE", None, None),
        ("K.a. 218an", "DATE", None, None),
    ],
)
def test_type_and_bounds(tag, text, kind, earliest, latest):
    found = tag(text, dct=DCT).timex[0]
    assert (found.text, found.type, found.earliest, found.latest) == (text, kind, earliest, latest)


def test_anchors_name_the_tag_that_was_counted_from(tag):
    doc = tag("Gaur egun ez. Atzo jakin nuen 1990ean jaio zela, eta urte hartan etorri zela.", dct=DCT)
    assert [item.anchorTimeID for item in doc.timex] == [None, "t0", None, "t3"]


def test_durations_point_to_their_ends(tag):
    ago, date = tag("Duela hiru egun hasi zen.", dct=DCT).timex
    assert (ago.beginPoint, ago.endPoint, date.start, date.value) == (date.id, "t0", None, "2024-03-10")
    start, end, between = tag("1998tik 2003ra", dct=DCT).timex
    assert (between.beginPoint, between.endPoint) == (start.id, end.id)


def test_a_document_time_places_hours(tag):
    assert tag("Duela bi ordu iritsi da.", dct="2024-03-13T01:30").timex[1].value == "2024-03-12T23:30"


def test_an_interrupted_signal_is_one(tag):
    doc = tag("Iritsi baino bi egun lehenago deitu zuen, bazkaldu ondoren.")
    found = [(signal.id, signal.text, signal.relation) for signal in doc.signals]
    assert found == [("s1", "baino", "BEFORE"), ("s1", "lehenago", "BEFORE"), ("s2", "ondoren", "AFTER")]


def test_without_a_document_date_what_depends_on_it_is_unknown(tag):
    doc = tag("Asteartean etorri zen. Iaz ez. Maiatzaren 5ean ere bai. Atzo goizean ez. 2001ean bai.")
    assert values(doc) == ["XXXX-WXX-2", "XXXX", "XXXX-05-05", "XXXX-XX-XXTMO", "2001"]
    assert [item.anchorTimeID for item in doc.timex] == [None] * 5


@pytest.mark.parametrize(
    ("text", "of_a_year", "of_a_month"),
    [
        ("Iaz etorri zen.", ["2018"], ["2018"]),
        ("Datorren hilean etorriko da.", ["XXXX-XX"], ["2019-06"]),
        ("Gaur etorri da.", ["2019-XX-XX"], ["2019-05-XX"]),
        ("Atzo etorri zen.", ["XXXX-XX-XX"], ["XXXX-XX-XX"]),
        ("Aste honetan dator.", ["XXXX-WXX"], ["XXXX-WXX"]),
        ("Ostiralean etorri zen.", ["XXXX-WXX-5"], ["XXXX-WXX-5"]),
        ("Maiatzaren 20an etorri zen.", ["2019-05-20"], ["2019-05-20"]),
        ("Datorren otsailean etorriko da.", ["XXXX-02"], ["2020-02"]),
        ("Duela bi urte etorri zen.", ["P2Y", "2017"], ["P2Y", "2017"]),
        ("Duela bi hilabete etorri zen.", ["P2M"], ["P2M", "2019-03"]),
        ("Duela bi egun etorri zen.", ["P2D"], ["P2D"]),
    ],
)
def test_a_year_or_a_month_as_the_document_date_settles_only_what_it_can(tag, text, of_a_year, of_a_month):
    docs = tag.annotate([Document(text, dct="2019"), Document(text, dct="2019-05")])
    assert [[item.value for item in doc.timex] for doc in docs] == [of_a_year, of_a_month]


@pytest.mark.parametrize(
    ("prefer", "expected"),
    [
        ("tense", ["2024-03-08", "2024-12"]),
        ("window", ["2024-03-15", "2023-12"]),
        ("past", ["2024-03-08", "2023-12"]),
        ("future", ["2024-03-15", "2024-12"]),
    ],
)
def test_prefer(prefer, expected):
    pipeline = eustime_fst.load(layers="timex", prefer=prefer)
    assert values(pipeline("Ostiralean etorri zen. Abenduan itzuliko da.", dct=DCT)) == expected


@pytest.mark.parametrize(("genre", "month"), [("news", "2023-08"), ("narrative", "1936-08")])
def test_genre(genre, month):
    pipeline = eustime_fst.load(layers="timex", genre=genre)
    assert values(pipeline("1936an hasi zen gerra. Abuztuan erori zen hiria.", dct=DCT)) == ["1936", month]


def test_a_narrative_moves_on_into_the_next_year():
    pipeline = eustime_fst.load(layers="timex", genre="narrative")
    text = "1936ko abenduaren 30ean atera ziren. Larunbatean iritsi ziren. Otsailean itzuli ziren."
    assert values(pipeline(text)) == ["1936-12-30", "1937-01-02", "1937-02"]


def test_each_document_of_a_batch_has_its_own_date_and_anchors(tag):
    documents = [Document("1990ean eta atzo.", dct=DCT), Document("Urte hartan eta atzo.", dct="2000-01-01")]
    assert [values(doc) for doc in tag.annotate(documents)] == [
        ["1990", "2024-03-12"],
        ["XXXX", "1999-12-31"],
    ]


def test_the_trace_shows_each_step_with_its_reference(tag):
    document = Document("Ostiral goizean etorri zen.", dct=DCT)
    doc = Doc(document.text, dct=DCT)
    (steps,) = tag.timex.explain(tag.engine.batch([document]), [doc])
    assert [step[1:] for step in steps] == [
        ("tense past", "", ""),
        ("seek week -1", "2024-03-13", "2024-03-06"),
        ("set weekday 5", "2024-03-06", "2024-03-08"),
        ("set part MO", "2024-03-08", "2024-03-08TMO"),
    ]
    assert values(doc) == ["2024-03-08TMO"]
