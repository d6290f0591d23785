"""Writers on a Doc that is made by hand, read back by us and by other programs."""

import csv
import io
import json
import re
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from eustime_fst.corpus.tasks import items_of
from eustime_fst.errors import InputError
from eustime_fst.formats import registry
from eustime_fst.formats.reading import Entry, Packet, ReadOptions, Source, Stream
from eustime_fst.formats.xml.reader import read_gold
from eustime_fst.model import LAYERS, Doc, Event, Link, Mwu, Reading, Signal, Timex, Token

TEXT = 'Duela bi urte arte lan egin nahi zuen .\r\n" <In\u0303aki> " & =SUM(A1) etxe-\nan \\ \x01'


def sample(id="a"):
    tokens = []
    for found in re.finditer(r"(?:-\n|\S)+", TEXT):
        word, feats = found[0], {"NumType": "Card", "Number": "Sing"}
        readings = tuple(
            Reading(word, "standard", "NOUN", feats, (tag,), (), f"{word}+{tag}") for tag in ("ADJ", "IZE")
        )
        sentence = int(found.start() > TEXT.index("."))
        tokens.append(
            Token(*found.span(), word, sentence, word, "NOUN", feats, "standard", f"{word}+IZE", readings)
        )
    return Doc(
        TEXT,
        id,
        "2024-03-13",
        LAYERS,
        [
            Timex(
                "t1", 0, 13, "Duela bi urte", "DURATION", "P2Y", mod="APPROX", beginPoint="t2", endPoint="t0"
            ),
            Timex("t2", None, None, None, "DATE", "2022", anchorTimeID="t0"),
        ],
        [Signal("s1", 14, 18, "arte")],
        [Mwu("lan_egin", "verbal", [(19, 22), (23, 27)])],
        [
            Event("e1", 23, 27, "egin", "VERB", "OCCURRENCE"),
            Event("e2", 28, 32, "nahi", "VERB", "I_STATE", "PAST"),
        ],
        [
            Link("TLINK", "e1", "t2", "ENDED_BY", "s1"),
            Link("TLINK", "t2", "t0", "BEFORE"),
            Link("SLINK", "e2", "e1", "MODAL"),
        ],
        tokens,
    )


def written(name, *docs, entry=None):
    writer, stream = registry.writer(name)(LAYERS), io.BytesIO()
    output = writer.open(stream)
    for doc in docs:
        output.next_document()
        output.write(writer.documents([doc], [entry or Entry(doc.text, doc.id, doc.dct, "")]))
    output.close()
    return stream.getvalue()


def read(name, data, **options):
    source = Source("f", data=data if isinstance(data, bytes) else data.encode())
    found = []
    for item in items_of(source, name, ReadOptions(**options)):
        if isinstance(item, Stream):
            item.entry.text, item = "".join(item.chunks), item.entry
        found += item.open() if isinstance(item, Packet) else [item]
    return found


def brief(items):
    return [str(item) if isinstance(item, InputError) else (item.id, item.dct, item.text) for item in items]


def test_jsonl_is_the_record_of_the_doc():
    assert (
        written("jsonl", sample([1, "ñ"])).decode()
        == json.dumps(sample([1, "ñ"]).to_dict(), ensure_ascii=False) + "\n"
    )


def test_jsonl_is_the_record_of_a_tagged_doc(pipeline):
    doc = pipeline("Atzo goizetik ia bi orduz lan egin du, astero bezala, eta 2030era arte.", "2024-03-13")
    assert len(doc.timex) > 2
    assert written("jsonl", doc).decode() == json.dumps(doc.to_dict(), ensure_ascii=False) + "\n"


def test_a_bad_json_record_costs_no_other():
    lines = [
        '{"text": "a", "id": 1}',
        "{oops",
        "",
        "[1]",
        '{"text": null}',
        '{"text": "b", "dct": "03/04/2024"}',
    ]
    lines += ['{"text": "c", "x": ' + "[" * depth + "]" * depth + "}" for depth in (300, 100_000)]
    first, *bad, last = read(
        "jsonl", "\n".join([*lines, '{"Text": "d\\ud800", "DCT": "2024/3/13", "id": NaN}'])
    )
    assert brief([first, last]) == [(1, None, "a"), (None, "2024-03-13", "d\ufffd")]
    assert [error.line for error in bad] == [2, 4, 5, 6, 7, 8]


@pytest.mark.parametrize("text", ['[{"text": "a"}, {"text": "b"}]', '{\n "text": "a"\n}\n{\n "text": "b"\n}'])
def test_json_that_is_not_in_lines(text):
    assert [entry.text for entry in read("jsonl", text)] == ["a", "b"]


def test_timeml_reads_back_as_gold(tmp_path):
    (tmp_path / "gold.tml").write_bytes(written("timeml", sample("a"), sample("b")))
    (first, _), (second, _) = read_gold(str(tmp_path / "gold.tml"))
    doc = sample()
    assert (first.id, second.id, first.dct, first.text) == ("a", "b", doc.dct, TEXT.replace("\x01", " "))
    assert (first.timex, first.signals, first.events, first.links) == (
        doc.timex,
        doc.signals,
        doc.events,
        doc.links,
    )


