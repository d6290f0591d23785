"""A result belongs to whoever was given it: it can be copied, kept and changed."""

import copy
import dataclasses
import gc
import pickle

import pytest

import eustime_fst
from eustime_fst import Document
from eustime_fst.core.analyser import word_cache
from eustime_fst.pipeline import engine

TEXT = "Gizonak atzo etxetikan irten ziren, eta ostiralera arte lan egingo dute. Gizonak daude."


def docs(pipeline):
    yield pipeline(TEXT, "2024-03-13", "a")
    yield pipeline(TEXT + " " * 300_000 + TEXT)
    yield next(pipeline.pipe([Document("Gaur dator", sentences=[[(0, 10)]])]))
    yield next(pipeline.pipe([TEXT, " " * 150_000, "bai"], jobs=2))


@pytest.mark.parametrize("layers", [None, "all"])
@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda doc: pickle.loads(pickle.dumps(doc))])
def test_a_copy_is_equal_with_its_tokens_and_readings(layers, clone):
    for doc in docs(eustime_fst.load(layers=layers)):
        twin = clone(doc)
        assert twin == doc and twin.tokens == doc.tokens and twin.tokens[0].readings
        assert clone(doc).tokens == doc.tokens


def test_a_pickled_doc_needs_no_pipeline(pipeline):
    doc = pipeline(TEXT)
    assert b"Pipeline" not in pickle.dumps(doc) and b"Engine" not in pickle.dumps(doc)
    assert dataclasses.asdict(doc.tokens[0])["readings"][0]["lemma"] == "gizon"


def word_caches():
    gc.collect()
    return sum(type(item) is engine.WordCache for item in gc.get_objects())


def test_a_doc_keeps_no_word_cache_alive(monkeypatch):
    monkeypatch.setattr(word_cache, "CACHE_LIMIT", 0)  # each batch retires the cache
    before, pipeline = word_caches(), eustime_fst.load(layers="all")
    kept = [doc for _ in range(3) for doc in docs(pipeline)]
    assert kept[0].tokens and word_caches() <= before + 1
    del pipeline
    assert word_caches() <= before
    assert [token.lemma for token in kept[4].tokens[:3]] == ["gizon", "atzo", "etxe"]


def test_tokens_are_those_of_the_document_as_it_was_given(pipeline):
    document = Document("Gaur dator", sentences=[[(0, 4), (5, 10)]])
    (doc,) = pipeline.pipe([document])
    document.text = doc.text = ""
    document.sentences[0].clear()
    assert [token.text for token in doc.tokens] == ["Gaur", "dator"]


def mutable_parts(value):
    if dataclasses.is_dataclass(value):
        yield from mutable_parts(tuple(getattr(value, field.name) for field in dataclasses.fields(value)))
    if isinstance(value, dict | list) or dataclasses.is_dataclass(value):
        yield value
    if isinstance(value, dict | list | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            yield from mutable_parts(part)


def test_nothing_mutable_is_handed_out_twice(pipeline):
    results = []
    for doc in [pipeline(TEXT, "2024-03-13"), *pipeline.pipe([TEXT, TEXT], dct="2024-03-13")]:
        results += [doc.to_dict(), doc.to_dict(), doc, doc.tokens[0].readings[0].to_dict()]
        results += [pipeline.analyze("Gizonak"), pipeline.analyze("etxetikan", "variant")]
        results.append(pipeline.generate("etxe+IZE+ARR+NUMS+MUGM+ABL"))
    parts = list(mutable_parts(results))
    assert len({id(part) for part in parts}) == len(parts) > 500


def test_a_change_stays_where_it_was_made(pipeline):
    expected, doc = pipeline(TEXT).tokens, pipeline(TEXT)
    doc.tokens[0].readings[0].feats["Case"] = "X"
    doc.to_dict()["tokens"][0]["feats"]["Case"] = "X"
    assert doc.tokens[0].readings[0].feats["Case"] == "X" != doc.tokens[0].feats["Case"]
    assert pipeline(TEXT).tokens == expected and expected[0].readings[0].feats["Case"] != "X"
