"""Sentences in other languages, among Basque ones."""

import json
import pickle

import pytest

import eustime_fst
from eustime_fst import GrammarError
from eustime_fst.pipeline import blocks

BASQUE = "Atzo goizean lan egin zuen."
SPANISH = "El alcalde dijo que la obra acabará en 2019."
DCT = "2024-03-13"


def foreign(pipeline, text):
    return [text[stretch.start : stretch.end] for stretch in pipeline(text).foreign]


@pytest.mark.parametrize(
    "sentence",
    [
        SPANISH,
        "Le conseil s'est réuni hier à la mairie.",
        "We don't know when the shop opens.",
        "NO HAY CLASE POR LA TARDE.",
        "Die Sitzung ist nicht öffentlich.",
    ],
)
def test_a_foreign_sentence_is_found_alone_and_among_others(pipeline, sentence):
    assert foreign(pipeline, sentence) == foreign(pipeline, f"{BASQUE} {sentence} {BASQUE}") == [sentence]


@pytest.mark.parametrize(
    "text",
    [
        "Real Academia de la Historia",
        "Juan de la Cosa eta Pedro de los Ríos itsasoratu ziren.",
        "Bere kanturik ezagunena «I want to be with you» izan zen.",
        "Erabili AND eragilea",
        "Baña ori ezta egia, mutikuak esan dau.",
        "aupa kuadrilla zelan zauzie #gaurjaia",
        "Paracetamol 500 mg",
        "1936-1939",
    ],
)
def test_names_titles_loans_and_dialect_stay_basque(pipeline, text):
    assert foreign(pipeline, text) == []


def test_neighbours_make_one_span_and_settle_a_doubtful_sentence(pipeline):
    assert foreign(pipeline, "Friendly staff.") == []
    both = "We liked the room very much. Friendly staff."
    assert foreign(pipeline, f"{both} {BASQUE}") == [both]


@pytest.mark.parametrize("gap", [" ", "\n"])
def test_a_sentence_ends_where_the_language_changes(pipeline, gap):
    own, other = "Gaur ez dugu eskolarik izango", "Hoy no hay clase por la huelga"
    for text in (own + gap + other, other + gap + own):
        assert foreign(pipeline, text) == [other]
        assert [timex.text for timex in pipeline(text).timex] == ["Gaur"]


def test_it_holds_no_item_and_its_words_are_foreign_tokens(pipeline):
    doc = pipeline(f"{BASQUE} {SPANISH} Juan Pérez llegó el 2019-05-04 a las 10:30.", DCT)
    alone = pipeline(BASQUE, DCT)
    assert (doc.timex, doc.mwus, doc.events) == (alone.timex, alone.mwus, alone.events)
    words = [token for token in doc.tokens if token.start > len(BASQUE) and token.text.isalpha()]
    assert {(t.lemma == t.text, t.upos, *t.feats.items(), t.layer) for t in words} == {
        (True, "X", ("Foreign", "Yes"), "foreign")
    }
    assert doc.tokens[-1].upos == "PUNCT" and doc.lemmas == [token.lemma for token in doc.tokens]


def test_a_word_is_read_the_same_after_a_foreign_sentence_has_held_it():
    text = "Zinnerek etxetikan dijo esan zuen."
    fresh, used = eustime_fst.load(), eustime_fst.load(layers="foreign")
    assert used("The word Zinnerek is not the same as the word etxetikan.").foreign
    assert used(text).tokens == fresh(text).tokens


def test_language_eu_reads_all_as_basque(eustime):
    def record(*options):
        return json.loads(eustime("tag", "--text", SPANISH, "--layers", "timex,foreign", *options).stdout)

    assert record() == {"id": None, "dct": None, "timex": [], "foreign": [{"start": 0, "end": len(SPANISH)}]}
    assert record("--language", "eu")["foreign"] == []
    assert "foreign" not in {token.layer for token in eustime_fst.load(language="eu")(SPANISH).tokens}


def test_offsets_run_on_through_a_long_document(pipeline, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 200)
    text = f"{SPANISH} {BASQUE}\n\n" * 9
    assert foreign(pipeline, text) == [SPANISH] * 9
    assert pickle.loads(pickle.dumps(pipeline(text))).foreign == pipeline(text).foreign


def test_a_wrong_row_of_clues_is_refused_with_its_line(tmp_path):
    (tmp_path / "lexicon/languages").mkdir(parents=True)
    (tmp_path / "lexicon/languages/own.tsv").write_text("form\tweight\nett\t-6\n*a*\t-2\n")
    with pytest.raises(GrammarError, match=r"own.tsv:3: \*a\* is neither"):
        eustime_fst.load(grammar=tmp_path)
