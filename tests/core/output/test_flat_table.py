"""The native columns, and the writers that read them, against plain Python."""

import csv
import io
import pickle
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from eustime_fst.core.output.block_numbers import settle
from eustime_fst.formats import registry
from eustime_fst.formats.reading import Entry
from eustime_fst.formats.table_rows import inert
from eustime_fst.formats.xml.common import attribute, escape
from eustime_fst.model import LAYERS, Doc, Document, Signal, Token
from eustime_fst.pipeline.flat_table import flat_table

AWKWARD = [
    "",
    "Atzo goizean lan egin zuen Iñakik. Bihar, berriz, etxetikan aterako da.",
    "\"Kaixo\", esan zuen; =SUM(A1) +34 -5 @ni ＝bat <etxe> & 'hau' \\ a|b",
    "etxe\xadan etxe-\nan In\u0303aki l’etxe \x00 \x01\x7f\x93gaur\x94 \ufffd \ufffe\uffff \ud800 a\udc00b 한 😀",
    " \t\r\n",
    "http://adibidea.eus/a?b=1&c=<2> duela\r\nbi urte",
]
CELLS = st.text("a\"', \t\r\n\0\x1f=+-@＝＠\xa0&<>\ufffe\ufffd\ud800한", max_size=5)


def documents():
    ids = [1, 'a "b", <c>', "=1", [1, "ñ"], "", "bi\nlerro"]
    found = [Document(text, id, "2024-03-13") for text, id in zip(AWKWARD, ids, strict=True)]
    return [*found, Document("a  b\tc \xad=", -7, None, [[(0, 4), (4, 6)], [(6, 9)]])]


def written(name, docs, layers=LAYERS, suffix=""):
    writer = registry.writer(name)(layers, suffix=suffix)
    return writer.documents(docs, [Entry(doc.text, doc.id, doc.dct, "") for doc in docs])


def token(text):
    return Token(0, 1, text, 0, text, "NOUN", {"Number": "Sing", "Case": text}, "standard", text)


@pytest.mark.parametrize("name", ["csv", "cg", "naf", "parquet"])
def test_a_batch_is_written_as_its_token_objects_are(pipeline, name):
    docs = pipeline.annotate_in_place(documents())
    native = written(name, docs)
    assert all(callable(doc.token_source) for doc in docs)
    assert sum(len(doc.tokens) for doc in docs) > 50
    assert written(name, docs) == native
    docs[1].tokens[0].lemma = docs[1].tokens[0].text = "aldatua"
    assert b"aldatua" in written(name, docs)


@pytest.mark.parametrize("name", ["csv", "cg", "naf"])
def test_a_batch_is_written_as_its_documents_are_one_by_one(pipeline, name):
    docs, writer = pipeline.annotate_in_place(documents()), registry.writer(name)(LAYERS)
    assert written(name, docs) == "".join(map(writer.document, docs)).encode("utf-8", "backslashreplace")


@given(CELLS, st.sampled_from(["", ".tsv"]))
def test_csv_cells_are_those_of_the_standard_library(text, suffix):
    expected = io.StringIO()
    row = [
        "7",
        None,
        "tokens",
        None,
        0,
        1,
        text,
        0,
        text,
        "NOUN",
        f"Case={text}|Number=Sing",
        "standard",
        text,
        None,
    ]
    csv.writer(expected, delimiter="\t" if suffix else ",").writerow(map(inert, row))
    found = written("csv", [Doc(text, 7, token_source=[token(text)])], ("tokens",), suffix)
    assert found == expected.getvalue().encode("utf-8", "backslashreplace")


@given(CELLS)
def test_naf_escapes_as_the_other_xml_does(text):
    found = written("naf", [Doc(text, "a" + text, token_source=[token(text)])])
    for part in ("<raw>{0}</raw>", ">{0}</wf>", 'lemma="{1}"', 'publicId="a{1}"', 'Case={1}|Number=Sing"'):
        assert part.format(escape(text), attribute(text)) in found.decode()
    assert etree.fromstring(found).tag == "NAF"


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)), max_size=5))
def test_buffers_are_laid_out_as_arrow_has_them(counts):
    docs = [
        Doc("a", token_source=[token("ñ")] * tokens, signals=[Signal("s1", 2, 3, "a")] * signals)
        for tokens, signals in counts
    ]
    is_token = [flag for tokens, signals in counts for flag in [True] * tokens + [False] * signals]
    table = flat_table(docs, ("tokens", "signals"))
    for buffers in (table.buffers(), pickle.loads(pickle.dumps(table)).buffers()):
        valid, offsets, data = map(bytes, buffers["lemma"])
        assert int.from_bytes(valid, "little") == sum(flag << row for row, flag in enumerate(is_token))
        assert list(array("i", offsets)) == [2 * sum(is_token[:row]) for row in range(len(is_token) + 1)]
        assert data.decode() == "ñ" * sum(is_token)
        assert list(array("q", bytes(buffers["end"][1]))) == [1 if flag else 3 for flag in is_token]


def test_a_buffer_is_read_only_and_outlives_its_table():
    view = memoryview(
        flat_table([Doc("a", token_source=[token("a\ud800한")])], ("tokens",)).buffers()["text"][2]
    )
    assert view.readonly and bytes(view).decode() == "a\ufffd한"


def test_marked_numbers_run_on():
    assert settle(b"w\xffw2\xff t\xfft10\xff\xffS0\xff.", {"w": 98, "S": 4}) == b"w100 t104."
    for broken in (b"\xff", b"\xffw12", b"\xffw1x\xff"):
        with pytest.raises(ValueError):
            settle(broken, {})