def test_timeml_with_instances_and_another_name_for_the_date(tmp_path):
    (tmp_path / "a.tml").write_text(
        '<TimeML><DCT><TIMEX3 tid="t9" value="20240313"/></DCT>'
        '<TEXT>Ane<!-- x --> <EVENT eid="e4" class="STATE">dago</EVENT></TEXT>'
        '<MAKEINSTANCE eventID="e4" eiid="ei7" tense="PRESENT" pos="VERB"/>'
        '<TLINK eventInstanceID="ei7" relatedToTime="t9" relType="INCLUDES"/></TimeML>'
    )
    ((doc, _),) = read_gold(str(tmp_path / "a.tml"))
    assert (doc.text, doc.dct, doc.links) == (
        "Ane dago",
        "2024-03-13",
        [Link("TLINK", "e4", "t0", "INCLUDES")],
    )
    assert doc.events == [Event("e4", 4, 8, "dago", "VERB", "STATE", "PRESENT")]


@given(st.text(max_size=20), st.lists(st.tuples(st.integers(0, 20), st.integers(1, 6)), max_size=4))
def test_timeml_is_well_formed_and_gives_the_text_back(text, spans):
    spans = [(start, start + length) for start, length in spans if start + length <= len(text)]
    signals = [Signal(f"s{number}", *span, "") for number, span in enumerate(spans, 1)]
    root = etree.fromstring(written("timeml", Doc(text, text, signals=signals)))
    assert "".join(root.find("TEXT").itertext()) == re.sub("[\0-\b\v\f\x0e-\x1f\ufffe\uffff]", " ", text)
    assert len(root.findall(".//SIGNAL")) == len(signals)


@pytest.mark.parametrize(
    "declaration", ['[<!ENTITY x "bihar">]', '[<!ENTITY x SYSTEM "{0}">]', 'SYSTEM "{1}"']
)
def test_xml_expands_no_entity_and_opens_no_file(tmp_path, declaration):
    (tmp_path / "word").write_text("bihar")
    (tmp_path / "dtd").write_text('<!ENTITY x "bihar">')
    doctype = declaration.format((tmp_path / "word").as_uri(), (tmp_path / "dtd").as_uri())
    (error,) = read("timeml", f"<!DOCTYPE TimeML {doctype}><TimeML><TEXT>&x;</TEXT></TimeML>")
    assert "never expanded" in str(error)


def test_broken_xml_keeps_the_documents_before_it():
    good, error = read("timeml", "<TimeMLCorpus><TimeML><TEXT>a</TEXT></TimeML>\n<TimeML><TEXT>b</TimeML>")
    assert (good.text, error.line) == ("a", 2)
    assert "root element is <html>" in str(read("timeml", "<html/>")[0])
    assert "not well-formed" in str(read("timeml", "<TimeML>" + "<a>" * 5000)[-1])


def test_xml_follows_its_declared_encoding():
    text = '<?xml version="1.0" encoding="cp850"?><TimeML><TEXT>Iruña</TEXT></TimeML>'
    assert read("timeml", text.encode("cp850"))[0].text == "Iruña"


def test_naf_is_read_by_kafnafparser():
    library = pytest.importorskip("KafNafParserPy")
    naf = library.KafNafParser(io.BytesIO(written("naf", sample())))
    assert [term.get_lemma() for term in naf.get_terms()][:2] == ["Duela", "bi"]
    created, duration, point = naf.get_timeExpressions()
    assert (created.get_id(), created.get_value(), point.get_id()) == ("tx1", "2024-03-13", "tx3")
    assert (duration.get_span().get_span_ids(), duration.get_beginPoint()) == (["w1", "w2", "w3"], "tx3")


def test_a_naf_input_keeps_its_layers():
    words = "".join(f'<wf id="x{n}" sent="1">{word}</wf>' for n, word in enumerate(["Duela", "bi", "urte"]))
    (entry,) = read(
        "naf",
        f'<NAF><nafHeader><fileDesc creationtime="2024-03-13T00:00:00Z"/></nafHeader><text>{words}</text>'
        '<terms><term id="t1" lemma="theirs"/></terms><entities><entity id="e1"/></entities></NAF>',
    )
    assert (entry.text, entry.dct, entry.sentences) == (
        "Duela bi urte",
        "2024-03-13",
        [[(0, 5), (6, 8), (9, 13)]],
    )
    doc = sample()
    doc.token_source, doc.events, doc.links = doc.tokens[:3], [], []
    once = written("naf", doc, entry=entry)
    root = etree.fromstring(once)
    assert [layer.tag for layer in root] == ["nafHeader", "text", "terms", "timeExpressions", "entities"]
    assert root.xpath("terms/term/@lemma | //timex3//target/@id") == ["theirs", "x0", "x1", "x2"]
    again = etree.fromstring(written("naf", doc, entry=read("naf", once)[0]))
    assert again.xpath("//timex3/@id") == ["tx1", "tx2", "tx3"]


