"""Strict TimeML and NAF: what they hold, and that their schemas accept them."""

import re
from importlib.metadata import version

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from eustime_fst.cli import eustime
from eustime_fst.formats import registry
from eustime_fst.formats.xml import naf_layers
from eustime_fst.formats.xml.strict_values import strict_value
from eustime_fst.model import LAYERS, Doc, Event, Link, Signal, Timex
from eustime_fst.pipeline import blocks

TEXT = (
    "Duela bi urte udazkenean hasi zen, eta astean bi aldiz 3 orduz lan egin nahi du. "
    "Atzo goizaldean iritsi balitz, gaur ez litzateke joango. Denda itxita dago 2010-2014 aldian.\n"
)
TEXTS = {"story": TEXT, "empty": "", "blank": " \n\x01", "no event": "Bai --<&>", "blocks": TEXT * 9}


def tag(*arguments):
    result = CliRunner().invoke(eustime, ["tag", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout_bytes


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 3 * len(TEXT))


@pytest.fixture(scope="module")
def schemas(shared):
    folder = shared / "data" / "schemas"
    return {"timeml-strict": etree.XMLSchema(file=folder / "tml.xsd"), "naf": etree.DTD(folder / "naf.dtd")}


@pytest.mark.parametrize("to", ["timeml-strict", "naf"])
@pytest.mark.parametrize("name", TEXTS)
def test_the_schema_accepts_it(schemas, to, name):
    for options in (
        ["--layers", "all"],
        ["--layers", "links", "--dct", "2019"],
        ["--dct", "2024-03-13T10:30"],
    ):
        schemas[to].assertValid(etree.fromstring(tag("--text", TEXTS[name], "--to", to, *options)))


def test_a_collection_is_valid_and_its_documents_are_checked(schemas):
    written = tag("--text", TEXT * 2, "--from", "lines", "--layers", "all", "--to", "timeml-strict")
    schemas["timeml-strict"].assertValid(etree.fromstring(written))
    assert not schemas["timeml-strict"].validate(etree.fromstring(written.replace(b'eid="e2"', b'eid="e1"')))


@given(
    st.lists(st.sampled_from("P T X 1 20 2024 - : . + BC FY W WE D M H AU GA NI ME Q Z".split()), max_size=8)
)
def test_any_value_becomes_one_that_the_schema_accepts(schemas, parts):
    timex = etree.Element("TIMEX3", tid="t1", type="DATE", value=strict_value("".join(parts)))
    schemas["timeml-strict"].assertValid(timex)


VALUES = """
    2024-W11-WE 2024-W11-WE  1920-AU 1920-FA  2024-03-12TGA 2024-03-12TMO  FY2012-Q1 2012-Q1
    2014-03-12T21:13-05 2014-03-13T02:13Z  XXXX-XX-XXT11:13+01 XXXX-XX-XXT11:13  XXXX-WXX-WETMO XXXX-WXX-WE
    BC0100-SU BC0100  BC40000 PAST_REF  P3M15DT14H P3M15DT14H  PT0.25H PT0.25H  P2WE P4D  PT1NI P1D  P1H P6M
    P2ME P2ML  P1W2D P9D  P2-3D PXD  PT2MO PTXH  P1DE P1DE  PXW PXW  P2DT P2D
""".split()


@pytest.mark.parametrize(("ours", "theirs"), list(zip(VALUES[::2], VALUES[1::2], strict=True)))
def test_a_value_becomes_the_nearest(ours, theirs):
    assert strict_value(ours) == theirs


@pytest.mark.parametrize("name", ["story", "blocks"])
def test_every_time_event_and_link_is_kept(name):
    ours, strict, naf = (
        etree.fromstring(tag("--text", TEXTS[name], "--dct", "2024-03-13", "--layers", "all", "--to", to))
        for to in ("timeml", "timeml-strict", "naf")
    )
    for path in ("//TIMEX3/text()", "//TIMEX3/@tid", "//EVENT/text()", "//@lid", "string(TEXT)"):
        assert strict.xpath(path) == ours.xpath(path)
    assert strict.xpath("MAKEINSTANCE/@eventID") == ours.xpath("//EVENT/@eid")
    assert naf.xpath("//externalRef[@reftype='aspect']/@reference") == ours.xpath("//EVENT/@aspect")
    assert naf.xpath("//tlink/@relType") == ours.xpath("TLINK/@relType")
    words = {word.get("id")[1:]: word.text for word in naf.iter("wf")}
    assert [words[term[1:]] for term in naf.xpath("srl/*/span/*/@id")] == ours.xpath("//EVENT/text()")
    assert len(naf.findall("srl")) == 1


def test_a_strict_collection_reads_back(tmp_path):
    tag("--text", "Atzo\nBihar", "--from", "lines", "--to", "timeml-strict", "-o", tmp_path / "a.tml")
    assert re.findall(rb'"text": "(\w*)"|"timex": \[\]', tag(tmp_path / "a.tml")) == [b"Atzo", b"Bihar"]


def test_strict_tags_neither_nest_nor_share_an_id():
    doc = Doc("a b c d", timex=[Timex("t1", 0, 3, "a b", "DATE", "2020")])
    doc.events = [Event("e1", 2, 3, "b", "ADVERB", "STATE")]
    doc.signals = [Signal("s1", 4, 5, "c"), Signal("s1", 6, 7, "d")]
    doc.links = [Link("TLINK", "t1", "e1", "MEASURE", "s1")]
    root = etree.fromstring(registry.writer("timeml-strict")(LAYERS).document(doc))
    assert root.xpath("TEXT/*/@tid | TEXT/*/@eid | TEXT/*/@sid") == ["t1", "e1", "s1", "s2"]
    assert (root.xpath("string(TEXT)"), root.xpath("TLINK/@*")) == (
        doc.text,
        ["l1", "ei1", "t1", "DURING", "s1"],
    )


def test_an_empty_text_has_no_empty_layer():
    root = etree.fromstring(tag("--text", "", "--layers", "all", "--to", "naf"))
    assert [layer.tag for layer in root] == ["nafHeader", "raw", "timeExpressions"]
    assert set(root.xpath("//lp/@version")) == {naf_layers.VERSION} == {version("eustime-fst")}


def test_a_naf_input_gains_the_events_once(tmp_path):
    whole, path = tag("--text", TEXT, "--layers", "all", "--to", "naf"), tmp_path / "a.naf"
    theirs = b'<srl><predicate id="pr1"><span><target id="t5"/></span></predicate></srl></NAF>'
    path.write_bytes(tag("--text", TEXT, "--to", "naf").replace(b"</NAF>", theirs))
    path.write_bytes(once := tag(path, "--layers", "all", "--to", "naf"))
    assert tag(path, "--layers", "all", "--to", "naf") == once
    for element in (b"<predicate ", b"<externalRef ", b"<role ", b"<factuality ", b"<tlink ", b"<timex3 "):
        assert once.count(element) == whole.count(element)
    ids = re.findall(rb'<(?!target)\w+ id="(\w+)"', once)
    assert len(ids) == len(set(ids))
