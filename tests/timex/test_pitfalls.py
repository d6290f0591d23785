"""Everyday phrasings that mislead a tagger, and whole texts that tell what their dates count from."""

import re
from pathlib import Path

import pytest

import eustime_fst

ROWS = [
    line.split("\t")
    for line in Path(__file__).with_name("pitfalls.tsv").read_text(encoding="utf-8").splitlines()
    if not line.startswith("#")
]
DCT = "2024-03-13"
RULES = (
    "Aitorpena hamar eguneko epean aurkeztu behar da, jakinarazi eta hurrengo egunetik hasita. "
    "Zerga maiatzaren 1ean ordainduko da."
)


@pytest.fixture(scope="module")
def tag():
    return eustime_fst.load(layers="timex,signals")


def marked(doc):
    spans = [(tag.start, tag.end, "[", f" = {tag.value}]") for tag in doc.timex if tag.text]
    spans += [(signal.start, signal.end, "{", "}") for signal in doc.signals]
    text = doc.text
    for start, end, left, right in sorted(spans, reverse=True):
        text = f"{text[:start]}{left}{text[start:end]}{right}{text[end:]}"
    return text


def last_value(doc):
    return [item.value for item in doc.timex if item.text][-1]


@pytest.mark.parametrize(("kind", "dct", "expected"), ROWS, ids=[row[0] for row in ROWS])
def test_pitfall(tag, kind, dct, expected):
    assert marked(tag(re.sub(r" = [^]]*]|[\[{}]", "", expected), dct=dct)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1937an joan zen erbestera. Hurrengo urtean itzuli zen, eta abenduan hil zen.", "1938-12"),
        ("1902ko udazkenean iritsi zen. Urtarrilean joan zen.", "1903-01"),
        ("K.a. 49an igaro zuen ibaia. Hurrengo urtean irabazi zuen.", "BC0048"),
        ("1937ko apirilaren 26an bonbardatu zuten. Ostegunean sartu ziren soldaduak.", "1937-04-29"),
        ("1902an iritsi zen. Liburua (1880) irakurri zuen. Udazkenean idatzi zuen berea.", "1902-AU"),
        ("Atzo hitz egin zuen. 2015ean sortu zuten taldea. Otsailean atera zuten diskoa.", "2024-02"),
        ("1902an jaio zen. Maiatzean omenduko dute.", "2024-05"),
        ("1990etik ari da lanean. Otsailean jaso zuen saria.", "2024-02"),
        ("1960ko hamarkadan etorri ziren. Urte hartan ezkondu zen.", "XXXX"),
        (RULES, "XXXX-05-01"),
        ("Gaur onartu dute. " + RULES, "2024-05-01"),
        ("2024ko deialdia. " + RULES, "2024-05-01"),
        ("Urtero bezala, uztailaren 4an egingo dute.", "2024-07-04"),
        ("Otsailaren 29an sartzen da ospitalean. Martxoaren 3an jasotzen du alta.", "2024-03-03"),
    ],
)
def test_the_text_tells_what_a_date_counts_from(tag, text, expected):
    assert last_value(tag(text, dct=DCT)) == expected


def test_the_genre_overrides_the_text():
    news = eustime_fst.load(layers="timex", genre="news")
    assert last_value(news(RULES, dct=DCT)) == "2024-05-01"
