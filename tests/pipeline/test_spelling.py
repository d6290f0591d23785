"""Which variants are safe to change."""

import pytest

from eustime_fst.pipeline.spelling import Speller, changed


@pytest.fixture(scope="module")
def normalized(pipeline):
    speller = Speller(pipeline.engine)
    return lambda text: changed(text, speller.changes([text])[0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Gaur euskeraz hitzegin dogu.", "Gaur euskaraz hitz egin dugu."),
        ("Bidian ikusi zuen, baña ez da gelditu.", "Bidean ikusi zuen, baina ez da gelditu."),
        ("ZER EGIN DEZU GAUR?", "ZER EGIN DUZU GAUR?"),
        ("Etorri da. Eztakit nora doan.", "Etorri da. Ez dakit nora doan."),
        ("Gaur jeitsi da kanpusera.", "Gaur jaitsi da campusera."),
        ("Eguraldi ezinhobea dugu gaur.", "Eguraldi ezin hobea dugu gaur."),
    ],
)
def test_it_changes(normalized, text, expected):
    assert normalized(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Atzo Nere Agirre eta Iñaki Barri etorri ziren Donostitik.",
        "Bihar DEZU elkartearen batzarra izango da.",
        "Esta mañana no ha venido nadie a la consulta del centro.",
        "Ikus #euskera, @nere eta docs/euskera.md gaur.",
        "Hori esan zuen: mucho gusto.",
        "Zer da «euskera» hitza?",
        "Ez dakit nun dagoen.",
        "Zirkulinatasuna eta bitaminikoaren kontuak dira.",
        "Martitzenean etorriko da, 25an.",
        "Film onenatzat jo dute, eta hangulen idatzi dute izena.",
        "Atzo @ane arekin egon nintzen.",
        "Hamazortzi lagun etorri dira, eta bertze bortz falta dira.",
        "Gaur eus-\nkera ikasi du.",
    ],
)
def test_it_leaves_alone(normalized, text):
    assert normalized(text) == text
