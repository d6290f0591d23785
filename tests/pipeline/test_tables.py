"""Results as Arrow tables and as lists of strings, and documents from data frames."""

import gc
import pickle
import sys
from datetime import date
from itertools import count

import pytest

import eustime_fst
from eustime_fst import Doc, Document, InputError, model
from eustime_fst.corpus.run import Plan, run
from eustime_fst.corpus.sources import find_sources
from eustime_fst.formats import registry
from eustime_fst.formats.reading import ReadOptions
from eustime_fst.model import LAYERS
from eustime_fst.pipeline import blocks

DCT = "2024-03-13"
PARAGRAPH = "Atzo goizean iritsi zen Iñaki. Duela bi urte hasi zen, eta ostiralera arte lan egingo du.\n\n"
TEXTS = [
    PARAGRAPH,
    "",
    PARAGRAPH * 7,
    'Etxe\xadan "=a" \x01 otsailaren 30ean',
    PARAGRAPH * 5,
    "Bihar dator.",
    "It was a long day.",
]


@pytest.fixture
def small(monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 200)
    monkeypatch.setattr(blocks, "BATCH", 150)


@pytest.fixture
def arrow():
    return pytest.importorskip("pyarrow")


def parquet_of(docs, layers, arrow):
    writer, stream = registry.writer("parquet")(layers), arrow.BufferOutputStream()
    output = writer.open(stream)
    output.write(writer.documents(docs, []))
    output.close()
    return pytest.importorskip("pyarrow.parquet").read_table(arrow.BufferReader(stream.getvalue()))


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_table_has_the_rows_of_the_docs(pipeline, arrow, small, layer, jobs):
    docs = [pipeline(text, DCT, number) for number, text in enumerate(TEXTS)]
    table = pipeline.table(TEXTS, layer, jobs, DCT)
    table.validate(full=True)
    assert len(table) == sum(len(getattr(doc, layer)) for doc in docs) > 0
    assert table.equals(parquet_of(docs, (layer,), arrow))


def test_a_row_of_tokens(pipeline, arrow):
    row = pipeline.table([{"text": "Bai. Etxean dago.", "id": "a", "dct": DCT}]).to_pylist()[2]
    token = pipeline("Bai. Etxean dago.").tokens[2]
    assert list(row.values())[:10] == ["a", DCT, "tokens", None, 5, 11, "Etxean", 1, "etxe", "NOUN"]
    assert dict(pair.split("=") for pair in row["feats"].split("|")) == token.feats
    assert (row["analyser"], row["analysis"]) == (token.layer, token.analysis)


@pytest.mark.parametrize("layer", ["tokens", "timex", "events", "links"])
def test_a_layer_need_not_be_loaded(pipeline, arrow, layer):
    assert eustime_fst.load(layers="mwus").table(TEXTS, layer).equals(pipeline.table(TEXTS, layer))


@pytest.mark.parametrize("documents", [[], [""]])
def test_no_rows_still_have_a_schema(pipeline, arrow, documents):
    table = pipeline.table(documents, "timex")
    assert len(table) == 0 and table.schema == pipeline.table(["gaur"], "timex").schema
    assert table.schema.field("earliest").type == arrow.timestamp("ms")


def test_batches_are_lazy_and_a_bad_document_costs_no_earlier_one(pipeline, arrow, small):
    assert next(pipeline.batches(f"{number} etxe" for number in count()))["text"][0].as_py() == "0"
    batches = pipeline.batches(["a\ud800", 5])
    assert "".join(next(batches)["text"].to_pylist()) == "a\ufffd"
    with pytest.raises(InputError):
        next(batches)


def test_bad_arguments_are_refused_at_once(pipeline, arrow):
    for options in ({"layer": "token"}, {"layer": "all"}, {"layer": ["timex"]}, {"jobs": 0}):
        with pytest.raises(ValueError):
            pipeline.batches([], **options)
    with pytest.raises(TypeError):
        pipeline.table("Bihar")
    with pytest.raises(InputError, match=r"no column 'text' \(found: body\)"):
        pipeline.pipe(arrow.table({"body": ["a"]}))


def test_a_table_names_the_extra_that_it_needs(pipeline, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"a table needs pyarrow.*\[parquet\]"):
        pipeline.table([])


