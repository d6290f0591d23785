import json
import pickle
from itertools import pairwise
from pathlib import Path

import pytest
from click.testing import CliRunner

import eustime_fst
from eustime_fst.cli import eustime as command
from eustime_fst.core.analyser import word_cache
from eustime_fst.pipeline import blocks

NEWS = (
    "Ane Agirre lehendakariak atzo Bilbon esan zuen Eusko Jaurlaritzak eta Euskal Herriko Unibertsitateak "
    "(EHU) akordioa dutela. Agirreri EHUko ikasleek galdetu zioten Espainiako Gobernuaren jarreraz."
)


@pytest.fixture(scope="module", params=["model", "rules"])
def tagger(request):
    return eustime_fst.load(layers="entities", tagger=request.param)


def run(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)))


def test_a_mention_has_its_type_its_lemma_and_the_fullest_name(tagger):
    university = "Euskal Herriko Unibertsitatea"
    assert [(e.id, e.text, e.type, e.lemma, e.name) for e in tagger(NEWS).entities] == [
        ("n1", "Ane Agirre", "PER", "Ane Agirre", "Ane Agirre"),
        ("n2", "Bilbon", "LOC", "Bilbo", "Bilbo"),
        ("n3", "Eusko Jaurlaritzak", "ORG", "Eusko Jaurlaritza", "Eusko Jaurlaritza"),
        ("n4", "Euskal Herriko Unibertsitateak", "ORG", university, university),
        ("n5", "EHU", "ORG", "EHU", university),
        ("n6", "Agirreri", "PER", "Agirre", "Ane Agirre"),
        ("n7", "EHUko", "ORG", "EHU", university),
        ("n8", "Espainiako Gobernuaren", "ORG", "Espainiako Gobernua", "Espainiako Gobernua"),
    ]


def test_a_surname_is_the_nearest_person_who_has_it(tagger):
    text = "Etxeberriak deitu du. Miren Etxeberria etorri da. Gero Jon Etxeberria heldu da, eta Etxeberriak jan du."
    assert [e.name.split()[0] for e in tagger(text).entities] == ["Miren", "Miren", "Jon", "Jon"]


def test_a_part_of_a_place_is_another_place(tagger):
    doc = tagger("Ipar Irlandatik Irlandara joan da, eta gero Estatu Batuetara.")
    assert [e.name for e in doc.entities] == ["Ipar Irlanda", "Irlanda", "Estatu Batuak"]


def test_a_common_word_keeps_its_article_and_its_capital(tagger):
    doc = tagger("Atzo Zarauzko Udalarekin eta Gipuzkoako Foru Aldundiarekin bildu zen.")
    assert [e.lemma for e in doc.entities] == ["Zarauzko Udala", "Gipuzkoako Foru Aldundia"]


def test_no_entity_lies_in_a_foreign_sentence(tagger):
    doc = tagger("Ane Agirre Bilbon bizi da. La presidenta Agirre dijo ayer en Madrid que no hay acuerdo.")
    assert [e.text for e in doc.entities] == ["Ane Agirre", "Bilbon"]


@pytest.mark.parametrize("text", ["", "A", "Bilbo " * 300, "A. " * 100, "( Ane ) (", "Ane \ud800 Agirre"])
def test_odd_texts_give_spans_in_order(tagger, text):
    found = tagger(text).entities
    assert all(text[e.start : e.end] == e.text and e.lemma and e.name for e in found)
    assert all(one.end <= other.start for one, other in pairwise(found))


def test_ids_and_offsets_run_on_from_block_to_block(tagger, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 100)
    text = "Ane Agirre Bilbon bizi da.\n\n" * 12
    found = pickle.loads(pickle.dumps(tagger(text))).entities
    assert [e.id for e in found] == [f"n{number}" for number in range(1, 25)]
    assert [text[e.start : e.end] for e in found] == ["Ane Agirre", "Bilbon"] * 12


