"""Words whose ending is set off by a mark or a digit, or follows a foreign letter."""

import pytest

import eustime_fst


@pytest.fixture(scope="module")
def pipeline():
    return eustime_fst.load(layers="tokens")


@pytest.mark.parametrize(
    ("sentence", "lemma", "case"),
    [
        ("Kamioia [NA-150etik] atera da.", "NA-150", "Abl"),
        ("Hori [H7N9aren] aldaera da.", "H7N9", "Gen"),
        ("Erreaktorea [uranio-235arekin] dabil.", "uranio-235", "Com"),
        ("Ontzia [Bodøra] iritsi da.", "Bodø", "All"),
        ("Trena [Huếtik] atera da.", "Huế", "Abl"),
        ("Atzo [Zlatkovićekin] hitz egin zuen.", "Zlatković", "Com"),
        ("Pasartea «[Zirkulinak»etik] hartu du.", "Zirkulinak", "Abl"),
        ("Kalte egin du “turismo [basatia”k].", "basati", "Erg"),
        ("Taldea Maule ([Zuberoa)tik] etorri da.", "Zuberoa", "Abl"),
        ("Itxaron, [badator-eta].", "etorri", None),
        ("Datuak [adibide.info-tik] hartu ditu.", "adibide.info", "Abl"),
        ("Idatzi [ane@adibide.eus-era].", "ane@adibide.eus", "All"),
        ("Datuak [Zwingle-ek] ditu.", "Zwingle", "Erg"),
        ("Atzo [Zwolle'ra] iritsi zen.", "Zwolle", "All"),
        ("Dirua [XQZtara] bideratu dute.", "XQZ", "All"),
        ("Hori XV. mendean eta [XVI.ean] gertatu zen.", "XVI.", None),
        # Near misses: what follows the mark is no ending.
        ("Ikus [https://adibide.eus/orri-a] orain.", "https://adibide.eus/orri-a", None),
        ("Gaur [Zyllón] etorri da.", "Zyllón", "Abs"),
    ],
)
def test_lemma_and_case(pipeline, sentence, lemma, case):
    start, end = sentence.index("["), sentence.index("]") - 1
    tokens = pipeline(sentence.replace("[", "").replace("]", "")).tokens
    assert [(t.lemma, t.feats.get("Case")) for t in tokens if (t.start, t.end) == (start, end)] == [
        (lemma, case)
    ]


@pytest.mark.parametrize("name", ["O'Zeill", "Zong-un", "Zainsbury's"])
def test_a_mark_inside_a_name_stays_in_its_lemma(pipeline, name):
    assert name in {reading.lemma for reading in pipeline.analyze(name)}
