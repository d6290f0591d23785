import pickle

import pytest

import eustime_fst
from eustime_fst.model import Event
from eustime_fst.pipeline import blocks
from eustime_fst.workbench.explaining.explainer import Explainer

DCT = "2024-03-13"


def claims(text):
    return {
        word: value.replace("_", " ") or None for word, _, value in (c.partition("=") for c in text.split())
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Atzo iritsi zen.", "iritsi=2024-03-12/clause"),
        ("Duela bi urte hil zen.", "hil=2022/clause"),
        ("Gobernuak legea onartu du.", "onartu=2024-03-13/document"),
        ("Atzo agerraldia egin zuen. Neurria beharrezkoa dela esan zuen.", "esan=2024-03-12/context dela="),
        ("Atzo goizean agerraldia egin zuen. Neurria azaldu zuen.", "azaldu=2024-03-12/context"),
        (
            "Etxea erre da. Sua gaur itzali dute. Inor ez da zauritu.",
            "erre=2024-03-13/context zauritu=2024-03-13/context",
        ),
        ("Gaur mintzatu da. Atzo bildu ziren. Akordioa txalotu du.", "txalotu=2024-03-13/context"),
        (
            "Atzo mintzatu zen.\n\nLantegia 1990ean ireki zuten.\n\nKezka azaldu zuen.",
            "azaldu=2024-03-12/context",
        ),
        ("«Etxea saldu dugu», esan du gaur.", "saldu= esan=2024-03-13/clause"),
        ("Gaur mintzatu da. Azken urteetan asko bidaiatu du.", "bidaiatu="),
        ("Gaur mintzatu da. Bilbon bizi da. Dirua balu, etorriko litzateke.", "bizi= balu= etorriko="),
        ("Bihar hasiko da azoka. Postuak plazan jarriko dituzte.", "jarriko=2024-03-14/context"),
        ("Bihar hasiko da azoka.\n\nPostuak izango dira.", "izango=2024-03-14/context"),
        ("Gaur mintzatu da. Etxea saldu dugu.", "saldu="),
        ("Atzo jokatu zuten.\n\nBi gol sartu zituzten.", "sartu=2024-03-12/context"),
        ("Atzo mintzatu zen.\n\nLantegia itxi zuten.", "itxi="),
        ("2010etik bizi da Bilbon.", "bizi=2010/clause"),
        ("2010 arte bizi izan zen Bilbon.", "bizi="),
        ("Miren Etxeberria (1931-2004) idazlea izan zen.", "izan="),
        ("Antzina etorri ziren.", "etorri="),
        ("Urtarrilaren 5ean ireki zuten denda. Jende asko bildu zen.", "bildu=2024-01-05/context"),
        ("Libre dago atzo atxilotutako gaztea. Plazan harrapatu zuten.", "harrapatu=2024-03-12/context"),
        ("Hau da bihar hasiko den azoka. Postuak plazan jarriko dituzte.", "jarriko=2024-03-14/context"),
        (
            "Tutera, 1512ko irailaren 9a. Gaua zain eman ondoren, hiria hartu zuten.",
            "eman=1512-09-09TNI/clause",
        ),
        ("Hau da urtarrilaren 5ean hasiko den azoka. Postuak jarriko dituzte.", "jarriko=2025-01-05/context"),
        ("Atzo jendea altxa zen.", "altxa=2024-03-12/clause"),
    ],
)
def test_when_in_the_news(pipeline, text, expected):
    found = {e.text: e.when and f"{e.when}/{e.whenBasis}" for e in pipeline(text, DCT).events}
    assert {word: found[word] for word in claims(expected)} == claims(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Oñatin sortu zen 1931n, ezkondu 1958an eta hil 2004an.", "sortu=1931 ezkondu=1958 hil=2004"),
        ("1960an Parisera joan zen. Denda bat ireki zuen. Gero saldu egin zuen.", "ireki=1960 saldu="),
        ("1960an Parisera joan zen. Bi urte geroago itzuli zen.", "itzuli=1962"),
        ("1960an Parisera joan zen. Denda ireki zuen. Hiria asko aldatu zen.", "ireki=1960 aldatu="),
        ("Fabrika sortu zuten (1846). Hiria asko aldatu zen.", "sortu=1846 aldatu="),
        ("Fabrika sortu zuten (1846), eta museoa eraiki (1854).", "sortu=1846 eraiki=1854"),
        ("Ospetsua da 1960an egindako biltzarra. Bertan arauak onartu zituzten.", "onartu=1960"),
        ("1960an joan zen. Urtebete geroago itzuli zen. Handik lau urtera hil zen.", "itzuli=1961 hil=1965"),
        ("1960an Parisera joan zen.\n\nDenda bat ireki zuen.", "ireki="),
        ("1931n jaio zen. Medikuntza ikasi zuen.", "jaio=1931 ikasi="),
        ("1937ko apirilaren 26an erre zuten. Jendeak ihes egin zuen.", "erre=1937-04-26 egin=1937"),
        ("1950ean aita hil ondoren, baserria saldu zuen.", "saldu=1950"),
        ("1936-1939 urteetan Parisen bizi izan zen.", "bizi=1936"),
        ("Tutera, 1119. Hiria hartu zuten.", "hartu=1119"),
        ("Legea onartu du.", "onartu="),
    ],
)
def test_when_in_a_life_without_a_document_date(pipeline, text, expected):
    found = {event.text: event.when for event in pipeline(text).events}
    assert {word: found[word] for word in claims(expected)} == claims(expected)