def test_the_default_layers_have_none():
    assert eustime_fst.load()(NEWS).entities == []


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        ("conllu", "NER=B-PER|NERName=Ane_Agirre"),
        ("csv", ",n6,124,132,Agirreri,PER,Agirre,Ane Agirre"),
        ("naf", '<entity id="n6" type="PER">'),
        ("pretty", "n6    Agirreri"),
    ],
)
def test_a_format_holds_them(layout, expected):
    assert expected in run("tag", "--layers", "entities", "--to", layout, "--text", NEWS).stdout


def test_naf_gains_them_once(tmp_path):
    plain, once = tmp_path / "plain.naf", tmp_path / "once.naf"
    run("tag", "--text", NEWS, "-o", plain)
    run("tag", plain, "--layers", "entities", "-o", once)
    again = run("tag", once, "--layers", "entities", "--to", "naf").stdout
    assert (once.read_text("utf-8").count("<entity "), again.count("<entity ")) == (8, 8)


def test_a_users_list_overrules_the_model(tmp_path):
    table = tmp_path / "lexicon" / "entities" / "own.tsv"
    table.parent.mkdir(parents=True)
    table.write_text("name\ttype\nAne Agirre\tORG\nGure auzoa\tMISC\n")
    doc = eustime_fst.load(grammar=tmp_path, layers="entities")("Ane Agirrek Gure auzoari deitu dio.")
    assert [(e.type, e.lemma) for e in doc.entities] == [("ORG", "Ane Agirre"), ("MISC", "Gure auzoa")]
    changes = run("diff", "--grammar", tmp_path, "--layers", "entities", "--to", "pretty", "--text", NEWS)
    assert "PER -> ORG" in changes.stdout
    table.write_text("name\ttype\nAne Agirre\tPERSON\n")
    result = run("tag", "--grammar", tmp_path, "--layers", "entities", "--text", "Ane")
    assert "own.tsv:2: type is one of PER, ORG, LOC, MISC, not PERSON" in str(result.exception)


def labelled(path: Path, type: str) -> Path:
    names = ["Wolbrecht", "Krauzmann", "Tikhvin", "Oglethorpe"]
    lines = [
        {"text": f"Gaur {name} etorri da.", "entities": [{"start": 5, "end": 5 + len(name), "type": type}]}
        for name in names
    ]
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))
    return path


def test_a_trained_model_is_used_and_scored(tmp_path):
    gold, weights = labelled(tmp_path / "gold.jsonl", "MISC"), tmp_path / "own.weights"
    assert "trained on 4 names" in run("train", "--entities", gold, "-o", weights).stderr

    def typed(*options):
        records = map(json.loads, run("eval", gold, "--to", "jsonl", *options).stdout.splitlines())
        return next(record["f1"] for record in records if record["measure"] == "entities.typed")

    assert (typed("--tagger", "rules"), typed("--weights", weights)) == (0, 100)


@pytest.mark.parametrize(("copies", "type"), [(1, "MISC"), (40, "ORG")])
def test_a_teachers_names_count_for_less(tmp_path, copies, type):
    gold, taught = labelled(tmp_path / "gold.jsonl", "MISC"), labelled(tmp_path / "taught.jsonl", "ORG")
    taught.write_text(taught.read_text() * copies)
    assert not run("train", "--entities", gold, "--taught", taught, "-o", tmp_path / "a.weights").exit_code
    pipeline = eustime_fst.load(layers="entities", weights=tmp_path / "a.weights")
    assert [entity.type for entity in pipeline("Gaur Tikhvin etorri da.").entities] == [type]


def test_training_refuses_an_unknown_type(tmp_path):
    result = run(
        "train", "--entities", labelled(tmp_path / "gold.jsonl", "CITY"), "-o", tmp_path / "a.weights"
    )
    assert "gold.jsonl:1: an entity needs a start, an end and a type" in str(result.exception)


def test_explain_lists_them():
    assert "short for Ane Agirre" in run("explain", NEWS).stdout


def test_what_is_remembered_of_words_goes_with_their_cache(tagger, monkeypatch):
    texts = [NEWS, "Donostiako Udalak Miren Etxeberria saritu du.", NEWS[::-1], NEWS.upper()]
    expected = [tagger(text).entities for text in texts]
    monkeypatch.setattr(word_cache, "CACHE_LIMIT", 0)  # each text gets a new one
    assert [tagger(text).entities for text in texts * 3] == expected * 3
