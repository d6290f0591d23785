"""Word, OpenDocument, EPUB and Excel files."""

import io
from datetime import datetime

import openpyxl
from document_tools import SAMPLES, date_of, paragraphs, read, unzipped, zipped


def changed(name, parts):
    return zipped(unzipped((SAMPLES / name).read_bytes()) | parts)


def run(text, properties=""):
    return f"<r>\n <rPr>{properties}</rPr>\n <t>{text}</t>\n</r>"


def test_word_gives_the_text_with_its_changes_accepted():
    box = f"<txbxContent><p>{run('Koadroa')}</p></txbxContent>"
    body = f"""<document xmlns="w"><body>
        <p><pPr><pStyle val="TOC1"/></pPr>{run("Aurkibidea")}</p>
        <p><del><r><delText>1999ko</delText></r></del><ins>{run("2005eko")}</ins><r><tab/></r>
           <r><AlternateContent><Choice>{box}</Choice><Fallback>{box}</Fallback></AlternateContent></r>
           {run("ezkutua", "<vanish/>")}<r><instrText>DATE 2020</instrText></r>{run("maiatzean")}
           {run("2", '<vertAlign val="superscript"/>')}
           <r><footnoteReference id="9"/></r><moveFrom>{run("iaz")}</moveFrom></p>
        <p><pPr><rPr><del/></rPr></pPr>{run("bi")}</p><p>{run(" ordu")}<r><noBreakHyphen/></r>{run("laurden")}</p>
        <tbl><tr><trPr><del/></trPr><tc><p>{run("ezabatua")}</p></tc></tr></tbl></body></document>"""
    assert paragraphs("a.docx", changed("report.docx", {"word/document.xml": body})) == [
        "2005eko maiatzean",
        "Koadroa",
        "bi ordu-laurden",
        "Eraikin zaharra 1974an altxatu zuten.",
    ]


def test_opendocument_gives_the_text_with_its_changes_accepted():
    content = """<office:document xmlns:office="o" xmlns="t">
        <style name="R"><text-properties text-position="super 58%"/></style>
        <style name="H"><text-properties display="none"/></style><master-page><header><p>Burua</p></header></master-page>
        <office:body><office:text><tracked-changes><deletion><p>1999ko</p></deletion></tracked-changes>
        <p>2005eko<s/><annotation><date>2020</date><p>Bihar</p></annotation><frame><p>Koadroa</p></frame>maiatzean<note>
        <note-citation>1</note-citation> <note-body><p>Oharra</p></note-body></note><span style-name="H">iaz</span><span style-name="R">2</span>.</p>
        <h>Amaiera</h></office:text></office:body></office:document>"""
    expected = ["2005eko maiatzean.", "Koadroa", "Amaiera", "Oharra"]
    assert paragraphs("a.odt", changed("minutes.odt", {"content.xml": content})) == expected
    assert paragraphs("a.fodt", content) == expected


def test_a_book_goes_on_past_a_missing_chapter():
    parts = unzipped((SAMPLES / "book.epub").read_bytes())
    del parts["EPUB/bidaia.xhtml"]
    (_, date, text), problem = read("a.epub", zipped(parts))
    assert date == "2016-04-23" and "1902ko" in text and "1951ko" in text
    assert problem.startswith("a.epub: the chapter EPUB/bidaia.xhtml is left out")


def test_the_moment_of_saving_is_not_a_books_date():
    listing = unzipped((SAMPLES / "book.epub").read_bytes())["EPUB/content.opf"]
    parts = {"EPUB/content.opf": listing.replace(b"2016-04-23", b"2025-06-15T00:00:00Z")}
    assert date_of("a.epub", changed("book.epub", parts)) is None


def test_locked_documents_are_reported():
    lock = '<encryption><CipherReference URI="EPUB/sarrera.xhtml"/></encryption>'
    assert read("a.epub", changed("book.epub", {"META-INF/encryption.xml": lock})) == [
        "a.epub: it is encrypted (DRM)"
    ]
    (problem,) = read("a.odt", changed("minutes.odt", {"META-INF/manifest.xml": "<encryption-data/>"}))
    assert "encrypted" in problem


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_each_sheet_with_the_columns_is_read():
    data = workbook(
        Oharrak=[["Nola bete"]],
        Bat=[
            ["Kexak"],
            [],
            ["ID", "Text", "DCT"],
            [1.0, "Atzo_x000D_\nbai", datetime(2023, 2, 14, 17, 45)],
            [" "],
        ],
        Bi=[["dct", "text"], ["2023/02/15", 2019], [44971, "Gaur"]],
    )
    first, second, problem = read("a.xlsx", data)
    assert (first, second) == ((1, "2023-02-14T17:45", "Atzo\r\nbai"), (None, "2023-02-15", "2019"))
    assert problem.startswith("a.xlsx/Bi:3: the date '44971' is a spreadsheet's serial number")


def test_a_missing_column_is_named():
    data = workbook(Bat=[["Kexak"], ["Testua", "Data"], ["Atzo", "2023-02-14"]])
    assert read("a.xlsx", data)[0].startswith(
        "a.xlsx:2: no column 'text' in the header (found: testua, data)"
    )
    assert "no column 'eguna'" in read("a.xlsx", data, text_column="Testua", dct_column="eguna")[0]


def test_a_formula_that_was_never_worked_out_is_reported():
    problem, document = read("a.xlsx", workbook(Bat=[["id", "text"], [1, "=B3"], [2, "Atzo"]]))
    assert problem.startswith("a.xlsx:2: a formula has no saved value") and document == (2, None, "Atzo")
