import pytest

import eustime_fst
from eustime_fst.errors import GrammarError
from eustime_fst.grammar.sources import Grammar


def variants(pipeline, form, layer=None):
    readings = pipeline.analyze(form, layer) if layer else pipeline.analyze(form)
    return [reading for reading in readings if reading.layer == "variant"]


def lemmas(readings):
    return {reading.lemma for reading in readings}


@pytest.mark.parametrize(
    ("form", "lemma", "tags", "standard"),
    [
        ("etxetikan", "etxe", "IZE ARR ABL", "etxetik"),
        ("kaletikan", "kale", "IZE ARR ABL", "kaletik"),
        ("bear", "behar", "IZE ARR", "behar"),
        ("batzu", "batzuk", "DET", "batzuk"),
        ("untzi", "ontzi", "IZE ARR", "ontzi"),
        ("dandai", "danda", "IZE ARR DAT", "dandari"),
        ("batetan", "bat", "DET INE", "batean"),
        ("deutsagu", "edun", "ADL NI_HARI NK_GUK", "diogu"),
        ("dezutenean", "edun", "ADL NK_ZUEK DENB", "duzuenean"),
        ("zautan", "izan", "ADL NI_NIRI", "zaidan"),
        ("eztot", "edun", "ADL NK_NIK EZ", "ez dut"),
        ("dagoko", "egon", "ADT NI_HARI", "dagokio"),
        ("dekat", "eduki", "ADT NK_NIK", "daukat"),
        ("obraetan", "obra", "IZE NUMP INE", "obretan"),
        ("antolatako", "antolatu", "ADI TAKO", "antolatutako"),
        ("ihoteetan", "ihaute", "IZE RARE INE", "ihauteetan"),
        ("martitzenean", "astearte", "IZE INE", "asteartean"),
        ("bagillaren", "ekain", "IZE GEN", "ekainaren"),
        ("unibertsitaetan", "unibertsitate", "IZE INE", "unibertsitatean"),
    ],
)
def test_a_variant_has_its_standard_lemma_tags_and_spelling(pipeline, form, lemma, tags, standard):
    found = [r for r in variants(pipeline, form) if r.lemma == lemma and set(tags.split()) <= set(r.tags)]
    assert standard in {reading.standard for reading in found}


# Beside danda, which needs one link, dandai keeps neither tanda nor tantai: each needs a rule as well.
@pytest.mark.parametrize(
    ("form", "kept"),
    [("kaletikan", "kale"), ("batzu", "batzuk"), ("untzi", "ontzi"), ("dandai", "danda")],
)
def test_a_link_alone_prunes_the_readings_that_need_rules(pipeline, form, kept):
    assert lemmas(variants(pipeline, form)) == {kept}


def test_a_closed_variant_displaces_a_rare_noun(pipeline):
    assert "bate" in lemmas(pipeline.analyze("batetan", "standard"))
    assert lemmas(pipeline.analyze("batetan")) == {"bat"}


def test_three_rules_are_over_the_limit_unless_the_layer_is_asked_alone(pipeline):
    assert {reading.layer for reading in pipeline.analyze("suaitxetikan")} == {"guesser"}
    assert {(r.lemma, r.standard) for r in variants(pipeline, "suaitxetikan", "variant")} == {
        ("zuhaitz", "zuhaitzetik")
    }


@pytest.mark.parametrize("form", ["Kramnik", "Williamsek", "Stoltenberg", "ribonukleasa", "zirkonioaren"])
def test_an_unknown_name_or_term_is_no_variant(pipeline, form):
    assert not variants(pipeline, form)


def test_a_word_one_slip_from_another_keeps_its_own_lemma_too(pipeline):
    assert {"elkarrizketa", "elkarrizkrta"} <= lemmas(pipeline.analyze("elkarrizkrta"))


def test_a_fused_negation_is_negative(pipeline):
    assert {reading.feats.get("Polarity") for reading in pipeline.analyze("eztakit")} == {"Neg"}


@pytest.mark.parametrize("form", ["ie" * 60, "a" * 128, "ü" * 128, "etxeko" + "areneko" * 17 + "xq"])
def test_a_word_that_fits_many_rules_still_gets_a_reading(pipeline, form):
    assert pipeline.analyze(form)


def test_every_linked_stem_names_a_standard_lemma():
    grammar = Grammar()
    stems = {(row["lemma"], row["category"]) for row in grammar.rows("lexicon/stems/*.tsv", ("lemma",))}
    links = [(row["lemma"], row["category"]) for row in grammar.rows("lexicon/variants/*.tsv", ("variant",))]
    assert len(links) >= 1500
    assert not set(links) - stems


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("mine.tsv", "tag\thandicap\nRAER\t3\n", "RAER"),
        ("mine.tsv", "tag\thandicap\nRARE\tmuch\n", "a whole number"),
        ("mine.rules", "rule wide\n  [a-z][a-z][a-z] -> 0  cost 9\n", "more than 1000 strings"),
    ],
)
def test_a_faulty_variant_source_is_refused_with_its_line(tmp_path, name, text, cause):
    (tmp_path / "fst/variants").mkdir(parents=True)
    (tmp_path / "fst/variants" / name).write_text(text, encoding="utf-8")
    with pytest.raises(GrammarError, match=f"{name}:2.*{cause}"):
        eustime_fst.load(grammar=tmp_path)