@pytest.mark.parametrize(
    ("text", "earliest", "latest"),
    [
        ("Atzo iritsi zen.", "2024-03-12T00:00:00", "2024-03-12T23:59:59"),
        ("Ane iritsi zen.", None, "2024-03-12T23:59:59"),
        ("Ane iritsiko da.", "2024-03-13T00:00:00", None),
        ("Ostirala arte geratuko da.", "2024-03-13T00:00:00", "2024-03-15T23:59:59"),
        ("Ane Bilbon dago.", None, None),
    ],
)
def test_bounds(pipeline, text, earliest, latest):
    (event,) = pipeline(text, DCT).events
    assert (event.earliest, event.latest) == (earliest, latest)


def test_an_anchor_is_not_read_from_the_context(pipeline):
    said = pipeline("Atzo iritsi zen. Dena azaldu zuen.", DCT).events[-1]
    assert (said.anchor, said.when) == (None, "2024-03-12")


def test_a_document_does_not_read_the_one_before_it(pipeline):
    texts = ["Miren Etxeberriak atzo esan zuen: «Pozik nago", "Bilbon». Dena aitortu zuen."]
    last = list(pipeline.pipe(texts, dct=DCT))[1].events[-1]
    assert (last.when, last.who) == (None, None)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Miren Etxeberriak Jon Arrieta ikusi du.", "ikusi=Miren_Etxeberria"),
        ("Jon Arrieta (1931-2004), margolaria. Bilbon hazi zen.", "hazi=Jon_Arrieta"),
        ("Jon Arrieta atxilotu dute.", "atxilotu="),
        ("Jon Arrieta Bilbon jaio zen. Medikuntza ikasi zuen.", "jaio=Jon_Arrieta ikasi=Jon_Arrieta"),
        ("Jon Arrieta iritsi zen. Lagunek afaria prestatu zuten.", "prestatu="),
        (
            "Miren Etxeberria lehendakaria iritsi da. Euria egin du. Lehendakariak hori salatu du.",
            "salatu=Miren_Etxeberria",
        ),
        ("Miren Etxeberriak Jon Arrietari deitu zion, eta hark dena esan zion.", "esan=Jon_Arrieta"),
        ("«Etxea saldu dut eta pozik nago», esan du Jon Arrietak.", "saldu=Jon_Arrieta nago=Jon_Arrieta"),
        ("«Etxea saldu dugu», esan du Jon Arrietak.", "saldu= esan=Jon_Arrieta"),
        (
            "Jon Arrietak esan du Miren Etxeberriak irabazi duela.",
            "esan=Jon_Arrieta irabazi=Miren_Etxeberria",
        ),
        ("Jon Arrietak etxea erosi nahi du.", "erosi=Jon_Arrieta nahi=Jon_Arrieta"),
        ("Jon Arrietak idatzitako liburua galdu da.", "idatzitako=Jon_Arrieta galdu="),
        ("Jon Arrietak eta Miren Etxeberriak irabazi dute.", "irabazi=Jon_Arrieta"),
    ],
)
def test_who(pipeline, text, expected):
    doc = pipeline(text, DCT)
    names = {entity.id: entity.name for entity in doc.entities}
    found = {event.text: event.who and names[event.who] for event in doc.events}
    assert {word: found[word] for word in claims(expected)} == claims(expected)


def test_who_needs_the_entities():
    (event,) = eustime_fst.load(layers="events")("Jon Arrieta atzo iritsi zen.", DCT).events
    assert (event.when, event.who) == ("2024-03-12", None)


def test_who_is_renumbered_across_blocks(pipeline, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 40)
    doc = pipeline("Jon Arrieta Bilbotik iritsi zen.\n\nMiren Etxeberria joan zen.")
    names = {entity.id: entity.name for entity in doc.entities}
    assert [names[event.who] for event in doc.events] == ["Jon Arrieta", "Miren Etxeberria"]


def test_the_table_has_the_fields(pipeline):
    pytest.importorskip("pyarrow")
    (row,) = pipeline.table([("Jon Arrieta atzo iritsi zen.", DCT)], "events").to_pylist()
    assert (row["when"], row["whenBasis"], row["latest"].day, row["who"]) == (
        "2024-03-12",
        "clause",
        12,
        "n1",
    )


def test_an_event_of_the_first_release_gains_the_fields():
    event = Event("e1", 0, 3, "hil", "VERB", "OCCURRENCE")
    old = Event.__new__(Event)
    old.__setstate__((None, {name: getattr(event, name) for name in Event.__slots__[:14]}))
    assert pickle.loads(pickle.dumps(old)) == event


def test_explain_shows_the_clauses(pipeline):
    lines = list(Explainer(pipeline).explain("Jon Arrietak atzo esan zuen etorriko dela.", DCT))
    assert [" ".join(line.split()) for line in lines[lines.index("Clauses") + 1 :]] == [
        "esan MAIN when 2024-03-12 (clause) who Jon Arrieta"
        " subject [Jon Arrietak] in [Jon Arrietak atzo esan zuen etorriko dela.]",
        "etorriko COMPLEMENT under esan who Jon Arrieta",
    ]
    assert any(line.split()[:4] == ["governor", "[etorriko]", "esan", "finite-argument"] for line in lines)
