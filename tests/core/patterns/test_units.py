import pytest
import toy

import eustime_fst
from eustime_fst import Document, GrammarError, NetError
from eustime_fst.core.base import container
from eustime_fst.core.patterns.unit_results import find_mwus
from eustime_fst.grammar import compiled_cascade
from eustime_fst.grammar.compiler.syntax.int_tables import pack_rows


@pytest.fixture(scope="module")
def tagger():
    return eustime_fst.load(layers="tokens,mwus")


def words(text, unit):
    return " ".join(text[start:end] for start, end in unit.spans)


@pytest.mark.parametrize(
    ("text", "lemma", "category", "sure", "covered"),
    [
        ("hala eta guztiz ere", "hala_eta_guztiz_ere", "LOT LOK AURK", True, None),
        ("hala ere", "hala_ere", "LOT LOK AURK", True, None),
        ("gaur egungo", "gaur_egun", "ADB ADOARR", True, None),
        ("Euskal Herriaren", "Euskal_Herria", "IZE LIB", True, None),
        ("hitz egingo", "hitz_egin", "ADI ADK", True, None),
        ("aditzera emango zuen", "aditzera_eman", "ADI ADK", True, "aditzera emango"),
        ("ez dago horren begi bistan", "begi_bistan_egon", "ADI ADK", True, "dago begi bistan"),
        ("lo gutxi egin duzu", "lo_egin", "ADI ADK", False, "lo egin"),
        ("guztiak bat etorri ziren", "bat_etorri", "ADI ADK", False, "bat etorri"),
    ],
)
def test_listed_units(tagger, text, lemma, category, sure, covered):
    (unit,) = tagger(text).mwus
    assert (unit.lemma, unit.category, unit.sure, words(text, unit)) == (
        lemma,
        category,
        sure,
        covered or text,
    )


def test_a_free_combination_keeps_its_own_readings(tagger):
    doc = tagger("mutil bat etorri da")
    assert doc.mwus == []
    assert [token.lemma for token in doc.tokens[1:3]] == ["bat", "etorri"]


def test_sure_units_shut_out_an_ambiguous_one(tagger):
    assert [unit.lemma for unit in tagger("bat ere ezin izan nuen ongi egin").mwus] == [
        "bat_ere",
        "ezin_izan",
    ]


@pytest.mark.parametrize(
    ("text", "kind", "case"),
    [
        ("Euskal Herriaren", "name", "GEN"),
        ("2001eko urtarrilaren 20an", "date", "INE"),
        ("2000. urteko otsailaren 15a", "date", "ABS"),
        *((text, "date", None) for text in ("hilak 30", "otsailak 23", "hilaren 15erako", "otsailak 31n")),
        *((text, "number", None) for text in ("hogeita hemeretzi", "ehun eta hogeitasei", "4.500 milioi")),
        *((text, "number", None) for text in ("180 mila", "milioi bat")),
        ("sei milioi, zortziehun mila, bostehun eta berrogeita sei", "number", None),
    ],
)
def test_a_date_a_number_or_a_name_is_one_unit(tagger, text, kind, case):
    doc = tagger(text)
    (unit,) = doc.mwus
    assert (unit.kind, words(text, unit)) == (kind, text.replace(",", ""))
    if case:
        (head,) = (token for token in doc.tokens if token.start == unit.spans[unit.head][0])
        assert case in head.analysis.split("+")


@pytest.mark.parametrize("text", ["bat milioi", "bi bilioi bi"])
def test_not_one_number(tagger, text):
    assert text not in [words(text, unit) for unit in tagger(text).mwus]


@pytest.mark.parametrize(
    ("text", "lemma", "head"),
    [
        ("Ez du ezer esan nahi.", "nahi_izan", "du"),
        ("Bihar hartuko dute erabakia.", "erabaki_hartu", "hartuko"),
        ("Tresnaren kalibrazioa egin dute.", "kalibrazio_egin", "egin"),
        ("Atzo Miren Etxeberriari deitu zioten.", "Miren_Etxeberria", "Etxeberriari"),
        ("Martxoaren 3an itzuli zen.", "martxoaren_3", "3an"),
    ],
)
def test_lemma_and_head(tagger, text, lemma, head):
    (unit,) = (unit for unit in tagger(text).mwus if unit.lemma == lemma)
    assert text[slice(*unit.spans[unit.head])] == head
    assert unit.spans == sorted(unit.spans)


def test_a_unit_stays_in_its_sentence_and_document(tagger):
    docs = tagger.annotate(
        [Document(text) for text in ("Hau da lan. Egin ezazu hitz", "egin", "", "Lo egin.")]
    )
    assert [[unit.lemma for unit in doc.mwus if unit.sure] for doc in docs] == [[], [], [], ["lo_egin"]]
    assert docs[3].mwus[0].spans == [(0, 2), (3, 7)]