def test_conllu_reads_back_and_notes_the_items():
    data = written("conllu", sample())
    first = "1\tDuela\tDuela\tNOUN\tIZE\tNumber=Sing|NumType=Card\t_\t_\t_\tTimex=B-DURATION|TimexValue=P2Y"
    assert first in data.decode().split("\n")
    (entry,) = read("conllu", data)
    assert (entry.id, entry.dct, [len(sentence) for sentence in entry.sentences]) == (
        "a",
        "2024-03-13",
        [9, 8],
    )
    assert "<Iñaki>" in entry.text and "etxe-an" in entry.text


def test_conllu_passes_the_validator():
    if not shutil.which("udvalidate"):
        pytest.skip("udtools is not installed")
    command = ["udvalidate", "--lang", "eu", "--level", "1"]
    done = subprocess.run(command, input=written("conllu", sample("a"), sample("b c")), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def test_a_conllu_input_keeps_its_syntax_and_survives_a_bad_sentence():
    good = "# sent_id = s1\n1\tDuela\t_\t_\t_\t_\t0\troot\t_\tGloss=ago\n\n"
    first, error, last = read("conllu", good + "1\tbi\n\n" + good.replace("s1", "s3"))
    assert (first.id, str(error), last.id) == ("s1", "f:4: expected 10 columns between tabs, found 2", "s3")
    doc = Doc("Duela", token_source=sample().tokens[:1])
    expected = good.replace("_\t_\t_\t_", "Duela\tNOUN\tIZE\tNumber=Sing|NumType=Card")
    assert written("conllu", doc, entry=first).decode() == expected


@pytest.mark.parametrize("heading", ["", "# newdoc\n"])
def test_conllu_documents_span_chunks(heading):
    sentence = "1\thitza\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
    entries = read("conllu", (heading + sentence * 3000) * 3)
    assert [len(entry.sentences) for entry in entries] == ([3000] * 3 if heading else [1] * 9000)
    assert entries[-1].line == (12003 if heading else 17999)


def test_cg_is_read_by_vislcg3(tmp_path):
    if not shutil.which("vislcg3"):
        pytest.skip("vislcg3 is not installed")
    (tmp_path / "rules").write_text('DELIMITERS = "<.>" ;\nSELECT (<chosen>) ;\n')
    done = subprocess.run(
        ["vislcg3", "-g", tmp_path / "rules"], input=written("cg", sample()), capture_output=True
    )
    readings = [line for line in done.stdout.decode().split("\n") if line.startswith("\t")]
    assert (done.stderr, len(readings)) == (b"", len(sample().tokens))
    assert all(line.endswith('" IZE <chosen>') for line in readings)


def test_csv_has_a_row_an_item_and_no_formula():
    rows = list(csv.DictReader(io.StringIO(written("csv", sample("@id")).decode(), newline="")))
    assert len(rows) == sum(len(getattr(sample(), layer)) for layer in LAYERS)
    assert not [cell for row in rows for cell in row.values() if cell.startswith(("=", "+", "-", "@"))]
    (unit,) = (row for row in rows if row["layer"] == "mwus")
    assert (unit["doc_id"], unit["text"], unit["spans"]) == ("'@id", "lan egin", "19:22 23:27")


def test_csv_columns_are_chosen_by_name():
    table = "Berriak\n\nZk;Eguna;Testua\n7;2024ko martxoaren 13a;Bihar\n8;;Atzo\n"
    found = read("csv", table, text_column="testua", id_column="ZK", dct_column="eguna", dct="2020-01-01")
    assert brief(found) == [("7", "2024-03-13", "Bihar"), ("8", "2020-01-01", "Atzo")]
    assert "--text-column" in str(read("csv", table)[0])


def test_parquet_has_typed_columns_and_reads_back():
    parquet = pytest.importorskip("pyarrow.parquet")
    doc = sample()
    doc.timex[1].earliest = "0001-01-01T00:00:00"
    data = written("parquet", doc)
    rows = parquet.read_table(io.BytesIO(data)).to_pylist()
    times = [row for row in rows if row["layer"] == "timex"]
    assert (rows[9]["sentence"], times[0]["end"], times[1]["start"], times[1]["earliest"].year) == (
        1,
        13,
        None,
        1,
    )
    assert brief(read("parquet", data, id_column="doc_id"))[0] == ("a", "2024-03-13", "Duela")
    assert "not a readable Parquet file" in str(read("parquet", data[:-20])[0])
    assert parquet.read_table(io.BytesIO(written("parquet"))).num_rows == 0


def test_pretty_marks_spans_and_passes_no_control_codes():
    shown = written("pretty", sample("\x1b[2J")).decode()
    assert "[Duela bi urte] arte" in shown
    assert re.search(r"t1 +Duela bi urte +DURATION +P2Y +mod=APPROX", shown)
    assert not re.search("[\x01\x1b\r]", shown)
