from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import eustime_fst


@pytest.fixture(scope="module")
def pipeline():
    return eustime_fst.load(layers="tokens")


def forms(pipeline, text):
    return [token.text for token in pipeline(text).tokens]


def sentences(pipeline, text):
    found = {}
    for token in pipeline(text).tokens:
        found.setdefault(token.sentence, []).append(token)
    return [text[tokens[0].start : tokens[-1].end] for tokens in found.values()]


@pytest.mark.parametrize(
    "token",
    [
        *("1993.eko", "1925.ean", "%8,4ko", "18:43an", "1.250.000", "2014-03-07", "1983/III/07", "35-17"),
        *("2.000.", "2000-2001.", "E.A.T.", "Eto\x92o"),
        *("XVIII.", "1993.", "etab.", "K.a.", "E.H.U.", "EHUko", "PSE-EEk", "mahai-hanka", "O'Neill"),
        *("ane.etxe@adibide.eus", "https://adibide.eus/a?b=1&c", "www.adibide.eus", "..."),
    ],
)
def test_one_token(pipeline, token):
    assert forms(pipeline, f"hor {token} dago") == ["hor", token, "dago"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("7.zkia", "7. zkia"),
        ("(etxea),", "( etxea ) ,"),
        ("«Berria»n (EHU)ko “Brexit”-ari", "« Berria»n ( EHU)ko “ Brexit”-ari"),
        ("(EHU)eta ikasle(a)k (bir)kargatu", "( EHU ) eta ikasle ( a ) k ( bir ) kargatu"),
        ('zuen"kontu «bai»-edo', 'zuen " kontu « bai » - edo'),
        ("«adibide.eus»etik naiz.info-tik.", "« adibide.eus»etik naiz.info-tik ."),
        ("etxean\x97ez", "etxean \x97 ez"),
        ("1792–1795", "1792 – 1795"),
        ("joan da.Gero", "joan da . Gero"),
        ("ikus https://adibide.eus/orria.", "ikus https://adibide.eus/orria ."),
        ("jaio zen 1994.", "jaio zen 1994 ."),
    ],
)
def test_several_tokens(pipeline, text, expected):
    assert forms(pipeline, text) == expected.split()


@pytest.mark.parametrize(
    "marked",
    [
        "Etorri da.|Joan da?|Bai!",
        "Bilboko 34. Azoka hasi da.|Gaur da martxoak 3.|Etxean nago.",
        "Galdu dute 35-17.|Hor dago.|5. Taulan ikus daiteke.",
        "1993. urtean jaio zen.|J. Agirre zen.",
        "Sagarrak, udareak, etab.|Gero joan zen.",
        "Sagarrak, udareak, etab. erosi ditu.",
        "Hau esan du: ez dator.",
        "Hau esan du:|Ez dator.",
        "«Bazatoz?» galdetu dio.|«Banator.»|Joan dira.",
        "Izenburua\n\n|Testua hemen\nhasten da.",
    ],
)
def test_sentence_ends(pipeline, marked):
    assert sentences(pipeline, marked.replace("|", " ")) == [part.strip() for part in marked.split("|")]


@pytest.mark.parametrize(
    ("written", "lemma"),
    [
        ("andere\xadño", "andereño"),
        ("anderen\u0303o", "andereño"),
        ("ande-\nreño", "andereño"),
        ("ande-\r\n  reño", "andereño"),
        ("ANDEREÑO", "andereño"),
    ],
)
def test_typesetting_does_not_change_a_word(pipeline, written, lemma):
    (token,) = pipeline(written).tokens
    assert (token.text, token.lemma, token.layer) == (written, lemma, "standard")


@given(st.text(st.one_of(st.sampled_from("aB1 .-:/%@\n"), st.characters())))
def test_offsets_are_exact_and_no_letter_is_lost(pipeline, text):
    tokens = pipeline(text).tokens
    assert all(token.text == text[token.start : token.end] != "" for token in tokens)
    assert all(a.end <= b.start for a, b in pairwise(tokens))
    assert [c for token in tokens for c in token.text if c.isalnum()] == [c for c in text if c.isalnum()]
