"""The native nets against pyfoma, and against damage."""

import pytest
import toy
from hypothesis import given, settings
from hypothesis import strategies as st
from pyfoma import FST

from eustime_fst.core.base import container
from eustime_fst.core.fst.automaton import ANY, Automaton
from eustime_fst.core.fst.net import KIND, VERSION, Net
from eustime_fst.core.fst.net_writer import lay_out
from eustime_fst.errors import NetError
from eustime_fst.grammar.compiler.regex import WILDCARD, from_pyfoma

letters = st.sampled_from("abcñ")
words = st.lists(st.text("abcñx", max_size=5), min_size=1, max_size=12)
# Each loop reads and writes something, so a word has finitely many results.
pairs = st.one_of(
    letters,
    st.builds("({}:{})".format, letters, letters),
    st.builds("({}:'' {})".format, letters, letters),
    st.builds("({} '':{})".format, letters, letters),
)
expressions = st.recursive(
    pairs,
    lambda inner: st.one_of(
        st.builds("({} {})".format, inner, inner),
        st.builds("({} | {})".format, inner, inner),
        st.builds("({}){}".format, inner, st.sampled_from("?*+")),
    ),
    max_leaves=7,
)
rules = st.sampled_from(
    [
        "$^rewrite(a:b / c _)",
        "$^rewrite(b:'' / _ #)",
        "$^rewrite('':x / a _ b)",
        "$^rewrite(c:(a b))",
        "~(.* a a .*)",
    ]
)
compiled_rules = {}


def automaton(fst):
    machine, result = from_pyfoma(fst), Automaton()
    for _ in range(machine.size - 1):
        result.add_state()
    for source, upper, lower, target in machine.arcs:
        result.add_path(source, upper.replace(WILDCARD, ANY), lower.replace(WILDCARD, ANY), target)
    for state in machine.finals:
        result.set_final(state)
    return result


def assert_same(ours, oracle, samples):
    net = Net.from_bytes(lay_out(ours.minimised(), {}, {}))
    known = ["".join(label[-1] for label in path) for _, path in oracle.words_nbest(5)]
    for word in samples + known:
        assert set(net.analyze(word)) == set(oracle.analyze(word))
        assert set(net.generate(word)) == set(oracle.generate(word))


@given(expressions, words)
def test_lookup_agrees_with_pyfoma(expression, samples):
    oracle = FST.re(expression)
    assert_same(automaton(oracle), oracle, samples)


@settings(max_examples=60)
@given(expressions, rules, words)
def test_composition_agrees_with_pyfoma(expression, rule, samples):
    if rule not in compiled_rules:
        compiled_rules[rule] = FST.re(rule)
    lexicon, rewriting = FST.re(expression), compiled_rules[rule]
    alphabet = "".join(symbol for symbol in from_pyfoma(rewriting).alphabet if len(symbol) == 1)
    ours = automaton(lexicon).compose(automaton(rewriting), alphabet)
    oracle = FST.re("$lexicon @ $rule", {"lexicon": lexicon, "rule": rewriting})
    assert_same(ours, oracle, samples)


@given(expressions)
def test_minimising_gives_as_few_states_as_pyfoma(expression):
    oracle = FST.re(expression)
    assert len(automaton(oracle).minimised()) == len(oracle.states)


@given(st.sets(st.text("abc", min_size=1, max_size=6), min_size=1, max_size=20))
def test_a_word_list_becomes_its_minimal_automaton(entries):
    ours = Automaton()
    end = ours.add_state(True)
    for word in entries:
        ours.add_path(0, word, word, end)
    assert len(ours.minimised()) == len(FST.re("|".join(entries)).states)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return toy.store(tmp_path_factory.mktemp("toy")).path("standard").read_bytes()


def test_a_net_cut_anywhere_is_refused(data):
    assert Net.from_bytes(data).analyze("etxetik") == ["etxe+N+ABL"]
    for size in range(len(data)):
        with pytest.raises(NetError):
            Net.from_bytes(data[:size])


def test_any_changed_byte_is_refused(data):
    for at in range(len(data)):
        with pytest.raises(NetError):
            Net.from_bytes(data[:at] + bytes([data[at] ^ 0x41]) + data[at + 1 :])


def test_an_empty_file_is_refused_by_name(tmp_path):
    (tmp_path / "empty.net").touch()
    with pytest.raises(NetError, match=r"empty\.net: not a compiled net"):
        Net.open(tmp_path / "empty.net")


def test_another_format_version_is_named(data):
    sections = container.unpack(data, KIND, VERSION)
    with pytest.raises(NetError, match=f"format {VERSION + 1}"):
        Net.from_bytes(container.pack(KIND, VERSION + 1, sections))


@pytest.mark.parametrize(("section", "place"), [("arcs", 0), ("arcs", 2), ("arcs", 6), ("states", 10)])
def test_an_index_out_of_bounds_is_refused_despite_a_good_checksum(data, section, place):
    sections = {name: bytearray(view) for name, view in container.unpack(data, KIND, VERSION).items()}
    sections[section][place : place + 2] = b"\xff\x7f"
    with pytest.raises(NetError, match="corrupt"):
        Net.from_bytes(container.pack(KIND, VERSION, sections))


def test_a_silent_loop_ends():
    looping = Automaton()
    looping.add_path(0, "a", "", 0)
    looping.add_path(0, "b", "", 0)
    looping.add_path(0, "", "x", looping.add_state(True))
    net = Net.from_bytes(lay_out(looping.minimised(), {}, {}))
    assert 0 < len(net.analyze("x")) < 2000
