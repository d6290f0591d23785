"""The cascade's matcher: its rules of choice, and agreement with pyfoma."""

import re

import pytest
import toy
from hypothesis import given, settings
from hypothesis import strategies as st
from pyfoma import FST

from eustime_fst.core.analyser.layers import Analyser
from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.core.base import container
from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.errors import NetError
from eustime_fst.grammar import compiled_cascade
from eustime_fst.grammar.store import Store
from eustime_fst.model import Document

CASCADE = "fst/cascade/10-places.rules"


def matched(engine, text, level=0):
    batch = engine.batch([Document(text)])
    return [text[batch.start(match.start) : batch.end(match.end - 1)] for match in batch.matches(level)]


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    return toy.engine(tmp_path_factory.mktemp("toy"))


def test_the_leftmost_longest_match_wins(engine):
    assert matched(engine, "2 etxe zuhaitz zuhaitz 100 hiri") == ["2 etxe zuhaitz zuhaitz", "hiri"]


def test_a_context_that_forbids_the_longest_leaves_a_shorter_match(engine):
    assert matched(engine, "etxe zuhaitz!") == ["etxe"]
    assert matched(engine, "etxe!") == []


def test_a_match_stays_in_its_sentence(engine):
    assert matched(engine, "etxe\n\nzuhaitz") == ["etxe"]


def test_captures_lead_to_the_chunks_below(engine):
    batch = engine.batch([Document("gizon"), Document("etxetik 3 hiri etxe")])
    (route,) = batch.matches(engine.cascade.levels["routes"])
    assert engine.cascade.rules[route.rule].name == "route"
    assert [capture[:3] for capture in route.captures] == [("from", 1, 2), ("to", 2, 4), ("to", 4, 5)]
    assert route.captures[1][3].captures == [("count", 2, 3, None), ("place", 3, 4, None)]
    assert [(part.start, part.end) for part in route.parts] == [(1, 2), (2, 4), (4, 5)]
    assert batch.document(route.start) == 1


def test_left_contexts_and_last_token_tests(engine):
    assert matched(engine, "gizon, etxetik hiri", 1) == ["etxetik hiri"]
    assert matched(engine, "gizon etxetik hiri", 1) == []
    assert matched(engine, "etxeko hiri", 1) == []


def test_a_context_looks_across_a_colon_only(tmp_path):
    engine = toy.engine(tmp_path, {CASCADE: "level a\nrule r\n  match [1..9]\n  after [etxe] [:mark]\n"})
    assert matched(engine, "etxe: 3") == ["3"]
    assert matched(engine, "etxe? 3") == []


def test_a_level_can_keep_overlapping_matches(tmp_path):
    engine = toy.engine(tmp_path, {CASCADE: "level a all\nrule r\n  match [N] [N]\nrule s\n  match [hiri]\n"})
    assert matched(engine, "etxe hiri gizon") == ["etxe hiri", "hiri gizon", "hiri"]


def test_numbers_outside_a_batch_are_refused(engine):
    batch = engine.batch([Document("etxe")])
    for method in (batch.start, batch.reading, batch.document_range, batch.sentence_range):
        for number in (-1, 1):
            with pytest.raises(IndexError):
                method(number)


WORDS = {"a": "etxe", "b": "hiri", "c": "gizon", "d": "etxetik"}
#: Each test, and the words that pass it. They overlap, so the search cannot be deterministic.
TESTS = {"[etxe]": "[ad]", "[@place]": "[abd]", "[!ABL]": "[abc]", "[gizon|hiri]": "[bc]", "[]": "[abcd]"}


def joined(left, how, right):
    return tuple(f"({a}{how}{b})" for a, b in zip(left, right, strict=True))


def repeated(pair, how):
    return tuple(f"({side}){how}" for side in pair)


patterns = st.recursive(
    st.sampled_from(sorted(TESTS.items())),
    lambda inner: st.one_of(
        st.builds(joined, inner, st.sampled_from(" |"), inner),
        st.builds(repeated, inner, st.sampled_from(["?", "*", "+", "{1,2}"])),
    ),
    max_leaves=5,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("patterns")


@settings(max_examples=60)
@given(patterns, st.lists(st.text("abcd", max_size=8), min_size=1, max_size=6))
def test_matching_agrees_with_pyfoma(folder, pattern, sentences):
    engine = toy.engine(folder, {CASCADE: f"level a\nrule r\n  match {pattern[0]} [N]\n"})
    oracle = FST.re(f"{pattern[1]} [abcd]")
    for sentence in sentences:
        expected, start = [], 0
        while start < len(sentence):
            ends = [
                end
                for end in range(start + 1, len(sentence) + 1)
                if any(oracle.generate(sentence[start:end]))
            ]
            expected += [(start, max(ends))] if ends else []
            start = max(ends, default=start + 1)
        batch = engine.batch([Document(" ".join(WORDS[letter] for letter in sentence))])
        assert [(match.start, match.end) for match in batch.matches(0)] == expected


def test_the_index_of_second_tokens_loses_no_match(pipeline):
    """Every example of the shipped rules gives the same chunks without it, as in a cascade of version 2."""
    store = Store(pipeline.grammar)
    whole = container.read(store.path("cascade"), compiled_cascade.KIND, compiled_cascade.VERSION)
    sources = "".join(path.read_text("utf-8") for path in pipeline.grammar.files("fst/cascade/*"))
    texts = [re.sub(r"[][]| ->.*", "", text) for text in re.findall(r"^ +(?:yes|no) +(.*)", sources, re.M)]

    def chunks(sections):
        cascade, tests, patterns = compiled_cascade.open_cascade(sections, pipeline.grammar)
        cache = WordCache(Analyser(tests, *pipeline.engine.nets.values()))
        batch = ChunkedBatch(cache, patterns, texts)
        return [(m.rule, m.start, m.end) for level in cascade.levels.values() for m in batch.matches(level)]

    bare = {
        name: data
        for name, data in whole.items()
        if name not in ("seconds", "loners", "lasts", "start_traits")
    }
    assert len(bare) == len(whole) - 4
    assert chunks(whole) == chunks(bare) != []


def test_a_rule_of_a_level_that_does_not_exist_is_refused(pipeline):
    whole = container.read(
        Store(pipeline.grammar).path("cascade"), compiled_cascade.KIND, compiled_cascade.VERSION
    )
    damaged = bytes(whole["rule_levels"][:-4]) + (63).to_bytes(4, "little")
    with pytest.raises(NetError, match="corrupt"):
        compiled_cascade.open_cascade({**whole, "rule_levels": memoryview(damaged)}, pipeline.grammar)
