"""A remembered result is used only where the resolver would give the same."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import eustime_fst
from eustime_fst.model import Doc, Document
from eustime_fst.timex.chunk_reader import Remembered

PHRASES = [
    "atzo", "bihar", "iaz", "orain", "gaur egun", "datorren astelehenean", "joan den maiatzean", "astelehenean",
    "maiatzean", "maiatzaren 3an", "1998an", "120. urtean", "K.a. 150ean", "1998ko otsailaren 30ean", "1936-1939",
    "urte hartan", "biharamunean", "duela bi urte", "bi urte geroago", "hiru egunez", "egunero", "astelehenero",
    "bostetan", "bihar bostetan", "arratsaldean", "gaur gauean", "atzotik datorren ostiralera",
    "1990etik datorren maiatzera", "maiatzetik 2001eko ekainera", "2003ko lehen sei hilabeteetan", "(1850)",
    "98an", "XIX. mendean", "hurrengo urtean", "2020ko Aste Santuan",
]  # fmt: skip
VERBS = ["etorri zen.", "etorriko da.", "etortzen da.", "etorri da.", "eta", ""]
DATES = [None, "2024-03-13", "2024-03-14", "2001-11-30T22:15", "1999", "2010-05"]


def documents(count):
    pick = random.Random(7).choice
    texts = (
        " ".join(f"{pick(PHRASES)} {pick(VERBS)}" for _ in range(pick([1, 1, 2, 4]))) for _ in range(count)
    )
    return [Document(text, None, pick(DATES)) for text in texts]


def the_long_way(pipeline, documents):
    """`explain` remembers no result."""
    docs = [Doc(document.text, None, document.dct) for document in documents]
    pipeline.timex.explain(pipeline.engine.batch(documents), docs)
    return [doc.timex for doc in docs]


@pytest.fixture(scope="module")
def shipped():
    return eustime_fst.load(layers="timex")


@pytest.mark.parametrize("options", [{}, {"genre": "narrative"}, {"genre": "news", "prefer": "future"}])
def test_every_date_tense_and_context_gets_its_own_result(options):
    pipeline, given = eustime_fst.load(layers="timex", **options), documents(1500)
    assert [doc.timex for doc in pipeline.annotate(given)] == the_long_way(pipeline, given)
    assert len(pipeline.timex._remembered) > 20


def test_threads_share_a_memory_that_keeps_running_over():
    pipeline, given = eustime_fst.load(layers="timex"), documents(600)
    pipeline.timex._remembered = remembered = Remembered(pipeline.timex._interpreter, 8)
    with ThreadPoolExecutor(3) as pool:
        batches = pool.map(pipeline.annotate, [given[at : at + 20] for at in range(0, len(given), 20)])
    assert [doc.timex for docs in batches for doc in docs] == the_long_way(pipeline, given)
    assert 0 < len(remembered) <= 8


def test_a_changed_result_changes_no_other(shipped):
    for _ in range(2):
        (tag,) = shipped("Atzo etorri zen.", "2024-03-13").timex
        assert (tag.value, tag.type, tag.anchorTimeID) == ("2024-03-12", "DATE", "t0")
        kept = replace(tag)
        tag.value, tag.type, tag.earliest, tag.anchorTimeID = "mine", "SET", None, None
    assert shipped("Atzo etorri zen.", "2024-03-13").timex == [kept]


def test_each_grammar_has_its_own_results(shipped, tmp_path):
    (tmp_path / "lexicon/time").mkdir(parents=True)
    parts = "code\tstart\tend\tdial\nMO\t4\t11\t1\n"
    (tmp_path / "lexicon/time/day-parts-own.tsv").write_text(parts, encoding="utf-8")
    own, text = (
        eustime_fst.load(grammar=tmp_path, layers="timex"),
        "2020ko maiatzaren 3an goizean etorri zen.",
    )
    usual, theirs, again = (pipeline(text).timex[0].earliest for pipeline in (shipped, own, shipped))
    assert theirs == "2020-05-03T04:00:00" != usual == again
