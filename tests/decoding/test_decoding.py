import bz2
import gzip
import io
import lzma
import random
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eustime_fst.decoding.charsets import read_text
from eustime_fst.decoding.lines import line_runs, split_lines
from eustime_fst.decoding.tables import read_table, table_rows
from eustime_fst.errors import InputError

TEXT = "Iruñean «IÑ» eta “Müller” ikusi ditut.\r\nBihar 5 € ordainduko dut.\n"


@pytest.fixture
def saved(tmp_path):
    def save(data):
        path = tmp_path / "file"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return path

    return save


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_every_encoding_and_compression_gives_the_same_text(saved, encoding, pack):
    assert read_text(saved(pack(TEXT.encode(encoding)))) == TEXT


def test_encodings_may_be_mixed_and_may_show_late(saved):
    assert read_text(saved("Iruña, Oñati, ".encode() + "Iñaki".encode("latin-1"))) == "Iruña, Oñati, Iñaki"
    assert read_text(saved(b"a " * 100_000 + b"I\xf1aki")).endswith("a Iñaki")
    assert read_text(saved("a" + "ñ" * 100_000)) == "a" + "ñ" * 100_000


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Beñat Muñoz", "cp850"),
        ("Beñat Muñoz", "mac-roman"),
        ("Kaixo: привет всем", "cp1251"),
        ("嘎乐际绰", "gbk"),
        ("宅糊表ウゥォシ", "cp932"),
    ],
)
def test_another_code_page_is_never_misread(saved, text, encoding):
    path = saved(text.encode(encoding))
    with pytest.raises(InputError, match="--encoding"):
        read_text(path)
    assert read_text(path, encoding) == text


def test_a_wrong_encoding_names_the_line(saved):
    with pytest.raises(InputError, match=r"file:2: not valid utf-8"):
        read_text(saved(b"bat\nI\xf1aki\n"), "utf-8")


def office_file():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (gzip.compress(b"%PDF-1.7"), "PDF"),
        (office_file(), "Word"),
        (random.Random(1).randbytes(4000), "binary"),
        (gzip.compress(TEXT.encode() * 50)[:-12], "cut or corrupt"),
    ],
    ids=range(5),
)
def test_what_is_not_text_is_named(saved, data, name):
    with pytest.raises(InputError, match=name):
        read_text(saved(data))


def test_stray_controls_are_still_text(saved):
    assert read_text(saved(b"bat\0 bi\x01 \x1b[1mhiru\x1a")) == "bat\0 bi\x01 \x1b[1mhiru\x1a"


@given(st.lists(st.text("ab\r\n\u2028", max_size=6), max_size=6))
def test_lines_do_not_depend_on_chunks(chunks):
    found = [pair for first, run in line_runs(chunks, "f") for pair in enumerate(split_lines(run), first)]
    expected = [line.rstrip("\n") for line in io.StringIO("".join(chunks), newline=None)]
    assert found == list(enumerate(expected, 1))


def test_a_line_over_the_limit_costs_no_other(monkeypatch):
    monkeypatch.setattr("eustime_fst.decoding.lines.MAX_RECORD", 10)
    first, error, last = line_runs(["bat\nxxxx", "xxxxx", "xxxxx", "x\nbi\n"], "f")
    assert (first, last) == ((1, "bat\n"), (3, "bi\n"))
    assert str(error) == "f:2: the record is over the limit of 10 characters"


@pytest.mark.parametrize(
    "table",
    [
        "lemma\tcategory\nkañi\tIZE ARR\n",
        "\ufeffLemma;CATEGORY ;\r\n;;\r\nkan\u0303i ;IZE\xa0ARR;\r\n",
        'Nire hitzak, 2024\n\n"lemma","category"\n"kañi","IZE ARR" \n',
        "sep=|\nlemma|category\n# a note, with | more | cells\nkañi|IZE ARR",
        "category, lemma\rIZE ARR, kañi\r",
        "lemma:category\nkañi:IZE ARR\n",
    ],
)
def test_tables_as_spreadsheets_save_them(saved, table):
    rows = [row for _, row in read_table(saved(table), ("lemma", "category"))]
    assert rows == [{"lemma": "kañi", "category": "IZE ARR"}]


def test_a_missing_column_is_named(saved):
    with pytest.raises(InputError, match=r"file:2: no column 'category' .*lemma, kind"):
        list(read_table(saved("Title\nlemma,kind\na,b\n"), ("lemma", "category")))


def test_a_broken_row_costs_no_other():
    table = 'id,text\n1,"bi\nlerro"\n2,"itxi gabe\n3,ona\n4,a,b\n5,"Bai" esan du\n6,#traola\n'
    rows = [
        row.line if isinstance(row, InputError) else row[1]["text"]
        for row in table_rows([table], "f", ("text",))
    ]
    assert rows == ["bi\nlerro", 4, "ona", 6, '"Bai" esan du', "#traola"]


def test_rows_that_all_leave_a_quote_open_are_each_reported():
    rows = list(table_rows(["id,text\n" + '1","bat\n' * 5000], "f", ("text",)))
    assert [row.line for row in rows] == list(range(2, 5002))


def test_a_single_column_keeps_its_commas():
    assert list(table_rows(["text\nbat, bi; hiru\n"], "f", ("text",))) == [(2, {"text": "bat, bi; hiru"})]