def test_a_sure_unit_narrows_the_readings():
    rules = eustime_fst.load(layers="tokens", tagger="rules")
    batch = rules.engine.batch([Document("Lan egite hori ona da.")])
    removed = {
        (batch.form(removal.token), reading.tags[0])
        for removal in rules.engine.tagger.trace(batch)
        if removal.rule.name == "multiword-unit"
        for reading in removal.readings
    }
    assert ("egite", "IZE") in removed
    assert batch.lemma(1) == "egin"


def test_every_listed_unit_is_found_in_its_own_words(tagger):
    rows = [row for row in tagger.grammar.rows("lexicon/units/*.tsv", ("unit", "scheme")) if not row["words"]]
    assert len({row["unit"] for row in rows}) >= 2500
    texts = [f"{'Krisia ' * (row['scheme'] == 'postposition')}{row['unit']}, bai." for row in rows]
    lost = [
        row["unit"]
        for row, doc in zip(rows, tagger.pipe(texts), strict=True)
        if row["unit"].replace(" ", "_") not in [unit.lemma for unit in doc.mwus]
    ]
    assert lost == []


def toy_units(folder, text, rows, schemes):
    changes = {
        "fst/units/schemes.rules": schemes,
        "fst/units/chunks.tsv": "chunk\tkind\n",
        "lexicon/units/pairs.tsv": "unit\tscheme\twords\n" + rows,
    }
    engine = toy.engine(folder, changes)
    (units,) = find_mwus(engine.units, engine.batch([Document(text)]))
    return [(unit.lemma, [start for start, _ in unit.spans]) for unit in units]


SCHEMES = "scheme sure\n unit fixed\n sure 1\nscheme open\n unit fixed\n ambiguous 1 []{0,3} 2\n"


@pytest.mark.parametrize(
    ("rows", "text", "expected"),
    [
        ("a b\tsure\na b c\tsure\n", "a b c", [("a_b_c", [0, 2, 4])]),
        ("a b\tsure\nb c\tsure\n", "a b c", [("a_b", [0, 2])]),
        ("b c\tsure\na b d\topen\n", "a b c d", [("b_c", [2, 4])]),
        ("a c\topen\nb c\topen\n", "a b c", [("a_c", [0, 4]), ("b_c", [2, 4])]),
        ("a b\topen\n", "a a b b", [("a_b", [2, 4])]),
        ("a b\topen\n", "a x x x b", [("a_b", [0, 8])]),
        ("a b\topen\n", "a x x x x b", []),
        ("a b\topen\n", "b a", []),
        ("a etxe\tsure\ta etxe[ABL]\n", "a etxe a etxetik", [("a_etxe", [7, 9])]),
        ("a *\tsure\ta [ABL]\n", "a etxetik", [("a_etxe", [0, 2])]),
    ],
)
def test_overlaps_gaps_and_inflection(tmp_path, rows, text, expected):
    assert toy_units(tmp_path, text, rows, SCHEMES) == expected


@pytest.mark.parametrize(
    ("rows", "schemes", "message"),
    [
        ("a b\tsur\n", SCHEMES, r"pairs.tsv:2: the scheme sur is not defined; did you mean sure"),
        ("a\tsure\n", SCHEMES, "has 2 to 8 words"),
        ("a b\tsure\ta\n", SCHEMES, "the column words has 1"),
        ("a b\tsure\ta b[\n", SCHEMES, "expected word"),
        ("a b\tsure\t[N] [N]\n", SCHEMES, "at least one word"),
        ("a *\tsure\n", SCHEMES, "needs a test"),
        ("", "scheme x\n unit verb\n sure 1\n", "schemes.rules:2:7: a unit's kind is one of"),
        ("", "scheme x\n unit fixed\n sure 1 2\n sure 1 1\n", "each of the components 1 to 2 once"),
        ("", "scheme x\n unit fixed\n sure 1 $Gap 2\n", r"\$Gap is not defined"),
        ("", "scheme x\n unit fixed\n sure 1 []{0,20} 2\n", "end by 16"),
        ("", "scheme x\n unit fixed\n", "needs a unit line"),
    ],
)
def test_mistakes_in_the_sources(tmp_path, rows, schemes, message):
    with pytest.raises(GrammarError, match=message):
        toy_units(tmp_path, "a b", rows, schemes)


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("unit_index", [[9]]),
        ("unit_entries", [[0, 0, 99, 0, 1, 0, 0, 2, 0, 0]] * 2),
        ("unit_orders", [[1, 2, 1, 0, 0, 0, 1, 0, 0, 0]] * 2),
        ("unit_choices", [[], [1 << 20]]),
        ("unit_chunks", [[]]),
    ],
)
def test_damaged_tables_are_refused(tmp_path, name, rows):
    store = toy.store(tmp_path)
    sections = container.read(store.path("cascade"), compiled_cascade.KIND, compiled_cascade.VERSION)
    tests = compiled_cascade.open_cascade(sections, store.grammar)[1]
    assert len(compiled_cascade.open_units(sections, tests)) == 2
    with pytest.raises(NetError):
        compiled_cascade.open_units(sections | {name: pack_rows(rows)}, tests)
