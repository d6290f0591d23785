"""A batch finds its words and sentences in stretches, which must not show in any result."""

from hypothesis import given
from hypothesis import strategies as st

import eustime_fst
from eustime_fst import Document
from eustime_fst.core.analyser import word_cache
from eustime_fst.core.text.word_count import count_words

DOCUMENTS = [
    Document("Atzo etorri zen. Gure 3. Biltzarra bihar da! Ikus www.adibidea.eus gunea."),
    Document(""),
    Document("Bat bi. Hiru", sentences=[[(0, 3)], [(4, 7), (8, 12)]]),
    Document("Etxe\xadan 1936\u2019ko kontuak zeuden, eta abar. " * 60),
    Document("  "),
    Document("Miren"),
]


def test_a_document_is_read_alike_alone_and_among_others(pipeline):
    alone = [pipeline.annotate([document])[0].tokens for document in DOCUMENTS]
    assert [len(tokens) > 0 for tokens in alone] == [True, False, True, True, False, True]
    assert [doc.tokens for doc in pipeline.annotate_in_place(DOCUMENTS * 9)] == alone * 9


def test_a_renewed_cache_forgets_its_words_and_gives_the_same_readings(pipeline, monkeypatch):
    cache = word_cache.WordCache(pipeline.engine.layers)
    words = [f"Zirbolo{letter}{number}ko" for letter in "abcde" for number in range(900)]
    readings = [cache.readings(word) for word in words]
    assert cache.successor() is cache
    monkeypatch.setattr(word_cache, "CACHE_LIMIT", cache.size - 1)
    new = cache.successor()
    assert word_cache.WordCache(pipeline.engine.layers).size < new.size < cache.size / 2
    del cache
    assert [new.readings(word) for word in words] == readings and new.misses == len(words)


def test_the_first_words_outlive_a_full_cache_and_are_tagged_as_before(monkeypatch):
    pipeline = eustime_fst.load(layers="all")
    early = "Atzo goizean Zirbolok lan egin zuen. The weather was fine and the sun was shining."
    again = "Zirbolok atzo weather shining esan zuen, eta bihar etorriko da."
    expected = eustime_fst.load(layers="all")(again).tokens
    pipeline(" ".join([early, *(f"Lehena{number}k" for number in range(20_000))]))
    first = pipeline.engine.word_cache
    monkeypatch.setattr(word_cache, "CACHE_LIMIT", 1.3 * first.size)
    for turn in range(3):
        cache = pipeline.engine.word_cache
        assert cache is not first and cache.misses == 0
        cache.readings("goizean")
        assert cache.misses == 0
        assert pipeline(again).tokens == expected
        pipeline(" ".join(f"Bigarrena{turn}{number}k" for number in range(10_000)))
        assert pipeline.engine.word_cache is not cache


def test_first_words_that_leave_no_room_are_dropped_once(pipeline, monkeypatch):
    cache = word_cache.WordCache(pipeline.engine.layers)
    for number in range(9000):
        cache.readings(f"Zirbolo{number}ko")
    monkeypatch.setattr(word_cache, "CACHE_LIMIT", cache.size + 1)
    new = cache.successor()
    assert new.size < cache.size / 2 and new.successor() is new


@given(st.text(" \t\x1c\x85\xa0\u2003\u200bañ\U0001f600"))
def test_words_are_counted_as_python_splits_them(text):
    assert count_words(text) == len(text.split())
