"""PDF pages, drawn in the ways that programs draw them."""

import pytest
from document_tools import paragraphs, read

LEFT = ["Zubi berria 1967ko azaroa-", "ren 12an ireki zuten, eta", "kontratua, berriz, 2021eko"]
RIGHT = ["uztailaren 8an sinatu zuten", "udaletxean, eta datorren", "astean ikusiko dute."]
JOINED = (
    "Zubi berria 1967ko azaroaren 12an ireki zuten, eta kontratua, berriz, 2021eko uztailaren 8an sinatu zuten"
    " udaletxean, eta datorren astean ikusiko dute."
)
PICTURE = "q 595 0 0 842 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID a EI Q"


def pdf(*pages):
    """Each page is a list of drawing commands."""
    kids = " ".join(f"{3 + 2 * at} 0 R" for at in range(len(pages)))
    font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Times-Roman/Encoding/WinAnsiEncoding>>>>>>"
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"]
    for content in map("\n".join, pages):
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources{font}/Contents {len(objects) + 2} 0 R>>",
            f"<</Length {len(content)}>>stream\n{content}\nendstream",
        ]
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode("cp1252")


def at(x, y, text, size=11):
    return f"BT /F {size} Tf {x} {y} Td ({text}) Tj ET"


def column(x, lines, top=690):
    return [at(x, top - 14 * row, line) for row, line in enumerate(lines)]


@pytest.mark.parametrize(
    "page",
    [
        column(60, LEFT + RIGHT),
        column(60, LEFT) + column(300, RIGHT),
        column(300, RIGHT) + column(60, LEFT),
        [line for row in zip(column(60, LEFT), column(205, RIGHT), strict=True) for line in row],
        ["0 1 -1 0 800 0 cm", *column(60, LEFT + RIGHT)],
        [*column(60, LEFT + RIGHT), "0.7 0.7 -0.7 0.7 0 0 cm", at(300, 100, "ZIRRIBORROA 2020", 50)],
        [*column(60, LEFT + RIGHT), "/Artifact BMC", at(60, 750, "2024ko martxoa"), "EMC"],
    ],
    ids=["one column", "two", "the right first", "row by row", "turned", "watermark", "marked head"],
)
def test_lines_and_columns_are_joined_in_reading_order(page):
    assert paragraphs("a.pdf", pdf(page)) == [JOINED]


def test_a_sentence_runs_past_footnotes_heads_and_page_numbers():
    note = [at(60, 90, "1 Eraikina 1974an altxatu", 8), at(60, 80, "zuten.", 8)]
    first = [at(60, 770, "Aldizkaria, 2024ko martxoa"), *column(60, LEFT), *note, at(290, 50, "7. orria")]
    first.insert(4, at(172.5, 666, "1", 7))
    second = [first[0], *column(60, RIGHT), at(290, 50, "8. orria")]
    assert paragraphs("a.pdf", pdf(first, second)) == [JOINED, "Eraikina 1974an altxatu zuten."]


def test_a_table_is_read_by_rows():
    rows = [
        ("lizitazio publikoa", "2021eko azaroaren 15a"),
        ("lanen esleipena", "2022ko"),
        ("maiatzekoa", "iaz"),
    ]
    page = [at(60 + 150 * x, 690 - 14 * y, cell) for y, row in enumerate(rows) for x, cell in enumerate(row)]
    assert paragraphs("a.pdf", pdf(page)) == [cell for row in rows for cell in row]


def test_only_the_hyphens_that_break_a_word_go():
    lines = [
        "Izenburua",
        "EHUko udal-bilera eta beste udal-",
        "bilera bat 2019-",
        "2020 ikasturtean, EAJ-",
        "ren aldetik.",
    ]
    assert paragraphs("a.pdf", pdf(column(60, lines))) == [
        "Izenburua",
        "EHUko udal-bilera eta beste udal-bilera bat 2019-2020 ikasturtean, EAJ-ren aldetik.",
    ]


def test_pages_with_no_text_are_reported():
    (problem,) = read("a.pdf", pdf([PICTURE]))
    assert problem.startswith("a.pdf: the PDF has no text")
    document, problem = read("a.pdf", pdf(column(60, LEFT + RIGHT), [], [PICTURE]))
    assert (document[2], problem) == (JOINED, "a.pdf: no text can be read on page 3; a scan needs OCR")


def test_a_locked_file_is_reported():
    lock = f"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O({'a' * 32})/U({'b' * 32})>>/Root"
    assert "encrypted" in read("a.pdf", pdf(column(60, LEFT)).replace(b"/Root", lock.encode()))[0]
