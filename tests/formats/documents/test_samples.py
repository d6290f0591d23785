"""Documents from end to end: their values, their offsets and the choice of their reader."""

import csv
import gzip
import json
import sys

import pytest
from document_tools import SAMPLES, read, tarred, unzipped, zipped

from eustime_fst.corpus.run import Plan, run
from eustime_fst.corpus.sources import find_sources
from eustime_fst.decoding.compression import codec
from eustime_fst.formats import registry
from eustime_fst.formats.reading import ReadOptions

with open(SAMPLES / "expected.tsv", encoding="utf-8") as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t"))
PLAIN = ("articles.zip", "corpus.tar.gz", "posts.jsonl.zst")


def tag(pipeline, source, target, options, **plan):
    writer = registry.writer("jsonl")(("timex", "events"))
    totals = run(pipeline, Plan(find_sources([str(source)]), None, options, writer, str(target), **plan))
    assert not totals.problems
    files = sorted(target.glob("part-*")) if target.is_dir() else [target]
    return [json.loads(line) for file in files for line in file.read_bytes().splitlines()]


def check_offsets(record):
    for item in record["timex"] + record["events"]:
        assert item["text"] is None or record["text"][item["start"] : item["end"]] == item["text"]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_each_sample_gives_its_values(row, pipeline, tmp_path):
    words = row["options"].split()
    options = {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
    records = tag(pipeline, SAMPLES / row["file"], tmp_path / "out", ReadOptions(**options))
    assert (
        " ".join(timex["value"] for each in records for timex in each["timex"] if timex["text"])
        == row["values"]
    )
    for record in records:
        assert ("text" in record) == (row["file"] not in PLAIN)
        if "text" in record:
            check_offsets(record)


@pytest.mark.parametrize("markup", ["", f"<!--{'-+' * 600}-->"], ids=["tagged whole", "cut into blocks"])
def test_a_long_document_carries_its_text(markup, pipeline, tmp_path):
    body = f'<p>"Atzo" etorri zen.{markup} {"a" * 400}</p>' * 800
    (tmp_path / "in.zip").write_bytes(zipped({"a.txt": "Gaur.", "b.html": body, "c.md": "*Bihar* dator."}))
    arguments = pipeline, tmp_path / "in.zip"
    options = ReadOptions(dct="2024-03-13")
    plain, long, short = records = tag(*arguments, tmp_path / "one", options)
    assert ("text" in plain, len(long["timex"]), short["text"]) == (False, 800, "Bihar dator.")
    check_offsets(long)
    assert tag(*arguments, tmp_path / "many", options, jobs=2, sharded=True, shard_size=1000) == records


@pytest.mark.parametrize("name", [row["file"] for row in EXPECTED if row["file"] not in ("post.md", *PLAIN)])
def test_the_content_shows_the_format(name):
    data, options = (SAMPLES / name).read_bytes(), {"text_column": "Testua"}
    expected = [document[1:] for document in read(name, data, **options)]
    for other in ("download", "a.txt", "a.pdf", "a.docx"):
        assert [document[1:] for document in read(other, data, **options)] == expected
    assert [document[1:] for document in read("a.tgz", tarred({name: data}, "gz"), **options)] == expected


@pytest.mark.parametrize(
    "text",
    [
        "<p> Lehen paragrafoa",
        "<Atzo> etorri zen",
        "1\nAtzo 10:30:00 --> bihar",
        "Data: atzo\nNor: ni\nZer: hau\n",
    ],
)
def test_plain_text_stays_as_it_is(text):
    assert read("a.txt", text) == [("a.txt", None, text)]


def test_the_named_format_wins():
    page = "<html><p>Atzo</p></html>"
    assert read("a.html", page, "text") == [("a.html", None, page)]
    assert read("a.zip", zipped({"a.txt": "*Atzo*"}), "markdown") == [("a.zip/a.txt", None, "Atzo")]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Office file"),
        (b"{\\rtf1 Atzo}", "RTF"),
        (zipped({"[Content_Types].xml": "", "ppt/presentation.xml": ""}), "PowerPoint"),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "spreadsheet"),
    ],
    ids=range(4),
)
@pytest.mark.parametrize("name", ["a", "a.docx"])
def test_other_formats_are_refused_by_name(name, data, cause):
    (problem,) = read(name, data)
    assert cause in problem


def test_no_entity_is_fetched(tmp_path):
    (secret := tmp_path / "secret").write_text("Atzo")
    entity = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
    word = unzipped((SAMPLES / "report.docx").read_bytes())
    files = {
        "a.tei": f"{entity}<TEI><text>&e;</text></TEI>",
        "a.xml": f"{entity}<mediawiki><page><revision><text>&e;</text></revision></page></mediawiki>",
        "a.docx": zipped(word | {"word/document.xml": f"{entity}<document><p><t>&e;</t></p></document>"}),
    }
    for name, data in files.items():
        (problem,) = read(name, data)
        assert "never expanded" in problem


@pytest.mark.parametrize(
    ("name", "module"),
    [("bulletin.pdf", "pypdfium2"), ("wiki.xml", "mwparserfromhell"), ("complaints.xlsx", "openpyxl")],
)
def test_one_line_says_what_to_install(name, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    (problem,) = read(name, (SAMPLES / name).read_bytes())
    assert problem.endswith("pip install 'eustime-fst[documents]'")


def test_zstd_goes_out_and_comes_in(pipeline, tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"<html>Atzo"))
    writer, target = registry.writer("jsonl")(("timex",)), tmp_path / "out.jsonl.zst"
    run(pipeline, Plan(find_sources([str(tmp_path / "a.gz")]), None, ReadOptions(), writer, str(target)))
    data = target.read_bytes()
    assert json.loads(codec("zstd").decompress(data))["text"] == "Atzo"
    assert [text for _, _, text in read(target.name, data + data)] == ["Atzo"] * 2
    assert "cut or corrupt" in read(target.name, data[:-5])[-1]
