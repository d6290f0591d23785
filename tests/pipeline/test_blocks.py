"""Long documents and parallel work, with blocks made small."""

import json
import pickle
from itertools import count, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eustime_fst import Document, InputError
from eustime_fst.corpus.run import Plan, run
from eustime_fst.corpus.sources import find_sources
from eustime_fst.corpus.tasks import make_tasks
from eustime_fst.corpus.worker import Worker
from eustime_fst.formats import registry
from eustime_fst.formats.reading import ReadOptions, Source
from eustime_fst.pipeline import blocks

PARAGRAPH = "Atzo goizean iritsi zen Iñaki. Duela bi urte hasi zen, eta ostiralera arte lan egingo du.\n\n"
DCT = "2024-03-13"


@pytest.fixture
def small(monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 200)
    monkeypatch.setattr(blocks, "BATCH", 150)


@given(st.lists(st.text("aB .\n", max_size=60), max_size=8))
def test_cuts_depend_on_the_text_alone(chunks):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocks, "BLOCK", 20)
        cut = list(blocks.cut_text(chunks))
        assert cut == list(blocks.cut_text(["".join(chunks)]))
    assert "".join(cut) == "".join(chunks)
    assert max(map(len, cut)) <= 20


def test_blocks_end_at_paragraphs(small):
    assert list(blocks.cut_text([PARAGRAPH * 5])) == [PARAGRAPH * 2, PARAGRAPH * 2, PARAGRAPH]


def test_a_merged_document_has_running_offsets_ids_and_sentences(pipeline, small):
    text = PARAGRAPH * 7
    one, doc = pipeline(PARAGRAPH, DCT), pipeline(text, DCT)
    assert (
        sorted(timex.value for timex in doc.timex) == sorted([timex.value for timex in one.timex] * 7) != []
    )
    assert [timex.id for timex in doc.timex] == [f"t{number + 1}" for number in range(len(doc.timex))]
    assert doc.tokens[-1].sentence == 13
    items = [*doc.timex, *doc.signals, *doc.events, *doc.tokens]
    assert all(text[item.start : item.end] == item.text for item in items if item.text)
    ids = {"t0", *(item.id for item in (*doc.timex, *doc.events))}
    assert all(link.source in ids and link.target in ids for link in doc.links)


def test_ready_made_sentences_are_never_cut(pipeline, small):
    sentences = [[(start, start + 4), (start + 5, start + 9)] for start in range(0, 900, 10)]
    (doc,) = pipeline.pipe([Document("atzo joan " * 90, sentences=sentences)])
    found = [(token.sentence, token.start, token.end) for token in doc.tokens]
    assert found == [(number, *span) for number, spans in enumerate(sentences) for span in spans]


@pytest.mark.parametrize("name", ["jsonl", "timeml", "conllu", "naf", "cg", "csv"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_streamed_document_is_written_as_the_merged_one(pipeline, small, tmp_path, name, jobs):
    source, target = tmp_path / "long.txt", tmp_path / "out"
    source.write_text(PARAGRAPH * 7, encoding="utf-8")
    writer = registry.writer(name)(pipeline.layers)
    run(
        pipeline,
        Plan(find_sources([str(source)]), None, ReadOptions(dct=DCT), writer, str(target), jobs=jobs),
    )
    assert target.read_bytes().decode().endswith(writer.document(pipeline(PARAGRAPH * 7, DCT, str(source))))


def test_pipe_takes_every_shape_and_two_jobs_change_nothing(pipeline, small):
    items = [
        PARAGRAPH,
        (PARAGRAPH * 5, "2020-01-01"),
        {"text": "", "id": 3},
        Document("Bihar.", 4, "2021/1/1"),
    ] * 3
    one, two = ([doc.to_dict() for doc in pipeline.pipe(items, jobs, dct=DCT)] for jobs in (1, 2))
    assert one == two
    assert one[1] == pipeline(PARAGRAPH * 5, "2020-01-01").to_dict()
    assert [record["dct"] for record in one[:4]] == [DCT, "2020-01-01", DCT, "2021-01-01"]
    docs = pipeline.pipe(["Atzo.", b"Bihar."])
    assert next(docs).text == "Atzo."
    with pytest.raises(InputError, match="must be a string"):
        next(docs)


@pytest.mark.parametrize("jobs", [1, 2])
def test_pipe_is_lazy_and_has_tokens_on_demand(small, jobs):
    from eustime_fst import load

    endless = ({"text": "Bihar dator.", "id": number} for number in count())
    docs = list(islice(pickle.loads(pickle.dumps(load())).pipe(endless, jobs), 30))
    assert [doc.id for doc in docs] == list(range(30))
    assert [token.text for token in docs[-1].tokens] == ["Bihar", "dator", "."]


def test_a_document_that_breaks_the_pipeline_costs_no_other(pipeline):
    def annotate(documents):
        if any(document.text == "bi" for document in documents):
            raise KeyError("bi")
        return pipeline.annotate(documents)

    (task,) = make_tasks([Source("f", data=b"bat\nbi\nhiru\n")], "lines", ReadOptions())
    result = Worker(annotate, registry.writer("jsonl")(("timex",)))(task)
    assert [json.loads(line)["id"] for line in result.pieces[0][1].splitlines()] == [1, 3]
    assert result.problems == ["f:2: could not be tagged: KeyError('bi')"]
