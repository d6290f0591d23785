"""The analyser on the reference examples, and against its own generator and an outside spelling checker."""

import random
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eustime_fst
from eustime_fst.core.fst.net import RESERVED

STANDARD = [
    ("zuhaitzetik", "zuhaitz", "IZE ARR NUMS ABL"),
    ("gizonak", "gizon", "IZE NUMP ABS"),
    ("gizonak", "gizon", "IZE NUMS ERG"),
    ("etxea", "etxe", "IZE ARR ABS NUMS MUGM"),
    ("emaitzak", "emaitza", "IZE ARR ABS NUMP"),
    ("emaitzak", "emaitza", "IZE ARR ERG MG"),
    ("emaitzak", "emaitza", "IZE ARR ERG NUMS"),
    ("osabei", "osaba", "IZE ARR DAT NUMP"),
    ("honi", "hau", "DET ERKARR DAT"),
    ("hobe", "on", "ADJ KONP"),
    ("amonarena", "amona", "IZE ELI"),
    ("amonarena", "ama", "IZE ELI"),
    ("sendotasuna", "sendotasun", "IZE ARR"),
    ("eta", "eta", "LOT JNT"),
    ("eta", "eta", "LOT MEN"),
    ("gaur", "gaur", "ADB ADOARR"),
    ("plazagizon", "plazagizon", "IZE ARR"),
    ("begi-nini", "begi-nini", "IZE ARR"),
    ("1993.eko", "1993.", "DET ORD ZEN GEL"),
    ("1925.ean", "1925.", "DET ORD ZEN INE"),
    ("%8,4ko", "%8,4", "DET DZH ZEN GEL"),
    ("etab.etarako", "etab.", "LAB GEL"),
]
GUESSED = [
    ("CARTIER-BRESSONen", "Cartier-Bresson", "IZE IZB GEN"),
    ("Valentine", "Valentine", "IZE IZB"),
    ("Valentine", "Valentine", "IZE LIB"),
    ("Pepe", "Pepe", "IZE IZB"),
    ("Amatiñok", "Amatiño", "IZE IZB ERG"),
    ("Abarrategi", "Abarrategi", "IZE IZB"),
    ("Barakek", "Barak", "IZE IZB ERG"),
    ("Barak", "Barak", "IZE IZB"),
    ("bitaminikoaren", "bitaminiko", "ADJ GEN"),
    ("2010ko", "2010", "DET DZH GEL"),
    ("XYZren", "XYZ", "SIG GEN"),
]
NUMBERS = ("MG", "NUMS+MUGM", "NUMP+MUGM", "PH+MUGM")
CASES = "ABS ERG DAT GEN GEL INE ABL ALA ABU ABZ SOZ INS DES MOT".split()
ENDINGS = [f"+{number}+{case}" for number in NUMBERS for case in CASES] + ["+MG+PAR", "+MG+PRO"]


def fitting(readings, lemma, tags):
    return [reading for reading in readings if reading.lemma == lemma and {*tags.split()} <= {*reading.tags}]


@pytest.fixture(scope="module")
def unlisted(pipeline, tmp_path_factory):
    """A pipeline whose tables lack the words that the guesser is asked about."""
    folder, hidden = tmp_path_factory.mktemp("grammar"), {lemma for _, lemma, _ in GUESSED}
    (folder / "lexicon/stems").mkdir(parents=True)
    for path in pipeline.grammar.files("lexicon/stems/*.tsv"):
        lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
        kept = [line for line in lines if line.split("\t")[0] not in hidden]
        if kept != lines:
            (folder / "lexicon/stems" / path.name).write_text("".join(kept), encoding="utf-8")
    return eustime_fst.load(grammar=folder, layers="tokens")


@pytest.mark.parametrize(("form", "lemma", "tags"), STANDARD)
def test_standard_reading(pipeline, form, lemma, tags):
    assert {reading.layer for reading in fitting(pipeline.analyze(form), lemma, tags)} == {"standard"}


@pytest.mark.parametrize(("form", "lemma", "tags"), GUESSED)
def test_guessed_reading(unlisted, form, lemma, tags):
    assert {reading.layer for reading in fitting(unlisted.analyze(form), lemma, tags)} == {"guesser"}


@pytest.mark.parametrize("form", ["etxeetik", "gizonko", "zuhaitztik", "baitielako", "2010ko", "21an"])
def test_the_standard_layer_rejects_what_is_wrong(pipeline, form):
    assert pipeline.analyze(form, "standard") == []
    assert pipeline.analyze(form)


@pytest.mark.parametrize(
    ("form", "morphs"),
    [
        ("sendotasuna", [("sendotasun", "a"), ("sendo", "tasun", "a")]),
        ("begi-nini", [("begi-nini",), ("begi", "-", "nini")]),
        ("mahai-hanka", [("mahai", "-", "hanka")]),
    ],
)
def test_a_complex_word_is_read_whole_only_if_it_is_listed(pipeline, form, morphs):
    assert {reading.morphs for reading in pipeline.analyze(form)} == set(morphs)


def test_a_capitalised_word_is_also_read_as_a_name_unless_it_is_frequent(unlisted):
    assert {"bara", "Barak"} <= {reading.lemma for reading in unlisted.analyze("Barak")}
    assert {reading.layer for reading in unlisted.analyze("Atzo")} == {"standard"}


def test_capitals_before_an_ending_are_the_lemma(unlisted):
    readings = unlisted.analyze("CARTIER-BRESSONen")
    assert {reading.lemma.upper() for reading in readings} == {"CARTIER-BRESSON"}
    assert {reading.upos for reading in readings} == {"PROPN"}


