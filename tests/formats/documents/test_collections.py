"""TEI, MediaWiki dumps and crawls."""

import gzip
import re
import zlib
from html import escape

import brotli
import pytest
from document_tools import date_of, paragraphs, read


def tei(text, header="", id="a"):
    return f'<TEI xml:id="{id}"><teiHeader><fileDesc>{header}</fileDesc></teiHeader><text>{text}</text></TEI>'


def test_tei_gives_the_edited_text():
    text = """<p><choice><sic>2091ko</sic> <corr>2019ko</corr></choice> <del>urrian</del><note>Oharra</note>mai-
        <pb break="no"/><fw>12</fw>atzean <app><lem>bai</lem><rdg>ez</rdg></app></p>
        <lg><l>bi</l><l>ordu</l></lg><p><w>Atzo</w><w>goizean</w><pc>.</pc></p>"""
    assert paragraphs("a.xml", tei(text)) == ["2019ko maiatzean bai", "bi ordu", "Atzo goizean.", "Oharra"]


def test_an_editions_date_counts_only_where_there_is_no_source():
    edition = '<publicationStmt><date when="2021-06-01"/></publicationStmt>'
    assert date_of("a.xml", tei("", edition)) == "2021-06-01"
    assert date_of("a.xml", tei("", edition + "<sourceDesc><bibl>Gutuna</bibl></sourceDesc>")) is None


def test_a_tei_corpus_gives_each_text():
    corpus = f"<teiCorpus><teiHeader/>{tei('Atzo')}{tei('Bihar', id='b')}</teiCorpus>"
    assert read("a.xml", corpus) == [("a", None, "Atzo"), ("b", None, "Bihar")]


def page(title, *texts, space=0):
    revisions = "".join(f"<revision><text>{escape(text)}</text></revision>" for text in texts)
    return f"<page><title>{title}</title><ns>{space}</ns>{revisions}</page>"


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        (
            "{{a|b={{c|2020}}|d=[[e|f]]}}[[1889]]ko [[Iraila|irail]]ean{{nowrap| bi ordu}}",
            ["1889ko irailean bi ordu"],
        ),
        ("Iaz<ref name=a/> bai<ref name=b>2004 <b>x</b></ref> ({{IPA|a}}).<math>1+2</math>", ["Iaz bai."]),
        ("[[Irudi:a.JPG|thumb|[[1999]]an]][[Sail:1889]][[es:1889]]Iaz [[:Sail:A|hemen]]", ["Iaz hemen"]),
        (
            "* 2019ko\n* maiatza\n== Iaz ==\n'''''Bai [http://a.example/2019 hor]__NOTOC__",
            ["2019ko", "maiatza", "Iaz", "Bai hor"],
        ),
        (
            '{| class="a"\n|+ Taula\n|-\n! A !! B\n|-\n| width=20 | 2019ko || maiatza\n|}',
            ["Taula", "A", "B", "2019ko", "maiatza"],
        ),
    ],
    ids=range(5),
)
def test_wiki_markup_goes(markup, expected):
    dump = f'<mediawiki><namespace key="14">Sail</namespace>{page("A", markup)}</mediawiki>'
    assert paragraphs("a.xml", dump) == expected


def test_a_dump_gives_the_last_revision_of_articles_up_to_any_damage():
    pages = page("A", "Iaz", "Atzo") + page("B", "Gaur", space=1) + page("C", "#REDIRECT [[A]]")
    document, problem = read("a.xml", f"<mediawiki>{pages}<page><tit")
    assert document == ("A", None, "Atzo") and "not well-formed" in problem


def response(body, *headers, status="200 OK", address="https://a.example/"):
    block = "\r\n".join([f"HTTP/1.1 {status}", *headers, "", ""]).encode() + body
    head = f"WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: {address}\r\nContent-Length: {len(block)}\r\n\r\n"
    return head.encode() + block + b"\r\n\r\n"


def chunked(data):
    return b"5\r\n%b\r\n%x\r\n%b\r\n0\r\n\r\n" % (data[:5], len(data) - 5, data[5:])


PAGE, HTML = (
    "<meta charset=utf-8><p>Iruñean 5 €".encode("iso8859-15"),
    "Content-Type: text/html; charset=iso-8859-15",
)


@pytest.mark.parametrize(
    ("body", "headers"),
    [
        (chunked(PAGE), ["Transfer-Encoding: chunked"]),
        (chunked(gzip.compress(PAGE)), ["Transfer-Encoding: chunked", "Content-Encoding: gzip"]),
        (zlib.compress(PAGE), ["Content-Encoding: deflate"]),
        (zlib.compress(PAGE, wbits=-15), ["Content-Encoding: deflate"]),
        (brotli.compress(PAGE), ["Content-Encoding: br"]),
        (PAGE, ["Transfer-Encoding: chunked", "Content-Encoding: gzip"]),
    ],
    ids=range(6),
)
def test_a_response_is_decoded_as_its_server_says(body, headers):
    assert read("a.warc", response(body, HTML, *headers)) == [("https://a.example/", None, "Iruñean 5 €")]


def test_a_crawl_goes_on_past_a_bad_page_and_reports_a_cut():
    records = [
        response(PAGE, HTML, status="404 Not Found"),
        response(b"var a = 2019", "Content-Type: text/javascript"),
        response(b"%PDF-1.4", "Content-Type: application/pdf", address="https://a.example/a.pdf"),
        response(PAGE, HTML),
        response(PAGE, HTML)[:-10],
    ]
    broken, document, cut = read("a.warc", b"".join(records))
    assert broken == "a.warc:3: https://a.example/a.pdf: the PDF file is cut or corrupt"
    assert document[2] == "Iruñean 5 €" and cut.startswith(
        "a.warc:5: the record of https://a.example/ is cut"
    )


@pytest.mark.parametrize("length", [b"Content-Length: 90", b"Length: 0"])
def test_a_crawl_goes_on_past_a_record_of_the_wrong_length(length):
    wrong = re.sub(rb"Content-Length: \d+", length, response(PAGE, HTML, address="https://b.example/"))
    *_, problem, document = read("a.warc", wrong + response(PAGE, HTML))
    assert problem.startswith("a.warc:1: the record of https://b.example/") and document[2] == "Iruñean 5 €"