@pytest.mark.parametrize("library", ["table", "batch", "reader", "pandas", "polars"])
def test_documents_come_from_a_data_frame(pipeline, arrow, monkeypatch, library):
    monkeypatch.setattr("eustime_fst.pipeline.data_frames._SLICE", 2)
    cells = {"Text": ["Bihar", None, "Atzo"], "id": ["a", "b", None], "dct": [date(2020, 1, 1), None, None]}

    def frame():
        if library in ("pandas", "polars"):
            return pytest.importorskip(library).DataFrame(cells)
        table = arrow.table(cells)
        return {"table": table, "batch": table.to_batches()[0], "reader": table.to_reader()}[library]

    found = [(doc.text, doc.id, doc.dct) for doc in pipeline.pipe(frame(), dct=DCT)]
    assert found == [("Bihar", "a", "2020-01-01"), ("", "b", DCT), ("Atzo", None, DCT)]
    table = pipeline.table(frame(), "timex", dct=DCT).select(["doc_id", "value"])
    assert table.to_pydict() == {"doc_id": ["a", "2"], "value": ["2020-01-02", "2024-03-12"]}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_long_document_is_streamed_to_parquet_as_the_merged_one(pipeline, arrow, small, tmp_path, jobs):
    source, target = tmp_path / "long.txt", tmp_path / "out"
    source.write_text(PARAGRAPH * 7, encoding="utf-8")
    writer = registry.writer("parquet")(LAYERS)
    run(
        pipeline,
        Plan(find_sources([str(source)]), None, ReadOptions(dct=DCT), writer, str(target), jobs=jobs),
    )
    expected = parquet_of([pipeline(PARAGRAPH * 7, DCT, str(source))], LAYERS, arrow)
    assert pytest.importorskip("pyarrow.parquet").read_table(target).equals(expected)


def strings(doc):
    return doc.words, doc.lemmas, doc.upos


def attributes(doc):
    return tuple([getattr(token, name) for token in doc.tokens] for name in ("text", "lemma", "upos"))


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("tagger", ["model", "rules"])
def test_strings_are_the_tokens_attributes_and_make_no_token(small, monkeypatch, jobs, tagger):
    pipeline = eustime_fst.load(tagger=tagger)
    documents = [*TEXTS, "a\ud800 In\u0303aki", Document("Gaur dator", sentences=[[(0, 10)]])] * 3
    expected = [attributes(doc) for doc in pipeline.pipe(documents)]
    with monkeypatch.context() as patch:
        patch.setattr(model, "Token", None)
        assert [strings(doc) for doc in pipeline.pipe(documents, jobs)] == expected
        kept = list(pipeline.pipe(documents, jobs))
        assert list(map(strings, kept)) == expected
    assert [strings(pickle.loads(pickle.dumps(doc))) for doc in kept] == expected


@pytest.mark.parametrize("jobs", [1, 2])
def test_lemmas_that_are_read_as_they_come_are_not_tagged_again(small, monkeypatch, jobs):
    pipeline, batches = eustime_fst.load(), []
    docs = pipeline.pipe([PARAGRAPH] * 60, jobs)
    for _ in range(30):  # until the workers have heard that lemmas are wanted
        expected = next(docs).lemmas
    batch = pipeline.engine.batch
    monkeypatch.setattr(pipeline.engine, "batch", lambda texts: batches.append(len(texts)) or batch(texts))
    for doc in docs:
        doc.lemmas.clear()
        assert doc.lemmas == expected != []
    assert 1 not in batches


def test_strings_follow_changed_tokens(pipeline):
    doc = pipeline("Etxean dago.")
    doc.tokens[0].lemma = "txabola"
    assert doc.lemmas == ["txabola", "egon", "."]
    assert strings(Doc("a")) == ([], [], [])


@pytest.mark.parametrize("enabled", [True, False])
def test_the_collector_is_left_as_the_caller_has_it(pipeline, small, enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        seen = []
        documents = (seen.append(gc.isenabled()) or text for text in TEXTS)
        seen += [gc.isenabled() for _ in pipeline.pipe(documents)]
    finally:
        gc.enable()
    assert seen == [enabled] * 2 * len(TEXTS)