@pytest.mark.parametrize(
    ("form", "wrong"), [("Abarrategi", "Abarrategia"), ("bitaminikoaren", "bitamini"), ("Pepe", "pe")]
)
def test_unlikely_lemmas_are_pruned(unlisted, form, wrong):
    assert wrong not in {reading.lemma for reading in unlisted.analyze(form)}


def test_a_derivational_suffix_settles_the_lemma(pipeline):
    readings = pipeline.analyze("zirkulinatasuna")
    assert {reading.lemma for reading in readings if reading.layer == "guesser"} == {"zirkulinatasun"}


def test_an_unknown_capitalised_word_in_mid_sentence_is_a_name(unlisted):
    assert unlisted("Atzo etorri zen Valentine etxera.").tokens[3].upos == "PROPN"


@pytest.mark.parametrize("form", ["1993.eko", "1925.ean", "%8,4ko", "etab.etarako"])
def test_an_inflected_number_or_abbreviation_is_one_token(unlisted, form):
    assert [token.text for token in unlisted(f"Hura {form} zen").tokens] == ["Hura", form, "zen"]


def test_a_number_with_a_dot_is_a_cardinal_or_an_ordinal(pipeline):
    assert fitting(pipeline.analyze("1994"), "1994", "DET DZH")
    assert fitting(pipeline.analyze("1994."), "1994.", "DET ORD")


@pytest.fixture(scope="module")
def stems(pipeline):
    """The analysis of each common noun and adjective, up to its endings."""
    found = []
    for row in pipeline.grammar.rows("lexicon/stems/*.tsv", ("lemma", "category")):
        regular = row["paradigm"] in ("vowel", "organic-a", "hard-r", "soft-r", "consonant", "glide")
        if regular and row["category"] in ("IZE ARR", "ADJ IZO") and "rare" not in row["flags"]:
            animate = "+ANIM" if row["category"] == "IZE ARR" and "anim" in row["flags"] else ""
            found.append(f"{row['lemma']}+{row['category'].replace(' ', '+')}{animate}")
    return found


def test_stem_tables_are_sorted_and_repeat_nothing(pipeline):
    for path in pipeline.grammar.files("lexicon/stems/*.tsv"):
        rows = [tuple(line.split("\t")[:3]) for line in path.read_text(encoding="utf-8").splitlines()[1:]]
        assert len(set(rows)) == len(rows), path.name
        assert rows == sorted(rows, key=lambda row: (row[0].lower(), *row[:2])), path.name


def assert_round_trip(pipeline, analysis):
    forms = pipeline.engine.nets["standard"].generate(analysis)
    assert forms, analysis
    for form in forms:
        assert analysis in pipeline.engine.nets["standard"].analyze(form)


@settings(max_examples=300)
@given(st.integers(0, 10**6), st.sampled_from(ENDINGS), st.sampled_from(["", "+NUMS+MUGM+GEL+ELI"]))
def test_every_stem_takes_every_ending_and_reads_back(pipeline, stems, number, ending, elided):
    assert_round_trip(pipeline, stems[number % len(stems)] + ("" if "+MG" in ending else elided) + ending)


@given(st.integers(0, 10**7), st.sampled_from(ENDINGS))
def test_every_number_takes_every_ending_and_reads_back(pipeline, number, ending):
    assert_round_trip(pipeline, f"{number}+DET+DZH+ZEN{ending}")


@settings(max_examples=300)
@given(st.randoms(use_true_random=True))
def test_any_word_of_the_net_is_generated_by_each_of_its_analyses(pipeline, rng):
    net, state, word = pipeline.engine.nets["standard"], 0, ""
    while not net.is_final(state) or (net.transitions(state) and rng.random() < 0.6):
        _, lower, state = rng.choice(net.transitions(state))
        word += net.symbols[lower] if lower >= len(RESERVED) else ""
    if len(word) <= 60:
        analyses = net.analyze(word)
        assert analyses, word
        for analysis in analyses:
            assert word in net.generate(analysis), analysis


@given(st.text("aeiouknrtzñłAEKZ019-.", min_size=1, max_size=14))
def test_every_word_has_a_reading(pipeline, word):
    assert pipeline.analyze(word)


def refused_by_xuxen(forms):
    command = ["hunspell", "-d", "eu", "-i", "utf-8", "-l"]
    if not shutil.which(command[0]):
        pytest.skip("hunspell is not installed")
    result = subprocess.run(command, input="\n".join(forms), capture_output=True, encoding="utf-8")
    if result.returncode:
        pytest.skip("hunspell has no Basque dictionary")
    return result.stdout.split()


def test_xuxen_accepts_what_common_words_generate(pipeline, stems):
    frequent = pipeline.grammar.rows("lexicon/frequent.tsv", ("form",))
    lemmas = {reading.lemma for row in frequent for reading in pipeline.analyze(row["form"])[:1]}
    common, rng = [stem for stem in stems if stem.split("+")[0] in lemmas], random.Random(0)
    forms = {form for _ in range(400) for form in pipeline.generate(rng.choice(common) + rng.choice(ENDINGS))}
    refused = refused_by_xuxen([*sorted(forms), "zuhaitztik"])
    assert refused.pop() == "zuhaitztik"
    assert len(forms) > 350
    assert len(refused) <= 0.05 * len(forms), refused


@pytest.mark.parametrize(("word", "plain"), [("1936’ko", "1936'ko"), ("etxe\xadan", "etxean")])
def test_analyze_reads_a_word_as_tag_does(pipeline, word, plain):
    assert pipeline.analyze(word) == list(pipeline(word).tokens[0].readings) == pipeline.analyze(plain)
    assert not pipeline.analyze(word, "standard")
